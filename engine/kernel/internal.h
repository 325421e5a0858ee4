/* A kernel's insides. A *node* is one element of one equation; it reads *cells* of memory, and is
 * evaluated again when one of them changes or when it falls due. Node i is state i, for as many as
 * there are states. States wait in one agenda, and the rest in another, whose times are exact. */
#ifndef SAL_KERNEL_INTERNAL_H
#define SAL_KERNEL_INTERNAL_H

#include "devs/due_set.h"
#include "kernel/band.h"
#include "kernel/event_agenda.h"
#include "kernel/kernel.h"
#include "kernel/step_agenda.h"

/* Memory starts with the discrete `initial`, then the start time. */
enum { INITIAL_AT = 0, START_TIME_AT = 4, FIRST_STATE_AT = 8 };

/* A state of order n: the time of x, x[0..n], the time of q, q[0..n-1], the quantum. At order 2
 * that is one cache line. */
SAL_INLINE size_t state_size(int n) { return 2 * (size_t)n + 4; }
SAL_INLINE size_t q_at(int n) { return (size_t)n + 2; }
SAL_INLINE size_t quantum_at(int n) { return 2 * (size_t)n + 3; }

/* A discrete: its value, its previous value, and two more that depend on what sets it. */
enum {
  DISCRETE_PRE = 1,
  DISCRETE_TICK = 2,
  GUARD_SLACK = 2,
  GUARD_CROSSED_AT = 3,
  CLOCK_COUNT = 3,
  DISCRETE_SIZE = 4,
};
/* A signal: a time, five coefficients, and for an input the value before its tick, and the tick. */
enum { SIGNAL_PRE = 6, SIGNAL_TICK = 7, SIGNAL_SIZE = 8 };

/* A state has the cells q, x, and x as thresholds read it; the others value, pre and tick.
 * `initial` has the first three. */
enum { CELL_Q = 0, CELL_X = 1, CELL_LEVEL = 2, STATE_CELLS = 3 };
enum { CELL_VALUE = 0, CELL_PRE = 1, CELL_TICK = 2, OTHER_CELLS = 3 };
SAL_INLINE uint32_t state_cell(uint32_t state) { return OTHER_CELLS + STATE_CELLS * state; }

/* The queue in which a node waits to be evaluated again. */
typedef enum { QUEUE_EVENTS, QUEUE_RELAYS, QUEUE_DERIVATIVES, QUEUE_COUNT } QueueName;

/* What the nodes of one row share. */
typedef struct {
  SalShapeFunction *evaluate;
  double dqrel, dqmin;
  const Band *bands; /* by a state's side, from -3 */
  unsigned char kind, queue, degree, shape_flags, family, order;
  bool reads_itself;
  bool refreshes;  /* its own requantization is a reason to evaluate it */
  bool is_unusual; /* of a lower order than the kernel, BQSS or CQSS, or with no exact diagonal */
  bool has_edges;  /* as its target has */
  const SalTaskRow *row;
} Task;

/* Linearly implicit, with an exact diagonal. */
SAL_INLINE bool is_implicit(const Task *task) {
  return !task->is_unusual && task->family >= SAL_LIQSS && task->family <= SAL_CHEQSS;
}

enum {
  NODE_QUEUED = 1,
  NODE_JUMPED = 2,     /* something that it reads was discontinuous */
  NODE_RESTING = 4,    /* a guard that has stopped on its bound */
  NODE_PAIRED = 8,     /* a state that reads another which reads it */
  NODE_SENT = 16,      /* an output that has sent its first value */
  NODE_DISTURBED = 32, /* a state that steps because its derivative jumped */
  NODE_MOVED = 64,     /* a state that has stepped with its partner, and awaits its derivative */
  NODE_PUT_OFF = 128,  /* a guard that is listed to be scheduled when the instant has settled */
};

