/* Discrete variables: statements, clocks, and the end of a pass. */
#include "devs/decimal_time.h"
#include "devs/translate.h"
#include "kernel/internal.h"

SAL_INLINE void defer(SalKernel *k, Change change) {
  if (k->change_count < k->change_capacity ||
      sal_kernel_reserve(k, (void **)&k->changes, k->change_count, &k->change_capacity,
                         sizeof change))
    k->changes[k->change_count++] = change;
}

void sal_set_discrete(SalKernel *k, const Placement *place, double value) {
  if (k->m[place->at] == value || (isnan(value) && isnan(k->m[place->at])))
    return;
  k->m[place->at] = value;
  notify_readers(k, place->cell + CELL_VALUE, true);
  if (place->has_edges)
    defer(k, (Change){COMMIT_PRE, place->at, place->cell, 0});
}

void sal_raise_tick(SalKernel *k, uint32_t at, uint32_t cell) {
  k->m[at] = 1;
  notify_readers(k, cell + CELL_TICK, true);
  defer(k, (Change){CLEAR_TICK, at, cell, 0});
}

/* Only a rising condition fires a statement, so a falling tick need not wake one. */
static void clear_tick(SalKernel *k, const Change *change) {
  const uint32_t *range = &k->readers.starts[change->cell + CELL_TICK];
  k->m[change->at] = 0;
  for (uint32_t i = range[0]; i < range[1]; i++)
    if (k->nodes[k->readers.nodes[i]].task->kind < SAL_EMIT)
      enqueue(k, k->readers.nodes[i], true);
}

void sal_end_pass(SalKernel *k) {
  for (size_t i = 0; i < k->change_count; i++) {
    const Change *change = &k->changes[i];
    double *value = &k->m[change->at];
    if (change->what == CLEAR_TICK) {
      clear_tick(k, change);
    } else if (change->what == REINITIALIZE) {
      sal_reinitialize(k, (change->cell - OTHER_CELLS) / STATE_CELLS, change->value, true);
    } else if (value[DISCRETE_PRE] != value[0]) {
      value[DISCRETE_PRE] = value[0];
      notify_readers(k, change->cell + CELL_PRE, true);
    }
  }
  k->change_count = 0;
}

/* The first value goes out as an update, since nothing has happened yet. */
static void emit(SalKernel *k, Node *node, const SalExpansion *result) {
  bool is_first = !(node->flags & NODE_SENT), is_event = result->c[0] != 0;
  double value = result->c[1];
  if (k->phase != RUNNING) {
    k->m[node->target + DISCRETE_TICK] += is_event && k->phase == FIRST_SWEEP;
    return;
  }
  is_event |= is_first ? k->m[node->target + DISCRETE_TICK] != 0 : value != k->m[node->target];
  node->flags |= NODE_SENT;
  k->m[node->target] = value;
  if (is_event || (is_first && (value != 0 || result->c[2] != 0)))
    sal_kernel_send(k, node, is_event ? SAL_EVENT_NUMBER : SAL_EVENT_UPDATE, (SalSegment){{value}});
}

static void fire(SalKernel *k, const Node *node, double value) {
  if (!sal_kernel_count_event(k, node))
    return;
  if (k->context->trace)
    sal_kernel_trace(k, node, node->task->kind == SAL_REINIT ? "reinitialized" : "set", value);
  if (node->task->kind == SAL_REINIT) {
    defer(k, (Change){REINITIALIZE, node->target, node->cell, value});
    return;
  }
  set_target(k, node, value);
  if (node->task->kind == SAL_SEND)
    sal_raise_tick(k, node->target + DISCRETE_TICK, node->cell);
}

void sal_update_statement(SalKernel *k, uint32_t index) {
  Node *node = &k->nodes[index];
  const SalTaskRow *row = node->task->row;
  SalExpansion result;
  evaluate(k, node, k->now, &result);
  switch (row->kind) {
  case SAL_STORE:
    if (result.c[0] != k->m[node->target] && sal_kernel_count_event(k, node))
      set_target(k, node, result.c[0]);
    /* A condition that holds from the start has not become true. */
    if (k->phase == FIRST_SWEEP && !(row->flags & SAL_TASK_AT_START))
      k->m[node->target + DISCRETE_PRE] = result.c[0];
    break;
  case SAL_EMIT: emit(k, node, &result); break;
  case SAL_ASSERT:
    if (result.c[0] == 0 && k->phase == RUNNING)
      sal_kernel_fail(k, node, "%s", sal_translate(row->message));
    break;
  default:
    if (result.c[0] != 0 && (k->phase == RUNNING || row->flags & SAL_TASK_AT_START))
      fire(k, node, result.c[1]);
  }
}

/* Each tick is computed from its number, so rounding does not add up. */
static double tick_time(const SalExpansion *clock, double number) {
  return sal_snap_sum(clock->c[0], number * clock->c[1]);
}

void sal_start_clock(SalKernel *k, uint32_t index) {
  const Node *node = &k->nodes[index];
  SalExpansion clock;
  evaluate(k, node, k->now, &clock);
  if (!(clock.c[1] > 0) || isinf(clock.c[1]) || isnan(clock.c[0])) {
    sal_kernel_fail(k, node, "sample(%g, %g) needs a positive, finite period", clock.c[0],
                    clock.c[1]);
    return;
  }
  double number = fmax(0, floor((k->now - clock.c[0]) / clock.c[1]));
  number += tick_time(&clock, number) < k->now;
  k->m[node->target + CLOCK_COUNT] = number;
  sal_set_event(&k->agenda, index, sal_max(tick_time(&clock, number), k->now));
}

void sal_tick_clock(SalKernel *k, uint32_t index) {
  const Node *node = &k->nodes[index];
  SalExpansion clock;
  evaluate(k, node, k->now, &clock);
  k->events++;
  if (k->context->trace)
    sal_kernel_trace(k, node, "ticked", k->m[node->target + CLOCK_COUNT]);
  double next = tick_time(&clock, ++k->m[node->target + CLOCK_COUNT]);
  if (next <= k->now)
    sal_kernel_fail(k, node, "the period %g is too short for time to resolve", clock.c[1]);
  sal_set_event(&k->agenda, index, next);
  sal_raise_tick(k, node->target + DISCRETE_TICK, node->cell);
}
