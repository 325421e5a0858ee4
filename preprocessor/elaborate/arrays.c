/* Array expressions: their lengths, their elements, and sums over them. */
#include "elaborate/context.h"

/* Longer sums become a tree of stored partial sums, so that one changed term costs a logarithm. */
enum { LONGEST_UNROLLED = 24, FAN_IN = 16 };

Range sal_read_range(Run *run, const SalExpr *expr) {
  if (expr->kind != SAL_EXPR_RANGE) {
    sal_refuse(run, expr->line, "a loop needs a range, such as 1:n");
    return (Range){1, 1, 0};
  }
  Range range = {sal_integer(run, expr->operands[0], _("a range's start")), 1, 0};
  range.step = sal_integer(run, expr->operands[1], _("a range's step"));
  double count =
      floor(((double)sal_integer(run, expr->operands[2], _("a range's end")) - range.first) /
            range.step) +
      1;
  if (range.step == 0)
    sal_refuse(run, expr->line, _("a range's step cannot be 0"));
  else if (count > SAL_MAX_ELEMENTS)
    sal_refuse(run, expr->line, "this range has more elements than the limit of %d",
               SAL_MAX_ELEMENTS);
  range.count = run->block->failed ? 0 : (int)MAX(count, 0);
  return range;
}

static const Symbol *symbol_of(Run *run, const SalExpr *expr) {
  for (int i = 0; i < run->depth; i++)
    if (run->iterators[i].name == expr->name)
      return NULL;
  return expr->kind == SAL_EXPR_NAME ? sal_find_symbol(run, expr->name, -1) : NULL;
}

/* A matrix may have a sign and scalar factors, as in -A / m. */
static const Symbol *whole_matrix(Run *run, const SalExpr *expr) {
  if (sal_expr_is(expr, "-") && expr->count == 1)
    return whole_matrix(run, expr->operands[0]);
  const int sides = sal_expr_is(expr, "*") ? 2 : sal_expr_is(expr, "/");
  for (int i = 0; i < sides; i++) {
    const Symbol *matrix = whole_matrix(run, expr->operands[i]);
    if (matrix)
      return sal_length_of(run, expr->operands[1 - i]) < 0 ? matrix : NULL;
  }
  const Symbol *symbol = expr->count == 0 ? symbol_of(run, expr) : NULL;
  return symbol && symbol->rank == 2 ? symbol : NULL;
}

/* Gives a product the sign and factors of its matrix. */
static const SalTerm *scale_like(Run *run, const SalExpr *matrix, const SalTerm *product) {
  if (matrix->count == 0)
    return product;
  if (matrix->count == 1)
    return sal_unary(terms_of(run), SAL_OP_NEGATE, scale_like(run, matrix->operands[0], product));
  const int side = whole_matrix(run, matrix->operands[0]) ? 0 : 1;
  if (run->block->failed)
    return product;
  const SalTerm *scaled = scale_like(run, matrix->operands[side], product);
  return sal_binary(terms_of(run), sal_expr_is(matrix, "/") ? SAL_OP_DIVIDE : SAL_OP_MULTIPLY,
                    scaled, sal_read_scalar(run, matrix->operands[1 - side]));
}

static int length_of_name(Run *run, const SalExpr *expr) {
  const Symbol *symbol = symbol_of(run, expr);
  int length = -1;
  for (int i = 0; symbol && i < symbol->rank && (length < 0 || i < expr->count); i++) {
    bool is_whole = i >= expr->count || expr->operands[i]->kind == SAL_EXPR_COLON;
    int own = is_whole ? symbol->sizes[i] : sal_length_of(run, expr->operands[i]);
    if (own >= 0 && length >= 0)
      sal_refuse(run, expr->line, "a part of the matrix \"%s\" must be one row or one column",
                 expr->name);
    length = MAX(length, own);
  }
  return length;
}

static int read_size(Run *run, const SalExpr *expr) {
  int size = sal_integer(run, expr, _("a size"));
  if (size > SAL_MAX_ELEMENTS)
    sal_refuse(run, expr->line, "this array has more elements than the limit of %d",
               SAL_MAX_ELEMENTS);
  return run->block->failed ? 0 : MAX(size, 0);
}

