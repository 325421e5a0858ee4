/* The state of a running model, which only this folder sees. */
#ifndef SAL_DEVS_SIMULATOR_H
#define SAL_DEVS_SIMULATOR_H

#include "devs/agenda.h"
#include "devs/observe.h"
#include "devs/routes.h"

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
} SalBlockDetails;

struct SalBag {
  SalBlock *block;
  const SalDelivery *deliveries;
  int count;
};

struct SalOutput {
  SalSimulator *simulator;
};

struct SalSimulator {
  const SalModel *model;
  SalSemantics semantics;
  uint64_t seed, round_limit;
  double start_time, final_time;

  /* By rank. */
  SalBlock *blocks;
  SalBlockDetails *details;
  SalInbox *inboxes;
  int block_count;
  char *states;
  SalRoutes routes;

  double now;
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
  SalBlock *volatile active; /* volatile, for a signal handler's sake */
  volatile SalFunction function;

  const SalObserver *observer;
  SalLogFunction *log;
  void *log_data;
  SalShowFunction *show;
  void *show_data;
  struct SalScope *workspace; /* for the atomics that ask for it by name; or NULL */

  SalStatus status;
  char error_path[SAL_PATH_SIZE];
  char error[SAL_PATH_SIZE + SAL_MESSAGE_SIZE + 64];
};

static inline SalBlockDetails *sal_details_of(const SalBlock *block) {
  return &block->simulator->details[block - block->simulator->blocks];
}

static inline void sal_enter(SalSimulator *simulator, SalBlock *block, SalFunction function) {
  simulator->active = block;
  simulator->function = function;
}

/* A segment with a pointer, for receivers that know of it. sal_note gives NULL for any other event.
 */
void sal_send_noted(SalOutput *out, int port, SalSegment segment, void *note);
void *sal_note(const SalBag *in, int event);

/* Keeps the first failure, for one that is no block's. */
SalStatus sal_simulator_reject(SalSimulator *simulator, const char *message);

/* Asks a block that has just been initialised when it is due. */
void sal_schedule_first(SalSimulator *simulator, int rank);

#endif
