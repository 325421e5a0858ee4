/* Symbolic derivatives, for the exact diagonal of the Jacobian. */
#include "elaborate/term.h"

static const SalTerm *times(SalTerms *t, const SalTerm *a, const SalTerm *b) {
  return sal_binary(t, SAL_OP_MULTIPLY, a, b);
}

static const SalTerm *plus(SalTerms *t, const SalTerm *a, const SalTerm *b) {
  return sal_binary(t, SAL_OP_ADD, a, b);
}

static const SalTerm *minus(SalTerms *t, const SalTerm *a, const SalTerm *b) {
  return sal_binary(t, SAL_OP_SUBTRACT, a, b);
}

static const SalTerm *over(SalTerms *t, const SalTerm *a, const SalTerm *b) {
  return sal_is_number(a, 0) ? a : sal_binary(t, SAL_OP_DIVIDE, a, b);
}

/* f'(u), where y is f(u). */
static const SalTerm *slope_of(SalTerms *t, const SalTerm *y, const SalTerm *u) {
  const char *name = ((const SalFunction *)y->object)->name;
  const SalTerm *one = sal_number(t, 1);
  if (g_str_equal(name, "sin"))
    return sal_apply(t, "cos", u);
  if (g_str_equal(name, "cos"))
    return sal_unary(t, SAL_OP_NEGATE, sal_apply(t, "sin", u));
  if (g_str_equal(name, "tan"))
    return plus(t, one, times(t, y, y));
  if (g_str_equal(name, "asin") || g_str_equal(name, "acos"))
    return over(t, sal_number(t, g_str_equal(name, "asin") ? 1 : -1),
                sal_apply(t, "sqrt", minus(t, one, times(t, u, u))));
  if (g_str_equal(name, "atan"))
    return over(t, one, plus(t, one, times(t, u, u)));
  if (g_str_equal(name, "sinh") || g_str_equal(name, "cosh"))
    return sal_apply(t, g_str_equal(name, "sinh") ? "cosh" : "sinh", u);
  if (g_str_equal(name, "tanh"))
    return minus(t, one, times(t, y, y));
  if (g_str_equal(name, "log"))
    return over(t, one, u);
  if (g_str_equal(name, "log10"))
    return over(t, sal_number(t, 1 / G_LN10), u);
  return g_str_equal(name, "sqrt") ? over(t, sal_number(t, 0.5), y) : y;
}

/* `d` holds the derivatives of the operands. */
static const SalTerm *chain(SalTerms *t, const SalTerm *y, const SalTerm *const *d) {
  const SalTerm *a = y->operands[0], *b = y->operands[1];
  switch (y->op) {
  case SAL_OP_ADD:
  case SAL_OP_SUBTRACT:
  case SAL_OP_NEGATE: return sal_rebuild(t, y, d);
  case SAL_OP_MULTIPLY: return plus(t, times(t, d[0], b), times(t, a, d[1]));
  case SAL_OP_DIVIDE: return over(t, minus(t, d[0], times(t, y, d[1])), b);
  case SAL_OP_POWER: {
    const SalTerm *lower = sal_binary(t, SAL_OP_POWER, a, minus(t, b, sal_number(t, 1)));
    return plus(t, times(t, times(t, b, lower), d[0]),
                times(t, times(t, y, sal_apply(t, "log", a)), d[1]));
  }
  case SAL_OP_FUNCTION: return times(t, slope_of(t, y, a), d[0]);
  case SAL_OP_ATAN2:
    return over(t, minus(t, times(t, d[0], b), times(t, a, d[1])),
                plus(t, times(t, a, a), times(t, b, b)));
  case SAL_OP_IF: return sal_choice(t, a, d[1], d[2]);
  default: return sal_number(t, 0);
  }
}

const SalTerm *sal_differentiate(SalTerms *terms, const SalTerm *term, const SalTerm *leaf) {
  g_autoptr(GPtrArray) order = sal_subterms(&term, 1);
  g_autoptr(GHashTable) derivatives = g_hash_table_new(NULL, NULL);
  for (guint i = 0; i < order->len; i++) {
    const SalTerm *y = order->pdata[i], *d[3];
    for (int j = 0; j < 3; j++)
      d[j] = g_hash_table_lookup(derivatives, y->operands[j]);
    g_hash_table_insert(derivatives, (gpointer)y,
                        (gpointer)(y == leaf ? sal_number(terms, 1) : chain(terms, y, d)));
  }
  return g_hash_table_lookup(derivatives, term);
}
