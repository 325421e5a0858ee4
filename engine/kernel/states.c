/* The states: requantizing them, and following their derivatives. This is the hot path, so each
 * function is compiled once for each order n of the kernel. `order` is a state's own, which is
 * lower only where methods are mixed. */
#include "kernel/quantizers.h"
#include "kernel/thresholds.h"

/* The share of a quantum that a dropped Taylor term may add to x in one step. */
#define TRUNCATION_SHARE 0.25
#define EARLY_SHARE 0.5
/* A state whose steps last this many of its time constants follows its equilibrium. */
#define STIFF 20
/* A state is busy when its derivative has changed BUSY times more than CHANGES_A_STEP allow. */
enum { CHANGES_A_STEP = 5, BUSY = 16 };
/* More than this many do not fit in the nearer caches. */
enum { CACHED_STATES = 20000 };

#define FOR_EACH_ORDER(k, call)                                                                    \
  switch ((k)->order) {                                                                            \
  case 1: call(1); break;                                                                          \
  case 2: call(2); break;                                                                          \
  case 3: call(3); break;                                                                          \
  default: call(4);                                                                                \
  }

/* p = x - q, where x refers to now, and so does a q that is new. Returns the band that it is to
 * stay in. */
SAL_INLINE Band find_gap(const SalKernel *k, const Node *node, const double *state, double *p,
                         bool is_new, int n) {
  const double *q = state + q_at(n);
  SAL_UNROLLED
  for (int j = 0; j < n; j++)
    p[j] = q[1 + j];
  if (!is_new)
    sal_shift(p, n - 1, k->now - q[0]);
  SAL_UNROLLED
  for (int j = 0; j < n; j++)
    p[j] = state[1 + j] - p[j];
  p[n] = state[1 + n];
  Band band = node->task->bands[node->side];
  return (Band){band.low * state[quantum_at(n)], band.high * state[quantum_at(n)]};
}

SAL_INLINE void schedule(SalKernel *k, uint32_t index, const double *state, int n) {
  Node *node = &k->nodes[index];
  double p[SAL_MAX_ORDER + 1];
  Band band = find_gap(k, node, state, p, true, n);
  bool is_cube = n == 3 && node->task->family == SAL_QSS && !node->task->is_unusual;
  double step = is_cube ? cube_time_to(state[quantum_at(n)], state[1 + n]) : time_in(band, p, n);
  node->due_to = 1;
  sal_set_step(&k->step_agenda, index, k->now + step);
  if (has_thresholds(k, index))
    watch_thresholds(k, index, n);
}

/* A function such as sqrt at 0 has a value but no expansion: go on at first order. */
SAL_RARE static bool rescue(SalKernel *k, const Node *node, double x, SalExpansion *f) {
  char name[NAME_SIZE];
  if (!isfinite(x) || !isfinite(f->c[0])) {
    sal_kernel_fail(k, node,
                    isnan(x + f->c[0]) ? (isfinite(x) ? "the derivative of %s is not a number"
                                                      : "the state %s is not a number")
                                       : (isfinite(x) ? "the derivative of %s is infinite"
                                                      : "the state %s is infinite"),
                    sal_node_name(k, node, name));
    return false;
  }
  double quantum = k->m[node->target + quantum_at(k->order)];
  double step = sal_min(quantum / fabs(f->c[0]), 1e-6 * sal_longest_blind_step(k));
  *f = (SalExpansion){.c = {f->c[0]}, .horizon = sal_max(step, sal_resolution(k->now))};
  return true;
}

/* The cases off the hot path: mixed orders, BQSS and CQSS, and a diagonal that must be measured. */
SAL_RARE static void adjust(SalKernel *k, uint32_t index, SalExpansion *f, double old_slope) {
  Node *node = &k->nodes[index];
  double *state = state_of(k, index, k->order);
  bool just_stepped = state[q_at(k->order)] == k->now;
  for (int j = node->task->order; j < k->order; j++)
    state[2 + j] = 0;
  if (k->estimates_diagonal && !node->task->reads_itself) {
    if (just_stepped && k->last_jumps[index] != 0 && f->c[0] != old_slope) {
      node->diagonal = sal_min((f->c[0] - old_slope) / k->last_jumps[index], 0);
      k->last_jumps[index] = 0;
    }
    f->diagonal = node->diagonal;
  }
  if (node->task->family >= SAL_BQSS &&
      (node->side == 0 ? f->c[0] != 0 : f->c[0] * node->side > 0)) {
    /* Moving away from q: hold still if q was only just chosen, and otherwise choose again. */
    if (just_stepped && node->side != 0)
      state[2] = 0;
    else
      state[quantum_at(k->order)] = 0;
  }
}

