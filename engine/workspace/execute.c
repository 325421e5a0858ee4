/* Statements, and the two ways into the interpreter. */
#include "workspace/evaluate.h"
#include "workspace/scope.h"

#include <stdlib.h>
#include <string.h>

typedef enum { GO_ON, LEAVE_LOOP, NEXT_TURN } Flow;

static Flow execute(WsMachine *m, WsNode *statement);

static size_t bytes_of(SalValue value) {
  return value.text ? strlen(value.text) + 1 : (size_t)sal_ws_length(value) * sizeof(double);
}

/* A copy that outlives the machine. */
static SalValue keep(WsMachine *m, SalValue value) {
  size_t bytes = bytes_of(value);
  sal_ws_spend(m, WS_STEP_WORK + (double)bytes / sizeof(double));
  sal_ws_hold(m, (double)bytes);
  void *memory = malloc(bytes ? bytes : 1);
  if (!memory)
    sal_ws_fail(m, "out of memory");
  if (bytes)
    memcpy(memory, value.text ? (void *)value.text : value.numbers, bytes);
  if (value.text)
    return (SalValue){.text = memory};
  value.numbers = memory;
  return value;
}

static WsVariable *set_variable(WsMachine *m, const char *name, SalValue value) {
  const WsVariable *old = sal_ws_find_variable(m->scope, name);
  if (old)
    sal_ws_hold(m, -(double)bytes_of(old->value));
  SalValue kept = keep(m, value);
  if (!sal_scope_set(m->scope, name, &kept))
    sal_ws_fail(m, "out of memory");
  return sal_ws_find_variable(m->scope, name);
}

static WsStream stream_named(const WsMachine *m, const char *name, uint64_t draws) {
  return (WsStream){.key = sal_ws_hash(name) + m->scope->seed * 0xd1342543de82ef95U,
                    .draws = draws};
}

static const SalOverride *find_override(WsMachine *m, const char *name) {
  sal_ws_spend(m, m->override_count);
  for (int i = m->override_count - 1; i >= 0; i--)
    if (strcmp(m->overrides[i].name, name) == 0)
      return &m->overrides[i];
  return NULL;
}

static SalValue evaluate_override(WsMachine *m, const SalOverride *override) {
  m->active_override = override;
  sal_ws_spend(m, (double)WS_STEP_WORK * (double)strlen(override->expression));
  SalValue value = sal_ws_evaluate(m, sal_ws_parse_expression(m, override->expression));
  m->active_override = NULL;
  return value;
}

static void assign_whole(WsMachine *m, const char *name, WsNode *source) {
  const SalOverride *override = find_override(m, name);
  set_variable(m, name, override ? evaluate_override(m, override) : sal_ws_evaluate(m, source));
}

static void assign_pair(WsMachine *m, const WsNode *names, WsNode *source) {
  SalValue results[2];
  sal_ws_evaluate_pair(m, source, results);
  for (int i = 0; i < 2; i++, names = names->next) {
    const SalOverride *override = find_override(m, names->text);
    set_variable(m, names->text, override ? evaluate_override(m, override) : results[i]);
  }
}

static void assign_part(WsMachine *m, WsNode *target, WsNode *source) {
  const char *name = target->first->text;
  const SalValue *visible = sal_scope_get(m->scope, name);
  SalValue old = visible ? *visible : (SalValue){0};
  SalValue value = sal_ws_evaluate(m, source);
  WsSubscripts subscripts = sal_ws_evaluate_subscripts(m, target, old);
  if (source->kind == WS_NODE_MATRIX && source->child_count == 0) {
    set_variable(m, name, sal_ws_delete(m, old, subscripts));
    return;
  }
  WsVariable *own = sal_ws_find_variable(m->scope, name);
  sal_ws_store(m, own ? own : set_variable(m, name, old), subscripts, value);
}

static void assign(WsMachine *m, WsNode *target, WsNode *source) {
  const WsNode *named = target;
  while (named->kind != WS_NODE_NAME)
    named = named->first;
  const WsVariable *old = sal_ws_find_variable(m->scope, named->text);
  WsStream outer = m->stream;
  m->stream = stream_named(m, named->text, old ? old->draws : 0);
  if (target->kind == WS_NODE_NAME)
    assign_whole(m, named->text, source);
  else if (target->kind == WS_NODE_APPLY)
    assign_part(m, target, source);
  else
    assign_pair(m, named, source);
  sal_ws_find_variable(m->scope, named->text)->draws = m->stream.draws;
  m->stream = outer;
}