static int length_of_call(Run *run, const SalExpr *expr, bool *decided) {
  static const char *const makers[] = {"fill", "zeros", "ones", "linspace", NULL};
  static const char *const reductions[] = {"sum", "product", "min", "max", NULL};
  *decided = true;
  if (expr->count > 0 && g_strv_contains(makers, expr->name))
    return read_size(run, expr->operands[expr->count - 1]);
  if (sal_expr_is(expr, "interval") && expr->count > 0)
    return sal_length_of(run, expr->operands[0]);
  *decided =
      sal_expr_is(expr, "size") || (expr->count == 1 && g_strv_contains(reductions, expr->name));
  return -1;
}

int sal_length_of(Run *run, const SalExpr *expr) {
  bool decided = !sal_spend(run, 1);
  int length = expr->kind == SAL_EXPR_CALL && !decided ? length_of_call(run, expr, &decided) : -1;
  if (decided)
    return length;
  switch (expr->kind) {
  case SAL_EXPR_NAME: return length_of_name(run, expr);
  case SAL_EXPR_ARRAY: return expr->count;
  case SAL_EXPR_RANGE: return sal_read_range(run, expr).count;
  case SAL_EXPR_FOR: return sal_read_range(run, expr->operands[1]).count;
  default: break;
  }
  const Symbol *matrix = sal_expr_is(expr, "*") ? whole_matrix(run, expr->operands[0]) : NULL;
  if (matrix)
    return matrix->sizes[0];
  for (int i = 0; i < expr->count; i++) {
    int own = sal_length_of(run, expr->operands[i]);
    if (own >= 0 && length >= 0 && own != length)
      sal_refuse(run, expr->line, "arrays of %d and %d elements do not go together", length, own);
    if (own >= 0 && length >= 0 && sal_expr_is(expr, "*"))
      return -1;
    length = MAX(length, own);
  }
  return length;
}

static SalAffine range_elements(Range range, SalAffine elements) {
  return (SalAffine){range.first + elements.first * range.step, elements.stride * range.step};
}

static const SalTerm *read_linspace(Run *run, const SalExpr *expr) {
  SalTerms *terms = terms_of(run);
  const SalTerm *from = sal_read_scalar(run, expr->operands[0]);
  const SalTerm *span =
      sal_binary(terms, SAL_OP_SUBTRACT, sal_read_scalar(run, expr->operands[1]), from);
  const SalTerm *share =
      sal_binary(terms, SAL_OP_DIVIDE, sal_index(terms, run->element.first, run->element.stride),
                 sal_index(terms, MAX(sal_length_of(run, expr) - 1, 1), 0));
  return sal_binary(terms, SAL_OP_ADD, from, sal_binary(terms, SAL_OP_MULTIPLY, span, share));
}

const SalTerm *sal_read_array(Run *run, const SalExpr *expr) {
  if (!run->has_element || expr->kind == SAL_EXPR_COLON)
    return sal_refuse(run, expr->line, "this is an array, where a single value is needed");
  if (expr->kind == SAL_EXPR_ARRAY) {
    run->count = run->element.stride ? 1 : run->count;
    return run->element.first < expr->count
               ? sal_read_scalar(run, expr->operands[run->element.first])
               : sal_refuse(run, expr->line, "this array is too short");
  }
  if (expr->kind == SAL_EXPR_RANGE) {
    SalAffine values = range_elements(sal_read_range(run, expr), run->element);
    return sal_index(terms_of(run), values.first, values.stride);
  }
  if (expr->kind == SAL_EXPR_FOR) {
    SalAffine values = range_elements(sal_read_range(run, expr->operands[1]), run->element);
    if (!sal_push_iterator(run, expr->line, expr->name, values))
      return sal_number(terms_of(run), 0);
    const SalTerm *term = sal_read_scalar(run, expr->operands[0]);
    run->depth--;
    return term;
  }
  if (sal_expr_is(expr, "linspace"))
    return read_linspace(run, expr);
  return sal_expr_is(expr, "fill") ? sal_read_scalar(run, expr->operands[0])
                                   : sal_number(terms_of(run), sal_expr_is(expr, "ones"));
}

