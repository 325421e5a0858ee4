#include "devs/routes.h"

#include "devs/translate.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

enum { UNSEEN = -1, ON_PATH = -2, TOO_MANY = INT_MAX / 4 };

typedef struct {
  int node, edge;
} Visit;

/* The ports that events leave by are its nodes: first the atomics' outputs, then coupled ports. */
typedef struct {
  const SalModel *model;
  const int *ranks;
  int output_count, node_count;
  int *first_node; /* by component */
  int *first_edge; /* by node */
  int *edges;      /* connections, grouped by the node that they leave */
  int *reach;      /* by node: how many links it stands for */
  Visit *path;     /* an explicit stack, since models may nest to any depth */
} Graph;

static int node_of(const Graph *graph, SalPort port) {
  const SalComponentInfo *info = &graph->model->components[port.component];
  const int inputs_before = port.is_output && !info->type ? info->port_count[0] : 0;
  return graph->first_node[port.component] + inputs_before + port.port;
}

static SalPort end_of(const Graph *graph, int edge) {
  return graph->model->connections[graph->edges[edge]].to;
}

static bool is_atomic(const Graph *graph, SalPort port) {
  return graph->model->components[port.component].type != NULL;
}

static bool number_nodes(Graph *graph) {
  const SalModel *model = graph->model;
  int count = 0;
  for (int atomics = 1; atomics >= 0; atomics--) {
    graph->output_count = count;
    for (SalComponent c = 0; c < model->component_count; c++) {
      const SalComponentInfo *info = &model->components[c];
      if ((info->type != NULL) != atomics)
        continue;
      graph->first_node[c] = count;
      count += info->port_count[1] + (atomics ? 0 : info->port_count[0]);
      if (count >= TOO_MANY)
        return false;
    }
  }
  graph->node_count = count;
  return true;
}

static bool build_graph(Graph *graph) {
  const SalModel *model = graph->model;
  graph->first_node = calloc(model->component_count, sizeof(int));
  if (!graph->first_node || !number_nodes(graph))
    return false;
  graph->first_edge = calloc(graph->node_count + 1, sizeof(int));
  graph->edges = calloc(model->connection_count + 1, sizeof(int));
  graph->reach = calloc(graph->node_count + 1, sizeof(int));
  graph->path = calloc(graph->node_count - graph->output_count + 1, sizeof(Visit));
  if (!graph->first_edge || !graph->edges || !graph->reach || !graph->path)
    return false;

  for (int i = 0; i < model->connection_count; i++)
    graph->first_edge[node_of(graph, model->connections[i].from)]++;
  for (int node = 0; node < graph->node_count; node++) {
    graph->first_edge[node + 1] += graph->first_edge[node];
    graph->reach[node] = UNSEEN;
  }
  for (int i = model->connection_count - 1; i >= 0; i--)
    graph->edges[--graph->first_edge[node_of(graph, model->connections[i].from)]] = i;
  return true;
}

static int add_up(int total, int more) { return total + more < TOO_MANY ? total + more : TOO_MANY; }

static int sum_reach(const Graph *graph, int node) {
  int total = 0;
  for (int edge = graph->first_edge[node]; edge < graph->first_edge[node + 1]; edge++) {
    const SalPort end = end_of(graph, edge);
    total = add_up(total, is_atomic(graph, end) ? 1 : graph->reach[node_of(graph, end)]);
  }
  return total;
}

/* Fills in `reach` for `start` and all beyond it. False, with a port of it, if there is a cycle. */
static bool measure(Graph *graph, int start, SalPort *on_cycle) {
  Visit *top = graph->path;
  *top = (Visit){start, graph->first_edge[start]};
  graph->reach[start] = ON_PATH;
  for (;;) {
    if (top->edge == graph->first_edge[top->node + 1]) {
      graph->reach[top->node] = sum_reach(graph, top->node);
      if (top == graph->path)
        return true;
      top--;
      continue;
    }
    const SalPort end = end_of(graph, top->edge++);
    if (is_atomic(graph, end))
      continue;
    const int node = node_of(graph, end);
    if (graph->reach[node] == ON_PATH) {
      *on_cycle = end;
      return false;
    }
    if (graph->reach[node] == UNSEEN) {
      graph->reach[node] = ON_PATH;
      *++top = (Visit){node, graph->first_edge[node]};
    }
  }
}

static bool measure_all(Graph *graph, char *error) {
  for (int node = 0; node < graph->node_count; node++) {
    SalPort port;
    if (graph->reach[node] == UNSEEN && !measure(graph, node, &port)) {
      char path[SAL_PATH_SIZE];
      snprintf(
          error, SAL_MESSAGE_SIZE,
          port.is_output
              ? sal_translate(
                    "block \"%s\": output %d is on a cycle of connections with no atomic in it")
              : sal_translate(
                    "block \"%s\": input %d is on a cycle of connections with no atomic in it"),
          sal_model_path(graph->model, port.component, path, sizeof path), port.port);
      return false;
    }
  }
  return true;
}

static void collect_links(const Graph *graph, int output, SalRouteLink *links) {
  Visit *top = graph->path;
  *top = (Visit){output, graph->first_edge[output]};
  for (int found = 0; found < graph->reach[output];) {
    while (top->edge == graph->first_edge[top->node + 1])
      top--;
    const SalPort end = end_of(graph, top->edge++);
    if (is_atomic(graph, end)) {
      links[found++] = (SalRouteLink){graph->ranks[end.component], end.port};
      continue;
    }
    const int node = node_of(graph, end);
    if (graph->reach[node] > 0)
      *++top = (Visit){node, graph->first_edge[node]};
  }
}

static bool link_outputs(const Graph *graph, SalRoutes *routes) {
  int *first = routes->first_link = calloc(graph->output_count + 1, sizeof(int));
  if (!first)
    return false;
  for (int output = 0; output < graph->output_count; output++)
    first[output + 1] = add_up(first[output], graph->reach[output]);
  routes->link_count = first[graph->output_count];
  if (routes->link_count == TOO_MANY)
    return false;
  routes->links = calloc(routes->link_count + 1, sizeof(SalRouteLink));
  if (!routes->links)
    return false;
  for (int output = 0; output < graph->output_count; output++)
    collect_links(graph, output, routes->links + first[output]);
  return true;
}

bool sal_routes_resolve(SalRoutes *routes, const SalModel *model, const int *ranks, char *error) {
  Graph graph = {.model = model, .ranks = ranks};
  snprintf(error, SAL_MESSAGE_SIZE, "%s",
           sal_translate("out of memory for the routes between the blocks"));
  const bool done =
      build_graph(&graph) && measure_all(&graph, error) && link_outputs(&graph, routes);
  free(graph.first_node);
  free(graph.first_edge);
  free(graph.edges);
  free(graph.reach);
  free(graph.path);
  return done;
}

void sal_routes_clear(SalRoutes *routes) {
  free(routes->first_link);
  free(routes->links);
  *routes = (SalRoutes){0};
}
