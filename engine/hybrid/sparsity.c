/* Which derivatives each state reaches, through the signals of its island. */
#include "devs/grow.h"
#include "hybrid/island.h"

#include <stdlib.h>

/* A dense factorisation is quicker below so many states, or above this share of entries. */
enum { FEWEST_SPARSE_STATES = 24, FILL_DIVISOR = 3 };

/* The first nodes are the states, and the next their derivatives. */
struct SalGraph {
  const SalMember *member; /* whose states and ports are being named */
  int state_count, node_count;
  struct Edge {
    int read, reader;
  } * edges;
  int edge_count, edge_capacity;
  bool has_failed;
};

int sal_graph_state(const SalGraph *graph, int state) { return graph->member->first_state + state; }

int sal_graph_derivative(const SalGraph *graph, int state) {
  return graph->state_count + sal_graph_state(graph, state);
}

static int source_node(const SalHeldInput *input) {
  return input->source ? input->source->first_node + input->source_track : -1;
}

int sal_graph_input(const SalGraph *graph, int port, int element) {
  const int index = sal_table_find(&graph->member->input_table, port, element);
  return index < 0 ? -1 : source_node(&graph->member->inputs[index]);
}

int sal_graph_output(const SalGraph *graph, int port, int element) {
  const int index = sal_table_find(&graph->member->track_table, port, element);
  return index < 0 ? -1 : graph->member->first_node + index;
}

int sal_graph_add_nodes(SalGraph *graph, int count) { return (graph->node_count += count) - count; }

void sal_graph_add_edge(SalGraph *graph, int read, int reader) {
  if (read < 0 || reader < 0)
    return;
  struct Edge *edges =
      sal_grow(graph->edges, &graph->edge_capacity, graph->edge_count + 1, sizeof *edges);
  graph->has_failed |= !edges;
  if (!edges)
    return;
  graph->edges = edges;
  edges[graph->edge_count++] = (struct Edge){read, reader};
}

/* Of a C block, only its band and its feedthrough are known. */
static void add_opaque_member(SalGraph *graph, const SalMember *member) {
  const int states = sal_graph_add_nodes(graph, 2), inputs = states + 1;
  for (int i = 0; i < member->input_count; i++)
    sal_graph_add_edge(graph, source_node(&member->inputs[i]), inputs);
  for (int i = 0; i < member->state_count; i++) {
    const int derivative = sal_graph_derivative(graph, i);
    sal_graph_add_edge(graph, sal_graph_state(graph, i), states);
    sal_graph_add_edge(graph, inputs, derivative);
    sal_graph_add_edge(graph, member->band[0] < 0 ? states : -1, derivative);
    for (int j = i > member->band[0] ? i - member->band[0] : 0;
         member->band[0] >= 0 && j < member->state_count && j - i <= member->band[1]; j++)
      sal_graph_add_edge(graph, sal_graph_state(graph, j), derivative);
  }
  for (int i = 0; i < member->track_count; i++) {
    sal_graph_add_edge(graph, states, member->first_node + i);
    sal_graph_add_edge(graph, member->feeds_through ? inputs : -1, member->first_node + i);
  }
}

static void build_graph(SalGraph *graph, const SalIsland *island) {
  for (int i = 0; i < island->member_count; i++)
    island->members[i]->first_node = sal_graph_add_nodes(graph, island->members[i]->track_count);
  for (int i = 0; i < island->member_count; i++) {
    const SalMember *member = graph->member = island->members[i];
    if (member->extension)
      member->extension->dependencies(member->block->params, graph);
    else
      add_opaque_member(graph, member);
  }
}

/* Each node's edges as a list, and the marks and stack of a search. */
typedef struct {
  int *first_edge, *next_edge, *seen_from, *stack;
} Search;

