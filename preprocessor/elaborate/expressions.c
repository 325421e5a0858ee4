/* Operators and conditional expressions, from syntax to terms. */
#include "elaborate/context.h"

enum { LARGEST_EXPANDED_POWER = 16 };

/* A relation on what may be continuous becomes a guard, which switches at the exact crossing. */
const SalTerm *sal_less(Run *run, const SalTerm *a, const SalTerm *b, bool or_equal) {
  SalTerms *terms = terms_of(run);
  const SalTerm *plain = sal_binary(terms, or_equal ? SAL_OP_AT_MOST : SAL_OP_LESS, a, b);
  if (run->no_events || plain->known < SAL_KNOWN_CONTINUOUS)
    return plain;
  return sal_introduce(run, or_equal ? SAL_DEF_AT_LEAST : SAL_DEF_ABOVE,
                       sal_binary(terms, SAL_OP_SUBTRACT, b, a), plain, NULL);
}

static bool is_zero_element(Run *run, const SalTerm *factor, const SalTerm *other) {
  SalFlatParam *param = factor->op == SAL_OP_PARAMETER ? (SalFlatParam *)factor->object : NULL;
  if (!param || param->rule.takes < SAL_TAKES_VECTOR || other->known <= SAL_KNOWN_AT_START)
    return false;
  bool is_zero = sal_value_at(factor, 0) == 0;
  for (int p = 1; factor->varies && p < run->count; p++)
    if ((sal_value_at(factor, p) == 0) != is_zero)
      run->count = p;
  if (is_zero)
    sal_pin(param, SAL_PIN_ZEROS);
  return is_zero;
}

/* The zeros of a matrix make no dependency. */
const SalTerm *sal_product(Run *run, const SalTerm *a, const SalTerm *b) {
  if (is_zero_element(run, a, b) || is_zero_element(run, b, a))
    return sal_number(terms_of(run), 0);
  return sal_binary(terms_of(run), SAL_OP_MULTIPLY, a, b);
}

const SalTerm *sal_extremum(Run *run, const SalTerm *a, const SalTerm *b, bool largest) {
  SalTerms *terms = terms_of(run);
  const SalTerm *a_is_larger =
      MAX(a->known, b->known) < SAL_KNOWN_CONTINUOUS
          ? sal_binary(terms, SAL_OP_LESS, b, a)
          : sal_unary(terms, SAL_OP_KINK, sal_binary(terms, SAL_OP_SUBTRACT, a, b));
  return sal_choice(terms, a_is_larger, largest ? a : b, largest ? b : a);
}

static const SalTerm *whole_power(SalTerms *terms, const SalTerm *base, int exponent) {
  if (exponent <= 1)
    return exponent ? base : sal_number(terms, 1);
  const SalTerm *half = whole_power(terms, base, exponent / 2);
  const SalTerm *square = sal_binary(terms, SAL_OP_MULTIPLY, half, half);
  return exponent % 2 ? sal_binary(terms, SAL_OP_MULTIPLY, square, base) : square;
}

/* As products, small whole powers stay polynomials, whose expansions are exact. */
static const SalTerm *power(Run *run, const SalTerm *base, const SalTerm *exponent) {
  SalTerms *terms = terms_of(run);
  if (exponent->known == SAL_KNOWN_STRUCTURE && !exponent->varies &&
      base->known > SAL_KNOWN_AT_START) {
    double n = sal_value_at(exponent, 0);
    if (n == floor(n) && fabs(n) <= LARGEST_EXPANDED_POWER) {
      sal_pin_term(exponent);
      const SalTerm *product = whole_power(terms, base, (int)fabs(n));
      return n < 0 ? sal_binary(terms, SAL_OP_DIVIDE, sal_number(terms, 1), product) : product;
    }
  }
  return sal_binary(terms, SAL_OP_POWER, base, exponent);
}

/* mode == "low". NULL if neither side is a string. */
static const SalTerm *compare_choice(Run *run, const SalExpr *expr) {
  int string = expr->operands[1]->kind == SAL_EXPR_STRING;
  const SalExpr *choice = expr->operands[string], *name = expr->operands[1 - string];
  if (choice->kind != SAL_EXPR_STRING)
    return NULL;
  const Symbol *symbol =
      name->kind == SAL_EXPR_NAME ? sal_find_symbol(run, name->name, expr->line) : NULL;
  if (!symbol || symbol->kind != SYMBOL_CHOICE)
    return sal_refuse(run, expr->line, "only a choice parameter can be compared with a string");
  if (!g_strv_contains((const char *const *)symbol->spec->choices, choice->name))
    return sal_refuse(run, expr->line, "\"%s\" is not a choice of %s", choice->name, symbol->name);
  sal_pin(symbol->param, SAL_PIN_VALUES);
  const char *chosen = symbol->spec->choices[(int)symbol->param->value.numbers[0]];
  return sal_number(terms_of(run), g_str_equal(chosen, choice->name));
}

static const SalTerm *read_equality(Run *run, const SalExpr *expr) {
  const SalTerm *equal = compare_choice(run, expr);
  if (!equal) {
    const SalTerm *a = sal_read(run, expr->operands[0]), *b = sal_read(run, expr->operands[1]);
    equal = sal_binary(terms_of(run), SAL_OP_EQUAL, a, b);
    if (!run->no_events && equal->known == SAL_KNOWN_CONTINUOUS) {
      const SalTerm *at_most = sal_less(run, a, b, true);
      equal = sal_binary(terms_of(run), SAL_OP_AND, at_most, sal_less(run, b, a, true));
    }
  }
  return sal_expr_is(expr, "==") ? equal : sal_unary(terms_of(run), SAL_OP_NOT, equal);
}