typedef struct {
  const Task *task; /* NULL for an array's element that is not a state */
  uint32_t slots;   /* where its slots start */
  uint32_t target, cell;
  uint32_t rank; /* it is evaluated after those of lower rank */
  union {
    double diagonal;  /* of a state */
    double looked_at; /* when a guard was last evaluated */
    uint32_t history; /* which one it fills or reads */
    uint32_t watched; /* the state that a threshold reads */
  };
  double trust; /* its time scale: the longest step that needs no second look */
  unsigned char flags;
  /* What being due means. A guard: the direction of its crossing. A state: 1 to requantize. With 0,
   * only evaluate again. */
  signed char due_to;
  signed char side; /* of a state: the sign of x - q that its method chose, doubled if it is to step
                       on reaching q, and tripled if on coming near it */
  union {
    unsigned char steps_to_pairing;
    unsigned char flips; /* of a guard under a classic solver: spurious crossings in a row */
  };
  unsigned char bustle; /* of a state: changes of its derivative, less some for each step */
  bool is_x_read, has_thresholds; /* of a state: whether CELL_X and CELL_LEVEL have readers */
} Node;

/* What a guard keeps beside its value. */
typedef struct {
  Band clearance; /* of a threshold */
  double doubt;   /* how far the time of its last crossing may be out */
} Watch;

typedef struct {
  unsigned char credit; /* short steps that it may still take before it gives up */
  unsigned char wait;   /* steps between tries */
} Pairing;

typedef struct {
  SalDueSet ranks;
  uint32_t count;
} Queue;

/* For each cell, the nodes that read it: nodes[starts[cell]] up to nodes[starts[cell + 1]]. */
typedef struct {
  uint32_t *starts, *nodes;
} Readers;

typedef struct {
  double time;
  SalSegment segment;
  bool jumps;
} Piece;

/* A ring of a delayed signal's pieces. Positions only grow; `capacity` is a power of two. */
typedef struct {
  Piece *pieces;
  uint64_t capacity, oldest, end, cursor;
  double greatest_delay; /* so far */
} History;

SAL_INLINE Piece *piece_at(const History *history, uint64_t position) {
  return &history->pieces[position & (history->capacity - 1)];
}

typedef struct {
  int port, element;
  SalEventKind kind;
  SalSegment segment;
} Message;

typedef struct {
  uint32_t at, cell; /* of its first element */
  bool has_edges;    /* something reads its pre or its tick, so a pass must keep them up */
} Placement;

/* What a pass leaves to be done at its end. */
typedef struct {
  enum { COMMIT_PRE, CLEAR_TICK, REINITIALIZE } what;
  uint32_t at, cell;
  double value;
} Change;

typedef enum { NOT_STARTED, FIRST_SWEEP, STARTING, RUNNING } Phase;

struct SalKernel {
  double *m;
  uint32_t *slots;
  Node *nodes;
  uint32_t *by_rank;
  Readers readers;
  SalStepAgenda step_agenda;
  SalEventAgenda agenda;
  Queue queues[QUEUE_COUNT];
  uint32_t node_count, state_count, cell_count;
  int order;
  Phase phase;
  bool failed, inputs_waiting, warned_of_resolution;
  bool is_explicit;        /* every state uses plain QSS of that order */
  bool estimates_diagonal; /* its feedback goes through other atomics */
  double now, start_time, final_time;
  double looked_ahead_at, fetched_until;
  double bag_number; /* of the inputs now being gathered, from 1 */

  Change *changes;
  size_t change_count, change_capacity;
  Message *messages;
  size_t message_count, message_capacity;
  uint32_t *due_states; /* those that step together at an instant */
  uint32_t due_count;
  uint32_t *put_off; /* guards that have crossed at this instant */
  uint32_t put_off_count;
  Watch *watches; /* by node, from the first that is no state */
  History *histories;
  uint32_t history_count;
  uint32_t *probes;
  uint32_t probe_count;
  double probed_at;
  Pairing *pairings;  /* by state */
  double *last_jumps; /* by state, of q, where the diagonal is estimated */

  uint64_t steps, events, transitions;
  uint64_t idle_events; /* since time last moved on from `idle_since` */
  double idle_since;

  Task *tasks;
  Band bands[SAL_CQSS + 1][7]; /* by family */
  Placement *variables;
  uint32_t *parameters_at;
  const SalKernelRow *row;
  const SalKernelContext *context;
  SalBlock *block;
  struct Classic *classic; /* under a classic solver; otherwise NULL */
};

