/* The structure of a running model that has hybrid atomics, controllers or ports of its own. Events
 * follow its couplings from port to port, so a change has no resolved links to bring up to date.
 *
 * A change costs in proportion to the ports and components that it touches, and memory follows
 * the most that are alive at once. */
#ifndef SAL_DEVS_NETWORK_H
#define SAL_DEVS_NETWORK_H

#include "devs/directory.h"
#include "devs/simulator.h"

typedef struct SalJack SalJack;
typedef struct SalCoupling SalCoupling;
typedef struct SalMember SalMember;

typedef enum { SAL_DOWNSTREAM, SAL_UPSTREAM } SalDirection;

/* Each array is by direction: a coupling is in one list of each of its ends. */
struct SalCoupling {
  SalJack *leads_to[2];
  SalCoupling *next[2], *previous[2];
  int waiting_at; /* one more than its place among the new couplings, or 0 */
};

/* The latest number or segment that passed a port, for those who are coupled to it later. */
typedef struct {
  double time;
  SalSegment segment;
  bool is_set, is_number;
} SalLatch;

/* A port. */
struct SalJack {
  SalDirectoryEntry entry; /* its name may be NULL */
  SalLiveUnit *unit;
  int number;
  bool is_output, is_removed;
  SalCoupling *first[2], *last[2]; /* by direction */
  SalLatch *latches;               /* by element */
  int latch_count;
  SalJack *came_from; /* during a walk; once removed, the next that is free */
  SalCoupling *cursor;
  char *own_name;
};

typedef struct {
  SalJack **jacks, *first_free;
  int count, capacity;
} SalJacks;

/* A component. */
struct SalLiveUnit {
  SalDirectoryEntry entry;
  SalLiveUnit *parent, *first_child, *next, *previous;
  SalLiveUnit *next_arriving, *next_leaving;
  SalJacks ports[2]; /* by is_output */
  bool has_port_names, is_controller;
  SalIntegration integration;

  const SalModel *model; /* that describes it */
  SalComponent component;
  SalModel *part; /* the same, in the unit that owns it */
  char *path;     /* of a created one */

  SalBlock *block; /* of an atomic, once it has begun; the root's is the environment */
  SalMember *member;
};

struct SalNetwork {
  SalSimulator *simulator;
  SalLiveUnit *root;
  SalDirectory directory;
  SalLiveUnit *arriving, *last_arriving, *leaving, *last_leaving; /* until the round ends */
  SalAddedBlock **created;                                        /* the atomics that are alive */
  int created_count, created_capacity;
  SalAddedBlock **turns; /* room for sorting those that are due */
  int turns_capacity;

  SalAddedBlock *greeter; /* the service that sends latches down new couplings */
  SalCoupling **new_couplings;
  int new_count, new_capacity;

  struct SalIsland *islands;
  uint64_t solver_steps, passes;
};

/* The stages of services, around those of the atomics. */
enum {
  SAL_STAGE_GREETING = -2,
  SAL_STAGE_BEFORE_ATOMICS = -1,
  SAL_STAGE_AFTER_ATOMICS = INT32_MAX
};

/* NULL if there is none. */
static inline SalJack *sal_jack_at(const SalLiveUnit *unit, int port, bool is_output) {
  const SalJacks *ports = &unit->ports[is_output];
  return port >= 0 && port < ports->count && !ports->jacks[port]->is_removed ? ports->jacks[port]
                                                                             : NULL;
}

/* units.c */
bool sal_needs_network(const SalModel *model);
void sal_network_build(SalSimulator *simulator);
void sal_network_free(SalNetwork *network);
/* Takes `part` over, and queues its atomics. False when memory runs out. */
bool sal_graft(SalNetwork *network, SalLiveUnit *parent, const char *name, SalModel *part);
/* Takes a unit out of its parent, and queues it. */
void sal_prune(SalNetwork *network, SalLiveUnit *unit);
/* Initialises what was grafted, and finishes what was pruned. */
void sal_commit_changes(SalNetwork *network);
const char *sal_unit_path(const SalLiveUnit *unit, char path[SAL_PATH_SIZE]);

/* couplings.c. What returns a pointer gives NULL when memory runs out. */
SalJack *sal_add_jack(SalNetwork *network, SalLiveUnit *unit, bool is_output, const char *name);
void sal_remove_jack(SalNetwork *network, SalJack *jack);
void sal_free_jacks(SalNetwork *network, SalLiveUnit *unit);
SalCoupling *sal_add_coupling(SalJack *from, SalJack *to);
SalCoupling *sal_find_coupling(const SalJack *from, const SalJack *to);
void sal_remove_coupling(SalNetwork *network, SalCoupling *coupling);
/* Tells the solvers upstream that their signals now reach other blocks. */
void sal_note_rewiring(SalJack *from);
/* Visits `start` and every port beyond it, once for each path. A visitor starts no walk. */
typedef void SalVisitor(SalJack *jack, void *data);
void sal_walk(SalJack *start, SalDirection direction, SalVisitor *visit, void *data);

/* traffic.c. `event` is a bag of one, whose block and port are the sender's. */
void sal_network_send(SalNetwork *network, const SalBag *event);
/* Has the signals that a new coupling's source holds sent along it in the next round. */
bool sal_greet(SalNetwork *network, SalCoupling *coupling);

/* turns.c: a network's share of a round. */
void sal_network_take_imminent(SalNetwork *network);
void sal_network_before_transitions(SalNetwork *network);
void sal_network_end_round(SalNetwork *network);

#endif
