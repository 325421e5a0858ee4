/* Equations and the statements of `when`, from syntax to definitions and actions. */
#include "elaborate/context.h"

static void read_all(const Run *run, const GPtrArray *equations);

static SalPlace place_of(const Block *block, int line) {
  SalPlace place = block->block->place;
  return block->file ? (SalPlace){block->file, line, place.block} : place;
}

static void define(Run *run, SalVariable *variable, SalDef def) {
  int twice = makes_nothing(run) ? -1 : sal_define(variable, def);
  if (twice >= 0 && variable->count > run->block->lanes)
    sal_refuse(run, def.line, "%s[%d] has more than one equation", variable->name,
               twice / run->block->lanes + 1);
  else if (twice >= 0)
    sal_refuse(run, def.line, "\"%s\" has more than one equation", variable->name);
}

static void act(Run *run, int line, SalAction action) {
  if (makes_nothing(run))
    return;
  action.block = run->block->block;
  action.count = run->count;
  action.at_start = run->at_start;
  action.place = place_of(run->block, line);
  if (run->trigger && !action.condition)
    action.condition = sal_variable_leaf(run->block->system, run->trigger, run->trigger_elements);
  g_array_append_val(run->block->system->actions, action);
}

static void read_assignment(Run *run, SalTaskKind kind, const SalExpr *left, const SalExpr *right) {
  SalAction action = {.kind = kind};
  action.target = sal_read_target(run, left, &action.elements);
  action.value = sal_read(run, right);
  if (!action.target)
    return;
  if (kind == SAL_ASSIGN || kind == SAL_SEND)
    define(run, action.target,
           (SalDef){SAL_DEF_HELD, action.elements, run->count, {0}, left->line});
  action.target->is_sent |= kind == SAL_SEND;
  act(run, left->line, action);
}

static void read_implicit(Run *run, const SalExpr *call, SalDef *def) {
  def->kind = SAL_DEF_IMPLICIT;
  def->terms[0] = sal_read(run, call->operands[0]);
  for (int i = 1; i <= 2; i++) {
    const SalTerm *setting = sal_read(run, call->operands[i]);
    if (setting->known > SAL_KNOWN_AT_START)
      sal_refuse(run, call->line, "the guess and tolerance of solve must follow from parameters");
    def->terms[i] = sal_introduce(run, SAL_DEF_CONSTANT, setting, NULL, NULL);
  }
}

static void read_definition(Run *run, const SalEquation *equation) {
  bool is_state = sal_expr_is(equation->left, "der") && equation->left->count == 1;
  SalDef def = {.kind = SAL_DEF_ALGEBRAIC, .line = equation->line};
  SalVariable *target =
      sal_read_target(run, is_state ? equation->left->operands[0] : equation->left, &def.elements);
  if (!is_state && sal_expr_is(equation->right, "solve") && equation->right->count == 3)
    read_implicit(run, equation->right, &def);
  else
    def.terms[0] = sal_read(run, equation->right);
  def.count = run->count;
  if (!target)
    return;
  if (is_state) {
    SalVariable *derivative = sal_derivative_of(run->block, target);
    define(run, derivative, def);
    def.kind = SAL_DEF_STATE;
    def.terms[0] = sal_variable_leaf(run->block->system, derivative, def.elements);
  }
  define(run, target, def);
}

/* One on parameters alone is checked now, and again by a simulator that is given other values. */
static void read_assertion(Run *run, const SalExpr *call) {
  SalTerms *terms = terms_of(run);
  const SalTerm *holds = sal_read_condition(run, call->operands[0]);
  const char *message = call->operands[1]->name;
  if (run->trigger)
    holds = sal_binary(
        terms, SAL_OP_OR, holds,
        sal_unary(terms, SAL_OP_NOT,
                  sal_variable_leaf(run->block->system, run->trigger, run->trigger_elements)));
  bool is_own_text = sal_instance_is(run->block->block, SAL_ROLE_EQUATIONS);
  if (!holds->varies && !run->is_trial)
    run->count = 1;
  for (int p = 0; holds->known <= SAL_KNOWN_AT_START && !makes_nothing(run) && p < run->count; p++)
    if (sal_value_at(holds, p) == 0)
      sal_refuse(run, is_own_text ? call->line : 0, "%s", sal_translate(message));
  if (holds->known == SAL_KNOWN_STRUCTURE)
    sal_pin_term(holds);
  else
    act(run, call->line, (SalAction){.kind = SAL_ASSERT, .condition = holds, .message = message});
}

