/* Whether the work of a loop can be told from its first turns. */
#include "elaborate/context.h"

static bool shapes_expression(const char *iterator, const SalExpr *expr, bool is_deciding) {
  static const char *const sizers[] = {"fill", "zeros", "ones", "linspace", "size", NULL};
  if (!expr)
    return false;
  if (is_deciding && expr->kind == SAL_EXPR_NAME && expr->name == iterator)
    return true;
  is_deciding |= expr->kind == SAL_EXPR_RANGE ||
                 (expr->kind == SAL_EXPR_CALL && g_strv_contains(sizers, expr->name));
  for (int i = 0; i < expr->count; i++)
    if (shapes_expression(iterator, expr->operands[i],
                          is_deciding || (expr->kind == SAL_EXPR_IF && i == 0)))
      return true;
  return false;
}

static bool shapes_branches(const char *iterator, const SalEquation *outer) {
  for (guint b = 0; outer->branches && b < outer->branches->len; b++) {
    const SalBranch *branch = outer->branches->pdata[b];
    if (shapes_expression(iterator, branch->condition, outer->kind == SAL_EQUATION_IF))
      return true;
    for (guint i = 0; i < branch->equations->len; i++) {
      const SalEquation *equation = branch->equations->pdata[i];
      if (shapes_expression(iterator, equation->left, false) ||
          shapes_expression(iterator, equation->right, equation->kind == SAL_EQUATION_FOR) ||
          shapes_branches(iterator, equation))
        return true;
    }
  }
  return false;
}

bool sal_turns_are_alike(const SalEquation *loop) { return !shapes_branches(loop->iterator, loop); }
