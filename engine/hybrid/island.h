/* The ODE wrapper. Hybrid atomics that share a solver and are joined by continuous signals form an
 * *island*, whose states are integrated as one system. An island is a service of the coordinator:
 * it steps ahead, is due where the step ends, and goes back to the present if an event comes first.
 * Islands step apart, so an event in one does not disturb the others. A receiver outside gets
 * segments of degree up to 4, right to the tolerances. */
#ifndef SAL_HYBRID_ISLAND_H
#define SAL_HYBRID_ISLAND_H

#include "hybrid/hooks.h"
#include "hybrid/solver.h"

typedef struct SalIsland SalIsland;

/* One element of an input. */
typedef struct {
  double time;
  SalSegment segment;
  SalMember *source; /* within the island, in place of the segment; or NULL */
  int source_track;
  bool is_read;
} SalHeldInput;

/* One element of a continuous output, or a watched signal. */
typedef struct {
  int port, element;              /* a watched one has port -1 */
  double value, before;           /* `before` the transitions that are not yet announced */
  uint64_t set_in, read_early_in; /* passes */
  bool leaves_island, has_begun, is_sent, is_marked, is_level;
  double sent_at, updated_at;
  SalSegment sent;
} SalTrack;

/* From a port and an element to an index. */
typedef struct {
  struct SalPortRow {
    int *indices, count; /* each is one too high, so that 0 is none */
  } * rows;
  int row_count;
} SalPortTable;

struct SalSignals {
  SalMember *member;
};

struct SalMember {
  SalBlock *block; /* NULL once removed; the island frees the rest when it next gathers */
  SalIsland *island;
  SalIntegration integration;
  const SalHybridExtension *extension; /* or NULL */

  double *x;
  int state_count, first_state, band[2];
  bool *is_positive; /* by condition, when last looked at */
  int condition_count, first_condition;

  SalHeldInput *inputs;
  int input_count, input_capacity;
  SalTrack *tracks; /* the watched ones come first */
  int track_count, track_capacity, watched_count, gathered_tracks;
  SalPortTable input_table, track_table;

  uint64_t computed_in; /* a pass */
  bool feeds_through;
  SalMember *leader; /* while gathering */
  int first_node;    /* while a graph is built */
};

typedef enum {
  SAL_DISTURBED,   /* by transitions: its conditions and outputs must be looked at */
  SAL_AT_REST,     /* the solver restarts when the instant is over */
  SAL_INTEGRATING, /* the members' states are the solver's to overwrite */
} SalIslandPhase;

struct SalIsland {
  SalSimulator *simulator;
  SalAddedBlock *service;
  SalIsland *next, *previous;
  SalMember **members;
  int member_count, member_capacity, link_count;
  SalIslandPhase phase;
  bool must_gather, may_jump;
  double time; /* of its instant; that of a root may be a rounding error after the present */

  int depth; /* of continuous_output functions under way */
  uint64_t pass;
  SalMember *unsettled;

  const SalSolver *solver;
  void *instance;
  SalOdeProblem problem;
  double *numbers;                        /* holds the rest */
  double *x, *x_from, *x_to, *dx;         /* by state */
  double *g, *g_from, *g_to, *g_greatest; /* by condition */
  double *samples;                        /* by track */
  int track_count;
  bool publishes, is_idle;

  double from, to; /* the latest step */
  bool found_root;
  double step_limit, approach_limit, piece_limit;
  double curvature; /* of the conditions lately, each for its greatest size */
  int short_steps;
  int not_finite; /* a state whose derivative was not, in the latest step; or -1 */
  double latest_event;
  uint64_t close_events;
};

enum { SAL_FIT_SAMPLES = 7 };

/* Times closer than this are one instant to a solver's root finding. */
static inline double sal_margin(const SalIsland *island, double time) {
  return 1e-13 * fmax(fabs(time), fabs(island->simulator->start_time));
}

/* The length of the run, or for one with no end what it has come to. */
static inline double sal_span(const SalSimulator *simulator) {
  const double span = simulator->final_time - simulator->start_time;
  return isfinite(span) && span > 0 ? span : 1 + simulator->now - simulator->start_time;
}

static inline bool sal_is_sound(const SalIsland *island) {
  return island->simulator->status == SAL_OK;
}

/* member.c */
int sal_table_find(const SalPortTable *table, int port, int element); /* or -1 */
/* Added if it is new. NULL after a failure. */
SalHeldInput *sal_held_input(SalMember *member, int port, int element);
void sal_member_free(SalMember *member);

/* evaluate.c */
void sal_scatter_states(SalIsland *island, const double *x);
/* These three work on the states that the members hold. */
void sal_compute_outputs(SalIsland *island, double time);
SalEvaluation sal_compute_conditions(SalIsland *island, double time, double *g);
void sal_compute_watched(SalIsland *island, double time);
void sal_compute_output_of(SalMember *member);
void sal_complete_step(SalIsland *island, double time);
SalEvaluation sal_island_derivatives(void *data, double time, const double *x, double *dx);
SalEvaluation sal_island_conditions(void *island, double time, const double *x, double *g);
/* The states at a time within the latest step. */
const double *sal_states_at(SalIsland *island, double time);
/* Fails the run in the name of whoever owns a state or condition. `format` has one %s, for that. */
void sal_blame(SalIsland *island, SalCulprit what, int index, const char *format);

/* island.c */
SalIsland *sal_island_new(SalSimulator *simulator, const SalSolver *solver);
/* Leaves its members alone. */
void sal_island_free(SalIsland *island);
/* Returns whether a root was due at this instant. */
bool sal_island_disturb(SalIsland *island);

/* gather.c */
bool sal_island_admit(SalIsland *island, SalMember *member);
void sal_island_gather(SalIsland *island);
/* Frees the solver's instance and all else that gathering sizes. */
void sal_island_clear(SalIsland *island);

/* step.c */
void sal_island_restart(SalIsland *island);
void sal_island_step(SalIsland *island);
/* When the first of its members is due. */
double sal_members_next_time(const SalIsland *island);

/* publish.c */
void sal_announce_jumps(SalIsland *island);
/* Sends the signals' next pieces, and returns until when they hold. */
double sal_publish(SalIsland *island);

/* sparsity.c. Leaves it zeroed where a dense Jacobian is better. False when memory runs out. */
bool sal_find_sparsity(SalIsland *island, SalSparsity *sparsity);
void sal_sparsity_clear(SalSparsity *sparsity);

#endif
