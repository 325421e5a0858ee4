/* The built-in functions, from syntax to terms. */
#include "elaborate/context.h"

typedef const SalTerm *Reader(Run *run, const SalExpr *call);

static const SalTerm *argument(Run *run, const SalExpr *call, int index) {
  return sal_read(run, call->operands[index]);
}

static const SalTerm *negated(Run *run, const SalTerm *a) {
  return sal_unary(terms_of(run), SAL_OP_NEGATE, a);
}

static const SalTerm *floor_of(Run *run, const SalTerm *a) {
  const SalTerm *plain = sal_unary(terms_of(run), SAL_OP_FLOOR, a);
  if (run->no_events || a->known < SAL_KNOWN_CONTINUOUS)
    return plain;
  return sal_introduce(run, SAL_DEF_FLOOR, a, plain, NULL);
}

static const SalTerm *read_rounding(Run *run, const SalExpr *call) {
  const SalTerm *a = argument(run, call, 0);
  return sal_expr_is(call, "ceil") ? negated(run, floor_of(run, negated(run, a)))
                                   : floor_of(run, a);
}

static const SalTerm *read_round(Run *run, const SalExpr *call) {
  SalTerms *terms = terms_of(run);
  const SalTerm *a = argument(run, call, 0), *half = sal_number(terms, 0.5);
  const SalTerm *up = floor_of(run, sal_binary(terms, SAL_OP_ADD, a, half));
  const SalTerm *down = negated(run, floor_of(run, sal_binary(terms, SAL_OP_SUBTRACT, half, a)));
  return sal_choice(terms, sal_less(run, a, sal_number(terms, 0), false), down, up);
}

static const SalTerm *read_division(Run *run, const SalExpr *call) {
  SalTerms *terms = terms_of(run);
  const SalTerm *a = argument(run, call, 0), *b = argument(run, call, 1);
  const SalTerm *ratio = sal_binary(terms, SAL_OP_DIVIDE, a, b), *whole = floor_of(run, ratio);
  if (!sal_expr_is(call, "mod")) {
    const SalTerm *negative = sal_less(run, ratio, sal_number(terms, 0), false);
    whole = sal_choice(terms, negative, negated(run, floor_of(run, negated(run, ratio))), whole);
  }
  if (sal_expr_is(call, "div"))
    return whole;
  return sal_binary(terms, SAL_OP_SUBTRACT, a, sal_binary(terms, SAL_OP_MULTIPLY, whole, b));
}

static const SalTerm *read_abs(Run *run, const SalExpr *call) {
  const SalTerm *a = argument(run, call, 0);
  return sal_choice(terms_of(run), sal_unary(terms_of(run), SAL_OP_KINK, a), a, negated(run, a));
}

static const SalTerm *read_sign(Run *run, const SalExpr *call) {
  const SalTerm *a = argument(run, call, 0), *zero = sal_number(terms_of(run), 0);
  const SalTerm *positive = sal_less(run, zero, a, false);
  return sal_binary(terms_of(run), SAL_OP_SUBTRACT, positive, sal_less(run, a, zero, false));
}

static const SalTerm *read_reduction(Run *run, const SalExpr *call) {
  if (call->count == 1)
    return sal_read_reduction(run, call->name, call->operands[0]);
  const SalTerm *a = argument(run, call, 0);
  return sal_extremum(run, a, argument(run, call, 1), sal_expr_is(call, "max"));
}

static const SalTerm *read_atan2(Run *run, const SalExpr *call) {
  const SalTerm *a = argument(run, call, 0);
  return sal_binary(terms_of(run), SAL_OP_ATAN2, a, argument(run, call, 1));
}

