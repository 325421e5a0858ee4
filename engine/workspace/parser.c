#include "workspace/parser.h"

#include "devs/translate.h"
#include "workspace/limits.h"

#include <string.h>

typedef enum {
  NO_OPERATOR,
  OR_ELSE_LEVEL,
  AND_THEN_LEVEL,
  OR_LEVEL,
  AND_LEVEL,
  COMPARISON_LEVEL,
  RANGE_LEVEL,
  SUM_LEVEL,
  PRODUCT_LEVEL,
  POWER_LEVEL,
} Level;

typedef struct {
  WsLexer lexer;
  int nesting, open_loops, open_indices;
} Parser;

static WsNode *parse_from_level(Parser *p, int lowest);
static WsNode *parse_block(Parser *p);

static int peek(const Parser *p) { return p->lexer.token.kind; }

static bool accept(Parser *p, int kind) {
  if (peek(p) != kind)
    return false;
  sal_ws_next_token(&p->lexer);
  return true;
}

static _Noreturn void fail_expecting(Parser *p, const char *what) {
  const WsToken *token = &p->lexer.token;
  WsMachine *m = p->lexer.machine;
  if (token->kind == WS_NO_MORE || token->kind == '\n')
    sal_ws_fail(m,
                token->kind ? SAL_TEXT("expected %s before the end of the line")
                            : SAL_TEXT("expected %s before the end of the text"),
                what);
  sal_ws_fail(m, "expected %s, not \"%.*s\"", what,
              (int)fmin(40, (double)(token->end - token->start)), token->start);
}

static _Noreturn void fail_at(Parser *p, const WsNode *node, const char *message) {
  sal_ws_point_at(p->lexer.machine, node->place);
  sal_ws_fail(p->lexer.machine, "%s", sal_translate(message));
}

static void nest(Parser *p) {
  if (++p->nesting > SAL_MAX_WORKSPACE_NESTING)
    sal_ws_fail(p->lexer.machine, "this is nested too deeply: the limit is %d levels",
                SAL_MAX_WORKSPACE_NESTING);
}

/* A node that starts at the current token. */
static WsNode *new_node(Parser *p, WsNodeKind kind) {
  const WsToken *token = &p->lexer.token;
  WsNode *node = sal_ws_allocate(p->lexer.machine, 1, sizeof *node);
  *node = (WsNode){.kind = kind,
                   .token = token->kind,
                   .place = token->place,
                   .number = token->number,
                   .text = token->text};
  return node;
}

/* A node for the current token, which it consumes. */
static WsNode *take(Parser *p, WsNodeKind kind) {
  WsNode *node = new_node(p, kind);
  sal_ws_next_token(&p->lexer);
  return node;
}

static WsNode *add(Parser *p, WsNode *parent, WsNode *child) {
  *(parent->last ? &parent->last->next : &parent->first) = child;
  parent->last = child;
  parent->child_count++;
  if (child->height >= parent->height)
    parent->height = child->height + 1;
  if (parent->height > SAL_MAX_WORKSPACE_CHAIN) {
    sal_ws_point_at(p->lexer.machine, parent->place);
    sal_ws_fail(
        p->lexer.machine,
        SAL_TEXT("this expression has too many operators: the limit is %d in a chain; split it up"),
        SAL_MAX_WORKSPACE_CHAIN);
  }
  return parent;
}

/* Returns the bracket around it, for close_bracket. */
static int open_bracket(Parser *p) {
  int outer = p->lexer.bracket;
  p->lexer.bracket = peek(p);
  sal_ws_next_token(&p->lexer);
  return outer;
}

static void close_bracket(Parser *p, int outer) {
  bool is_round = p->lexer.bracket == '(';
  p->lexer.bracket = outer;
  if (!accept(p, is_round ? ')' : ']'))
    fail_expecting(p, is_round ? "\")\"" : "\"]\"");
}

static WsNode *parse_expression(Parser *p) { return parse_from_level(p, OR_ELSE_LEVEL); }

static bool ends_row(int kind) {
  return kind == ';' || kind == '\n' || kind == ']' || kind == WS_NO_MORE;
}

static WsNode *parse_row(Parser *p) {
  WsNode *row = new_node(p, WS_NODE_ROW);
  while (!ends_row(peek(p))) {
    add(p, row, parse_expression(p));
    if (!accept(p, ',') && !ends_row(peek(p)) && !p->lexer.token.after_space)
      fail_expecting(p, sal_translate("\",\", \";\" or \"]\""));
  }
  return row;
}

