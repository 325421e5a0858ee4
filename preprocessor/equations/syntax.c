#include "equations/syntax.h"

#include <math.h>

const char *sal_intern(const char *name) {
  static GMutex lock;
  static GHashTable *names;
  if (!name)
    return NULL;
  g_mutex_lock(&lock);
  names = names ? names : g_hash_table_new(g_str_hash, g_str_equal);
  char *kept = g_hash_table_lookup(names, name);
  if (!kept)
    g_hash_table_add(names, kept = g_strdup(name));
  g_mutex_unlock(&lock);
  return kept;
}

SalSyntax *sal_syntax_new(void) {
  SalSyntax *syntax = g_new0(SalSyntax, 1);
  syntax->memory = g_ptr_array_new_with_free_func(g_free);
  syntax->lists = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
  syntax->declarations = sal_syntax_list(syntax);
  syntax->equations = sal_syntax_list(syntax);
  syntax->initial_equations = sal_syntax_list(syntax);
  return syntax;
}

void sal_syntax_free(SalSyntax *syntax) {
  if (!syntax)
    return;
  g_ptr_array_unref(syntax->memory);
  g_ptr_array_unref(syntax->lists);
  g_free(syntax);
}

void *sal_syntax_allocate(SalSyntax *syntax, size_t size) {
  void *memory = g_malloc0(size);
  g_ptr_array_add(syntax->memory, memory);
  return memory;
}

GPtrArray *sal_syntax_list(SalSyntax *syntax) {
  GPtrArray *list = g_ptr_array_new();
  g_ptr_array_add(syntax->lists, list);
  return list;
}

SalExpr *sal_expr_new(SalSyntax *syntax, SalExprKind kind, int line, const char *name, int count,
                      const SalExpr *const *operands) {
  SalExpr *expr = sal_syntax_allocate(syntax, sizeof *expr + (size_t)count * sizeof(void *));
  expr->kind = kind;
  expr->line = line;
  expr->name = sal_intern(name);
  expr->count = count;
  for (int i = 0; i < count; i++) {
    expr->operands[i] = operands[i];
    expr->depth = MAX(expr->depth, operands[i]->depth + 1);
  }
  return expr;
}

bool sal_expr_is(const SalExpr *expr, const char *name) {
  return (expr->kind == SAL_EXPR_CALL || expr->kind == SAL_EXPR_OPERATOR) &&
         g_str_equal(expr->name, name);
}

bool sal_expr_equal(const SalExpr *a, const SalExpr *b) {
  if (a->kind != b->kind || a->name != b->name || a->number != b->number || a->count != b->count)
    return false;
  for (int i = 0; i < a->count; i++)
    if (!sal_expr_equal(a->operands[i], b->operands[i]))
      return false;
  return true;
}