static const SalTerm *read_size(Run *run, const SalExpr *call) {
  const SalExpr *array = call->operands[0];
  int dimension = sal_integer(run, call->operands[1], _("a dimension"));
  const Symbol *symbol = array->kind == SAL_EXPR_NAME && array->count == 0
                             ? sal_find_symbol(run, array->name, array->line)
                             : NULL;
  int size = symbol && dimension >= 1 && dimension <= symbol->rank ? symbol->sizes[dimension - 1]
             : dimension == 1                                      ? sal_length_of(run, array)
                                                                   : -1;
  if (size < 0)
    return sal_refuse(run, call->line, "this has no dimension %d to take the size of", dimension);
  return sal_index(terms_of(run), size, 0);
}

static const SalTerm *read_no_event(Run *run, const SalExpr *call) {
  bool before = run->no_events;
  run->no_events = true;
  const SalTerm *term = argument(run, call, 0);
  run->no_events = before;
  return term;
}

static const SalTerm *read_smooth(Run *run, const SalExpr *call) { return argument(run, call, 1); }

static const SalTerm *read_der(Run *run, const SalExpr *call) {
  SalAffine elements;
  const SalVariable *state = sal_read_target(run, call->operands[0], &elements);
  if (!state)
    return sal_number(terms_of(run), 0);
  return sal_variable_leaf(run->block->system, sal_derivative_of(run->block, state), elements);
}

static const SalTerm *read_pre(Run *run, const SalExpr *call) {
  const SalTerm *a = argument(run, call, 0);
  SalVariable *variable = a->op == SAL_OP_VARIABLE ? (SalVariable *)a->object : NULL;
  if (variable && !run->trigger && variable->block == run->block->block)
    variable->remembers = true;
  SalOp op = sal_expr_is(call, "pre")    ? SAL_OP_PRE
             : sal_expr_is(call, "edge") ? SAL_OP_EDGE
                                         : SAL_OP_CHANGE;
  return sal_unary(terms_of(run), op, a);
}

static const SalTerm *read_event(Run *run, const SalExpr *call) {
  return sal_unary(terms_of(run), SAL_OP_EVENT, argument(run, call, 0));
}

static const SalTerm *read_initial(Run *run, const SalExpr *call) {
  return sal_leaf(terms_of(run), (SalTerm){.op = SAL_OP_INITIAL, .known = SAL_KNOWN_DISCRETE});
}

static const SalTerm *read_sample(Run *run, const SalExpr *call) {
  const SalTerm *start = argument(run, call, 0), *period = argument(run, call, 1);
  if (MAX(start->known, period->known) == SAL_KNOWN_CONTINUOUS)
    return sal_refuse(run, call->line, "the arguments of sample must follow from parameters alone");
  if (period->known <= SAL_KNOWN_AT_START && !(sal_value_at(period, 0) > 0))
    return sal_refuse(run, call->line, "the period of sample must be above 0");
  return sal_introduce(run, SAL_DEF_CLOCK, start, period, NULL);
}

static const SalTerm *read_delay(Run *run, const SalExpr *call) {
  const SalTerm *u = argument(run, call, 0), *tau = argument(run, call, 1);
  const SalTerm *longest = call->count == 3                   ? argument(run, call, 2)
                           : tau->known <= SAL_KNOWN_AT_START ? tau
                                                              : sal_number(terms_of(run), NAN);
  if (longest->known > SAL_KNOWN_AT_START)
    return sal_refuse(run, call->line, "the longest delay must follow from parameters alone");
  if (tau->known <= SAL_KNOWN_AT_START && sal_value_at(tau, 0) < 0)
    return sal_refuse(run, call->line, "the delay is %g: it may not be negative",
                      sal_value_at(tau, 0));
  const SalTerm *history = sal_introduce(run, SAL_DEF_HISTORY, u, NULL, NULL);
  return sal_introduce(run, SAL_DEF_DELAY, tau, history,
                       sal_introduce(run, SAL_DEF_CONSTANT, longest, NULL, NULL));
}

