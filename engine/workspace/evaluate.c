#include "workspace/evaluate.h"

#include "workspace/functions.h"
#include "workspace/limits.h"
#include "workspace/operators.h"
#include "workspace/scope.h"

#include <string.h>

static bool may_suggest(SalScope *scope) {
  uint64_t count = (uint64_t)scope->count;
  while (scope->parent)
    count += (uint64_t)(scope = scope->parent)->count;
  scope->names_searched += count;
  return scope->names_searched - count <= SAL_MAX_SUGGESTION_SEARCH;
}

static _Noreturn void fail_undefined(WsMachine *m, const char *name) {
  if (name[0] == '%')
    sal_ws_fail(m, "\"%s\" is not supported: the workspace has only real numbers", name);
  const char *closest = NULL;
  int best = 0;
  const bool searches = may_suggest(m->scope);
  for (const SalScope *scope = searches ? m->scope : NULL; scope; scope = scope->parent)
    for (int i = 0; i < sal_scope_count(scope); i++)
      if (sal_is_closer_name(name, sal_scope_name(scope, i), &best))
        closest = sal_scope_name(scope, i);
  /* Nearly any two letters are one slip away from some function. */
  const char *function = searches && strlen(name) > 2 ? sal_ws_closer_function(name, &best) : NULL;
  if (function || closest)
    sal_ws_fail(m, "\"%.80s\" is not defined; did you mean \"%s\"?", name,
                function ? function : closest);
  sal_ws_fail(m, "\"%.80s\" is not defined", name);
}

static bool names_function(WsMachine *m, const WsNode *node) {
  return node->kind == WS_NODE_NAME && !sal_scope_get(m->scope, node->text);
}

static WsCall start_call(WsMachine *m, WsNode *name) {
  sal_ws_point_at(m, name->place);
  if (!name->function)
    name->function = sal_ws_find_function(name->text);
  if (!name->function)
    fail_undefined(m, name->text);
  return (WsCall){.machine = m, .function = name->function, .name = name->text};
}

/* With `second`, asks for two results. Kept out of line so that the call's arguments do not
 * enlarge the stack frame of every level of an expression. */
__attribute__((noinline)) static SalValue call_function(WsMachine *m, WsNode *name,
                                                        WsNode *arguments, SalValue *second) {
  WsCall call = start_call(m, name);
  call.wants_second = second != NULL;
  for (WsNode *argument = arguments; argument; argument = argument->next, call.count++) {
    if (call.count >= WS_MAX_ARGUMENTS)
      continue;
    SalValue value = call.arguments[call.count] = sal_ws_evaluate(m, argument);
    /* The branch not taken may be meaningless, as in ifelse(n > 0, x(n), 0). */
    if (call.count == 0 && !second && sal_ws_is_scalar(value) && strcmp(call.name, "ifelse") == 0 &&
        argument->next && argument->next->next && !argument->next->next->next)
      return sal_ws_evaluate(m, value.numbers[0] != 0 ? argument->next : argument->next->next);
  }
  sal_ws_point_at(m, name->place);
  SalValue result = sal_ws_call(&call);
  if (second)
    *second = call.second;
  return result;
}

void sal_ws_evaluate_pair(WsMachine *m, WsNode *node, SalValue results[2]) {
  if (node->kind != WS_NODE_APPLY || !names_function(m, node->first))
    sal_ws_fail(m, "two variables need a function with two results, such as size, max or sort");
  results[0] = call_function(m, node->first, node->first->next, &results[1]);
}

WsSubscripts sal_ws_evaluate_subscripts(WsMachine *m, WsNode *apply, SalValue matrix) {
  WsSubscripts subscripts = {.count = apply->child_count - 1};
  sal_ws_point_at(m, apply->place);
  if (matrix.text)
    sal_ws_fail(m, "a text cannot be indexed");
  if (subscripts.count != 1 && subscripts.count != 2)
    sal_ws_fail(m, "a matrix takes one or two indices, not %d", subscripts.count);
  int outer = m->last_index;
  WsNode *node = apply->first->next;
  for (int i = 0; i < subscripts.count; i++, node = node->next) {
    int extent = i == 0 ? matrix.rows : matrix.columns;
    m->last_index = subscripts.count == 1 ? sal_ws_length(matrix) : extent;
    subscripts.index[i] = node->kind == WS_NODE_ALL
                              ? sal_ws_index_all(m->last_index)
                              : sal_ws_index_from(m, sal_ws_evaluate(m, node));
  }
  m->last_index = outer;
  sal_ws_point_at(m, apply->place);
  return subscripts;
}

