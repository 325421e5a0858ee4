/* Counts a large model's ports and parameters before they are made. It keeps no block, and counts
 * like blocks and values in one scope from the first of them. What it passes over is counted as it
 * is made. */
#include "flatten/stages.h"
#include "workspace/scope.h"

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

static char *dup_param_likeness(const SalNode *node, const char *name, const SalParam *given) {
  return g_strconcat(node->type, "\2", name, given ? "\2" : NULL, given ? given->value : NULL,
                     NULL);
}

/* The long values that the model's own blocks have so far, which only Scilab or Octave may give. */
static void learn_from_made(const SalFlatModel *model, GHashTable *known) {
  enum { LONG = 1000 };
  for (guint b = 1; b < model->blocks->len; b++) {
    const SalInstance *block = model->blocks->pdata[b];
    for (guint i = 0; !block->parent->parent && i < block->params->len; i++) {
      const SalFlatParam *param = block->params->pdata[i];
      if (sal_value_length(&param->value) < LONG)
        continue;
      const char *name = param->rule.name;
      const Totals own = {0, sal_param_bytes(param)};
      g_hash_table_insert(
          known, dup_param_likeness(block->node, name, sal_node_find_param(block->node, name)),
          g_memdup2(&own, sizeof own));
    }
  }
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

/* Blocks that differ in one parameter may share another that is large. */
static void count_params(Forecast *forecast, SalInstance *block, GHashTable *known) {
  size_t *bytes = &forecast->trial.tallies[SAL_TALLY_BYTES];
  const GPtrArray *specs = block->type->params, *params = block->node->params;
  g_autoptr(GHashTable) by_name = g_hash_table_new(g_str_hash, g_str_equal);
  for (guint i = params->len; i-- > 0;)
    g_hash_table_insert(by_name, ((SalParam *)params->pdata[i])->name, params->pdata[i]);
  for (guint i = 0; i < specs->len; i++) {
    const SalParamSpec *spec = specs->pdata[i];
    const SalParam *given = g_hash_table_lookup(by_name, spec->name);
    g_autofree char *key = dup_param_likeness(block->node, spec->name, given);
    const Totals *like = g_hash_table_lookup(known, key);
    const size_t before = *bytes;
    if (like) {
      *bytes += like->bytes;
    } else {
      sal_add_declared_param(&forecast->trial, block, spec, given);
      g_hash_table_insert(known, g_steal_pointer(&key),
                          g_memdup2(&(Totals){0, *bytes - before}, sizeof(Totals)));
    }
  }
}

static void count_afresh(Forecast *forecast, SalInstance *block, GHashTable *known) {
  g_autoptr(GPtrArray) params = g_ptr_array_new_with_free_func(sal_flat_param_free);
  block->params = params;
  const bool has_inside = block->type->diagram || block->node->diagram;
  if (!has_inside)
    count_params(forecast, block, known);
  else if (!sal_evaluate_params(&forecast->trial, block))
    return;
  g_autoptr(SalNodePorts) ports =
      sal_node_ports_new(block->node, block->type, block->parent->scope, block->place, NULL);
  if (ports &&
      sal_tally(&forecast->trial, block->place, SAL_TALLY_PORTS,
                ports->inputs->len + ports->outputs->len) &&
      has_inside)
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
    if (!type || type->definition == SAL_ROLE_PLACEHOLDER)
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

/* Usual models are spared the count. It starts sooner where values are slow to come: if they are
 * long, or from Scilab or Octave. */
static bool is_large(const SalFlatModel *model) {
  const size_t bytes = model->tallies[SAL_TALLY_BYTES];
  const bool is_slow = model->settings.host.interpreter ||
                       bytes / model->blocks->len > SAL_MAX_PARAMETER_BYTES / SAL_MAX_BLOCKS;
  return model->tallies[SAL_TALLY_PORTS] >= SAL_MAX_PORTS / 20 ||
         bytes >= SAL_MAX_PARAMETER_BYTES / (is_slow ? 200 : 20);
}

/* Scilab or Octave is not asked, since an evaluation may change its state. */
void sal_forecast_if_large(SalFlatModel *model) {
  const SalDocument *document = model->document;
  if (model->is_forecast || model->is_part || !is_large(model))
    return;
  model->is_forecast = true;
  g_autoptr(SalDiagnostics) unheard = sal_diagnostics_new();
  g_autoptr(GHashTable) known = known_new();
  Forecast forecast = {model,
                       {.document = document, .settings = model->settings, .diagnostics = unheard}};
  learn_from_made(model, known);
  SalInstance *root = model->blocks->pdata[0];
  struct SalInterpreter *interpreter = g_steal_pointer(&root->scope->interpreter);
  count_diagram(&forecast, root, document->diagram, document->file, known);
  root->scope->interpreter = interpreter;
}