SAL_INLINE double *state_of(const SalKernel *k, uint32_t state, int n) {
  return k->m + FIRST_STATE_AT + state * state_size(n);
}

SAL_INLINE uint32_t element_size(const SalKernel *k, SalStorage storage) {
  static const uint32_t sizes[] = {
      [SAL_SIGNAL] = SIGNAL_SIZE, [SAL_DISCRETE] = DISCRETE_SIZE, [SAL_CONSTANT] = 1};
  return storage == SAL_STATE ? (uint32_t)state_size(k->order) : sizes[storage];
}

SAL_INLINE uint32_t element_cells(SalStorage storage) {
  return storage == SAL_STATE ? STATE_CELLS : storage == SAL_CONSTANT ? 0 : OTHER_CELLS;
}

SAL_INLINE Placement sal_kernel_place(const SalKernel *k, int variable, int element) {
  SalStorage storage = k->row->variables[variable].storage;
  Placement place = k->variables[variable];
  place.at += (uint32_t)element * element_size(k, storage);
  place.cell += (uint32_t)element * element_cells(storage);
  return place;
}

SAL_INLINE void evaluate(const SalKernel *k, const Node *node, double t, SalExpansion *out) {
  out->soon = node->trust;
  node->task->evaluate(k->m, k->slots + node->slots, t, out);
}

SAL_INLINE void enqueue(SalKernel *k, uint32_t index, bool jumped) {
  Node *node = &k->nodes[index];
  bool queued = node->flags & NODE_QUEUED;
  node->flags |= NODE_QUEUED | (jumped ? NODE_JUMPED : 0);
  if (queued)
    return;
  Queue *queue = &k->queues[node->task->queue];
  sal_due_add(&queue->ranks, node->rank);
  queue->count++;
}

/* For a node taken from its queue. Returns whether something that it reads has jumped. */
SAL_INLINE bool dequeue(Node *node) {
  bool jumped = node->flags & NODE_JUMPED;
  node->flags &= (unsigned char)~(NODE_QUEUED | NODE_JUMPED | NODE_MOVED);
  return jumped;
}

SAL_INLINE void notify_readers(SalKernel *k, uint32_t cell, bool jumped) {
  for (uint32_t i = k->readers.starts[cell]; i < k->readers.starts[cell + 1]; i++)
    enqueue(k, k->readers.nodes[i], jumped);
}

/* For a node whose shape is whole: trusts it for several times as long as it has lately been left
 * alone. */
SAL_INLINE void note_pause(Node *node, double pause) {
  node->trust = sal_max(6 * pause, 0.93 * node->trust);
}

/* Whether a second look that is set for `wait` from now can stand, where `allowed` would be safe.
 */
SAL_INLINE bool is_good_enough(double wait, double allowed) {
  return wait <= allowed && wait > 0.4 * allowed;
}

/* Rounds up, so that what is due has happened by then and time always moves on. */
SAL_INLINE double time_after(double t, double step) {
  double due = t + step;
  return due - t < step ? due + sal_resolution(due) : due;
}

/* layout.c */
bool sal_kernel_lay_out(SalKernel *k);
uint32_t sal_kernel_slot(const SalKernel *k, const SalSlotRow *slot, int position);
int sal_kernel_element(const SalKernel *k, int variable, uint32_t at);

/* dependencies.c */
bool sal_kernel_link(SalKernel *k);

/* start.c */
void sal_kernel_start(SalKernel *k);

/* instant.c */
void sal_kernel_settle(SalKernel *k);
void sal_kernel_instant(SalKernel *k);
void sal_kernel_update(SalKernel *k, uint32_t index, bool jumped);
bool sal_kernel_count_idle_event(SalKernel *k, const Node *node);

/* Events closer than this share of the time are making no progress. */
#define IDLE_WINDOW 1e-10

/* False, with the run failed, when there have been too many. */
SAL_INLINE bool sal_kernel_count_event(SalKernel *k, const Node *node) {
  if (k->now - k->idle_since <= IDLE_WINDOW * fabs(k->now))
    return sal_kernel_count_idle_event(k, node);
  k->idle_since = k->now;
  k->idle_events = 1;
  return true;
}