static WsNode *parse_matrix(Parser *p) {
  WsNode *matrix = new_node(p, WS_NODE_MATRIX);
  int outer = open_bracket(p);
  do {
    if (!ends_row(peek(p)))
      add(p, matrix, parse_row(p));
  } while (accept(p, ';') || accept(p, '\n'));
  close_bracket(p, outer);
  return matrix;
}

static WsNode *parse_primary(Parser *p) {
  switch (peek(p)) {
  case WS_NUMBER: return take(p, WS_NODE_NUMBER);
  case WS_TEXT: return take(p, WS_NODE_TEXT);
  case WS_NAME: return take(p, WS_NODE_NAME);
  case '[': return parse_matrix(p);
  case '(': {
    int outer = open_bracket(p);
    WsNode *inner = parse_expression(p);
    close_bracket(p, outer);
    return inner;
  }
  default:
    if (p->open_indices && (peek(p) == '$' || peek(p) == WS_END))
      return take(p, WS_NODE_LAST);
    fail_expecting(p, sal_translate("a value"));
  }
}

static WsNode *parse_arguments(Parser *p, WsNode *target) {
  WsNode *apply = add(p, new_node(p, WS_NODE_APPLY), target);
  apply->place = target->place;
  int outer = open_bracket(p);
  p->open_indices++;
  if (peek(p) != ')') {
    do
      add(p, apply, peek(p) == ':' ? take(p, WS_NODE_ALL) : parse_expression(p));
    while (accept(p, ','));
  }
  p->open_indices--;
  close_bracket(p, outer);
  return apply;
}

static bool follows_blank_in_matrix(const Parser *p) {
  return p->lexer.bracket == '[' && p->lexer.token.after_space;
}

static WsNode *parse_operand(Parser *p) {
  if (peek(p) == '-' || peek(p) == '+' || peek(p) == '~') {
    WsNode *sign = take(p, WS_NODE_UNARY);
    return add(p, sign, parse_from_level(p, POWER_LEVEL));
  }
  WsNode *operand = parse_primary(p);
  for (;;) {
    if (peek(p) == '\'')
      operand = add(p, take(p, WS_NODE_UNARY), operand);
    else if (peek(p) == '(' && !follows_blank_in_matrix(p) && operand->kind != WS_NODE_NUMBER)
      operand = parse_arguments(p, operand);
    else
      return operand;
  }
}

static int operator_level(const Parser *p) {
  switch (peek(p)) {
  case WS_OR_ELSE: return OR_ELSE_LEVEL;
  case WS_AND_THEN: return AND_THEN_LEVEL;
  case '|': return OR_LEVEL;
  case '&': return AND_LEVEL;
  case '<':
  case '>':
  case WS_AT_MOST:
  case WS_AT_LEAST:
  case WS_EQUAL:
  case WS_UNEQUAL: return COMPARISON_LEVEL;
  case ':': return RANGE_LEVEL;
  case '+':
  case '-': /* [a -b] has two elements, and [a - b] one */
    return follows_blank_in_matrix(p) && !strchr(" \t", *p->lexer.token.end) ? NO_OPERATOR
                                                                             : SUM_LEVEL;
  case '*':
  case '/':
  case '\\':
  case WS_DOT_TIMES:
  case WS_DOT_DIVIDE:
  case WS_DOT_LEFT_DIVIDE: return PRODUCT_LEVEL;
  case '^':
  case WS_DOT_POWER: return POWER_LEVEL;
  default: return NO_OPERATOR;
  }
}

static WsNode *parse_from_level(Parser *p, int lowest) {
  nest(p);
  WsNode *left = parse_operand(p);
  for (int level = operator_level(p); level >= lowest; level = operator_level(p)) {
    left = add(p, take(p, level == RANGE_LEVEL ? WS_NODE_RANGE : WS_NODE_BINARY), left);
    add(p, left, parse_from_level(p, level == POWER_LEVEL ? level : level + 1));
    if (level == RANGE_LEVEL && accept(p, ':'))
      add(p, left, parse_from_level(p, level + 1));
  }
  p->nesting--;
  return left;
}

static void parse_end(Parser *p, const WsNode *opener) {
  if (peek(p) == WS_NO_MORE)
    fail_at(p, opener, SAL_TEXT("this statement has no matching \"end\""));
  if (!accept(p, WS_END))
    fail_expecting(p, "\"end\"");
}

