/* Following a state's derivative: its new x, and when it is next due. */
#ifndef SAL_KERNEL_DERIVATIVE_H
#define SAL_KERNEL_DERIVATIVE_H

#include "kernel/scheme.h"
#include "kernel/thresholds.h"

/* The share of a quantum that a dropped Taylor term may add to x in one step. */
#define TRUNCATION_SHARE 0.25
#define EARLY_SHARE 0.5

SAL_RARE bool sal_rescue_derivative(SalKernel *k, const Node *node, double x, SalExpansion *f);
SAL_RARE void sal_adjust_unusual(SalKernel *k, uint32_t index, SalExpansion *f, double old_slope);

/* p = x - q, where x refers to now, and so does a q that is new. Returns the band that it is to
 * stay in. */
SAL_INLINE Band find_gap(const SalKernel *k, const Node *node, const double *state, double *p,
                         bool is_new, Scheme scheme) {
  const int n = scheme.order;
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
  Band band = scheme.is_explicit ? (Band){-1, 1} : node->task->bands[node->side];
  return (Band){band.low * state[quantum_at(n)], band.high * state[quantum_at(n)]};
}

/* Plain QSS has a band that is centred on q. */
SAL_INLINE double time_to_edge(Band band, const double *p, Scheme scheme) {
  return scheme.is_explicit && scheme.order == 3 ? cubic_time_in(band.high, p)
                                                 : time_in(band, p, scheme.order);
}

/* For a state that has stepped, and whose derivative that does not change. */
SAL_INLINE void schedule(SalKernel *k, uint32_t index, const double *state, Scheme scheme) {
  const int n = scheme.order;
  Node *node = &k->nodes[index];
  double p[SAL_MAX_ORDER + 1];
  Band band = find_gap(k, node, state, p, true, scheme);
  bool is_cube =
      n == 3 && family_of(node->task, scheme) == SAL_QSS && !is_unusual(node->task, scheme);
  double step = is_cube ? cube_time_to(state[quantum_at(n)], state[1 + n]) : time_in(band, p, n);
  node->due_to = 1;
  sal_set_step(&k->step_agenda, index, k->now + step);
  if (node->has_thresholds)
    watch_thresholds(k, index, n);
}

/* Gives x the polynomial that its derivative now calls for. False after a failure. */
SAL_INLINE bool take_derivative(SalKernel *k, uint32_t index, SalExpansion *f, Scheme scheme) {
  const int n = scheme.order;
  Node *node = &k->nodes[index];
  double *state = state_of(k, index, n), age = k->now - state[0];
  evaluate(k, node, k->now, f);
  double x = sal_evaluate(state + 1, n, age), sum = f->c[0], old_slope = 0;
  SAL_UNROLLED
  for (int j = 1; j <= n; j++)
    sum += f->c[j];
  if (!isfinite(sum + x) && !sal_rescue_derivative(k, node, x, f))
    return false;
  if (is_unusual(node->task, scheme))
    for (int j = n; j >= 1; j--)
      old_slope = old_slope * age + j * state[1 + j];
  state[0] = k->now;
  state[1] = x;
  SAL_UNROLLED
  for (int j = 0; j < n; j++)
    state[2 + j] = f->c[j] * (1.0 / (j + 1));
  if (is_unusual(node->task, scheme))
    sal_adjust_unusual(k, index, f, old_slope);
  if (scheme.is_explicit && node->task->shape_flags & SAL_SHAPE_EXACT)
    return true; /* nothing asks for the diagonal */
  /* Its negative part, with no branch on a sign that may come and go. */
  node->diagonal = 0.5 * (f->diagonal - fabs(f->diagonal));
  if (SAL_SELDOM(!(node->diagonal > -INFINITY)))
    node->diagonal = 0;
  return true;
}

/* How much of `step` the Taylor terms that x leaves out allow. A stiff state forgets them. */
SAL_INLINE double step_despite_truncation(SalKernel *k, Node *node, const SalExpansion *f,
                                          double step, double quantum, Scheme scheme) {
  const int n = scheme.order;
  const Task *task = node->task;
  Accuracy accuracy = {task->order, TRUNCATION_SHARE * quantum, -node->diagonal + 0.0};
  bool is_whole = task->shape_flags & SAL_SHAPE_WHOLE;
  double dropped = 0;
  SAL_UNROLLED
  for (int j = SAL_TAYLOR_TERMS - 2; j > n; j--)
    if (is_whole && j <= task->degree)
      dropped = (dropped + fabs(f->c[j])) * step;
  dropped += fabs(f->c[n]);
  SAL_UNROLLED
  for (int j = 0; j < n; j++)
    dropped *= step;
  bool fits = !is_unusual(task, scheme) && (dropped * step <= (n + 1) * accuracy.tolerance) |
                                               (dropped <= accuracy.decay * accuracy.tolerance);
  if (!is_whole)
    return fits && step <= node->trust ? step : sal_trusted_step(k, node, f, accuracy, step);
  return fits ? step : sal_min(step, sal_step_within(f, task->degree, accuracy));
}