/* discrete.c */
void sal_set_discrete(SalKernel *k, const Placement *place, double value);
void sal_raise_tick(SalKernel *k, uint32_t at, uint32_t cell);
void sal_update_statement(SalKernel *k, uint32_t index);
void sal_start_clock(SalKernel *k, uint32_t index);
void sal_tick_clock(SalKernel *k, uint32_t index);
void sal_end_pass(SalKernel *k);

SAL_INLINE void set_target(SalKernel *k, const Node *node, double value) {
  sal_set_discrete(k, &(Placement){node->target, node->cell, node->task->has_edges}, value);
}

/* guards.c */
void sal_update_guard(SalKernel *k, uint32_t index, bool jumped);
void sal_cross_guard(SalKernel *k, uint32_t index);
void sal_resume_guards(SalKernel *k);

/* relays.c, delays.c */
void sal_update_relay(SalKernel *k, uint32_t index, bool jumped);
void sal_update_delay(SalKernel *k, uint32_t index, bool jumped);
/* The first `terms` coefficients of an implicit function at k->now. False after a failure. */
bool sal_solve_implicit(SalKernel *k, const Node *node, int terms, SalExpansion *y);
void sal_remember(SalKernel *k, const Node *node, bool jumped);

/* states.c */
/* Evaluates the queued derivatives, and steps the states that they disturb. */
void sal_update_derivatives(SalKernel *k);
void sal_requantize_due(SalKernel *k);
void sal_reinitialize(SalKernel *k, uint32_t state, double value, bool jumps);

/* steps.c: makes the steps due before `limit`, and at most `most`. Stops when there is something to
 * send. */
void sal_kernel_run(SalKernel *k, double limit, int most);

/* lookahead.c: fetches the states that will step soon, if it is called every so many steps. */
void sal_look_ahead(SalKernel *k);

/* resolution.c: what a state does when time is too coarse for its steps. */
SAL_RARE double sal_widened_quantum(SalKernel *k, const Node *node, double quantum,
                                    double previous);
SAL_RARE void sal_jump_to_rest(SalKernel *k, uint32_t state);

/* landing.c: whether a linearly implicit state is wrong to be crossing a level now. */
bool sal_refutes_crossing(SalKernel *k, uint32_t state);

/* pairs.c. If it pays, requantizes the state and a partner, and queues what must follow. */
bool sal_step_pair(SalKernel *k, uint32_t state);

SAL_INLINE bool steps_with_partner(SalKernel *k, uint32_t state) {
  Node *node = &k->nodes[state];
  return node->flags & NODE_PAIRED && --node->steps_to_pairing == 0 && sal_step_pair(k, state);
}

/* staleness.c */
typedef struct {
  int terms;        /* how many coefficients are in use; the next is the first dropped */
  double tolerance; /* on the error, or on its integral */
  double decay;     /* how fast an integrated error dies away; negative if it is not integrated */
} Accuracy;
double sal_trusted_step(SalKernel *k, Node *node, const SalExpansion *f, Accuracy accuracy,
                        double step);
double sal_step_within(const SalExpansion *f, int degree, Accuracy accuracy);
bool sal_inputs_rest(const SalKernel *k, const Node *node, double step);
double sal_longest_blind_step(const SalKernel *k);

/* classic.c. False for a node that a classic solver treats as QSS does. */
bool sal_classic_update(SalKernel *k, uint32_t index, bool jumped);
void sal_classic_free(SalKernel *k);

/* report.c */
SAL_RARE void sal_kernel_fail(SalKernel *k, const Node *node, const char *format, ...)
    SAL_PRINTF(3, 4);
SAL_RARE void sal_kernel_trace(const SalKernel *k, const Node *node, const char *what,
                               double value);
enum { NAME_SIZE = 96 };
const char *sal_node_name(const SalKernel *k, const Node *node, char name[NAME_SIZE]);

/* atomic.c */
void sal_kernel_send(SalKernel *k, const Node *node, SalEventKind kind, SalSegment segment);
/* Makes room for one more item in a growing array, or fails the run. */
SAL_RARE bool sal_kernel_reserve(SalKernel *k, void **items, size_t count, size_t *capacity,
                                 size_t size);

#endif
