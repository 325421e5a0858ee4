/* The parameters that a template cannot give. */
#include "catalog/c_names.h"
#include "import/powerdevs/importer.h"

#include "kernel/method.h"

#include <string.h>

enum { SUM_WEIGHTS = 8 };

void pdm_finish_integrator(PdmBlock *block) {
  g_ptr_array_add(block->import->integrators, block->node);
  const PdmArgument *method = pdm_argument(block, 1);
  if (!method)
    return;
  g_autofree char *name = g_ascii_strdown(method->literal, -1);
  g_autofree char *first_order = g_strconcat(name, "1", NULL);
  const SalMethod *found = sal_method_find(sal_method_find(name) ? name : first_order);
  if (found)
    pdm_set_param(block, "method", found->name, method->line);
  else
    sal_warning(block->import->diagnostics, pdm_place(block, method->line),
                "there is no method \"%s\"; the experiment's is used", method->literal);
}

/* Of those that mean the same outside every coupled block; NULL if there is none. */
static const SalParam *find_commonest(const PdmImport *import, const char *name) {
  g_autoptr(GHashTable) counts = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, g_free);
  const SalParam *commonest = NULL;
  int most = 0;
  for (guint i = 0; i < import->integrators->len; i++) {
    const SalParam *param = sal_node_find_param(import->integrators->pdata[i], name);
    if (!param || (strcmp(name, "method") != 0 && !pdm_number(param->value, NULL)))
      continue;
    int *count = g_hash_table_lookup(counts, param->value);
    if (!count) {
      count = g_new0(int, 1);
      g_hash_table_insert(counts, param->value, count);
    }
    if (++*count > most) {
      most = *count;
      commonest = param;
    }
  }
  return commonest;
}

static char *share_setting(PdmImport *import, const char *name) {
  const SalParam *commonest = find_commonest(import, name);
  if (!commonest)
    return NULL;
  char *value = g_strdup(commonest->value);
  import->document->experiment.line = commonest->line;
  for (guint i = 0; i < import->integrators->len; i++) {
    SalNode *node = import->integrators->pdata[i];
    const SalParam *param = sal_node_find_param(node, name);
    if (param && strcmp(param->value, value) == 0)
      sal_node_set_param(node, name, NULL);
  }
  return value;
}

void pdm_share_integrator_settings(PdmImport *import) {
  SalExperiment *experiment = &import->document->experiment;
  experiment->method = share_setting(import, "method");
  experiment->dqrel = share_setting(import, "dqrel");
  experiment->dqmin = share_setting(import, "dqmin");
}

typedef enum { SHAPE_SCALAR, SHAPE_ROW, SHAPE_COLUMN } Shape;

/* What cannot be evaluated counts as a scalar, and is reported when the model is checked. */
static Shape shape_of(PdmImport *import, const PdmArgument *argument) {
  if (!argument || pdm_number(argument->literal, NULL))
    return SHAPE_SCALAR;
  SalWorkspaceError error;
  SalValue value = {0};
  Shape shape = SHAPE_SCALAR;
  if (sal_scope_evaluate(import->workspace, argument->literal, "", &value, &error) &&
      sal_value_length(&value) > 1)
    shape = value.rows == 1 ? SHAPE_ROW : SHAPE_COLUMN;
  sal_value_clear(&value);
  return shape;
}

/* `column` is a weight that is a vector, as a column; NULL if all are scalars. */
static char *dup_weight(const PdmArgument *argument, Shape shape, const char *column) {
  const char *text = argument ? argument->expression : "0";
  g_autofree char *operand = pdm_dup_operand(text);
  if (shape == SHAPE_ROW)
    return g_strconcat(operand, "'", NULL);
  if (shape == SHAPE_SCALAR && column)
    return g_strdup_printf("%s*ones(length(%s),1)", operand, column);
  return g_strdup(strchr(text, ' ') ? operand : text); /* a space would part it in a matrix */
}