static Flow execute_block(WsMachine *m, WsNode *block) {
  Flow flow = GO_ON;
  for (WsNode *statement = block->first; statement && flow == GO_ON; statement = statement->next)
    flow = execute(m, statement);
  return flow;
}

static Flow execute_if(WsMachine *m, WsNode *node) {
  WsNode *branch = node->first;
  for (; branch && branch->next; branch = branch->next->next)
    if (sal_ws_holds(m, branch))
      return execute_block(m, branch->next);
  return branch ? execute_block(m, branch) : GO_ON;
}

static void execute_for(WsMachine *m, WsNode *node) {
  /* A copy, because the body may assign to what it loops over. */
  SalValue values = sal_ws_copy(m, sal_ws_numeric(m, sal_ws_evaluate(m, node->first->next)));
  SalValue column = values;
  column.columns = 1;
  for (int j = 0; j < values.columns && values.rows > 0; j++) {
    column.numbers = sal_ws_at(values, 0, j);
    set_variable(m, node->first->text, column);
    if (execute_block(m, node->last) == LEAVE_LOOP)
      break;
  }
}

static void execute_while(WsMachine *m, WsNode *node) {
  while (sal_ws_holds(m, node->first))
    if (execute_block(m, node->last) == LEAVE_LOOP)
      break;
}

static void keep_answer(WsMachine *m, WsNode *expression) {
  SalValue value = sal_ws_evaluate(m, expression);
  if (expression->kind != WS_NODE_NAME)
    set_variable(m, "ans", value);
}

static Flow execute(WsMachine *m, WsNode *statement) {
  WsMark mark = m->top;
  sal_ws_point_at(m, statement->place);
  Flow flow = GO_ON;
  switch (statement->kind) {
  case WS_NODE_ASSIGN: assign(m, statement->first, statement->last); break;
  case WS_NODE_IF: flow = execute_if(m, statement); break;
  case WS_NODE_FOR: execute_for(m, statement); break;
  case WS_NODE_WHILE: execute_while(m, statement); break;
  case WS_NODE_JUMP: flow = statement->token == WS_BREAK ? LEAVE_LOOP : NEXT_TURN; break;
  default: keep_answer(m, statement);
  }
  sal_ws_release(m, mark);
  return flow;
}

/* Evaluates an expression into *result or, with no result, runs statements. */
static bool interpret(WsMachine *m, const char *source, SalValue *result) {
  m->last_index = -1;
  if (setjmp(m->on_error) != 0) {
    sal_ws_release(m, (WsMark){0});
    return false;
  }
  if (result)
    *result = keep(m, sal_ws_evaluate(m, sal_ws_parse_expression(m, source)));
  else
    execute_block(m, sal_ws_parse_statements(m, source));
  sal_ws_release(m, (WsMark){0});
  return true;
}

bool sal_scope_run(SalScope *scope, const char *statements, const SalOverride *overrides,
                   int override_count, SalWorkspaceError *error) {
  SalWorkspaceError ignored;
  WsMachine m = {.scope = scope,
                 .overrides = overrides,
                 .override_count = override_count,
                 .error = error ? error : &ignored};
  m.stream = stream_named(&m, "", scope->draws);
  bool done = interpret(&m, statements ? statements : "", NULL);
  if (done)
    scope->draws = m.stream.draws;
  return done;
}

bool sal_ws_evaluate_text(SalScope *scope, const char *expression, const char *stream,
                          SalValue *result, SalWorkspaceError *error) {
  SalWorkspaceError ignored;
  WsMachine m = {.scope = scope, .error = error ? error : &ignored};
  m.stream = stream_named(&m, stream ? stream : "", 0);
  /* A parameter may share its path with a variable's name, but not its numbers. */
  m.stream.key = ~m.stream.key;
  *result = (SalValue){0};
  return interpret(&m, expression ? expression : "", result);
}