/* Writes the rows of one column and returns how many they are. */
static int list_rows(const SalGraph *graph, const Search *search, int state, int *rows) {
  const int n = graph->state_count;
  int count = 0, depth = 0;
  rows[count++] = search->stack[depth++] = state;
  search->seen_from[n + state] = state + 1;
  while (depth > 0)
    for (int e = search->first_edge[search->stack[--depth]]; e; e = search->next_edge[e]) {
      const int node = graph->edges[e - 1].reader;
      if (search->seen_from[node] == state + 1)
        continue;
      search->seen_from[node] = state + 1;
      if (node < 2 * n)
        rows[count++] = node - n;
      else
        search->stack[depth++] = node;
    }
  return count;
}

typedef enum { FOUND, TOO_FULL, NO_MEMORY } Outcome;

static Outcome list_columns(const SalGraph *graph, const Search *search, SalSparsity *sparsity) {
  const int n = graph->state_count;
  int *starts = sparsity->column_starts, capacity = 0;
  for (int e = 1; e <= graph->edge_count; e++) {
    search->next_edge[e] = search->first_edge[graph->edges[e - 1].read];
    search->first_edge[graph->edges[e - 1].read] = e;
  }
  for (int state = 0; state < n; state++) {
    int *rows = sal_grow(sparsity->rows, &capacity, (size_t)starts[state] + n, sizeof *rows);
    if (!rows)
      return NO_MEMORY;
    sparsity->rows = rows;
    starts[state + 1] = starts[state] + list_rows(graph, search, state, rows + starts[state]);
    if (starts[state + 1] > (int64_t)n * n / FILL_DIVISOR)
      return TOO_FULL;
  }
  return FOUND;
}

static bool joins_group(const SalSparsity *sparsity, int column, int *group_of_row) {
  const int *first = sparsity->rows + sparsity->column_starts[column];
  const int *end = sparsity->rows + sparsity->column_starts[column + 1];
  for (const int *row = first; row < end; row++)
    if (group_of_row[*row] == -sparsity->group_count)
      return false;
  for (const int *row = first; row < end; row++)
    group_of_row[*row] = -sparsity->group_count;
  return true;
}

/* Curtis, Powell and Reid's greedy grouping. `group_of_row` starts with nothing negative. */
static void group_columns(SalSparsity *sparsity, int n, int *group_of_row) {
  int *columns = sparsity->columns;
  for (int i = 0; i < n; i++)
    columns[i] = i;
  int *waiting = group_of_row + n;
  for (int grouped = 0; grouped < n;) {
    sparsity->group_count++;
    int left = 0;
    for (int i = grouped; i < n; i++)
      if (joins_group(sparsity, columns[i], group_of_row))
        columns[grouped++] = columns[i];
      else
        waiting[left++] = columns[i];
    memcpy(columns + grouped, waiting, left * sizeof *columns);
    sparsity->group_starts[sparsity->group_count] = grouped;
  }
}

bool sal_find_sparsity(SalIsland *island, SalSparsity *sparsity) {
  const int n = island->problem.state_count;
  if (n < FEWEST_SPARSE_STATES)
    return true;
  SalGraph graph = {.state_count = n, .node_count = 2 * n};
  graph.edges = sal_grow(NULL, &graph.edge_capacity, n, sizeof *graph.edges);
  build_graph(&graph, island);
  const size_t nodes = graph.node_count;
  int *room = calloc(3 * nodes + graph.edge_count + 1, sizeof *room);
  *sparsity = (SalSparsity){.column_starts = calloc(n + 1, sizeof(int)),
                            .group_starts = calloc(n + 1, sizeof(int)),
                            .columns = calloc(n, sizeof(int))};
  Outcome outcome = NO_MEMORY;
  if (room && graph.edges && !graph.has_failed && sparsity->column_starts &&
      sparsity->group_starts && sparsity->columns)
    outcome = list_columns(
        &graph, &(Search){room, room + 3 * nodes, room + nodes, room + 2 * nodes}, sparsity);
  if (outcome == FOUND)
    group_columns(sparsity, n, room);
  else
    sal_sparsity_clear(sparsity);
  free(room);
  free(graph.edges);
  return outcome != NO_MEMORY;
}

void sal_sparsity_clear(SalSparsity *sparsity) {
  free(sparsity->column_starts);
  free(sparsity->rows);
  free(sparsity->group_starts);
  free(sparsity->columns);
  *sparsity = (SalSparsity){0};
}