typedef struct {
  const char *operation;
  const SalExpr *array, *factor; /* with a factor, the elements are products */
  const Symbol *matrix;          /* if `array` is one, whose row `row` is meant */
  SalAffine row;
} Reduction;

static const SalTerm *read_element(Run *run, const Reduction *r) {
  const SalTerm *term;
  if (r->matrix)
    term = sal_leaf(terms_of(run),
                    (SalTerm){.op = SAL_OP_PARAMETER,
                              .object = r->matrix->param,
                              .first = r->row.first + run->element.first * r->matrix->sizes[0],
                              .stride = r->row.stride + run->element.stride * r->matrix->sizes[0],
                              .known = SAL_KNOWN_AT_START});
  else
    term = sal_read(run, r->array);
  return r->factor ? sal_product(run, term, sal_read(run, r->factor)) : term;
}

static const SalTerm *combine(Run *run, const char *operation, const SalTerm *const *terms,
                              guint count) {
  if (count == 1)
    return terms[0];
  guint left = count <= LONGEST_UNROLLED ? count - 1 : count / 2;
  const SalTerm *a = combine(run, operation, terms, left);
  const SalTerm *b = combine(run, operation, terms + left, count - left);
  if (*operation == 'm')
    return sal_extremum(run, a, b, g_str_equal(operation, "max"));
  return sal_binary(terms_of(run), *operation == 's' ? SAL_OP_ADD : SAL_OP_MULTIPLY, a, b);
}

static void unroll(Run *run, const Reduction *r, int first, int count, GPtrArray *terms) {
  for (int element = first; element < first + count && !run->block->failed; element++) {
    Run inner = *run;
    inner.has_element = true;
    inner.element = (SalAffine){element, 0};
    g_ptr_array_add(terms, (gpointer)read_element(&inner, r));
    run->count = inner.count;
  }
}

typedef struct {
  int offset, count;
  const SalTerm *term;
} Stretch;

typedef struct {
  const Reduction *reduction;
  GArray *stretches;
} Gathering;

static void gather(Run *part, int offset, const void *data) {
  const Gathering *gathering = data;
  Stretch stretch = {offset, 0, read_element(part, gathering->reduction)};
  stretch.count = part->count;
  if (part->is_trial || (sal_is_number(stretch.term, 0) && *gathering->reduction->operation == 's'))
    return;
  if (part->probe)
    part->probe->foreseen.elements += stretch.count;
  else
    g_array_append_val(gathering->stretches, stretch);
}

static SalVariable *next_level(Run *run, const char *operation, const SalVariable *lower) {
  SalSystem *system = run->block->system;
  int full = lower->count / FAN_IN, rest = lower->count % FAN_IN;
  SalVariable *level = sal_variable_new(system, run->block->block, NULL, full + (rest > 0));
  level->is_stored = true;
  for (int is_rest = 0; is_rest <= (rest > 0); is_rest++) {
    const SalTerm *leaves[FAN_IN];
    int groups = is_rest ? 1 : full, first = is_rest ? full : 0, width = is_rest ? rest : FAN_IN;
    for (int i = 0; i < width; i++)
      leaves[i] = sal_variable_leaf(system, lower,
                                    (SalAffine){first * FAN_IN + i, groups > 1 ? FAN_IN : 0});
    sal_define(level, (SalDef){lower->values ? SAL_DEF_CONSTANT : SAL_DEF_ALGEBRAIC,
                               {first, groups > 1},
                               groups,
                               {combine(run, operation, leaves, (guint)width)},
                               0});
  }
  return level;
}

