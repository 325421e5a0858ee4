/* The state of a running model, which only this folder sees. */
#ifndef SAL_DEVS_SIMULATOR_H
#define SAL_DEVS_SIMULATOR_H

#include "devs/agenda.h"
#include "devs/observe.h"
#include "devs/routes.h"

#include <saltus/protocol.h>

typedef struct SalNetwork SalNetwork;
typedef struct SalLiveUnit SalLiveUnit;

/* What was sent in this round. Each receiver refers to the one copy. */
typedef struct {
  SalEventKind kind;
  int element;
  union {
    double number;
    struct {
      int offset, size; /* a segment, or bytes, among the round's payloads */
    };
  };
} SalEvent;

typedef struct {
  SalSegment segment;
  void *note;
} SalNotedSegment;

typedef struct {
  int event, port;
} SalDelivery;

/* A block's share of the deliveries. It starts with room for one event a link. */
typedef struct {
  int first, count, capacity;
} SalInbox;

struct SalBlock {
  const SalAtomicType *type;
  void *state, *params;
  double last;    /* the time of its latest transition */
  double next;    /* where it is scheduled: now is in the due set, INFINITY nowhere */
  double advance; /* its time advance at `last` */
  int first_output, output_count;
  SalSimulator *simulator;
};

/* What rounds do not need of a block, kept apart so that the rest fills one cache line. */
typedef struct {
  SalComponent component;
  int stage_end; /* the first rank of a later stage */
  char *path;    /* made when first asked for */
  uint64_t random_key, random_count;
  double spare_normal; /* the second of a pair of draws; 0 once it is used */
  SalLiveUnit *unit;   /* where there is a network */
} SalBlockDetails;

/* A block that came after the start: a created atomic, or a service of the engine's own. Its rank
 * says nothing of its priority, since ranks are used again. */
typedef struct SalAddedBlock {
  SalBlock block;
  SalBlockDetails details;
  int rank, stage;
  uint64_t order;
  void (*act)(SalBlock *service); /* in place of a service's output and transition */
  int listed_at;                  /* among the created atomics */
  struct SalAddedBlock *next_free;
} SalAddedBlock;

struct SalBag {
  SalBlock *block;
  const SalDelivery *deliveries;
  int count;
};

struct SalOutput {
  SalSimulator *simulator;
  SalBlock *sender;
  bool is_plain; /* it has direct links, and no observer */
};

struct SalSimulator {
  const SalModel *model;
  SalSemantics semantics;
  uint64_t seed, round_limit;
  double start_time, final_time;

  /* By rank. The model's own atomics are followed by its environment, and then by `added`. */
  SalBlock *blocks;
  SalBlockDetails *details;
  SalInbox *inboxes;
  int block_count;
  int *ranks; /* by component */
  char *states;
  SalRoutes routes;
  SalNetwork *network; /* in place of the routes; or NULL */
  SalAddedBlock **added, *first_free;
  int added_count, added_capacity, rank_capacity;
  uint64_t additions;

  double now, stop_time;
  SalDueSet due;
  SalAgenda agenda;
  uint64_t transitions, rounds_without_progress;
  bool is_started, is_running;
  int initialised_count; /* blocks that are owed a call of finish */

  /* The present round. */
  int *imminent, *receivers;
  int imminent_count, receiver_count;
  SalEvent *events;
  int event_count, event_capacity;
  char *payloads;
  int payloads_size, payloads_capacity;
  SalDelivery *deliveries;
  int deliveries_size, deliveries_capacity;
  bool is_open;     /* between sal_simulator_compute_outputs and the transitions */
  SalOutput inputs; /* from the environment */
  int input_target; /* the rank that they go to, or -1 for the model's inputs */
  SalBag outputs;   /* to the environment */
  int outputs_capacity;
  SalBlock *volatile active; /* volatile, for a signal handler's sake */
  volatile SalBlockFunction function;

