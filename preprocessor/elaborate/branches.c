/* An if-equation whose condition changes during the run becomes one equation a variable, with an
 * if-expression on its right. */
#include "elaborate/context.h"

static GPtrArray *merge(const Run *run, SalSyntax *syntax, const SalEquation *choice, guint from);

static const char *const rule =
    "where a condition can change during the run, every branch, else included, must give "
    "equations for the same variables";

static GPtrArray *flatten(const Run *run, SalSyntax *syntax, const GPtrArray *equations) {
  GPtrArray *flat = sal_syntax_list(syntax);
  for (guint i = 0; i < equations->len; i++) {
    SalEquation *equation = equations->pdata[i];
    if (equation->kind == SAL_EQUATION_EQUALS)
      g_ptr_array_add(flat, equation);
    else if (equation->kind == SAL_EQUATION_IF)
      g_ptr_array_extend(flat, merge(run, syntax, equation, 0), NULL, NULL);
    else
      sal_refuse(run, equation->line, "%s, and nothing else", rule);
  }
  return flat;
}

static GPtrArray *merge(const Run *run, SalSyntax *syntax, const SalEquation *choice, guint from) {
  GPtrArray *merged = sal_syntax_list(syntax);
  if (from == choice->branches->len)
    return merged;
  const SalBranch *branch = choice->branches->pdata[from];
  GPtrArray *own = flatten(run, syntax, branch->equations);
  if (!branch->condition)
    return own;
  const GPtrArray *rest = merge(run, syntax, choice, from + 1);
  for (guint i = 0; i < own->len; i++)
    for (guint j = 0; j < rest->len; j++) {
      const SalEquation *yes = own->pdata[i], *no = rest->pdata[j];
      if (!sal_expr_equal(yes->left, no->left))
        continue;
      SalEquation *equation = sal_syntax_allocate(syntax, sizeof *equation);
      *equation = *yes;
      equation->right = sal_expr_new(syntax, SAL_EXPR_IF, yes->line, NULL, 3,
                                     (const SalExpr *[]){branch->condition, yes->right, no->right});
      g_ptr_array_add(merged, equation);
    }
  if (merged->len != own->len || merged->len != rest->len)
    sal_refuse(run, choice->line, "%s", rule);
  return merged;
}

SalSyntax *sal_merge_branches(const Run *run, const SalEquation *choice, guint from) {
  SalSyntax *syntax = sal_syntax_new();
  syntax->equations = merge(run, syntax, choice, from);
  return syntax;
}