static void reduce_in_tree(Run *run, const char *operation, const GArray *stretches, int total,
                           GPtrArray *terms) {
  SalSystem *system = run->block->system;
  SalVariable *level = sal_variable_new(system, run->block->block, NULL, total);
  SalKnown known = SAL_KNOWN_STRUCTURE;
  for (guint i = 0; i < stretches->len; i++)
    known = MAX(known, g_array_index(stretches, Stretch, i).term->known);
  for (guint i = 0, first = 0; i < stretches->len; i++) {
    const Stretch *stretch = &g_array_index(stretches, Stretch, i);
    sal_define(level, (SalDef){known <= SAL_KNOWN_AT_START ? SAL_DEF_CONSTANT : SAL_DEF_ALGEBRAIC,
                               {(int)first, stretch->count > 1},
                               stretch->count,
                               {stretch->term},
                               0});
    first += (guint)stretch->count;
  }
  while (level->count > FAN_IN)
    level = next_level(run, operation, level);
  for (int i = 0; i < level->count; i++)
    g_ptr_array_add(terms, (gpointer)sal_variable_leaf(system, level, (SalAffine){i, 0}));
}

/* The elements take over as the positions, so the equation around can have only one. */
static void reduce_long(Run *run, const Reduction *r, int length, GPtrArray *terms) {
  if (run->is_trial) {
    run->count = 1;
    unroll(run, r, 0, 1, terms);
    return;
  }
  Run elements = *run;
  elements.count = length;
  elements.has_element = true;
  elements.element = (SalAffine){0, 1};
  g_autoptr(GArray) stretches = g_array_new(FALSE, FALSE, sizeof(Stretch));
  sal_for_each_part(&elements, gather, &(Gathering){r, stretches});
  if (run->probe) {
    unroll(run, r, 0, 1, terms);
    run->probe->has_guessed |=
        terms->len > 0 && ((const SalTerm *)terms->pdata[0])->known <= SAL_KNOWN_AT_START;
  }
  int total = 0;
  for (guint i = 0; i < stretches->len; i++)
    total += g_array_index(stretches, Stretch, i).count;
  if (total > LONGEST_UNROLLED && !run->block->failed)
    reduce_in_tree(run, r->operation, stretches, total, terms);
  for (guint i = 0; total <= LONGEST_UNROLLED && i < stretches->len; i++)
    unroll(run, r, g_array_index(stretches, Stretch, i).offset,
           g_array_index(stretches, Stretch, i).count, terms);
}

static const SalTerm *reduce(Run *run, const Reduction *r, int length) {
  g_autoptr(GPtrArray) terms = g_ptr_array_new();
  if (length <= LONGEST_UNROLLED || run->block->lanes > 1)
    unroll(run, r, 0, length, terms);
  else
    reduce_long(run, r, length, terms);
  if (terms->len == 0 && *r->operation == 'm')
    return sal_refuse(run, r->array->line, "an empty array has no %s", r->operation);
  if (terms->len == 0)
    return sal_number(terms_of(run), *r->operation == 'p');
  return combine(run, r->operation, (const SalTerm *const *)terms->pdata, terms->len);
}

const SalTerm *sal_read_reduction(Run *run, const char *operation, const SalExpr *array) {
  int length = sal_length_of(run, array);
  if (length < 0)
    return sal_read_scalar(run, array);
  return reduce(run, &(Reduction){.operation = operation, .array = array}, length);
}

const SalTerm *sal_read_inner_product(Run *run, const SalExpr *expr) {
  Reduction r = {"sum", expr->operands[0], expr->operands[1], NULL, run->element};
  int length = sal_length_of(run, r.factor);
  r.matrix = length < 0 ? NULL : whole_matrix(run, r.array);
  if (length < 0 || (!r.matrix && sal_length_of(run, r.array) < 0))
    return NULL;
  if (r.matrix && (!r.matrix->param || !run->has_element))
    return sal_refuse(run, expr->line, "this product is an array, where a single value is needed");
  int wanted = r.matrix ? r.matrix->sizes[1] : sal_length_of(run, r.array);
  if (wanted != length)
    return sal_refuse(run, expr->line, "this product needs %d elements on its right, not %d",
                      wanted, length);
  const SalTerm *product = reduce(run, &r, length);
  return r.matrix ? scale_like(run, r.array, product) : product;
}