  const SalObserver *observer;
  SalListener *listener;
  void *listener_data;
  SalLogFunction *log;
  void *log_data;
  SalShowFunction *show;
  void *show_data;
  const char *data_folder;    /* where a built simulator's files are; or NULL */
  struct SalScope *workspace; /* for the atomics that ask for it by name; or NULL */
  struct SalPacer *pacer;     /* for those that keep time with the world; or NULL */

  SalStatus status;
  char error_path[SAL_PATH_SIZE];
  char error[SAL_PATH_SIZE + SAL_MESSAGE_SIZE + 64];
};

static inline SalBlock *sal_environment(const SalSimulator *simulator) {
  return &simulator->blocks[simulator->block_count];
}

static inline SalAddedBlock *sal_added_at(const SalSimulator *simulator, int rank) {
  return simulator->added[rank - simulator->block_count - 1];
}

static inline SalBlock *sal_block_at(const SalSimulator *simulator, int rank) {
  return __builtin_expect(rank <= simulator->block_count, 1)
             ? &simulator->blocks[rank]
             : &sal_added_at(simulator, rank)->block;
}

/* NULL for one of the model's own. */
static inline SalAddedBlock *sal_as_added(const SalBlock *block) {
  const uintptr_t offset = (uintptr_t)block - (uintptr_t)block->simulator->blocks;
  return offset <= block->simulator->block_count * sizeof *block ? NULL : (SalAddedBlock *)block;
}

static inline int sal_rank_of(const SalBlock *block) {
  const SalAddedBlock *added = sal_as_added(block);
  return added ? added->rank : (int)(block - block->simulator->blocks);
}

static inline SalBlockDetails *sal_details_of(const SalBlock *block) {
  SalAddedBlock *added = sal_as_added(block);
  return added ? &added->details : &block->simulator->details[block - block->simulator->blocks];
}

/* With no check of `event`. */
static inline const SalEvent *sal_event_in(const SalBag *in, int event) {
  return &in->block->simulator->events[in->deliveries[event].event];
}

static inline SalOutput sal_output_for(SalBlock *sender) {
  SalSimulator *simulator = sender->simulator;
  return (SalOutput){simulator, sender, !simulator->network && !simulator->observer};
}

static inline void sal_enter(SalSimulator *simulator, SalBlock *block, SalBlockFunction function) {
  simulator->active = block;
  simulator->function = function;
}

/* A segment with a pointer, for receivers that know of it. sal_note gives NULL for any other event.
 */
void sal_send_noted(SalOutput *out, int port, SalSegment segment, void *note);
void *sal_note(const SalBag *in, int event);

/* Keeps the first failure, for one that is no block's. */
SalStatus sal_simulator_reject(SalSimulator *simulator, const char *message);

/* Whether a round may begin. If not, the status says why. */
bool sal_is_between_rounds(SalSimulator *simulator);

/* Fills `outputs` with what has reached the environment. */
void sal_collect_outputs(SalSimulator *simulator);

/* Never 0, so that no two blocks share an address. */
size_t sal_room_for_state(const SalAtomicType *type);
/* Calls its init function, and asks when it is due. */
void sal_initialise_block(SalBlock *block);
void sal_finish_block(SalBlock *block);
/* None of its functions is called again. */
void sal_disable_block(SalBlock *block);

/* round.c */
void sal_schedule_first(SalBlock *block);
void sal_move_block(SalBlock *block, double next);
void sal_make_state_event(SalBlock *block, int condition);
/* Moves the clock to `time`, which is not after the next time, and computes any outputs. */
void sal_open_round(SalSimulator *simulator, double time);
void sal_close_round(SalSimulator *simulator);

/* send.c */
void sal_deliver(SalSimulator *simulator, int rank, SalDelivery delivery);
/* Enters an event that goes nowhere yet. Returns its number, or -1 after a failure. */
int sal_enter_update(SalSimulator *simulator, int element, SalSegment segment);

/* added.c. A new block is passive. NULL, after a failure, when memory runs out. */
SalAddedBlock *sal_add_block(SalSimulator *simulator);
void sal_release_block(SalAddedBlock *added);

#endif
