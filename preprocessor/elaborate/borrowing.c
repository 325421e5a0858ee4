/* Each block gets a copy of the workspace variables that its equations or formulas name. Once those
 * prove large, this counts them all before more are made. */
#include "elaborate/context.h"

typedef struct {
  const SalScope *scope;
  GHashTable *passed; /* names that are the block's own, or are counted already */
  size_t bytes;
} Count;

static void count_name(Count *count, const char *name) {
  const SalValue *value =
      g_hash_table_add(count->passed, (gpointer)name) ? sal_scope_get(count->scope, name) : NULL;
  count->bytes += value ? sizeof(double) * sal_value_length(value) : 0;
}

static void count_expression(Count *count, const SalExpr *expr) {
  if (expr && expr->kind == SAL_EXPR_FOR)
    g_hash_table_add(count->passed, (gpointer)expr->name);
  if (expr && expr->kind == SAL_EXPR_NAME)
    count_name(count, expr->name);
  for (int i = 0; expr && i < expr->count; i++)
    count_expression(count, expr->operands[i]);
}

/* What stands in a branch may never be read. */
static void count_equations(Count *count, const GPtrArray *equations) {
  for (guint i = 0; i < equations->len; i++) {
    const SalEquation *equation = equations->pdata[i];
    count_expression(count, equation->left);
    count_expression(count, equation->right);
    if (equation->kind == SAL_EQUATION_FOR) {
      g_hash_table_add(count->passed, (gpointer)equation->iterator);
      count_equations(count, ((const SalBranch *)equation->branches->pdata[0])->equations);
    }
  }
}

static void count_model(Count *count, const SalSyntax *syntax) {
  const GPtrArray *declarations = syntax->declarations;
  for (guint i = 0; i < declarations->len; i++) {
    const SalDeclaration *d = declarations->pdata[i];
    if (d->is_parameter && !d->binding && !d->start)
      count_name(count, d->name);
    g_hash_table_add(count->passed, (gpointer)d->name);
  }
  for (guint i = 0; i < declarations->len; i++) {
    count_expression(count, ((const SalDeclaration *)declarations->pdata[i])->binding);
    count_expression(count, ((const SalDeclaration *)declarations->pdata[i])->start);
  }
  count_equations(count, syntax->equations);
  count_equations(count, syntax->initial_equations);
}

static size_t bytes_borrowed_by(const SalInstance *block) {
  g_autoptr(GHashTable) passed = g_hash_table_new(NULL, NULL);
  g_autoptr(SalDiagnostics) unheard = sal_diagnostics_new();
  Count count = {block->parent->scope, passed, 0};
  if (sal_instance_is(block, SAL_ROLE_EQUATIONS)) {
    g_autoptr(SalSyntax) syntax = sal_parse_model(
        sal_node_param_text(block->node, block->type, "equations"), block->place, unheard);
    if (syntax)
      count_model(&count, syntax);
  }
  for (guint i = 0; i < block->type->params->len; i++) {
    const SalParamSpec *spec = block->type->params->pdata[i];
    g_autoptr(SalSyntax) syntax =
        spec->type == SAL_PARAM_FORMULA
            ? sal_parse_formula(sal_node_param_text(block->node, block->type, spec->name),
                                block->place, unheard)
            : NULL;
    count_expression(&count, syntax ? syntax->formula : NULL);
  }
  return count.bytes;
}

SalFlatParam *sal_borrow(Block *block, SalRule rule, const char *expression, int line) {
  enum { MANY_BYTES = SAL_MAX_PARAMETER_BYTES / 20 };
  SalSystem *system = block->system;
  SalFlatModel *model = system->model;
  const size_t before = model->tallies[SAL_TALLY_BYTES];
  SalFlatParam *param = sal_add_param(model, block->block, rule, expression, line);
  size_t bytes = before - system->borrowed_bytes;
  const bool was_large = system->borrowed_bytes > MANY_BYTES;
  system->borrowed_bytes += model->tallies[SAL_TALLY_BYTES] - before;
  if (was_large || system->borrowed_bytes <= MANY_BYTES)
    return param;
  for (guint i = 0; i < model->blocks->len && !model->is_too_large; i++) {
    const SalInstance *instance = model->blocks->pdata[i];
    bytes += sal_has_equations(instance) ? bytes_borrowed_by(instance) : 0;
    if (bytes > SAL_MAX_PARAMETER_BYTES)
      sal_tally(model, instance->place, SAL_TALLY_BYTES, bytes);
  }
  return model->is_too_large ? NULL : param;
}
