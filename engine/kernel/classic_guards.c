/* Guards as event conditions: each says how far its function is beyond a bound. The solver's root
 * lies just past the bound, so a discrete pass then finds the new value by itself. Timers
 * are exact time events instead, and abs, min and max are left to the solver's error control. */
#include "kernel/classic.h"
#include "kernel/guards.h"

enum { MOST_SPURIOUS = 20 };

/* A bound that belongs to the other side is crossed as soon as it is reached. */
static double beyond(double distance, bool is_closed) {
  return distance == 0 && is_closed ? DBL_MIN : distance;
}

void sal_classic_conditions(const void *state, const void *params, double *conditions) {
  SalKernel *k = classic_kernel(params);
  const NodeList *guards = &k->classic->guards;
  sal_classic_load(k);
  for (uint32_t i = 0; i < guards->count && k->phase == RUNNING; i++) {
    const Node *node = &k->nodes[guards->items[i]];
    const SalTaskKind kind = node->task->kind;
    const double *guard = &k->m[node->target], slack = guard[GUARD_SLACK];
    const double g = sal_max(-DBL_MAX, sal_min(DBL_MAX, value_of(k, node)));
    const Bounds bounds = bounds_of(k, node, guard[0]);
    if (kind >= SAL_FLOOR || guard[0] != 0)
      conditions[i] = beyond(bounds.low - g - slack, kind == SAL_ABOVE && slack == 0);
    i += kind >= SAL_FLOOR;
    if (kind >= SAL_FLOOR || guard[0] == 0)
      conditions[i] = beyond(g - bounds.high - slack, kind != SAL_ABOVE && slack == 0);
  }
}

/* Gives the states that it reads their slopes, for as long as it is evaluated. */
static double slope_of(SalKernel *k, const Node *node) {
  const SalTaskRow *row = node->task->row;
  SalExpansion g = {.c = {0}};
  for (int is_done = 0; is_done <= 1; is_done++) {
    for (int i = 0; i < row->slot_count; i++) {
      if (k->row->slots[row->first_slot + i].view != SAL_X)
        continue;
      const uint32_t at = k->slots[node->slots + i];
      const Node *state = &k->nodes[(at - FIRST_STATE_AT) / state_size(k->order)];
      k->m[at + 2] = is_done ? 0 : value_of(k, state);
    }
    if (!is_done)
      evaluate(k, node, k->classic->time, &g);
  }
  return g.c[1];
}

/* Whether a guard that was turned back has crossed again while on its way in, by the solver's error
 * alone. Its bound moves again; but bounces that stay so low have no end. */
static bool is_spurious(SalKernel *k, Node *node) {
  double *guard = &k->m[node->target];
  if (guard[GUARD_SLACK] == 0 || slope_of(k, node) * (guard[0] == 0 ? 1 : -1) >= 0)
    return false;
  guard[GUARD_SLACK] = fabs(value_of(k, node)) + DBL_MIN;
  if (k->now - node->looked_at > 1e-4 * sal_longest_blind_step(k))
    node->flips = 0;
  node->looked_at = k->now;
  if (++node->flips > MOST_SPURIOUS)
    sal_kernel_fail(k, node,
                    "its bounces have become too low for the tolerances: the model is Zeno here. "
                    "Stop them at a small speed");
  return true;
}

/* Only noted, so that it shares a pass with the other events of its instant. */
void sal_classic_cross(void *state, const void *params, double elapsed, int condition) {
  SalKernel *k = classic_kernel(params);
  Classic *c = k->classic;
  const uint32_t index = c->guards.items[condition];
  Node *node = &k->nodes[index];
  k->transitions++;
  k->now = sal_time(k->block);
  if (is_spurious(k, node))
    return;
  k->inputs_waiting = true;
  k->m[node->target + GUARD_SLACK] = 0;
  enqueue(k, index, false);
  if (node->task->kind < SAL_FLOOR && node->due_to == 0 &&
      !reads_storage(k, node->task, 0, SAL_SIGNAL)) {
    node->due_to = k->m[node->target] == 0 ? 1 : -1;
    k->m[node->target + GUARD_CROSSED_AT] = value_of(k, node);
    c->crossed.items[c->crossed.count++] = index;
  }
}

void sal_classic_update_guard(SalKernel *k, const Node *node) {
  double *guard = &k->m[node->target];
  const double g = value_of(k, node);
  if (isnan(g)) {
    sal_kernel_fail(k, node,
                    "a relation or a rounding is applied to something that is not a number");
  } else if (!(guard[GUARD_SLACK] > 0 && fabs(g) <= guard[GUARD_SLACK]) &&
             classify(k, node, g) != guard[0]) {
    guard[GUARD_SLACK] = 0;
    set_value(k, node, classify(k, node, g));
  }
}

/* A ball that has bounced is a rounding error below the floor. Were it left there, a bounce too low
 * for the solver to see would let it fall through; so its bound moves to where it is. */
void sal_classic_turn_back(SalKernel *k) {
  NodeList *crossed = &k->classic->crossed;
  for (uint32_t i = 0; i < crossed->count; i++) {
    Node *node = &k->nodes[crossed->items[i]];
    double *guard = &k->m[node->target];
    const double g = value_of(k, node), direction = node->due_to;
    node->due_to = 0;
    if (g == guard[GUARD_CROSSED_AT] && guard[0] == (direction > 0) &&
        slope_of(k, node) * direction < 0) {
      guard[GUARD_SLACK] = fabs(g) + DBL_MIN;
      set_value(k, node, direction < 0);
    }
  }
  crossed->count = 0;
  sal_kernel_settle(k);
}
