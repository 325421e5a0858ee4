/* Counts a large model's ports and parameters before they are made. It keeps no block, and counts
 * like blocks in one scope from the first of them. What it passes over is counted as it is made. */
#include "flatten/stages.h"

typedef struct {
  size_t ports, bytes;
} Totals;

typedef struct {
  SalFlatModel *model;
  SalFlatModel trial; /* has the counts, and takes the messages, which flattening will repeat */
} Forecast;

static void count_diagram(Forecast *forecast, SalInstance *parent, const SalDiagram *diagram,
                          const char *file, GHashTable *known);

static GHashTable *known_new(void) {
  return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
}

static char *dup_likeness(const SalNode *node) {
  GString *key = g_string_new(node->type);
  for (guint i = 0; i < node->params->len; i++) {
    const SalParam *param = node->params->pdata[i];
    g_string_append_printf(key, "\1%s\1%s", param->name, param->value);
  }
  return g_string_free(key, FALSE);
}

/* A block with no parameters leaves the scope as it is, and so what is known in it. */
static void count_inside(Forecast *forecast, SalInstance *block, GHashTable *known) {
  const SalBlockType *type = block->type;
  g_autoptr(GHashTable) inner = block->params->len ? known_new() : g_hash_table_ref(known);
  sal_open_scope(block);
  count_diagram(forecast, block, type->diagram ? type->diagram : block->node->diagram,
                type->diagram ? type->file : block->place.file, inner);
  sal_scope_free(block->scope);
}

static void count_afresh(Forecast *forecast, SalInstance *block, GHashTable *known) {
  g_autoptr(GPtrArray) params = g_ptr_array_new_with_free_func(sal_flat_param_free);
  block->params = params;
  if (!sal_evaluate_params(&forecast->trial, block))
    return;
  g_autoptr(SalNodePorts) ports =
      sal_node_ports_new(block->node, block->type, block->parent->scope, block->place, NULL);
  if (ports &&
      sal_tally(&forecast->trial, block->place, SAL_TALLY_PORTS,
                ports->inputs->len + ports->outputs->len) &&
      (block->type->diagram || block->node->diagram))
    count_inside(forecast, block, known);
}

static void count_block(Forecast *forecast, SalInstance *block, GHashTable *known) {
  size_t *tallies = forecast->trial.tallies;
  g_autofree char *key = block->node->diagram ? NULL : dup_likeness(block->node);
  const Totals *like = key ? g_hash_table_lookup(known, key) : NULL;
  if (like) {
    tallies[SAL_TALLY_PORTS] += like->ports;
    tallies[SAL_TALLY_BYTES] += like->bytes;
    return;
  }
  const Totals before = {tallies[SAL_TALLY_PORTS], tallies[SAL_TALLY_BYTES]};
  count_afresh(forecast, block, known);
  const Totals own = {tallies[SAL_TALLY_PORTS] - before.ports,
                      tallies[SAL_TALLY_BYTES] - before.bytes};
  if (key)
    g_hash_table_insert(known, g_steal_pointer(&key), g_memdup2(&own, sizeof own));
}

static void count_diagram(Forecast *forecast, SalInstance *parent, const SalDiagram *diagram,
                          const char *file, GHashTable *known) {
  SalFlatModel *model = forecast->model;
  const size_t *tallies = forecast->trial.tallies;
  for (guint i = 0; i < diagram->nodes->len && !model->is_too_large; i++) {
    const SalNode *node = diagram->nodes->pdata[i];
    const SalBlockType *type =
        node->disabled ? NULL : sal_catalog_find(model->catalog, node->type, NULL);
    if (!type || type->fmu || type->definition == SAL_ROLE_PLACEHOLDER)
      continue;
    g_autofree char *path = g_strconcat(parent->path, *parent->path ? "/" : "", node->name, NULL);
    SalInstance block = {.parent = parent,
                         .path = path,
                         .node = node,
                         .type = type,
                         .place = {file, node->line, path}};
    count_block(forecast, &block, known);
    if (tallies[SAL_TALLY_PORTS] > SAL_MAX_PORTS)
      sal_tally(model, block.place, SAL_TALLY_PORTS, tallies[SAL_TALLY_PORTS]);
    else if (tallies[SAL_TALLY_BYTES] > SAL_MAX_PARAMETER_BYTES)
      sal_tally(model, block.place, SAL_TALLY_BYTES, tallies[SAL_TALLY_BYTES]);
  }
}

/* Usual models are spared the count, and so are those that Scilab or Octave would evaluate. */
void sal_forecast_if_large(SalFlatModel *model) {
  enum { SHARE = 20 };
  const SalDocument *document = model->document;
  if (model->is_forecast || model->is_part || document->workspace_language ||
      (model->tallies[SAL_TALLY_PORTS] < SAL_MAX_PORTS / SHARE &&
       model->tallies[SAL_TALLY_BYTES] < SAL_MAX_PARAMETER_BYTES / SHARE))
    return;
  model->is_forecast = true;
  g_autoptr(SalDiagnostics) unheard = sal_diagnostics_new();
  g_autoptr(GHashTable) known = known_new();
  Forecast forecast = {model,
                       {.document = document, .settings = model->settings, .diagnostics = unheard}};
  count_diagram(&forecast, model->blocks->pdata[0], document->diagram, document->file, known);
}