/* Gives x the polynomial that its derivative now calls for. False after a failure. */
SAL_INLINE bool take_derivative(SalKernel *k, uint32_t index, SalExpansion *f, int n) {
  Node *node = &k->nodes[index];
  double *state = state_of(k, index, n), age = k->now - state[0];
  evaluate(k, node, k->now, f);
  double x = sal_evaluate(state + 1, n, age), sum = f->c[0], old_slope = 0;
  SAL_UNROLLED
  for (int j = 1; j <= n; j++)
    sum += f->c[j];
  if (!isfinite(sum + x) && !rescue(k, node, x, f))
    return false;
  if (node->task->is_unusual)
    for (int j = n; j >= 1; j--)
      old_slope = old_slope * age + j * state[1 + j];
  state[0] = k->now;
  state[1] = x;
  SAL_UNROLLED
  for (int j = 0; j < n; j++)
    state[2 + j] = f->c[j] * (1.0 / (j + 1));
  if (node->task->is_unusual)
    adjust(k, index, f, old_slope);
  node->diagonal = sal_min(f->diagonal, 0);
  if (node->diagonal == -INFINITY)
    node->diagonal = 0;
  return true;
}

/* How much of `step` the Taylor terms that x leaves out allow. A stiff state forgets their effect.
 */
SAL_INLINE double step_despite_truncation(SalKernel *k, Node *node, const SalExpansion *f,
                                          double step, double quantum, int n) {
  const Task *task = node->task;
  Accuracy accuracy = {task->order, TRUNCATION_SHARE * quantum, -node->diagonal + 0.0};
  bool is_whole = task->shape_flags & SAL_SHAPE_WHOLE;
  double dropped = 0;
  for (int j = is_whole ? task->degree : n; j >= n; j--)
    dropped = dropped * step + fabs(f->c[j]);
  SAL_UNROLLED
  for (int j = 0; j < n; j++)
    dropped *= step;
  bool fits = !task->is_unusual && (dropped * step <= (n + 1) * accuracy.tolerance) |
                                       (dropped <= accuracy.decay * accuracy.tolerance);
  if (!is_whole)
    return fits && step <= node->trust ? step : sal_trusted_step(k, node, f, accuracy, step);
  return fits ? step : sal_min(step, sal_step_within(f, task->degree, accuracy));
}

typedef enum { OWN_STEP, SMOOTH_CHANGE, JUMP } Cause;

static void step_now(SalKernel *k, uint32_t state) {
  if (!(k->nodes[state].flags & NODE_DISTURBED))
    k->due_states[k->due_count++] = state;
  k->nodes[state].flags |= NODE_DISTURBED;
}

/* A state whose derivative changes far more often than it steps is `patient`: it only makes sure
 * that it stays in its band for some while, and looks again then. */