static void read_call(Run *run, const SalExpr *call) {
  bool is_reinit = sal_expr_is(call, "reinit");
  if (sal_expr_is(call, "assert")) {
    if (call->count < 2 || call->operands[1]->kind != SAL_EXPR_STRING)
      sal_refuse(run, call->line, "write assert(condition, \"why\")");
    else
      read_assertion(run, call);
  } else if (!is_reinit && !sal_expr_is(call, "send")) {
    sal_refuse(run, call->line, "\"%s\" is outside the subset of Modelica that Saltus reads",
               call->name);
  } else if (call->count != 2 || !run->trigger) {
    sal_refuse(run, call->line, "%s(variable, value) belongs inside a when", call->name);
  } else {
    read_assignment(run, is_reinit ? SAL_REINIT : SAL_SEND, call->operands[0], call->operands[1]);
  }
}

static void read_simple(Run *run, int offset, const void *data) {
  const SalEquation *equation = data;
  if (equation->kind == SAL_EQUATION_CALL)
    read_call(run, equation->right);
  else if ((run->trigger || run->is_initial) && sal_expr_is(equation->left, "der"))
    sal_refuse(run, equation->line,
               run->trigger
                   ? N_("der() cannot be set in a when; use reinit")
                   : N_("der() cannot be set in an initial equation; give the state a value"));
  else if (run->trigger || run->is_initial)
    read_assignment(run, run->trigger ? SAL_ASSIGN : SAL_START, equation->left, equation->right);
  else
    read_definition(run, equation);
}

/* Runs an equation between whole arrays element by element. */
static void for_each_element(const Run *run, int length, RunReader *read, const void *data) {
  Run elements = *run;
  elements.has_element = length >= 0;
  if (length >= 0 && run->count == 1) {
    elements.count = length;
    elements.element = (SalAffine){0, 1};
    length = 1;
  }
  for (int i = 0; i < (length < 0 ? 1 : length) && !run->block->failed;
       i++, elements.element.first++)
    sal_for_each_part(&elements, read, data);
}

static void read_arrays(Run *run, int offset, const void *data) {
  const SalEquation *equation = data;
  const SalExpr *left = equation->left, *right = equation->right;
  if (!left && right->count == 2 && !sal_expr_is(right, "assert")) {
    left = right->operands[0];
    right = right->operands[1];
  }
  int length = left ? sal_length_of(run, left) : -1, given = left ? sal_length_of(run, right) : -1;
  if (given >= 0 && given != length)
    sal_refuse(run, equation->line,
               ngettext("the left side has %d element, and the right side %d",
                        "the left side has %d elements, and the right side %d", ABS(length)),
               ABS(length), given);
  if (!run->is_trial)
    for_each_element(run, length, read_simple, equation);
}

static bool has_loop(const GPtrArray *equations) {
  for (guint i = 0; i < equations->len; i++) {
    const SalEquation *equation = equations->pdata[i];
    for (guint b = 0; equation->branches && b < equation->branches->len; b++)
      if (equation->kind == SAL_EQUATION_FOR ||
          has_loop(((const SalBranch *)equation->branches->pdata[b])->equations))
        return true;
  }
  return false;
}

typedef struct {
  const GPtrArray *body;
  int step;
} Turns;

static int read_turn(const Run *first, int turn, int end, const void *data) {
  const Turns *turns = data;
  Run run = *first;
  run.iterators[run.depth - 1].value.first += turn * turns->step;
  if (sal_spend(&run, 1))
    read_all(&run, turns->body);
  return 1;
}

