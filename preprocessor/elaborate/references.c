/* Names with their subscripts: which elements of what they mean. */
#include "elaborate/context.h"

#include <float.h>

static const struct {
  const char *name;
  double value;
} constants[] = {{"pi", G_PI},
                 {"%pi", G_PI},
                 {"Modelica.Constants.pi", G_PI},
                 {"%e", G_E},
                 {"Modelica.Constants.e", G_E},
                 {"inf", INFINITY},
                 {"%inf", INFINITY},
                 {"Modelica.Constants.inf", INFINITY},
                 {"%eps", DBL_EPSILON},
                 {"Modelica.Constants.eps", DBL_EPSILON},
                 {"Modelica.Constants.g_n", 9.80665}};

static SalAffine scaled_sum(SalAffine a, int factor, SalAffine b) {
  return (SalAffine){a.first * factor + b.first, a.stride * factor + b.stride};
}

/* From 1 to from 0. Positions that leave the array are left to a later run, which reports them. */
static SalAffine within(Run *run, const SalExpr *expr, SalAffine index, int size) {
  if (index.first < 1 || index.first > size) {
    sal_refuse(run, expr->line, "%s[%d] does not exist: the size is %d", expr->name, index.first,
               size);
    return (SalAffine){0, 0};
  }
  if (index.stride != 0)
    run->count =
        MIN(run->count,
            (index.stride > 0 ? size - index.first : index.first - 1) / ABS(index.stride) + 1);
  return (SalAffine){index.first - 1, index.stride};
}

/* A whole dimension or a slice stands for the element that the equation has come to. */
static const SalTerm *read_subscript(Run *run, const SalExpr *expr, int dimension) {
  const SalExpr *subscript = dimension < expr->count ? expr->operands[dimension] : NULL;
  if (subscript && subscript->kind != SAL_EXPR_COLON)
    return sal_read(run, subscript);
  if (!run->has_element)
    return sal_refuse(run, expr->line, "\"%s\" is an array, and needs a subscript here",
                      expr->name);
  return sal_index(terms_of(run), run->element.first + 1, run->element.stride);
}

static SalAffine read_index(Run *run, const SalExpr *expr, const Symbol *symbol) {
  if (symbol->rank == 0)
    return (SalAffine){0, 0};
  SalAffine index = sal_integers(run, read_subscript(run, expr, 0), expr->line, _("a subscript"));
  return within(run, expr, index, symbol->sizes[0]);
}

static const SalTerm *table_leaf(Run *run, const Symbol *symbol, SalAffine elements) {
  SalTerm leaf = {.op = symbol->param ? SAL_OP_PARAMETER : SAL_OP_VARIABLE,
                  .object = symbol->param ? (const void *)symbol->param : symbol->variable,
                  .detail = symbol->type,
                  .first = elements.first,
                  .stride = elements.stride,
                  .known = symbol->type == SAL_REAL ? SAL_KNOWN_AT_START : SAL_KNOWN_STRUCTURE};
  return sal_leaf(terms_of(run), leaf);
}

/* (index - 1) * step, with the index kept within the array whatever it is. */
static const SalTerm *clamped_offset(SalTerms *terms, const SalTerm *index, int size, int step) {
  const SalTerm *one = sal_number(terms, 1), *last = sal_index(terms, size, 0);
  index = sal_choice(terms, sal_binary(terms, SAL_OP_LESS, one, index), index, one);
  index = sal_choice(terms, sal_binary(terms, SAL_OP_LESS, index, last), index, last);
  index = sal_unary(terms, SAL_OP_FLOOR, sal_binary(terms, SAL_OP_SUBTRACT, index, one));
  return sal_binary(terms, SAL_OP_MULTIPLY, index, step == 1 ? one : sal_index(terms, step, 0));
}

static const SalTerm *read_parameter(Run *run, const SalExpr *expr, const Symbol *symbol) {
  SalTerms *terms = terms_of(run);
  SalAffine elements = symbol->per_lane ? run->lane : (SalAffine){0, 0};
  const SalTerm *offset = sal_number(terms, 0);
  int step = symbol->per_lane ? run->block->lanes : 1;
  if (symbol->rank == 2 && expr->count < 2)
    return sal_refuse(run, expr->line, "\"%s\" is a matrix, and needs two subscripts", expr->name);
  for (int i = 0; i < symbol->rank; step *= symbol->sizes[i++]) {
    const SalTerm *index = read_subscript(run, expr, i);
    if (index->known > SAL_KNOWN_AT_START && symbol->sizes[i] > 0)
      offset = sal_binary(terms, SAL_OP_ADD, offset,
                          clamped_offset(terms, index, symbol->sizes[i], step));
    else if (symbol->sizes[i] == 0)
      sal_refuse(run, expr->line, "\"%s\" is empty", expr->name);
    else
      elements =
          scaled_sum(within(run, expr, sal_integers(run, index, expr->line, _("a subscript")),
                            symbol->sizes[i]),
                     step, elements);
  }
  if (run->block->failed)
    return offset;
  const SalTerm *leaf = table_leaf(run, symbol, elements);
  return sal_is_number(offset, 0) ? leaf : sal_binary(terms, SAL_OP_LOOKUP, leaf, offset);
}

/* What has one element is shared by all. */
static SalVariable *port_elements(Run *run, const SalFlatPort *port, SalAffine index,
                                  SalAffine *elements) {
  SalVariable *variable = port->variable;
  *elements = !variable || variable->count == 1 ? (SalAffine){0, 0}
              : run->block->is_element_wise     ? run->lane
                                                : index;
  return variable;
}