SAL_INLINE void follow_derivative(SalKernel *k, uint32_t index, Cause cause, int n) {
  Node *node = &k->nodes[index];
  bool has_stepped = cause == OWN_STEP;
  const double *state = state_of(k, index, n);
  unsigned flags = node->task->shape_flags;
  double age = k->now - state[0], p[SAL_MAX_ORDER + 1];
  SalExpansion f;
  bool may_be_patient = false;
  if (n > 2 && !has_stepped && flags & SAL_SHAPE_WHOLE && age > 0) {
    node->bustle += node->bustle < 2 * BUSY;
    may_be_patient = node->bustle > BUSY;
    if (may_be_patient)
      note_pause(node, age);
  }
  if (!take_derivative(k, index, &f, n))
    return;
  Band band = find_gap(k, node, state, p, has_stepped, n);
  /* A slope that has jumped this far would call for a step almost at once. */
  if (n > 1 && cause == JUMP && !node->task->is_unusual && node->task->refreshes &&
      fabs(p[1]) * (k->now - state[q_at(n)]) > 20 * (band.high - band.low)) {
    step_now(k, index);
    return;
  }
  bool is_patient = may_be_patient && sal_stays_within(p, n, band.low, band.high, node->trust);
  double in_band = is_patient ? node->trust : time_in(band, p, n),
         step = sal_min(in_band, f.horizon);
  if (!(flags & SAL_SHAPE_EXACT))
    step = step_despite_truncation(k, node, &f, step, state[quantum_at(n)], n);
  /* A second look shortly before a step would be wasted, so the step comes early in its place. */
  node->due_to =
      !is_patient && (step == in_band || (step < f.horizon && step > EARLY_SHARE * in_band));
  sal_set_step(&k->step_agenda, index, node->due_to ? k->now + step : time_after(k->now, step));
  notify_readers(k, state_cell(index) + CELL_X, false);
  /* A stiff x may be heading for a level only because its q is out of date. */
  if (has_thresholds(k, index) && watch_thresholds(k, index, n) && !has_stepped &&
      -node->diagonal * sal_min(step, k->now - state[q_at(n)]) > STIFF && is_implicit(node->task))
    step_now(k, index);
}

SAL_INLINE int choose_q(SalFamily family, const double *x, double *q, double a, double quantum,
                        int order) {
  if (family >= SAL_BQSS)
    return quantize_ahead(family, x, q, a, quantum);
  if (family != SAL_QSS && order <= 3)
    return quantize_implicitly(family == SAL_CHEQSS, x, q, a, quantum, order);
  SAL_UNROLLED
  for (int j = 0; j < order; j++)
    q[j] = x[j];
  return 0;
}

SAL_RARE static int choose_unusual_q(SalKernel *k, uint32_t index, double quantum) {
  const Node *node = &k->nodes[index];
  double *state = state_of(k, index, k->order), *q = state + q_at(k->order) + 1, before = q[0];
  if (node->task->family >= SAL_BQSS) {
    /* A held state has lost its slope. */
    SalExpansion f;
    evaluate(k, node, k->now, &f);
    state[2] = f.c[0];
  }
  int side = choose_q(node->task->family, state + 1, q, node->diagonal, quantum, node->task->order);
  if (k->estimates_diagonal)
    k->last_jumps[index] = q[0] - before;
  return side;
}

/* On an equilibrium segment q is the equilibrium, and x keeps whatever distance it has. Near a
 * level that makes false crossings, as of a diode that has just blocked. So x is first brought to
 * q, by a step whose quantum is a little less than that distance. Returns the side. */
SAL_RARE static int land(SalKernel *k, uint32_t index) {
  const Node *node = &k->nodes[index];
  int n = k->order;
  double *state = state_of(k, index, n), *x = state + 1, *q = state + q_at(n) + 1;
  double a = node->diagonal, quantum = 0.9 * fabs(x[0] - q[0]);
  if (-a * sal_step_resolution(&k->step_agenda, k->now) > 0.01 || quantum < 1e-9 * fabs(x[0]))
    return 0;
  /* The derivatives that the new q gives x, from which it can be chosen again. */
  double follows[SAL_MAX_ORDER + 1] = {x[0]};
  for (int j = 1; j < n; j++)
    follows[j] = q[j];
  state[quantum_at(n)] = quantum;
  return 2 * quantize_implicitly(false, follows, q, a, quantum, n);
}

