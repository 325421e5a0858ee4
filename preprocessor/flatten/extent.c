/* Measures the hierarchy before it is opened up. Each type is visited once, so types that double at
 * every level are refused at once. */
#include "flatten/stages.h"

typedef struct {
  int blocks, levels;
  bool is_open; /* the walk is inside it */
} Extent;

typedef struct {
  SalFlatModel *model;
  GHashTable *extents; /* by type */
  GPtrArray *around;   /* SalNode, the innermost last */
  int blocks;
} Walk;

static bool measure_diagram(Walk *walk, const SalDiagram *diagram, const char *file, int *levels);

static const SalNode *node_at(const Walk *walk, guint level) { return walk->around->pdata[level]; }

static char *dup_path(const Walk *walk) {
  GString *path = g_string_new(NULL);
  for (guint i = 0; i < walk->around->len; i++)
    g_string_append_printf(path, "%s%s", i ? "/" : "", node_at(walk, i)->name);
  return g_string_free(path, FALSE);
}

static char *dup_cycle(const Walk *walk, const char *id) {
  GString *cycle = g_string_new(NULL);
  for (guint i = 0; i < walk->around->len; i++) {
    const SalNode *node = node_at(walk, i);
    if (cycle->len ? !node->diagram : g_str_equal(node->type, id))
      g_string_append_printf(cycle, "%s%s", cycle->len ? " -> " : "", node->type);
  }
  return g_string_free(cycle, FALSE);
}

static bool refuse(const Walk *walk, const char *file, bool is_cycle) {
  const SalNode *node = node_at(walk, walk->around->len - 1);
  g_autofree char *path = dup_path(walk), *cycle = dup_cycle(walk, node->type);
  SalPlace place = {file, node->line, path};
  SalDiagnostics *diagnostics = walk->model->diagnostics;
  if (is_cycle)
    sal_error(diagnostics, place, "the block type \"%s\" contains itself: %s", node->type, cycle);
  else if (walk->blocks > SAL_MAX_BLOCKS)
    sal_error(diagnostics, place,
              "the model passes the limit of %d blocks here, counting those within others",
              SAL_MAX_BLOCKS);
  else
    sal_error(diagnostics, place, "blocks lie within each other deeper than the limit of %d levels",
              SAL_MAX_HIERARCHY);
  return false;
}

static bool measure_type(Walk *walk, const SalBlockType *type, int *levels) {
  Extent *extent = g_new(Extent, 1);
  *extent = (Extent){.is_open = true};
  g_hash_table_insert(walk->extents, (gpointer)type, extent);
  const int before = walk->blocks;
  const bool fits = measure_diagram(walk, type->diagram, type->file, levels);
  *extent = (Extent){walk->blocks - before, *levels, false};
  return fits;
}

/* *levels is how many lie inside the innermost node of the walk. */
static bool measure_node(Walk *walk, const SalNode *node, const char *file, int *levels) {
  const SalBlockType *type = sal_catalog_find(walk->model->catalog, node->type, NULL);
  const Extent *known = g_hash_table_lookup(walk->extents, type);
  if (known && known->is_open)
    return refuse(walk, file, true);
  walk->blocks += 1 + (known ? known->blocks : 0);
  *levels = known ? known->levels : 0;
  if (walk->blocks > SAL_MAX_BLOCKS || (int)walk->around->len - 1 + *levels > SAL_MAX_HIERARCHY)
    return refuse(walk, file, false);
  if (type && type->diagram)
    return known || measure_type(walk, type, levels);
  return !node->diagram || measure_diagram(walk, node->diagram, file, levels);
}

static bool measure_diagram(Walk *walk, const SalDiagram *diagram, const char *file, int *levels) {
  for (guint i = 0; i < diagram->nodes->len; i++) {
    SalNode *node = diagram->nodes->pdata[i];
    int inner = 0;
    g_ptr_array_add(walk->around, node);
    if (!node->disabled && !measure_node(walk, node, file, &inner))
      return false;
    g_ptr_array_remove_index(walk->around, walk->around->len - 1);
    *levels = MAX(*levels, inner + !node->disabled);
  }
  return true;
}

bool sal_check_extent(SalFlatModel *model, const SalDiagram *diagram, const char *file) {
  g_autoptr(GHashTable) extents = g_hash_table_new_full(NULL, NULL, NULL, g_free);
  g_autoptr(GPtrArray) around = g_ptr_array_new();
  Walk walk = {model, extents, around, 0};
  int levels = 0;
  return measure_diagram(&walk, diagram, file, &levels);
}
