#include "scene/arrange.h"

enum { MARGIN = 40, COLUMN_GAP = 60, ROW_GAP = 50, BAND_GAP = 80, BAND_WIDTH = 6000 };

typedef struct Vertex Vertex;

typedef struct {
  const EdRoute *route;
  Vertex *from, *to;
  bool is_feedback;
} Edge;

struct Vertex {
  EdShape *shape;
  GPtrArray *incoming, *outgoing; /* Edge */
  enum { UNSEEN, OPEN, DONE } visit;
  guint next_edge;
  int column;
  double wish; /* the top that would make its wires straight */
};

static void vertex_free(gpointer data) {
  Vertex *vertex = data;
  g_ptr_array_unref(vertex->incoming);
  g_ptr_array_unref(vertex->outgoing);
  g_free(vertex);
}

static GPtrArray *build_graph(const EdScene *scene) {
  GPtrArray *vertices = g_ptr_array_new_with_free_func(vertex_free);
  g_autoptr(GHashTable) by_shape = g_hash_table_new(NULL, NULL);
  for (guint i = 0; i < scene->shapes->len; i++) {
    EdShape *shape = scene->shapes->pdata[i];
    if (shape->node->placed)
      continue;
    Vertex *vertex = g_new0(Vertex, 1);
    vertex->shape = shape;
    vertex->incoming = g_ptr_array_new();
    vertex->outgoing = g_ptr_array_new_with_free_func(g_free);
    g_ptr_array_add(vertices, vertex);
    g_hash_table_insert(by_shape, shape, vertex);
  }
  for (guint i = 0; i < scene->routes->len; i++) {
    const EdRoute *route = scene->routes->pdata[i];
    Edge edge = {route, g_hash_table_lookup(by_shape, route->from->shape),
                 g_hash_table_lookup(by_shape, route->to->shape), false};
    if (!edge.from || !edge.to)
      continue;
    Edge *copy = g_memdup2(&edge, sizeof edge);
    g_ptr_array_add(edge.from->outgoing, copy);
    g_ptr_array_add(edge.to->incoming, copy);
  }
  return vertices;
}

/* Depth first: marks the edges that close loops, and lists each vertex after all that it feeds. */
static void explore(Vertex *root, GPtrArray *finished) {
  g_autoptr(GPtrArray) stack = g_ptr_array_new();
  root->visit = OPEN;
  g_ptr_array_add(stack, root);
  while (stack->len > 0) {
    Vertex *vertex = stack->pdata[stack->len - 1];
    if (vertex->next_edge == vertex->outgoing->len) {
      vertex->visit = DONE;
      g_ptr_array_add(finished, g_ptr_array_remove_index(stack, stack->len - 1));
      continue;
    }
    Edge *edge = vertex->outgoing->pdata[vertex->next_edge++];
    edge->is_feedback = edge->to->visit == OPEN;
    if (edge->to->visit == UNSEEN) {
      edge->to->visit = OPEN;
      g_ptr_array_add(stack, edge->to);
    }
  }
}

/* Moves a source up to the first block that it feeds. */
static void pull_source(Vertex *vertex) {
  if (vertex->incoming->len > 0 || vertex->outgoing->len == 0)
    return;
  vertex->column = G_MAXINT;
  for (guint k = 0; k < vertex->outgoing->len; k++) {
    const Edge *edge = vertex->outgoing->pdata[k];
    vertex->column = MIN(vertex->column, edge->to->column - 1);
  }
}

static void choose_columns(const GPtrArray *vertices) {
  g_autoptr(GPtrArray) finished = g_ptr_array_new();
  for (int sources_only = 1; sources_only >= 0; sources_only--)
    for (guint i = 0; i < vertices->len; i++) {
      Vertex *vertex = vertices->pdata[i];
      if (vertex->visit == UNSEEN && (!sources_only || vertex->incoming->len == 0))
        explore(vertex, finished);
    }
  for (guint i = finished->len; i-- > 0;) {
    const Vertex *vertex = finished->pdata[i];
    for (guint k = 0; k < vertex->outgoing->len; k++) {
      const Edge *edge = vertex->outgoing->pdata[k];
      if (!edge->is_feedback)
        edge->to->column = MAX(edge->to->column, vertex->column + 1);
    }
  }
  for (guint i = 0; i < vertices->len; i++)
    pull_source(vertices->pdata[i]);
}