/* Gives the state a new q, and tells nobody yet. */
SAL_INLINE void requantize(SalKernel *k, uint32_t index, bool jumped, int n) {
  Node *node = &k->nodes[index];
  const Task *task = node->task;
  double *state = state_of(k, index, n), *x = state + 1, *q = state + q_at(n) + 1;
  double last_step = k->now - q[-1];
  sal_shift(x, n, k->now - x[-1]);
  if (task->family != SAL_QSS || task->is_unusual)
    sal_shift(q, n - 1, last_step);
  x[-1] = q[-1] = k->now;
  double quantum = sal_max(task->dqmin, task->dqrel * fabs(x[0]));
  if (last_step <= sal_step_resolution(&k->step_agenda, k->now) && !jumped)
    quantum = sal_widened_quantum(k, node, quantum, state[quantum_at(n)]);
  state[quantum_at(n)] = quantum;
  /* Chebyshev's swing past q would take a stiff x across levels that it never reaches. */
  SalFamily family = task->family;
  if (family == SAL_CHEQSS && has_thresholds(k, index) && -node->diagonal * last_step > STIFF)
    family = SAL_ELIQSS;
  int side = task->is_unusual ? choose_unusual_q(k, index, quantum)
                              : choose_q(family, x, q, node->diagonal, quantum, n);
  if (side == 0 && has_thresholds(k, index) && is_implicit(task) &&
      leans_on_threshold(k, index, x[0], q[0]))
    side = land(k, index);
  node->side = (signed char)side;
  node->bustle = node->bustle > CHANGES_A_STEP ? node->bustle - CHANGES_A_STEP : 0;
  k->steps++;
  if (k->context->trace)
    sal_kernel_trace(k, node, "requantized", x[0]);
}

/* What the next step will most likely touch. Neighbours in an array tend to read each other. */
SAL_INLINE void prefetch_around(const SalKernel *k, uint32_t index, int n) {
  enum { LINE = 64 };
  uint32_t first = index - (index > 0), end = index + 1 + (index + 1 < k->state_count);
  for (const char *at = (const char *)state_of(k, first, n);
       at < (const char *)state_of(k, end, n) + LINE - 1; at += LINE)
    __builtin_prefetch(at);
  for (const char *at = (const char *)&k->nodes[first];
       at < (const char *)&k->nodes[end] + LINE - 1; at += LINE)
    __builtin_prefetch(at);
  __builtin_prefetch(&k->readers.starts[state_cell(index)]);
  /* Guesses, which are good where the states have about as many slots and readers each. */
  __builtin_prefetch(k->slots + (size_t)(k->slots_a_state * (float)index));
  __builtin_prefetch(k->readers.nodes + (size_t)(k->readers_a_state * (float)index));
  __builtin_prefetch(k->step_agenda.keys + k->step_agenda.first_leaf + index);
  __builtin_prefetch(k->step_agenda.keys + (k->step_agenda.first_leaf + index) / 4);
  __builtin_prefetch(k->step_agenda.keys + (k->step_agenda.first_leaf + index) / 16);
}

/* The common case, with no queue for the derivatives. Until its readers are told, nothing has
 * happened that another state due at this instant could notice. */
SAL_INLINE void step_alone(SalKernel *k, uint32_t index, int n) {
  if (steps_with_partner(k, index)) {
    sal_kernel_instant(k);
    return;
  }
  requantize(k, index, false, n);
  if (k->nodes[index].task->refreshes)
    follow_derivative(k, index, OWN_STEP, n);
  else
    schedule(k, index, state_of(k, index, n), n);
  if (sal_next_step_time(&k->step_agenda) <= k->now) {
    notify_readers(k, state_cell(index) + CELL_Q, false);
    sal_kernel_instant(k);
    return;
  }
  if (k->state_count > CACHED_STATES)
    prefetch_around(k, sal_next_step(&k->step_agenda), n);
  const uint32_t *range = &k->readers.starts[state_cell(index) + CELL_Q];
  const uint32_t *reader = k->readers.nodes + range[0], *end = k->readers.nodes + range[1];
  for (; reader < end; reader++)
    if (*reader < k->state_count)
      follow_derivative(k, *reader, SMOOTH_CHANGE, n);
    else
      enqueue(k, *reader, false);
  if (k->queues[QUEUE_EVENTS].count + k->queues[QUEUE_RELAYS].count + k->due_count > 0)
    sal_kernel_settle(k);
}

SAL_INLINE void run(SalKernel *k, double limit, int most, int n) {
  limit = sal_min(limit, SAL_NEVER);
  for (; most > 0 && k->message_count == 0 && !k->failed; most--) {
    double step = sal_next_step_time(&k->step_agenda), event = sal_next_event_time(&k->agenda);
    uint32_t index = sal_next_step(&k->step_agenda);
    if (!(sal_min(step, event) < limit))
      break;
    k->now = sal_min(step, event);
    if (step < event && k->nodes[index].due_to)
      step_alone(k, index, n);
    else
      sal_kernel_instant(k);
  }
}