typedef enum { OWN_STEP, OTHER_STEP, SMOOTH_CHANGE, JUMP } Cause;

static inline void step_now(SalKernel *k, uint32_t state) {
  if (!(k->nodes[state].flags & NODE_DISTURBED))
    k->due_states[k->due_count++] = state;
  k->nodes[state].flags |= NODE_DISTURBED;
}

/* A stiff x runs off by up to a quantum when its q is out of date, which near a level makes false
 * or late crossings. Steps taken for that reason cause no more of them within an instant. */
SAL_INLINE bool is_astray(const SalKernel *k, uint32_t index, Cause cause, double step, int n) {
  const Node *node = &k->nodes[index];
  const double *state = state_of(k, index, n);
  double age = k->now - state[q_at(n)];
  return is_implicit(node->task) && -node->diagonal * sal_max(age, step) > STIFF &&
         (age > 0 || cause == OTHER_STEP) &&
         distance_to_level(k, index, state[1]) < 2 * state[quantum_at(n)];
}

/* What following a derivative hands from one stage to the next. */
typedef struct {
  SalExpansion *f;
  Band band;
  double p[SAL_MAX_ORDER + 1], in_band;
  uint32_t index;
  bool is_patient;
} Course;

/* The new x, and its gap from q. False if the state needs no further stage. */
SAL_INLINE bool start_course(SalKernel *k, Course *c, uint32_t index, Cause cause, Scheme scheme) {
  const int n = scheme.order;
  Node *node = &k->nodes[index];
  const double *state = state_of(k, index, n);
  double age = k->now - state[0];
  c->index = index;
  c->is_patient = false;
  if (n > 2 && cause != OWN_STEP && age > 0 && ++node->bustle > BUSY) {
    node->bustle -= node->bustle > 2 * BUSY;
    c->is_patient = node->task->shape_flags & SAL_SHAPE_WHOLE;
    if (c->is_patient)
      note_pause(node, age);
  }
  if (!take_derivative(k, index, c->f, scheme))
    return false;
  c->band = find_gap(k, node, state, c->p, cause == OWN_STEP, scheme);
  /* A slope that has jumped this far would call for a step almost at once. */
  if (n > 1 && cause == JUMP && !is_unusual(node->task, scheme) && node->task->refreshes &&
      fabs(c->p[1]) * (k->now - state[q_at(n)]) > 20 * (c->band.high - c->band.low)) {
    step_now(k, index);
    return false;
  }
  return true;
}

/* A state whose derivative changes far more often than it steps is `patient`: it only makes sure
 * that it stays in its band for some while, and looks again then. */
SAL_INLINE void time_course(SalKernel *k, Course *c, Scheme scheme) {
  if (scheme.order > 2 && c->is_patient) {
    Node *node = &k->nodes[c->index];
    c->in_band = node->trust;
    if (sal_stays_within(c->p, scheme.order, c->band.low, c->band.high, node->trust))
      return;
    c->is_patient = false;
    node->bustle -= 2;
  }
  c->in_band = time_to_edge(c->band, c->p, scheme);
}

/* Puts the state in the agenda, and tells those that read its x. */
SAL_INLINE void enter_course(SalKernel *k, const Course *c, Cause cause, Scheme scheme) {
  const int n = scheme.order;
  const uint32_t index = c->index;
  Node *node = &k->nodes[index];
  double in_band = c->in_band, step = sal_min(in_band, c->f->horizon);
  if (!(node->task->shape_flags & SAL_SHAPE_EXACT))
    step =
        step_despite_truncation(k, node, c->f, step, state_of(k, index, n)[quantum_at(n)], scheme);
  /* A second look shortly before a step would be wasted, so the step comes early in its place. */
  bool steps =
      !c->is_patient && (step >= in_band || (step < c->f->horizon && step > EARLY_SHARE * in_band));
  if (steps)
    sal_set_step(&k->step_agenda, index, k->now + step);
  else if (!c->is_patient || !is_good_enough(time_to_step(k, index), step))
    sal_set_step(&k->step_agenda, index, time_after(k->now, step));
  node->due_to = (signed char)steps;
  if (node->is_x_read)
    notify_readers(k, state_cell(index) + CELL_X, false);
  if (!node->has_thresholds)
    return;
  if (cause != OWN_STEP && !scheme.is_explicit && is_astray(k, index, cause, step, n))
    step_now(k, index);
  else
    watch_thresholds(k, index, n);
}

SAL_INLINE void follow_derivative(SalKernel *k, uint32_t index, Cause cause, Scheme scheme) {
  SalExpansion f;
  Course course = {.f = &f};
  if (!start_course(k, &course, index, cause, scheme))
    return;
  time_course(k, &course, scheme);
  enter_course(k, &course, cause, scheme);
}

#endif