/* The innermost loop stays a loop, unless the block's lanes are the positions. */
static void read_loop(Run *run, int offset, const void *data) {
  const SalEquation *loop = data;
  const GPtrArray *body = ((const SalBranch *)loop->branches->pdata[0])->equations;
  Range range = sal_read_range(run, loop->right);
  Run inner = *run;
  if (run->is_trial || range.count == 0 ||
      !sal_push_iterator(&inner, loop->line, loop->iterator, (SalAffine){range.first, 0}))
    return;
  inner.turns = run->turns * range.count;
  if (inner.turns > SAL_MAX_MODEL_ELEMENTS)
    sal_refuse(run, loop->line, "these loops together make more turns than the limit of %d",
               SAL_MAX_MODEL_ELEMENTS);
  SalAffine *value = &inner.iterators[inner.depth - 1].value;
  if (run->count == 1 && range.count > 1 && !has_loop(body)) {
    inner.count = range.count;
    value->stride = range.step;
    range.count = 1;
  }
  const Turns turns = {body, range.step};
  if (run->probe && range.count > 1) {
    sal_sample(&inner, 0, range.count, read_turn, &turns);
    return;
  }
  for (int turn = 0; turn < range.count && !run->block->failed; turn++) {
    if (turn == LONG_LOOP)
      sal_foresee_rest(&inner, turn, range.count, read_turn, &turns);
    read_turn(&inner, turn, range.count, &turns);
  }
}

static void read_triggered(const Run *run, const SalTerm *fires, const GPtrArray *equations) {
  Run inner = *run;
  const SalTerm *leaf = sal_introduce(&inner, SAL_DEF_ALGEBRAIC, fires, NULL, NULL);
  if (run->is_trial || run->block->failed)
    return;
  static const SalVariable stand_in = {0};
  if (!run->probe)
    ((SalVariable *)leaf->object)->is_trigger = true;
  inner.trigger = run->probe ? &stand_in : leaf->object;
  inner.trigger_elements = (SalAffine){leaf->first, leaf->stride};
  inner.no_events = true;
  read_all(&inner, equations);
}

static bool mentions_initial(const SalExpr *expr) {
  for (int i = 0; i < expr->count; i++)
    if (mentions_initial(expr->operands[i]))
      return true;
  return sal_expr_is(expr, "initial");
}

static const SalTerm *read_edge(Run *run, const SalExpr *condition) {
  SalTerms *terms = terms_of(run);
  if (condition->kind == SAL_EXPR_ARRAY) {
    const SalTerm *any = sal_number(terms, 0);
    for (int i = 0; i < condition->count && sal_check_chain(run, condition->line, i + 1); i++)
      any = sal_binary(terms, SAL_OP_OR, any, read_edge(run, condition->operands[i]));
    return any;
  }
  const SalTerm *term = sal_read_condition(run, condition);
  if (term->op >= SAL_OP_EDGE)
    return term;
  return sal_unary(terms, SAL_OP_EDGE, sal_introduce(run, SAL_DEF_ALGEBRAIC, term, NULL, NULL));
}

static void read_when(Run *run, int offset, const void *data) {
  const SalEquation *when = data;
  SalTerms *terms = terms_of(run);
  const SalTerm *none_before = sal_number(terms, 1);
  if (run->trigger || run->is_initial)
    sal_refuse(run, when->line,
               run->trigger ? N_("a when cannot stand in another when")
                            : N_("a when cannot stand in an initial equation"));
  for (guint i = 0; i < when->branches->len && sal_check_chain(run, when->line, i + 1); i++) {
    const SalBranch *branch = when->branches->pdata[i];
    const SalTerm *edge = read_edge(run, branch->condition);
    run->at_start = mentions_initial(branch->condition);
    read_triggered(run, sal_binary(terms, SAL_OP_AND, none_before, edge), branch->equations);
    none_before = sal_binary(terms, SAL_OP_AND, none_before, sal_unary(terms, SAL_OP_NOT, edge));
  }
}