/* In line with the nearest block that feeds it; after all the others if there is none. */
static double wish_top(const Vertex *vertex, int band_start, int band_top) {
  const Edge *nearest = NULL;
  for (guint i = 0; i < vertex->incoming->len; i++) {
    const Edge *edge = vertex->incoming->pdata[i];
    if (!edge->is_feedback && (!nearest || edge->from->column > nearest->from->column))
      nearest = edge;
  }
  if (!nearest)
    return INFINITY;
  if (nearest->from->column < band_start)
    return band_top;
  return nearest->route->from->at.y - (nearest->route->to->at.y - vertex->shape->box.y);
}

static int compare_vertices(gconstpointer a, gconstpointer b) {
  const Vertex *first = *(Vertex *const *)a, *second = *(Vertex *const *)b;
  if (first->column != second->column)
    return first->column - second->column;
  return (first->wish > second->wish) - (first->wish < second->wish);
}

/* Returns the room that the column takes. */
static EdRect place_column(GPtrArray *column, SalPoint corner, int band_start) {
  int width = 0, top = corner.y;
  for (guint i = 0; i < column->len; i++) {
    Vertex *vertex = column->pdata[i];
    vertex->wish = wish_top(vertex, band_start, corner.y);
    width = MAX(width, MAX(vertex->shape->box.width, vertex->shape->name_box.width - MARGIN));
  }
  g_ptr_array_sort(column, compare_vertices);
  for (guint i = 0; i < column->len; i++) {
    const Vertex *vertex = column->pdata[i];
    if (isfinite(vertex->wish))
      top = MAX(top, (int)vertex->wish);
    int left = corner.x + (width - vertex->shape->box.width) / 2;
    ed_shape_place(vertex->shape, ed_snap_point((SalPoint){left, top}));
    top += vertex->shape->box.height + ROW_GAP;
  }
  return (EdRect){corner.x, corner.y, ed_snap(width), top - ROW_GAP - corner.y};
}

static int find_free_top(const EdScene *scene) {
  int top = MARGIN;
  for (guint i = 0; i < scene->shapes->len; i++) {
    const EdShape *shape = scene->shapes->pdata[i];
    if (shape->node->placed)
      top = MAX(top, ed_rect_end(shape->box).y + BAND_GAP);
  }
  for (guint i = 0; i < scene->diagram->notes->len; i++)
    top = MAX(top, ed_rect_end(ed_note_get_box(scene->diagram->notes->pdata[i])).y + MARGIN);
  return ed_snap(top);
}

void ed_arrange_unplaced(EdScene *scene) {
  g_autoptr(GPtrArray) vertices = build_graph(scene);
  if (vertices->len == 0)
    return;
  choose_columns(vertices);
  g_ptr_array_sort(vertices, compare_vertices);
  SalPoint corner = {MARGIN, find_free_top(scene)};
  int bottom = corner.y, band_start = 0;
  for (guint i = 0; i < vertices->len;) {
    g_autoptr(GPtrArray) column = g_ptr_array_new();
    int number = ((Vertex *)vertices->pdata[i])->column;
    while (i < vertices->len && ((Vertex *)vertices->pdata[i])->column == number)
      g_ptr_array_add(column, vertices->pdata[i++]);
    if (corner.x > BAND_WIDTH) { /* A long chain wraps, like lines of text. */
      corner = (SalPoint){MARGIN, ed_snap(bottom + BAND_GAP)};
      band_start = number;
    }
    EdRect room = place_column(column, corner, band_start);
    bottom = MAX(bottom, ed_rect_end(room).y);
    corner.x += room.width + COLUMN_GAP;
  }
}
