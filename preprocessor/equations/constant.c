/* The value of an expression that is needed before there is a model to evaluate it in. */
#include "equations/syntax.h"
#include "simulator/number.h"
#include "workspace/limits.h"
#include "workspace/workspace.h"

#include <math.h>
#include <string.h>

typedef struct {
  const SalSyntax *syntax;
  SalScope *scope;
  int steps; /* also ends a cycle of parameters */
} Evaluation;

static const SalExpr *binding_of(const SalSyntax *syntax, const char *name) {
  for (guint i = 0; i < syntax->declarations->len; i++) {
    const SalDeclaration *declaration = syntax->declarations->pdata[i];
    if (declaration->name == name && declaration->is_parameter)
      return declaration->binding;
  }
  return NULL;
}

static double calculate(const Evaluation *evaluation, const char *text) {
  SalValue value = {0};
  SalWorkspaceError error;
  const bool is_number = sal_scope_evaluate(evaluation->scope, text, "", &value, &error) &&
                         sal_value_length(&value) == 1;
  const double number = is_number ? value.numbers[0] : NAN;
  sal_value_clear(&value);
  return number;
}

static double value_of(Evaluation *evaluation, const SalExpr *expr);

static double value_of_name(Evaluation *evaluation, const char *name) {
  static const char package[] = "Modelica.Constants.";
  const SalExpr *binding = binding_of(evaluation->syntax, name);
  if (binding)
    return value_of(evaluation, binding);
  if (g_str_equal(name, "pi"))
    return G_PI;
  if (!g_str_has_prefix(name, package))
    return NAN;
  g_autofree char *constant = g_strconcat("%", name + strlen(package), NULL);
  return calculate(evaluation, constant);
}

/* The workspace has the same operators and functions. */
static double value_of_operation(Evaluation *evaluation, const SalExpr *expr) {
  const bool is_infix = expr->kind == SAL_EXPR_OPERATOR && expr->count == 2;
  g_autoptr(GString) text = g_string_new(is_infix ? "" : expr->name);
  g_string_append_c(text, '(');
  for (int i = 0; i < expr->count; i++) {
    const double operand = value_of(evaluation, expr->operands[i]);
    if (isnan(operand))
      return NAN;
    if (i > 0)
      g_string_append(text, is_infix ? expr->name : ",");
    g_string_append_printf(text, "(%s)", sal_number_text(operand).text);
  }
  return calculate(evaluation, g_string_append_c(text, ')')->str);
}

static double value_of(Evaluation *evaluation, const SalExpr *expr) {
  if (!expr || ++evaluation->steps > SAL_MAX_EQUATION_CHAIN)
    return NAN;
  switch (expr->kind) {
  case SAL_EXPR_NUMBER: return expr->number;
  case SAL_EXPR_NAME: return expr->count ? NAN : value_of_name(evaluation, expr->name);
  case SAL_EXPR_CALL:
  case SAL_EXPR_OPERATOR: return value_of_operation(evaluation, expr);
  default: return NAN;
  }
}

double sal_constant_value(const SalSyntax *syntax, const SalExpr *expr) {
  Evaluation evaluation = {syntax, sal_scope_new_root(0), 0};
  const double value = value_of(&evaluation, expr);
  sal_scope_free(evaluation.scope);
  return value;
}
