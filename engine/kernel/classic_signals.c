/* A classic kernel's continuous side: loading its memory, and what the wrapper asks about it. */
#include "devs/translate.h"
#include "kernel/classic.h"

#include <stdio.h>

SAL_INLINE void set_constant(double *signal, double time, double value) {
  signal[0] = time;
  signal[1] = value;
  memset(signal + 2, 0, (SAL_SEGMENT_TERMS - 1) * sizeof *signal);
}

void sal_classic_compute_relay(SalKernel *k, Node *node) {
  const SalTaskKind kind = node->task->kind;
  const double now = k->now;
  SalExpansion y = {.c = {0}};
  k->now = k->classic->time;
  if (kind == SAL_Q_IMPLICIT || kind == SAL_X_IMPLICIT)
    sal_solve_implicit(k, node, 1, &y);
  else
    y.c[0] = kind == SAL_DELAY ? sal_classic_play(k, node) : value_of(k, node);
  set_constant(&k->m[node->target], k->now, y.c[0]);
  k->now = now;
}

static void load_relays(SalKernel *k) {
  const NodeList *relays = &k->classic->relays;
  k->classic->shortest_delay = INFINITY;
  for (uint32_t i = 0; i < relays->count; i++)
    sal_classic_compute_relay(k, &k->nodes[relays->items[i]]);
}

static void load_states(SalKernel *k) {
  const double time = k->classic->time = sal_time(k->block), *x = k->classic->x;
  const int n = k->order;
  for (uint32_t i = 0, count = k->phase == RUNNING ? k->state_count : 0; i < count; i++) {
    double *state = state_of(k, i, n);
    state[0] = state[q_at(n)] = time;
    state[1] = state[q_at(n) + 1] = x[i];
  }
}

void sal_classic_load(SalKernel *k) {
  const Classic *c = k->classic;
  load_states(k);
  for (const Inlet *inlet = c->inlets; inlet < c->inlets + c->inlet_count; inlet++)
    set_constant(&k->m[inlet->at], c->time,
                 sal_input_element(k->block, inlet->port, inlet->element));
  if (k->phase == RUNNING)
    load_relays(k);
}

void sal_classic_set_outputs(const void *state, const void *params, SalSignals *out) {
  SalKernel *k = classic_kernel(params);
  const NodeList *outputs = &k->classic->outputs;
  if (k->phase != RUNNING || outputs->count == 0)
    return;
  (k->classic->feeds_through ? sal_classic_load : load_states)(k);
  for (uint32_t i = 0; i < outputs->count; i++) {
    const Node *node = &k->nodes[outputs->items[i]];
    const int port = node->task->row->target;
    sal_set_element(out, port, sal_kernel_element(k, port, node->target), value_of(k, node));
  }
}

static void watch(void *self, double *values) {
  SalKernel *k = self;
  sal_classic_load(k);
  for (uint32_t i = 0; i < k->classic->watched.count; i++)
    values[i] = value_of(k, &k->nodes[k->classic->watched.items[i]]);
}

static void take_piece(void *self, int watched, const SalSegment *piece) {
  SalKernel *k = self;
  const Node *node = &k->nodes[k->classic->watched.items[watched]];
  k->now = sal_time(k->block);
  if (node->task->kind == SAL_HISTORY)
    sal_classic_remember(k, node, piece, false);
  else
    k->context->follow(k->context->follow_data, (int)node->target, k->now, piece);
}

static void tolerances(void *self, double *relative, double *absolute) {
  const SalKernel *k = self;
  for (uint32_t i = 0; i < k->state_count; i++)
    if (k->nodes[i].task) {
      relative[i] = k->nodes[i].task->dqrel;
      absolute[i] = k->nodes[i].task->dqmin;
    }
}

/* `cells` is the graph's node for cell 0. Discrete nodes pass nothing on between events. */
static int graph_node_of(const SalKernel *k, const SalGraph *graph, int cells, uint32_t index) {
  const Node *node = &k->nodes[index];
  const int target = node->task->row->target;
  switch (node->task->kind) {
  case SAL_DERIVATIVE: return sal_graph_derivative(graph, (int)index);
  case SAL_OUTPUT:
    return sal_graph_output(graph, target, sal_kernel_element(k, target, node->target));
  case SAL_HISTORY: return -1;
  default: return node->task->kind < SAL_PROBE ? cells + (int)node->cell : -1;
  }
}

static void dependencies(void *self, SalGraph *graph) {
  const SalKernel *k = self;
  const Classic *c = k->classic;
  const int cells = sal_graph_add_nodes(graph, (int)k->cell_count);
  for (uint32_t i = 0; i < k->state_count; i++)
    for (int part = CELL_Q; part <= CELL_X; part++)
      sal_graph_add_edge(graph, sal_graph_state(graph, (int)i), cells + (int)state_cell(i) + part);
  for (const Inlet *inlet = c->inlets; inlet < c->inlets + c->inlet_count; inlet++)
    sal_graph_add_edge(graph, sal_graph_input(graph, inlet->port, inlet->element),
                       cells + (int)sal_kernel_place(k, inlet->port, inlet->element).cell);
  for (uint32_t cell = 0; cell < k->cell_count; cell++)
    for (uint32_t i = k->readers.starts[cell]; i < k->readers.starts[cell + 1]; i++)
      sal_graph_add_edge(graph, cells + (int)cell,
                         graph_node_of(k, graph, cells, k->readers.nodes[i]));
}

static const char *describe(void *self, SalCulprit what, int index,
                            char name[SAL_CULPRIT_NAME_SIZE]) {
  const SalKernel *k = self;
  const Node *node =
      &k->nodes[what == SAL_CULPRIT_STATE ? (uint32_t)index : k->classic->guards.items[index]];
  char own[NAME_SIZE];
  if (!node->task)
    return k->context->paths[k->row->block];
  (void)snprintf(name, SAL_CULPRIT_NAME_SIZE, "%s",
                 what == SAL_CULPRIT_STATE ? sal_node_name(k, node, own)
                                           : sal_translate("a relation or a rounding"));
  return k->context->paths[node->task->row->block];
}

static double longest_step(void *self) {
  return ((const SalKernel *)self)->classic->shortest_delay;
}

const SalHybridExtension sal_classic_extension = {tolerances,   dependencies, describe,
                                                  longest_step, watch,        take_piece};