void sal_kernel_run(SalKernel *k, double limit, int most) {
#define RUN(n) run(k, limit, most, n)
  FOR_EACH_ORDER(k, RUN);
}

/* After a discontinuity the old q of an implicit method may be far from its equilibrium, and a
 * stiff x would shoot off towards a false crossing: choose q again before anything moves. */
SAL_INLINE void update_derivative(SalKernel *k, uint32_t state, bool jumped, int n) {
  Node *node = &k->nodes[state];
  SalExpansion f;
  if (jumped && !(node->task->shape_flags & SAL_SHAPE_WHOLE))
    node->trust = 0;
  if (!jumped || k->phase != RUNNING || node->task->family == SAL_QSS ||
      !node->task->reads_itself || k->estimates_diagonal || !take_derivative(k, state, &f, n) ||
      node->diagonal == 0) {
    follow_derivative(k, state, jumped && k->phase == RUNNING ? JUMP : SMOOTH_CHANGE, n);
  } else if (-node->diagonal * sal_step_resolution(&k->step_agenda, k->now) > 0.1) {
    sal_jump_to_rest(k, state);
  } else {
    step_now(k, state);
  }
}

/* All choose their q before any is told of another's, so their order does not matter. */
SAL_INLINE void requantize_together(SalKernel *k, int n) {
  for (uint32_t i = 0; i < k->due_count; i++)
    if (!(k->nodes[k->due_states[i]].flags & (NODE_MOVED | NODE_DISTURBED)))
      steps_with_partner(k, k->due_states[i]);
  for (uint32_t i = 0; i < k->due_count; i++) {
    uint32_t index = k->due_states[i];
    Node *node = &k->nodes[index];
    bool is_disturbed = node->flags & NODE_DISTURBED;
    node->flags &= (unsigned char)~NODE_DISTURBED;
    if (node->flags & NODE_MOVED)
      continue;
    requantize(k, index, is_disturbed, n);
    notify_readers(k, state_cell(index) + CELL_Q, false);
    if (node->task->refreshes)
      enqueue(k, index, false);
    else
      schedule(k, index, state_of(k, index, n), n);
  }
  k->due_count = 0;
}

void sal_requantize_due(SalKernel *k) {
#define REQUANTIZE(n) requantize_together(k, n)
  FOR_EACH_ORDER(k, REQUANTIZE);
}

/* No derivative queues another, so they can be taken 64 at a time. A state's rank is its number. */
SAL_INLINE void update_derivatives(SalKernel *k, int n) {
  Queue *queue = &k->queues[QUEUE_DERIVATIVES];
  while (queue->count > 0 && !k->failed) {
    unsigned base;
    for (uint64_t bits = sal_due_take_word(&queue->ranks, &base); bits; bits &= bits - 1) {
      uint32_t state = base + (unsigned)__builtin_ctzll(bits);
      queue->count--;
      update_derivative(k, state, dequeue(&k->nodes[state]), n);
    }
  }
}

void sal_update_derivatives(SalKernel *k) {
#define UPDATE(n) update_derivatives(k, n)
  FOR_EACH_ORDER(k, UPDATE);
  if (k->due_count > 0)
    sal_requantize_due(k);
}

/* After a reset q is x. */
void sal_reinitialize(SalKernel *k, uint32_t state, double value, bool jumps) {
  int n = k->order;
  Node *node = &k->nodes[state];
  double *x = state_of(k, state, n) + 1, *q = x + q_at(n);
  sal_shift(x, n, k->now - x[-1]);
  x[-1] = q[-1] = k->now;
  x[0] = value;
  memcpy(q, x, node->task->order * sizeof *q);
  q[n] = sal_max(node->task->dqmin, node->task->dqrel * fabs(value));
  node->side = 0;
  node->trust = 0;
  enqueue(k, state, false);
  notify_readers(k, state_cell(state) + CELL_Q, jumps);
  notify_readers(k, state_cell(state) + CELL_X, jumps);
  notify_readers(k, state_cell(state) + CELL_LEVEL, jumps);
}
