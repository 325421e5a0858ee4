/* Relations, floors and table intervals. Each is a discrete value that holds while a function of
 * x stays between two bounds, and steps by one when the function leaves them. */
#include "kernel/guards.h"
#include "devs/decimal_time.h"
#include "kernel/thresholds.h"

/* In place of a direction: it has crossed, and what comes next is yet to be found. */
enum { UNSCHEDULED = 2 };

/* When the line g, taken at time 0, reaches the bound that it is heading for or leaving. */
static double timer_crossing(const SalKernel *k, const Node *node, const SalExpansion *g,
                             double value, bool ahead) {
  Bounds bounds = bounds_of(k, node, value);
  return sal_snap_time((((g->c[1] > 0) == ahead ? bounds.high : bounds.low) - g->c[0]) / g->c[1]);
}

/* A timer's value is decided by comparing times, so that `time >= 0.3` and the third tick of 0.1
 * are one instant. */
static void update_timer(SalKernel *k, uint32_t index, const SalExpansion *g, double value,
                         bool jumped) {
  Node *node = &k->nodes[index];
  double due = INFINITY;
  node->due_to = g->c[1] > 0 ? 1 : -1;
  if (g->c[1] == 0 || isinf(g->c[0])) {
    value = classify(k, node, g->c[0]);
  } else {
    due = timer_crossing(k, node, g, value, true);
    if (k->phase == FIRST_SWEEP ||
        (jumped && (due < k->now || timer_crossing(k, node, g, value, false) > k->now))) {
      value = classify(k, node, g->c[0] + g->c[1] * k->now);
      if (timer_crossing(k, node, g, value, false) > k->now)
        value -= node->due_to;
      due = timer_crossing(k, node, g, value, true);
    }
  }
  set_value(k, node, value);
  sal_set_event(&k->agenda, index, sal_max(due, k->now));
}

/* A series can look harmless and not be, so steps start short and may only grow fourfold. */
static SalExit inexact_exit(SalKernel *k, Node *node, const double *c, Bounds bounds) {
  SalExit exit = sal_series_exit(c, bounds.low, bounds.high, sal_resolution(k->now));
  double longest = sal_longest_blind_step(k);
  double trust = sal_max(4 * sal_min(k->now - node->looked_at, node->trust), 0.5 * node->trust);
  trust = sal_min(sal_max(trust, sal_max(1e-5 * longest, 64 * sal_resolution(k->now))), longest);
  node->looked_at = k->now;
  node->trust = trust;
  if (exit.after > trust && !sal_inputs_rest(k, node, exit.after))
    return (SalExit){trust, 0};
  return exit;
}

/* The margin covers the rounding of a level that is far from x. */
SAL_INLINE void find_clearance(SalKernel *k, uint32_t index, const SalExpansion *g, Bounds bounds) {
  const double *state = state_of(k, k->nodes[index].watched, k->order);
  double x = state[0] == k->now ? state[1] : sal_evaluate(state + 1, k->order, k->now - state[0]);
  double scale = (1 - 1e-9) / g->diagonal;
  double down = x + (bounds.low - g->c[0]) * scale, up = x + (bounds.high - g->c[0]) * scale;
  *clearance_of(k, index) = signbit(scale) ? (Band){up, down} : (Band){down, up};
}

/* Whether a threshold can leave it to its state to say when it may cross. */
SAL_INLINE bool can_sleep(SalKernel *k, uint32_t index, const SalExpansion *g, Bounds bounds) {
  const Node *node = &k->nodes[index];
  find_clearance(k, index, g, bounds);
  if (k->nodes[node->watched].flags & NODE_QUEUED)
    return true;
  double span = time_to_step(k, node->watched);
  Band course = k->order == 3 ? range_of(g->c, 3, span) : range_of(g->c, k->order, span);
  if (!(course.low >= bounds.low && course.high <= bounds.high))
    return false;
  sal_set_event(&k->agenda, index, INFINITY);
  return true;
}

/* g->c[0] is within the bounds. Most guards are evaluated again long before they could cross, so
 * it is often enough to know that they will not do so soon. */
SAL_INLINE void schedule(SalKernel *k, uint32_t index, const SalExpansion *g, Bounds bounds) {
  Node *node = &k->nodes[index];
  int degree = node->task->degree;
  SalExit exit = {0, 0};
  bool is_threshold = node->task->shape_flags & SAL_SHAPE_THRESHOLD;
  if (is_threshold && can_sleep(k, index, g, bounds)) {
    node->due_to = 0;
    return;
  }
  if (!(node->task->shape_flags & SAL_SHAPE_EXACT))
    exit = inexact_exit(k, node, g->c, bounds);
  else if (degree != 3 || is_threshold ||
           (exit.after = sal_time_within(g->c, 3, bounds.low, bounds.high, node->trust)) == 0)
    exit = sal_exit(g->c, degree, bounds.low, bounds.high, SAL_EVENT_PRECISION);
  if (g->horizon < exit.after)
    exit = (SalExit){g->horizon, 0};
  if ((exit.direction | node->due_to) == 0 &&
      is_good_enough(sal_event_time_of(&k->agenda, index) - k->now, exit.after))
    return;
  node->due_to = (signed char)exit.direction;
  sal_set_event(&k->agenda, index, time_after(k->now, exit.after));
}