static SalVariable *variable_elements(Run *run, const SalExpr *expr, const Symbol *symbol,
                                      SalAffine *elements) {
  SalAffine index = read_index(run, expr, symbol);
  if (run->block->failed)
    return NULL;
  if (symbol->is_group && index.stride != 0)
    run->count = 1;
  if (symbol->ports)
    return symbol->is_group
               ? port_elements(run, symbol->ports[index.first], (SalAffine){0, 0}, elements)
               : port_elements(run, symbol->ports[0], index, elements);
  *elements = scaled_sum(index, run->block->lanes, run->lane);
  return symbol->variable;
}

static const SalTerm *read_formula(Run *run, const Symbol *symbol) {
  Run inside = *run;
  inside.in_formula = true;
  inside.depth = 0;
  inside.line = MAX(symbol->formula->formula->line, run->block->block->place.line);
  const SalTerm *term = sal_read_scalar(&inside, symbol->formula->formula);
  run->count = inside.count;
  return term;
}

static const SalTerm *read_symbol(Run *run, const SalExpr *expr, const Symbol *symbol) {
  if (expr->count > symbol->rank)
    return sal_refuse(run, expr->line, "\"%s\" has too many subscripts", expr->name);
  if (symbol->kind == SYMBOL_FORMULA)
    return read_formula(run, symbol);
  if (symbol->kind <= SYMBOL_CONSTANT)
    return read_parameter(run, expr, symbol);
  if (run->is_constant)
    return sal_refuse(run, expr->line, "a parameter cannot depend on the variable \"%s\"",
                      expr->name);
  SalAffine elements = {0, 0};
  const SalVariable *variable = symbol->kind == SYMBOL_INPUT && !symbol->ports && !symbol->is_group
                                    ? NULL
                                    : variable_elements(run, expr, symbol, &elements);
  if (!variable)
    return sal_number(terms_of(run), 0);
  const SalTerm *leaf = sal_variable_leaf(run->block->system, variable, elements);
  if (symbol->kind == SYMBOL_INPUT && symbol->type == SAL_BOOLEAN)
    return sal_less(run, sal_number(terms_of(run), 0), leaf, false);
  return leaf;
}

/* A formula names the members of a group as the diagram does: u1, u2. */
static const SalTerm *read_member(Run *run, const char *name) {
  const GPtrArray *inputs = run->block->block->inputs;
  for (guint i = 0; run->in_formula && i < inputs->len; i++) {
    const SalFlatPort *port = inputs->pdata[i];
    SalAffine elements;
    if (!port->spec->count || !g_str_equal(port->name, name))
      continue;
    const SalVariable *variable = port_elements(run, port, (SalAffine){0, 0}, &elements);
    return variable ? sal_variable_leaf(run->block->system, variable, elements)
                    : sal_number(terms_of(run), 0);
  }
  return NULL;
}

static const SalTerm *read_builtin(Run *run, const SalExpr *expr) {
  bool is_time = g_str_equal(expr->name, "time");
  if (is_time || g_str_equal(expr->name, "startTime")) {
    if (run->is_constant)
      return sal_refuse(run, expr->line, "a parameter cannot depend on %s", expr->name);
    return sal_leaf(terms_of(run),
                    (SalTerm){.op = is_time ? SAL_OP_TIME : SAL_OP_START_TIME,
                              .known = is_time ? SAL_KNOWN_CONTINUOUS : SAL_KNOWN_DISCRETE});
  }
  for (size_t i = 0; i < G_N_ELEMENTS(constants); i++)
    if (g_str_equal(constants[i].name, expr->name))
      return sal_number(terms_of(run), constants[i].value);
  sal_find_symbol(run, expr->name, expr->line);
  return sal_number(terms_of(run), 1);
}

const SalTerm *sal_read_reference(Run *run, const SalExpr *expr) {
  for (int i = run->depth - 1; i >= 0 && expr->count == 0; i--)
    if (run->iterators[i].name == expr->name)
      return sal_index(terms_of(run), run->iterators[i].value.first,
                       run->iterators[i].value.stride);
  const SalTerm *member = expr->count == 0 ? read_member(run, expr->name) : NULL;
  if (member)
    return member;
  const Symbol *symbol =
      g_str_equal(expr->name, "time") ? NULL : sal_find_symbol(run, expr->name, -1);
  return symbol ? read_symbol(run, expr, symbol) : read_builtin(run, expr);
}

SalVariable *sal_read_target(Run *run, const SalExpr *expr, SalAffine *elements) {
  if (expr->kind != SAL_EXPR_NAME) {
    sal_refuse(run, expr->line,
               "the left side must be a variable or der() of one: Saltus reads causal equations "
               "only, so solve this for the variable that it defines");
    return NULL;
  }
  const Symbol *symbol = sal_find_symbol(run, expr->name, expr->line);
  if (symbol && symbol->kind != SYMBOL_VARIABLE && symbol->kind != SYMBOL_OUTPUT)
    sal_refuse(run, expr->line,
               symbol->kind == SYMBOL_INPUT ? N_("\"%s\" is an input, and cannot be set")
                                            : N_("\"%s\" is a parameter, and cannot be set"),
               expr->name);
  else if (symbol && expr->count > symbol->rank)
    sal_refuse(run, expr->line, "\"%s\" has too many subscripts", expr->name);
  return symbol && !run->block->failed ? variable_elements(run, expr, symbol, elements) : NULL;
}

SalVariable *sal_derivative_of(Block *block, const SalVariable *variable) {
  SalVariable *derivative = g_hash_table_lookup(block->derivatives, variable);
  if (!derivative) {
    g_autofree char *name = g_strdup_printf("der(%s)", variable->name);
    derivative = sal_variable_new(block->system, block->block, name, variable->count);
    g_hash_table_insert(block->derivatives, (gpointer)variable, derivative);
  }
  return derivative;
}