static const SalTerm *read_interval(Run *run, const SalExpr *call) {
  const SalTerm *u = argument(run, call, 0);
  const SalExpr *name = call->operands[1];
  const Symbol *points = name->kind == SAL_EXPR_NAME && !name->count
                             ? sal_find_symbol(run, name->name, name->line)
                             : NULL;
  if (!points || points->kind > SYMBOL_CONSTANT || points->rank != 1 ||
      (points->per_lane && run->block->lanes > 1))
    return sal_refuse(
        run, call->line,
        "the points of interval must be a vector parameter, the same for each element");
  if (points->sizes[0] == 0)
    return sal_number(terms_of(run), 0);
  Run first = *run;
  first.has_element = true;
  first.element = (SalAffine){0, 0};
  return sal_introduce(run, SAL_DEF_INTERVAL, u, sal_read(&first, name),
                       sal_index(terms_of(run), points->sizes[0], 0));
}

static const struct {
  const char *name;
  int fewest, most;
  Reader *read;
  bool needs_time; /* so it has no place in a parameter */
} builtins[] = {{"abs", 1, 1, read_abs, false},          {"sign", 1, 1, read_sign, false},
                {"floor", 1, 1, read_rounding, false},   {"integer", 1, 1, read_rounding, false},
                {"ceil", 1, 1, read_rounding, false},    {"round", 1, 1, read_round, false},
                {"mod", 2, 2, read_division, false},     {"rem", 2, 2, read_division, false},
                {"modulo", 2, 2, read_division, false},  {"div", 2, 2, read_division, false},
                {"min", 1, 2, read_reduction, false},    {"max", 1, 2, read_reduction, false},
                {"sum", 1, 1, read_reduction, false},    {"product", 1, 1, read_reduction, false},
                {"atan2", 2, 2, read_atan2, false},      {"size", 2, 2, read_size, false},
                {"fill", 2, 2, sal_read_array, false},   {"zeros", 1, 1, sal_read_array, false},
                {"ones", 1, 1, sal_read_array, false},   {"linspace", 3, 3, sal_read_array, false},
                {"noEvent", 1, 1, read_no_event, false}, {"smooth", 2, 2, read_smooth, false},
                {"der", 1, 1, read_der, true},           {"pre", 1, 1, read_pre, true},
                {"edge", 1, 1, read_pre, true},          {"change", 1, 1, read_pre, true},
                {"event", 1, 1, read_event, true},       {"initial", 0, 0, read_initial, true},
                {"sample", 2, 2, read_sample, true},     {"delay", 2, 3, read_delay, true},
                {"interval", 2, 2, read_interval, true}};

const SalTerm *sal_read_call(Run *run, const SalExpr *expr) {
  if (sal_function_find(expr->name))
    return expr->count == 1 ? sal_apply(terms_of(run), expr->name, argument(run, expr, 0))
                            : sal_refuse(run, expr->line, "%s takes 1 argument", expr->name);
  const char *names[G_N_ELEMENTS(builtins) + 7] = {"sin", "cos",   "tan", "exp",
                                                   "log", "log10", "sqrt"};
  for (size_t i = 0; i < G_N_ELEMENTS(builtins); i++) {
    names[7 + i] = builtins[i].name;
    if (!g_str_equal(builtins[i].name, expr->name))
      continue;
    if (expr->count < builtins[i].fewest || expr->count > builtins[i].most)
      return sal_refuse(
          run, expr->line,
          ngettext("%s cannot take %d argument", "%s cannot take %d arguments", expr->count),
          expr->name, expr->count);
    if (builtins[i].needs_time && run->is_constant)
      return sal_refuse(run, expr->line, "a parameter cannot use %s", expr->name);
    return builtins[i].read(run, expr);
  }
  if (sal_expr_is(expr, "solve"))
    return sal_refuse(run, expr->line,
                      "solve must be the whole right side: y = solve(g, guess, tolerance)");
  g_autofree char *hint = sal_suggestion(expr->name, names, G_N_ELEMENTS(names));
  return sal_refuse(run, expr->line, "the function \"%s\" is not one that Saltus has%s", expr->name,
                    hint);
}