static WsNode *parse_header(Parser *p) {
  WsNode *expression = parse_expression(p);
  if (peek(p) == '=')
    fail_expecting(p, sal_translate("\"==\" to compare"));
  if (!accept(p, WS_THEN))
    accept(p, WS_DO);
  return expression;
}

static WsNode *parse_if(Parser *p) {
  WsNode *node = take(p, WS_NODE_IF);
  do {
    add(p, node, parse_header(p));
    add(p, node, parse_block(p));
  } while (accept(p, WS_ELSEIF));
  if (accept(p, WS_ELSE))
    add(p, node, parse_block(p));
  parse_end(p, node);
  return node;
}

static WsNode *parse_loop(Parser *p) {
  WsNode *node = take(p, peek(p) == WS_FOR ? WS_NODE_FOR : WS_NODE_WHILE);
  if (node->kind == WS_NODE_FOR) {
    if (peek(p) != WS_NAME)
      fail_expecting(p, sal_translate("the name of the loop's variable"));
    add(p, node, take(p, WS_NODE_NAME));
    if (!accept(p, '='))
      fail_expecting(p, "\"=\"");
  }
  add(p, node, parse_header(p));
  p->open_loops++;
  add(p, node, parse_block(p));
  p->open_loops--;
  parse_end(p, node);
  return node;
}

static bool is_variable(const WsNode *node) {
  return node->kind == WS_NODE_NAME && node->text[0] != '%';
}

/* x, x(i) or [x, y] */
static bool is_target(const WsNode *node) {
  if (node->kind != WS_NODE_MATRIX)
    return is_variable(node->kind == WS_NODE_APPLY ? node->first : node);
  return node->child_count == 1 && node->first->child_count == 2 &&
         is_variable(node->first->first) && is_variable(node->first->last);
}

static WsNode *parse_assignment(Parser *p) {
  WsNode *target = parse_expression(p);
  if (target->kind == WS_NODE_NAME && strcmp(target->text, "function") == 0 && peek(p) != '=')
    fail_at(p, target, SAL_TEXT("functions cannot be defined in the workspace"));
  if (peek(p) != '=')
    return target;
  if (!is_target(target))
    fail_at(p, target, SAL_TEXT("only a variable or a part of one can be assigned to"));
  WsNode *assignment = add(p, take(p, WS_NODE_ASSIGN), target);
  assignment->place = target->place;
  return add(p, assignment, parse_expression(p));
}

static WsNode *parse_statement(Parser *p) {
  switch (peek(p)) {
  case WS_IF: return parse_if(p);
  case WS_FOR:
  case WS_WHILE: return parse_loop(p);
  case WS_BREAK:
  case WS_CONTINUE:
    if (!p->open_loops)
      sal_ws_fail(p->lexer.machine, "\"%s\" is outside any loop", p->lexer.token.text);
    return take(p, WS_NODE_JUMP);
  default: return parse_assignment(p);
  }
}

static bool ends_block(int kind) {
  return kind == WS_NO_MORE || kind == WS_END || kind == WS_ELSE || kind == WS_ELSEIF;
}

static bool accept_separator(Parser *p) {
  return accept(p, '\n') || accept(p, ';') || accept(p, ',');
}

static WsNode *parse_block(Parser *p) {
  nest(p);
  WsNode *block = new_node(p, WS_NODE_BLOCK);
  while (!ends_block(peek(p))) {
    if (accept_separator(p))
      continue;
    add(p, block, parse_statement(p));
    if (!ends_block(peek(p)) && !accept_separator(p))
      fail_expecting(p, sal_translate("an operator or the end of the statement"));
  }
  p->nesting--;
  return block;
}

WsNode *sal_ws_parse_statements(WsMachine *m, const char *source) {
  Parser p = {.lexer = sal_ws_lexer_start(m, source)};
  WsNode *block = parse_block(&p);
  if (peek(&p) != WS_NO_MORE)
    sal_ws_fail(m, "this \"%s\" belongs to no statement", p.lexer.token.text);
  return block;
}

WsNode *sal_ws_parse_expression(WsMachine *m, const char *source) {
  Parser p = {.lexer = sal_ws_lexer_start(m, source)};
  while (accept(&p, '\n')) {
  }
  WsNode *expression = parse_expression(&p);
  if (peek(&p) == ',')
    sal_ws_fail(m, "unexpected \",\": a decimal point is \".\", and a list is written [1, 2]");
  while (accept(&p, '\n') || accept(&p, ';')) {
  }
  if (peek(&p) != WS_NO_MORE)
    fail_expecting(&p, sal_translate("an operator"));
  return expression;
}
