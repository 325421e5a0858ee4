/* The classic kernel as an atomic: its lists, its transitions, and its share of a discrete pass. */
#include "kernel/classic.h"

#include <stdlib.h>

void sal_classic_free(SalKernel *k) {
  if (!k->classic)
    return;
  free(k->classic->x);
  free(k->classic->inlets);
  free(k->classic->relays.items);
  free(k->classic);
}

static void add(NodeList *list, uint32_t node) { list->items[list->count++] = node; }

static void list_node(SalKernel *k, uint32_t index) {
  Classic *c = k->classic;
  const Task *task = k->nodes[index].task;
  if (task->kind == SAL_OUTPUT) {
    add(&c->outputs, index);
    c->feeds_through |= reads_storage(k, task, 0, SAL_SIGNAL);
  } else if (task->kind == SAL_HISTORY || (task->kind == SAL_PROBE && k->context->follow)) {
    add(&c->watched, index);
  } else if (task->kind <= SAL_DELAY && task->kind != SAL_PROBE) {
    add(&c->relays, index);
  } else if (is_root_found(task)) {
    add(&c->guards, index);
    if (task->kind >= SAL_FLOOR)
      add(&c->guards, index);
  }
}

static bool list_nodes(SalKernel *k) {
  Classic *c = k->classic;
  const size_t count = k->node_count - k->state_count;
  uint32_t *room = c->relays.items = calloc(7 * count + 1, sizeof *room);
  if (!room)
    return false;
  c->outputs.items = room + count;
  c->watched.items = room + 2 * count;
  c->guards.items = room + 3 * count;
  c->crossed.items = room + 5 * count;
  for (uint32_t rank = k->state_count; rank < k->node_count; rank++)
    list_node(k, k->by_rank[rank]);
  return true;
}

/* An input is a signal that no task computes. */
static bool list_inlets(SalKernel *k) {
  const SalKernelRow *row = k->row;
  bool *is_computed = calloc((size_t)row->variable_count + 1, sizeof *is_computed);
  if (!is_computed)
    return false;
  size_t most = 1;
  for (int i = 0; i < row->task_count; i++)
    if (row->tasks[i].target >= 0)
      is_computed[row->tasks[i].target] = true;
  for (int v = 0; v < row->variable_count; v++) {
    is_computed[v] |= row->variables[v].storage != SAL_SIGNAL;
    most += is_computed[v] ? 0 : (size_t)row->variables[v].count;
  }
  Inlet *inlets = k->classic->inlets = calloc(most, sizeof *inlets);
  for (int v = 0; inlets && v < row->variable_count; v++)
    for (int element = 0; !is_computed[v] && element < row->variables[v].count; element++)
      inlets[k->classic->inlet_count++] = (Inlet){v, element, sal_kernel_place(k, v, element).at};
  free(is_computed);
  return inlets != NULL;
}

static void init(SalBlock *block, void *state, void *params) {
  SalKernel *k = params;
  sal_kernel_atomic.init(block, state, params);
  Classic *c = k->classic = k->failed ? NULL : calloc(1, sizeof *c);
  if (c)
    *c = (Classic){.x = calloc((size_t)k->state_count + 1, sizeof *c->x), .time = k->now};
  if (!c || !c->x || !list_nodes(k) || !list_inlets(k)) {
    sal_kernel_fail(k, NULL, "out of memory");
    return;
  }
  sal_declare_states(block, c->x, (int)k->state_count);
  sal_declare_conditions(block, (int)c->guards.count);
  sal_hybrid_extend(block, &sal_classic_extension, (int)c->watched.count);
}

static void update_output(SalKernel *k, Node *node, bool jumped) {
  const int port = node->task->row->target;
  if (jumped && node->flags & NODE_SENT)
    sal_hybrid_mark_jump(k->block, port, sal_kernel_element(k, port, node->target));
  node->flags |= k->phase == RUNNING ? NODE_SENT : 0;
}

bool sal_classic_update(SalKernel *k, uint32_t index, bool jumped) {
  Node *node = &k->nodes[index];
  switch (node->task->kind) {
  case SAL_DERIVATIVE: break;
  case SAL_OUTPUT: update_output(k, node, jumped); break;
  case SAL_DELAY: sal_classic_update_delay(k, index, jumped); break;
  case SAL_PROBE:
    if (k->context->follow)
      k->context->follow(k->context->follow_data, (int)node->target, k->now,
                         &(SalSegment){{value_of(k, node)}});
    break;
  case SAL_HISTORY:
    if (jumped || k->phase != RUNNING) {
      sal_classic_remember(k, node, &(SalSegment){{value_of(k, node)}}, jumped);
      notify_readers(k, node->cell + CELL_VALUE, false);
    }
    break;
  default:
    if (node->task->kind < SAL_PROBE) {
      sal_classic_compute_relay(k, node);
      notify_readers(k, node->cell + CELL_VALUE, jumped);
    } else if (is_root_found(node->task)) {
      sal_classic_update_guard(k, node);
    } else {
      return false;
    }
  }
  return true;
}

/* A pass may have set first values, or reset a state. */
static void give_states_back(SalKernel *k) {
  if (k->classic->crossed.count > 0 && !k->inputs_waiting)
    sal_classic_turn_back(k);
  for (uint32_t i = 0; i < k->state_count; i++)
    k->classic->x[i] = state_of(k, i, k->order)[1];
}

static void internal(void *state, const void *params) {
  sal_kernel_atomic.internal(state, params);
  give_states_back(classic_kernel(params));
}

static void external(void *state, const void *params, double elapsed, const SalBag *in) {
  sal_kernel_atomic.external(state, params, elapsed, in);
  give_states_back(classic_kernel(params));
}

static double next_time(const void *state, const void *params) {
  return sal_kernel_atomic.next_time(state, params);
}

static void output(const void *state, const void *params, SalOutput *out) {
  sal_kernel_atomic.output(state, params, out);
}

static void derivatives(const void *state, const void *params, double *dx) {
  SalKernel *k = classic_kernel(params);
  sal_classic_load(k);
  for (uint32_t i = 0; i < k->state_count; i++)
    if (k->nodes[i].task)
      dx[i] = value_of(k, &k->nodes[i]);
}

const SalAtomicType sal_classic_kernel_atomic = {
    .name = "kernel",
    .state_size = sizeof(SalKernel *),
    .init = init,
    .next_time = next_time,
    .output = output,
    .internal = internal,
    .external = external,
    .derivatives = derivatives,
    .continuous_output = sal_classic_set_outputs,
    .event_conditions = sal_classic_conditions,
    .state_event = sal_classic_cross,
};