/* Just after a crossing, or while it rests where it crossed, rounding says nothing of the side. */
static bool snap_to_bound(const SalKernel *k, uint32_t index, double *g, Bounds bounds) {
  const Node *node = &k->nodes[index];
  double *guard = &k->m[node->target];
  if (k->now - guard[GUARD_CROSSED_AT] > 16 * sal_resolution(k->now) &&
      !(node->flags & NODE_RESTING))
    return false;
  double bound = *g - bounds.low < bounds.high - *g ? bounds.low : bounds.high;
  /* The crossing may have scaled the function, and its rounding too: a diode's voltage is. */
  guard[GUARD_SLACK] =
      sal_max(k->watches[index - k->state_count].doubt * fabs(g[1]), guard[GUARD_SLACK]);
  if (!(fabs(*g - bound) < guard[GUARD_SLACK]))
    return false;
  *g = bound;
  return true;
}

SAL_INLINE bool expand(SalKernel *k, Node *node, SalExpansion *g) {
  if ((node->task->shape_flags & (SAL_SHAPE_EXACT | SAL_SHAPE_THRESHOLD)) == SAL_SHAPE_EXACT) {
    if (k->now > node->looked_at && k->phase == RUNNING)
      note_pause(node, k->now - node->looked_at);
    node->looked_at = k->now;
  }
  evaluate(k, node, node->task->shape_flags & SAL_SHAPE_TIMER ? 0 : k->now, g);
  if (isnan(g->c[0])) {
    sal_kernel_fail(k, node,
                    "a relation or a rounding is applied to something that is not a number");
    return false;
  }
  /* Such as a square root leaving 0: keep the value, and look again soon. */
  if (!(node->task->shape_flags & SAL_SHAPE_EXACT) &&
      !isfinite(g->c[1] + g->c[2] + g->c[3] + g->c[4] + g->c[5]))
    *g = (SalExpansion){.c = {g->c[0]},
                        .horizon =
                            sal_max(1e-9 * sal_longest_blind_step(k), sal_resolution(k->now))};
  return true;
}

void sal_update_guard(SalKernel *k, uint32_t index, bool jumped) {
  Node *node = &k->nodes[index];
  SalExpansion g;
  if (!expand(k, node, &g))
    return;
  if (node->task->shape_flags & SAL_SHAPE_TIMER) {
    update_timer(k, index, &g, k->m[node->target], jumped);
    return;
  }
  double value = k->m[node->target];
  Bounds bounds = bounds_of(k, node, value);
  bool on_bound = snap_to_bound(k, index, g.c, bounds);
  node->flags &= (unsigned char)~NODE_RESTING;
  if (on_bound) {
    node->flags |= sal_heading(g.c, node->task->degree) == 0 ? NODE_RESTING : 0;
  } else if (!(g.c[0] > bounds.low && g.c[0] < bounds.high) || k->phase == FIRST_SWEEP) {
    double found = classify(k, node, g.c[0]);
    int heading = sal_heading(g.c, node->task->degree);
    /* What moves continuously and is on its way back was only rounded across. */
    if (!jumped && heading != 0 && found + heading == value) {
      g.c[0] = heading > 0 ? bounds.low : bounds.high;
    } else {
      set_value(k, node, found);
      bounds = bounds_of(k, node, found);
    }
  }
  schedule(k, index, &g, bounds);
}

void sal_cross_guard(SalKernel *k, uint32_t index) {
  Node *node = &k->nodes[index];
  double *guard = &k->m[node->target], value = guard[0] + node->due_to;
  /* The state then chooses its q afresh, and wakes the guard. */
  if (node->task->shape_flags & SAL_SHAPE_THRESHOLD && sal_refutes_crossing(k, node->watched)) {
    sal_set_event(&k->agenda, index, INFINITY);
    node->due_to = 0;
    if (sal_kernel_count_event(k, node))
      enqueue(k, node->watched, true);
    return;
  }
  SalExpansion g;
  if (!expand(k, node, &g))
    return;
  if (node->task->shape_flags & SAL_SHAPE_TIMER) {
    update_timer(k, index, &g, value, false);
    return;
  }
  Bounds bounds = bounds_of(k, node, value);
  double bound = node->due_to > 0 ? bounds.low : bounds.high;
  guard[GUARD_SLACK] =
      2 * fabs(g.c[0] - bound) + 32 * sal_resolution(k->now) * fabs(g.c[1]) + DBL_MIN;
  guard[GUARD_CROSSED_AT] = k->now;
  k->watches[index - k->state_count].doubt =
      sal_min(guard[GUARD_SLACK] / fabs(g.c[1]), 1e4 * sal_resolution(k->now));
  g.c[0] = bound;
  set_value(k, node, value);
  sal_set_event(&k->agenda, index, INFINITY);
  /* If it turns straight back, that belongs to the next pass: this crossing must be seen first. */
  if (sal_heading(g.c, node->task->degree) != node->due_to) {
    enqueue(k, index, false);
    return;
  }
  /* A crossing usually changes what the guard reads, so a root found now would be wasted. */
  if (node->task->shape_flags & SAL_SHAPE_THRESHOLD)
    find_clearance(k, index, &g, bounds);
  node->due_to = UNSCHEDULED;
  if (!(node->flags & NODE_PUT_OFF))
    k->put_off[k->put_off_count++] = index;
  node->flags |= NODE_PUT_OFF;
}

void sal_resume_guards(SalKernel *k) {
  for (uint32_t i = 0; i < k->put_off_count; i++) {
    Node *node = &k->nodes[k->put_off[i]];
    node->flags &= (unsigned char)~NODE_PUT_OFF;
    if (node->due_to == UNSCHEDULED)
      enqueue(k, k->put_off[i], false);
  }
  k->put_off_count = 0;
}