static SalValue evaluate_apply(WsMachine *m, WsNode *node) {
  if (names_function(m, node->first))
    return call_function(m, node->first, node->first->next, NULL);
  SalValue matrix = sal_ws_evaluate(m, node->first);
  return sal_ws_select(m, matrix, sal_ws_evaluate_subscripts(m, node, matrix));
}

static SalValue evaluate_name(WsMachine *m, WsNode *node) {
  const SalValue *variable = sal_scope_get(m->scope, node->text);
  return variable ? *variable : call_function(m, node, NULL, NULL);
}

bool sal_ws_holds(WsMachine *m, WsNode *condition) {
  WsMark mark = m->top;
  SalValue value = sal_ws_numeric(m, sal_ws_evaluate(m, condition));
  sal_ws_spend(m, sal_ws_length(value));
  bool holds = sal_ws_length(value) > 0;
  for (int i = 0; holds && i < sal_ws_length(value); i++)
    holds = value.numbers[i] != 0;
  sal_ws_release(m, mark);
  return holds;
}

static SalValue evaluate_operator(WsMachine *m, WsNode *node) {
  if (node->token == WS_AND_THEN)
    return sal_ws_truth(m, sal_ws_holds(m, node->first) && sal_ws_holds(m, node->last));
  if (node->token == WS_OR_ELSE)
    return sal_ws_truth(m, sal_ws_holds(m, node->first) || sal_ws_holds(m, node->last));
  SalValue left = sal_ws_evaluate(m, node->first);
  SalValue right = node->kind == WS_NODE_BINARY ? sal_ws_evaluate(m, node->last) : left;
  sal_ws_point_at(m, node->place);
  return node->kind == WS_NODE_BINARY ? sal_ws_binary(m, node->token, left, right)
                                      : sal_ws_unary(m, node->token, left);
}

static double evaluate_bound(WsMachine *m, WsNode *node) {
  SalValue value = sal_ws_numeric(m, sal_ws_evaluate(m, node));
  if (!sal_ws_is_scalar(value))
    sal_ws_fail(m, "a range needs single numbers, not a %dx%d matrix", value.rows, value.columns);
  return value.numbers[0];
}

static SalValue evaluate_range(WsMachine *m, WsNode *node) {
  double from = evaluate_bound(m, node->first);
  double step = node->child_count == 3 ? evaluate_bound(m, node->first->next) : 1;
  double to = evaluate_bound(m, node->last);
  return sal_ws_range(m, from, step, to);
}

static SalValue evaluate_brackets(WsMachine *m, WsNode *node) {
  SalValue *parts = sal_ws_allocate(m, node->child_count, sizeof *parts), *part = parts;
  for (WsNode *child = node->first; child; child = child->next)
    *part++ = sal_ws_evaluate(m, child);
  sal_ws_point_at(m, node->place);
  return sal_ws_concatenate(m, parts, node->child_count, node->kind == WS_NODE_MATRIX);
}

SalValue sal_ws_evaluate(WsMachine *m, WsNode *node) {
  sal_ws_point_at(m, node->place);
  sal_ws_spend(m, WS_STEP_WORK);
  switch (node->kind) {
  case WS_NODE_NUMBER: return (SalValue){.rows = 1, .columns = 1, .numbers = &node->number};
  case WS_NODE_TEXT: return (SalValue){.text = node->text};
  case WS_NODE_NAME: return evaluate_name(m, node);
  case WS_NODE_UNARY:
  case WS_NODE_BINARY: return evaluate_operator(m, node);
  case WS_NODE_RANGE: return evaluate_range(m, node);
  case WS_NODE_APPLY: return evaluate_apply(m, node);
  case WS_NODE_MATRIX:
  case WS_NODE_ROW: return evaluate_brackets(m, node);
  default:
    if (node->kind != WS_NODE_LAST || m->last_index < 0)
      sal_ws_fail(m, "\"end\", \"$\" and a lone \":\" only make sense in an index");
    return sal_ws_scalar(m, m->last_index);
  }
}
