#include "elaborate/term.h"

#include <string.h>

enum { SIZE_LIMIT = 1 << 20 };

struct SalTerms {
  GHashTable *all;
};

static const SalFunction functions[] = {
    {"sin", sin},   {"cos", cos},   {"tan", tan},    {"asin", asin}, {"acos", acos},
    {"atan", atan}, {"sinh", sinh}, {"cosh", cosh},  {"tanh", tanh}, {"exp", exp},
    {"log", log},   {"sqrt", sqrt}, {"log10", log10}};

const SalFunction *sal_function_find(const char *name) {
  for (size_t i = 0; i < G_N_ELEMENTS(functions); i++)
    if (g_str_equal(functions[i].name, name))
      return &functions[i];
  return NULL;
}

static guint term_hash(gconstpointer key) {
  const SalTerm *t = key;
  const uint64_t parts[] = {(uint64_t)t->op << 32 | (uint32_t)t->detail,
                            (uint64_t)(uint32_t)t->first << 32 | (uint32_t)t->stride,
                            sal_bits_of(t->number),
                            (uintptr_t)t->object,
                            (uintptr_t)t->operands[0],
                            (uintptr_t)t->operands[1],
                            (uintptr_t)t->operands[2]};
  uint64_t hash = 0;
  for (size_t i = 0; i < G_N_ELEMENTS(parts); i++)
    hash = (hash ^ hash >> 29 ^ parts[i]) * 0x9E3779B97F4A7C15U;
  return (guint)(hash >> 32);
}

static gboolean term_equal(gconstpointer key_a, gconstpointer key_b) {
  const SalTerm *a = key_a, *b = key_b;
  return a->op == b->op && a->detail == b->detail && a->first == b->first &&
         a->stride == b->stride && sal_bits_of(a->number) == sal_bits_of(b->number) &&
         a->object == b->object && a->operands[0] == b->operands[0] &&
         a->operands[1] == b->operands[1] && a->operands[2] == b->operands[2];
}

SalTerms *sal_terms_new(void) {
  SalTerms *terms = g_new(SalTerms, 1);
  terms->all = g_hash_table_new_full(term_hash, term_equal, g_free, NULL);
  return terms;
}

void sal_terms_free(SalTerms *terms) {
  g_hash_table_unref(terms->all);
  g_free(terms);
}

const SalTerm *sal_leaf(SalTerms *terms, SalTerm leaf) {
  SalTerm *term = g_hash_table_lookup(terms->all, &leaf);
  if (term)
    return term;
  term = g_memdup2(&leaf, sizeof leaf);
  term->varies = term->stride != 0;
  term->size = 1;
  for (int i = 0; i < 3 && term->operands[i]; i++) {
    term->known = MAX(term->known, term->operands[i]->known);
    term->varies |= term->operands[i]->varies;
    term->size = MIN(term->size + term->operands[i]->size, SIZE_LIMIT);
  }
  g_hash_table_add(terms->all, term);
  return term;
}

const SalTerm *sal_number(SalTerms *terms, double number) {
  return sal_leaf(terms, (SalTerm){.op = SAL_OP_NUMBER, .number = number + 0.0});
}

const SalTerm *sal_index(SalTerms *terms, int first, int stride) {
  return sal_leaf(terms, (SalTerm){.op = SAL_OP_INDEX, .first = first, .stride = stride});
}

double sal_compute(const SalTerm *term, const double *operands) {
  double a = operands[0], b = operands[1];
  switch (term->op) {
  case SAL_OP_ADD: return a + b;
  case SAL_OP_SUBTRACT: return a - b;
  case SAL_OP_MULTIPLY: return a * b;
  case SAL_OP_DIVIDE: return a / b;
  case SAL_OP_NEGATE: return -a;
  case SAL_OP_POWER: return pow(a, b);
  case SAL_OP_FUNCTION: return term->object ? ((const SalFunction *)term->object)->value(a) : NAN;
  case SAL_OP_ATAN2: return atan2(a, b);
  case SAL_OP_IF: return a != 0 ? b : operands[2];
  case SAL_OP_FLOOR: return floor(a);
  case SAL_OP_LESS: return a < b;
  case SAL_OP_AT_MOST: return a <= b;
  case SAL_OP_EQUAL: return a == b;
  case SAL_OP_AND: return a != 0 && b != 0;
  case SAL_OP_OR: return a != 0 || b != 0;
  case SAL_OP_NOT: return a == 0;
  case SAL_OP_KINK: return a > 0;
  case SAL_OP_PRE: return a;
  default: return 0;
  }
}