static const SalTerm *read_logic(Run *run, const SalExpr *expr) {
  const SalTerm *a = sal_read_condition(run, expr->operands[0]);
  if (expr->count == 1)
    return sal_unary(terms_of(run), SAL_OP_NOT, a);
  bool is_or = sal_expr_is(expr, "or");
  /* i > 1 and x[i - 1] > 0 */
  if (a->known == SAL_KNOWN_STRUCTURE && sal_decide(run, a) == is_or)
    return sal_number(terms_of(run), is_or);
  const SalTerm *b = sal_read_condition(run, expr->operands[1]);
  return a->known == SAL_KNOWN_STRUCTURE
             ? b
             : sal_binary(terms_of(run), is_or ? SAL_OP_OR : SAL_OP_AND, a, b);
}

static const SalTerm *read_operator(Run *run, const SalExpr *expr) {
  SalTerms *terms = terms_of(run);
  const char *name = expr->name;
  if (g_ascii_isalpha(*name))
    return read_logic(run, expr);
  if (g_str_equal(name, "==") || g_str_equal(name, "<>"))
    return read_equality(run, expr);
  const SalTerm *inner = g_str_equal(name, "*") ? sal_read_inner_product(run, expr) : NULL;
  if (inner)
    return inner;
  const SalTerm *a = sal_read(run, expr->operands[0]);
  if (expr->count == 1)
    return sal_unary(terms, SAL_OP_NEGATE, a);
  const SalTerm *b = sal_read(run, expr->operands[1]);
  switch (*name) {
  case '+': return sal_binary(terms, SAL_OP_ADD, a, b);
  case '-': return sal_binary(terms, SAL_OP_SUBTRACT, a, b);
  case '/': return sal_binary(terms, SAL_OP_DIVIDE, a, b);
  case '^': return power(run, a, b);
  case '<': return sal_less(run, a, b, name[1] == '=');
  case '>': return sal_less(run, b, a, name[1] == '=');
  default: return sal_product(run, a, b);
  }
}

/* Whether it can be read at any position, and depends on no variable. */
static bool is_plain(Run *run, const SalExpr *expr) {
  if (expr->kind == SAL_EXPR_NAME) {
    const Symbol *symbol = g_hash_table_lookup(run->block->symbols, expr->name);
    return expr->count == 0 && (!symbol || (symbol->kind == SYMBOL_PARAMETER && !symbol->rank));
  }
  for (int i = 0; i < expr->count; i++)
    if (!is_plain(run, expr->operands[i]))
      return false;
  return true;
}

/* A choice between plain values by the index is left to the run, where it does not cut the loop. */
static const SalTerm *read_conditional(Run *run, const SalExpr *expr) {
  const SalTerm *condition = sal_read_condition(run, expr->operands[0]);
  if (condition->known == SAL_KNOWN_STRUCTURE &&
      !(condition->varies && is_plain(run, expr->operands[1]) && is_plain(run, expr->operands[2])))
    return sal_read(run, expr->operands[sal_decide(run, condition) ? 1 : 2]);
  const SalTerm *yes = sal_read(run, expr->operands[1]);
  return sal_choice(terms_of(run), condition, yes, sal_read(run, expr->operands[2]));
}

const SalTerm *sal_read(Run *run, const SalExpr *expr) {
  if (!sal_spend(run, 1))
    return sal_number(terms_of(run), 1);
  switch (expr->kind) {
  case SAL_EXPR_NUMBER:
  case SAL_EXPR_BOOLEAN: return sal_number(terms_of(run), expr->number);
  case SAL_EXPR_NAME: return sal_read_reference(run, expr);
  case SAL_EXPR_CALL: return sal_read_call(run, expr);
  case SAL_EXPR_OPERATOR: return read_operator(run, expr);
  case SAL_EXPR_IF: return read_conditional(run, expr);
  case SAL_EXPR_STRING: return sal_refuse(run, expr->line, "a string is not a number");
  default: return sal_read_array(run, expr);
  }
}

const SalTerm *sal_read_scalar(Run *run, const SalExpr *expr) {
  bool had_element = run->has_element;
  run->has_element = false;
  const SalTerm *term = sal_read(run, expr);
  run->has_element = had_element;
  return term;
}

static bool is_boolean(Run *run, const SalExpr *expr) {
  static const char *const tests[] = {
      "<",   "<=",     ">",       ">=",   "==",     "<>",    "and", "or",
      "not", "sample", "initial", "edge", "change", "event", NULL};
  if (expr->kind == SAL_EXPR_NAME) {
    const Symbol *symbol = sal_find_symbol(run, expr->name, -1);
    return symbol && (symbol->type == SAL_BOOLEAN || symbol->kind == SYMBOL_FORMULA ||
                      (symbol->param && !symbol->declaration && !symbol->spec));
  }
  if (expr->kind == SAL_EXPR_IF)
    return is_boolean(run, expr->operands[1]) && is_boolean(run, expr->operands[2]);
  if (sal_expr_is(expr, "pre") || sal_expr_is(expr, "noEvent"))
    return is_boolean(run, expr->operands[0]);
  return expr->kind == SAL_EXPR_BOOLEAN ||
         ((expr->kind == SAL_EXPR_OPERATOR || expr->kind == SAL_EXPR_CALL) &&
          g_strv_contains(tests, expr->name));
}

const SalTerm *sal_read_condition(Run *run, const SalExpr *expr) {
  const SalTerm *term = sal_read(run, expr);
  if (!run->block->failed && !is_boolean(run, expr))
    return sal_refuse(run, expr->line, "a condition must be true or false, such as x > 0");
  return term;
}
