/* An if-equation whose condition changes during the run becomes one equation a variable, with an
 * if-expression on its right. */
#include "elaborate/context.h"

static GPtrArray *merge(const Run *run, SalSyntax *syntax, const SalEquation *choice, guint from);

static GPtrArray *flatten(const Run *run, SalSyntax *syntax, const GPtrArray *equations) {
  GPtrArray *flat = sal_syntax_list(syntax);
  for (guint i = 0; i < equations->len; i++) {
    SalEquation *equation = equations->pdata[i];
    if (equation->kind == SAL_EQUATION_EQUALS)
      g_ptr_array_add(flat, equation);
    else if (equation->kind == SAL_EQUATION_IF)
      g_ptr_array_extend(flat, merge(run, syntax, equation, 0), NULL, NULL);
    else
      sal_refuse(run, equation->line,
                 "where a condition can change during the run, every branch, else included, must "
                 "give equations for the same variables, and nothing else");
  }
  return flat;
}

static guint hash_of(const SalExpr *expr) {
  guint hash = g_direct_hash(expr->name) + g_double_hash(&expr->number);
  for (int i = 0; i < expr->count; i++)
    hash = 31 * hash + hash_of(expr->operands[i]);
  return hash;
}

static guint left_hash(gconstpointer equation) {
  return hash_of(((const SalEquation *)equation)->left);
}

static gboolean left_equal(gconstpointer a, gconstpointer b) {
  return sal_expr_equal(((const SalEquation *)a)->left, ((const SalEquation *)b)->left);
}

/* The equations of a branch, each with its match among the `rest` as the alternative. */
static GPtrArray *pair_up(const Run *run, SalSyntax *syntax, const SalExpr *condition,
                          const GPtrArray *own, const GPtrArray *rest) {
  g_autoptr(GHashTable) unmatched = g_hash_table_new(left_hash, left_equal);
  for (guint i = 0; i < rest->len; i++)
    g_hash_table_add(unmatched, rest->pdata[i]);
  GPtrArray *merged = sal_syntax_list(syntax);
  for (guint i = 0; i < own->len && sal_spend(run, 1); i++) {
    const SalEquation *yes = own->pdata[i], *no = g_hash_table_lookup(unmatched, yes);
    if (!g_hash_table_remove(unmatched, yes))
      continue;
    SalEquation *equation = sal_syntax_allocate(syntax, sizeof *equation);
    *equation = *yes;
    equation->right = sal_expr_new(syntax, SAL_EXPR_IF, yes->line, NULL, 3,
                                   (const SalExpr *[]){condition, yes->right, no->right});
    sal_check_chain(run, yes->line, (guint)equation->right->depth / 2);
    g_ptr_array_add(merged, equation);
  }
  return merged;
}

static GPtrArray *merge(const Run *run, SalSyntax *syntax, const SalEquation *choice, guint from) {
  GPtrArray *rest = sal_syntax_list(syntax);
  sal_check_chain(run, choice->line, choice->branches->len - from);
  for (guint i = choice->branches->len; i-- > from && !run->block->failed;) {
    const SalBranch *branch = choice->branches->pdata[i];
    GPtrArray *own = flatten(run, syntax, branch->equations);
    GPtrArray *merged =
        branch->condition ? pair_up(run, syntax, branch->condition, own, rest) : own;
    if (branch->condition && (merged->len != own->len || merged->len != rest->len))
      sal_refuse(run, choice->line,
                 "where a condition can change during the run, every branch, else included, must "
                 "give equations for the same variables");
    rest = merged;
  }
  return rest;
}

SalSyntax *sal_merge_branches(const Run *run, const SalEquation *choice, guint from) {
  SalSyntax *syntax = sal_syntax_new();
  syntax->equations = merge(run, syntax, choice, from);
  return syntax;
}