/* What came from an index stays an index, which is data, so that elements share their code. */
static const SalTerm *fold(SalTerms *terms, const SalTerm *term) {
  double values[3] = {0};
  bool has_index = false;
  for (int i = 0; i < 3 && term->operands[i]; i++) {
    const SalTerm *operand = term->operands[i];
    if (operand->op > SAL_OP_INDEX || operand->varies)
      return NULL;
    has_index |= operand->op == SAL_OP_INDEX;
    values[i] = operand->op == SAL_OP_INDEX ? operand->first : operand->number;
  }
  double value = sal_compute(term, values);
  if (!has_index || term->op > SAL_OP_FLOOR)
    return sal_number(terms, value);
  return value == floor(value) && fabs(value) < G_MAXINT ? sal_index(terms, (int)value, 0) : NULL;
}

static const SalTerm *simplify_logic(const SalTerm *term) {
  const SalTerm *a = term->operands[0], *b = term->operands[1];
  bool decides = term->op == SAL_OP_OR;
  if (a->op == SAL_OP_NUMBER)
    return (a->number != 0) == decides ? a : b;
  if (b->op == SAL_OP_NUMBER)
    return (b->number != 0) == decides ? b : a;
  return a == b ? a : NULL;
}

static const SalTerm *simplify(SalTerms *terms, const SalTerm *term) {
  const SalTerm *a = term->operands[0], *b = term->operands[1];
  switch (term->op) {
  case SAL_OP_ADD: return sal_is_number(a, 0) ? b : sal_is_number(b, 0) ? a : NULL;
  case SAL_OP_SUBTRACT:
    return sal_is_number(b, 0)   ? a
           : sal_is_number(a, 0) ? sal_unary(terms, SAL_OP_NEGATE, b)
                                 : NULL;
  case SAL_OP_MULTIPLY:
    if (sal_is_number(a, 0) || sal_is_number(b, 1))
      return a;
    return sal_is_number(b, 0) || sal_is_number(a, 1) ? b : NULL;
  case SAL_OP_DIVIDE: return sal_is_number(b, 1) ? a : NULL;
  case SAL_OP_NEGATE:
  case SAL_OP_EDGE: return a->op != term->op ? NULL : term->op == SAL_OP_EDGE ? a : a->operands[0];
  case SAL_OP_IF:
    if (a->op == SAL_OP_NUMBER)
      return term->operands[a->number != 0 ? 1 : 2];
    return b == term->operands[2] ? b : NULL;
  case SAL_OP_AND:
  case SAL_OP_OR: return simplify_logic(term);
  default: return NULL;
  }
}

const SalTerm *sal_rebuild(SalTerms *terms, const SalTerm *like, const SalTerm *const *operands) {
  SalTerm term = {.op = like->op, .object = like->object};
  memcpy(term.operands, operands, sizeof term.operands);
  const SalTerm *simpler = fold(terms, &term);
  simpler = simpler ? simpler : simplify(terms, &term);
  return simpler ? simpler : sal_leaf(terms, term);
}

const SalTerm *sal_unary(SalTerms *terms, SalOp op, const SalTerm *a) {
  return sal_binary(terms, op, a, NULL);
}

const SalTerm *sal_binary(SalTerms *terms, SalOp op, const SalTerm *a, const SalTerm *b) {
  return sal_rebuild(terms, &(SalTerm){.op = op}, (const SalTerm *[]){a, b, NULL});
}

const SalTerm *sal_choice(SalTerms *terms, const SalTerm *condition, const SalTerm *yes,
                          const SalTerm *no) {
  return sal_rebuild(terms, &(SalTerm){.op = SAL_OP_IF}, (const SalTerm *[]){condition, yes, no});
}

const SalTerm *sal_apply(SalTerms *terms, const char *function, const SalTerm *a) {
  SalTerm like = {.op = SAL_OP_FUNCTION, .object = sal_function_find(function)};
  return sal_rebuild(terms, &like, (const SalTerm *[]){a, NULL, NULL});
}

static void collect(const SalTerm *term, GHashTable *seen, GPtrArray *list) {
  if (!term || !g_hash_table_add(seen, (gpointer)term))
    return;
  for (int i = 0; i < 3; i++)
    collect(term->operands[i], seen, list);
  g_ptr_array_add(list, (gpointer)term);
}

GPtrArray *sal_subterms(const SalTerm *const *roots, int count) {
  g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
  GPtrArray *list = g_ptr_array_new();
  for (int i = 0; i < count; i++)
    collect(roots[i], seen, list);
  return list;
}
