/* The first instant: first values, `when initial()`, and the states' first polynomials. */
#include "devs/translate.h"
#include "kernel/internal.h"

#include <stdlib.h>

static void set_first_value(SalKernel *k, const SalTaskRow *row, uint32_t at, double value) {
  switch (k->row->variables[row->target].storage) {
  case SAL_STATE: k->m[at + 1] = k->m[at + q_at(k->order) + 1] = value; break;
  case SAL_DISCRETE: k->m[at] = k->m[at + DISCRETE_PRE] = value; break;
  default: k->m[at] = value;
  }
}

/* These need no node: they read parameters and constants, in an order that the compiler chose. */
static void run_setup(SalKernel *k, const SalTaskRow *row) {
  const SalSlotRow *slot_rows = &k->row->slots[row->first_slot];
  uint32_t *slots = calloc((size_t)row->slot_count + 1, sizeof *slots);
  const Task task = {.row = row};
  const Node node = {.task = &task};
  if (!slots)
    sal_kernel_fail(k, &node, "out of memory");
  for (int position = 0; slots && position < row->count && !k->failed; position++) {
    SalExpansion result;
    for (int i = 0; i < row->slot_count; i++)
      slots[i] = sal_kernel_slot(k, &slot_rows[i], position);
    k->context->shapes[row->shape].evaluate(k->m, slots, k->now, &result);
    if (row->kind == SAL_START)
      set_first_value(k, row,
                      sal_kernel_place(k, row->target, row->first + position * row->stride).at,
                      result.c[0]);
    else if (result.c[0] == 0)
      sal_kernel_fail(k, &node, "%s", sal_translate(row->message));
  }
  free(slots);
}

static void sweep_node(SalKernel *k, uint32_t index) {
  const Node *node = &k->nodes[index];
  SalExpansion result;
  if (node->task->kind == SAL_START) {
    evaluate(k, node, k->now, &result);
    set_first_value(k, node->task->row, node->target, result.c[0]);
  } else if (node->task->kind == SAL_CLOCK) {
    sal_start_clock(k, index);
  } else {
    sal_kernel_update(k, index, true);
  }
}

/* Every node but the derivatives, once, in order of rank. */
static void first_sweep(SalKernel *k) {
  for (uint32_t rank = k->state_count; rank < k->node_count && !k->failed; rank++)
    sweep_node(k, k->by_rank[rank]);
}

/* Each round gives x one more right coefficient, which q then takes. */
static void start_states(SalKernel *k) {
  int n = k->order;
  for (int round = 1; round <= n && !k->failed; round++) {
    for (uint32_t i = 0; i < k->state_count; i++) {
      const Task *task = k->nodes[i].task;
      double *state = state_of(k, i, n);
      if (!task)
        continue;
      state[quantum_at(n)] = sal_max(task->dqmin, task->dqrel * fabs(state[1]));
      if (round <= task->order)
        state[q_at(n) + round] = state[round];
    }
    for (uint32_t i = 0; i < k->state_count; i++)
      if (k->nodes[i].task) {
        enqueue(k, i, false);
        notify_readers(k, state_cell(i) + CELL_Q, false);
      }
    sal_kernel_settle(k);
  }
}

void sal_kernel_start(SalKernel *k) {
  const Placement initial = {INITIAL_AT, CELL_VALUE, true};
  k->m[START_TIME_AT] = k->idle_since = k->now;
  for (uint32_t i = 0; i < k->state_count; i++) {
    double *state = state_of(k, i, k->order);
    state[0] = state[q_at(k->order)] = k->now;
  }
  for (int i = 0; i < k->row->task_count && !k->failed; i++)
    if (k->row->tasks[i].flags & SAL_TASK_SETUP)
      run_setup(k, &k->row->tasks[i]);
  k->phase = STARTING;
  sal_set_discrete(k, &initial, 1);
  k->phase = FIRST_SWEEP;
  first_sweep(k);
  k->phase = STARTING;
  sal_end_pass(k);
  sal_set_discrete(k, &initial, 0);
  start_states(k);
  k->phase = RUNNING;
  /* Outputs and assertions waited for consistent values. */
  for (uint32_t i = k->state_count; i < k->node_count; i++) {
    SalTaskKind kind = k->nodes[i].task->kind;
    if (kind == SAL_OUTPUT || kind == SAL_EMIT || kind == SAL_ASSERT)
      enqueue(k, i, false);
  }
}