static void read_if(Run *run, int offset, const void *data) {
  const SalEquation *choice = data;
  SalTerms *terms = terms_of(run);
  const SalTerm *open = NULL; /* inside a when: it fires, and no branch was taken so far */
  for (guint i = 0; i < choice->branches->len; i++) {
    const SalBranch *branch = choice->branches->pdata[i];
    Run quiet = *run;
    quiet.is_trial = run->is_trial || !run->trigger;
    const SalTerm *holds =
        branch->condition ? sal_read_condition(&quiet, branch->condition) : sal_number(terms, 1);
    run->count = quiet.count;
    /* A trial reads only the first element of a long sum, which leaves it one position. */
    if (branch->condition && quiet.is_trial && !run->is_trial && run->count == 1 &&
        holds->known <= SAL_KNOWN_AT_START)
      holds = sal_read_condition(run, branch->condition);
    if (holds->known <= SAL_KNOWN_AT_START && !open) {
      if (!sal_decide(run, holds))
        continue;
      if (!run->is_trial)
        read_all(run, branch->equations);
      return;
    }
    if (!run->trigger) {
      g_autoptr(SalSyntax) merged = sal_merge_branches(run, choice, i);
      if (!run->is_trial)
        read_all(run, merged->equations);
      return;
    }
    if (!sal_check_chain(run, choice->line, choice->branches->len))
      return;
    open = open ? open : sal_variable_leaf(run->block->system, run->trigger, run->trigger_elements);
    read_triggered(run, sal_binary(terms, SAL_OP_AND, open, holds), branch->equations);
    open = sal_binary(terms, SAL_OP_AND, open, sal_unary(terms, SAL_OP_NOT, holds));
  }
}

static void read_all(const Run *run, const GPtrArray *equations) {
  static RunReader *const readers[] = {[SAL_EQUATION_EQUALS] = read_arrays,
                                       [SAL_EQUATION_CALL] = read_arrays,
                                       [SAL_EQUATION_FOR] = read_loop,
                                       [SAL_EQUATION_IF] = read_if,
                                       [SAL_EQUATION_WHEN] = read_when};
  for (guint i = 0; i < equations->len; i++)
    sal_for_each_part(run, readers[((const SalEquation *)equations->pdata[i])->kind],
                      equations->pdata[i]);
}

static void read_constant_elements(Run *run, int offset, const void *data) {
  const Symbol *symbol = data;
  const SalDeclaration *d = symbol->declaration;
  const SalTerm *value = sal_read(run, d->binding ? d->binding : d->start);
  int lanes = symbol->per_lane ? run->block->lanes : 1;
  SalAffine elements = {run->element.first * lanes + run->lane.first,
                        run->element.stride * lanes + run->lane.stride};
  define(run, symbol->variable, (SalDef){SAL_DEF_CONSTANT, elements, run->count, {value}, d->line});
}

void sal_read_constant(Block *block, Symbol *symbol, int lanes) {
  const SalDeclaration *d = symbol->declaration;
  Run run = sal_block_run(block, lanes);
  run.is_constant = run.no_events = true;
  int length = d->rank ? symbol->sizes[0] : -1;
  int given = sal_length_of(&run, d->binding ? d->binding : d->start);
  if (d->rank == 2)
    sal_refuse(&run, d->line, "the matrix \"%s\" must be plain numbers, or come from the workspace",
               d->name);
  else if (given >= 0 && given != length)
    sal_refuse(&run, d->line, "\"%s\" has the size %d, but its value has %d", d->name, ABS(length),
               given);
  for_each_element(&run, length, read_constant_elements, symbol);
}

/* `Real x(start = a) = b` is the equations x = a, among the first values, and x = b. */
static void read_declaration(const Run *run, const SalDeclaration *d) {
  g_autoptr(SalSyntax) scratch = sal_syntax_new();
  SalEquation equation = {.line = d->line,
                          .left = sal_expr_new(scratch, SAL_EXPR_NAME, d->line, d->name, 0, NULL)};
  GArray *actions = run->block->system->actions;
  if (d->is_parameter || d->is_input)
    return;
  if (d->start) {
    Run initial = *run;
    guint before = actions->len;
    initial.is_initial = initial.no_events = true;
    equation.right = d->start;
    sal_for_each_part(&initial, read_arrays, &equation);
    for (guint i = before; i < actions->len; i++)
      g_array_index(actions, SalAction, i).is_guess = true;
  }
  equation.right = d->binding;
  if (d->binding)
    sal_for_each_part(run, read_arrays, &equation);
}

void sal_read_equations(Run *run) {
  const SalSyntax *syntax = run->block->syntax;
  for (guint i = 0; i < syntax->declarations->len; i++)
    read_declaration(run, syntax->declarations->pdata[i]);
  read_all(run, syntax->equations);
  run->is_initial = run->no_events = true;
  read_all(run, syntax->initial_equations);
}