void pdm_finish_sum(PdmBlock *block) {
  int count = CLAMP(block->input_count, 1, SUM_WEIGHTS);
  if (block->input_count > SUM_WEIGHTS)
    sal_error(block->import->diagnostics, pdm_place(block, block->section->line),
              "a weighted sum has weights for only %d inputs", SUM_WEIGHTS);
  Shape shapes[SUM_WEIGHTS];
  const char *vector = NULL;
  for (int i = 0; i < count; i++) {
    const PdmArgument *argument = pdm_argument(block, i + 1);
    shapes[i] = shape_of(block->import, argument);
    if (shapes[i] != SHAPE_SCALAR)
      vector = argument->expression;
  }
  g_autoptr(GString) weights = g_string_new("[");
  for (int i = 0; i < count; i++) {
    g_autofree char *weight = dup_weight(pdm_argument(block, i + 1), shapes[i], vector);
    g_string_append_printf(weights, "%s%s", weight, i + 1 < count ? ", " : "]");
  }
  const PdmArgument *first = pdm_argument(block, 1);
  pdm_set_param(block, "weights", weights->str, first ? first->line : block->section->line);
}

void pdm_finish_saw(PdmBlock *block) {
  const PdmArgument *amplitude = pdm_argument(block, 1);
  const PdmArgument *slope = pdm_argument(block, 3);
  if (!amplitude || !slope || g_ascii_strcasecmp(slope->literal, "Negative") != 0)
    return;
  g_autofree char *operand = pdm_dup_operand(amplitude->expression);
  g_autofree char *negated = g_strconcat("-", operand, NULL);
  pdm_set_param(block, "amplitude", negated, amplitude->line);
}

void pdm_finish_sequence(PdmBlock *block) {
  const PdmArgument *method = pdm_argument(block, 3);
  if (method && g_ascii_strcasecmp(method->literal, "QSS") != 0)
    pdm_set_param(block, "interpolation", "linear", method->line);
}

void pdm_finish_signal_name(PdmBlock *block) {
  const PdmArgument *signal = pdm_argument(block, 2);
  g_ptr_array_add(block->labels, signal ? g_strdup(signal->literal) : NULL);
}

static void set_count(PdmBlock *block, const char *name, int count) {
  g_autofree char *text = g_strdup_printf("%d", count);
  pdm_set_param(block, name, text, block->section->line);
}

void pdm_finish_placeholder(PdmBlock *block) {
  int line = block->section->line;
  g_autofree char *path = g_strdelimit(g_strdup(pdm_value(block->section, "Path")), "\\", '/');
  if (!pdm_find_own_atomic(block))
    sal_warning(block->import->diagnostics, pdm_place(block, line),
                "there is no block for the atomic \"%s\", and its sources were not found; a "
                "placeholder keeps its ports and parameters",
                path);
  set_count(block, "inputs", block->input_count);
  set_count(block, "outputs", block->output_count);
  pdm_set_param(block, "source", path, line);

  g_autoptr(GString) kinds = g_string_new(NULL);
  for (guint i = 0; i < block->arguments->len; i++)
    g_string_append_printf(kinds, i ? " %s" : "%s",
                           ((const PdmArgument *)block->arguments->pdata[i])->kind);
  pdm_set_param(block, "kinds", kinds->str, line);

  g_autoptr(GHashTable) taken = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  static const char *const generated[] = {"u", "y", "u_count", "y_count", "block"};
  for (size_t i = 0; i < G_N_ELEMENTS(generated); i++)
    pdm_take_identifier(generated[i], taken);
  for (guint i = 0; i < block->type->params->len; i++)
    pdm_take_identifier(((const SalParamSpec *)block->type->params->pdata[i])->name, taken);
  for (guint i = 0; i < block->arguments->len; i++) {
    const PdmArgument *argument = block->arguments->pdata[i];
    if (sal_is_taken_in_c(argument->name))
      pdm_take_identifier(argument->name, taken);
    SalParam *param = sal_node_add_param(block->node, pdm_take_identifier(argument->name, taken),
                                         argument->literal);
    param->help = g_strdup(argument->help);
    param->line = argument->line;
  }
}
