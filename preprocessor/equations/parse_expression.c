/* Expressions, by recursive descent from the loosest operator to the tightest. */
#include "equations/parser.h"
#include "workspace/limits.h"

static const SalExpr *node(SalParser *p, SalExprKind kind, int line, const char *name, int count,
                           const SalExpr *const *operands) {
  const SalExpr *expr = sal_expr_new(p->syntax, kind, line, name, count, operands);
  if (expr->depth > SAL_MAX_EQUATION_CHAIN)
    sal_parser_fail(p, "this expression chains more operations than the limit of %d; use sum()",
                    SAL_MAX_EQUATION_CHAIN);
  return expr;
}

static const SalExpr *node_of(SalParser *p, SalExprKind kind, int line, const char *name,
                              const GPtrArray *operands) {
  return node(p, kind, line, name, (int)operands->len, (const SalExpr *const *)operands->pdata);
}

static const SalExpr *literal(SalParser *p, SalExprKind kind, double number) {
  SalExpr *expr = sal_expr_new(p->syntax, kind, p->line, NULL, 0, NULL);
  expr->number = number;
  return expr;
}

GPtrArray *sal_parser_subscripts(SalParser *p) {
  GPtrArray *subscripts = sal_syntax_list(p->syntax);
  do {
    bool open = sal_parser_accept(p, ":");
    g_ptr_array_add(subscripts,
                    (gpointer)(open ? literal(p, SAL_EXPR_COLON, 0) : sal_parser_expression(p)));
  } while (sal_parser_accept(p, ","));
  sal_parser_expect(p, "]");
  return subscripts;
}

/* The inside of (...) or {...}. "e for i in r" is a single item. */
static GPtrArray *parse_items(SalParser *p, const char *closer) {
  GPtrArray *items = sal_syntax_list(p->syntax);
  if (sal_parser_accept(p, closer))
    return items;
  do {
    const SalExpr *item = sal_parser_expression(p);
    if (sal_parser_at(p, "="))
      sal_parser_unsupported(p, _("a named argument"));
    if (sal_parser_accept(p, "for")) {
      const char *iterator = sal_parser_name(p);
      sal_parser_expect(p, "in");
      const SalExpr *operands[] = {item, sal_parser_expression(p)};
      item = node(p, SAL_EXPR_FOR, item->line, iterator, 2, operands);
    }
    g_ptr_array_add(items, (gpointer)item);
  } while (sal_parser_accept(p, ","));
  sal_parser_expect(p, closer);
  return items;
}

static const SalExpr *parse_reference(SalParser *p) {
  int line = p->line;
  const char *name = p->text;
  sal_parser_next(p);
  if (sal_parser_accept(p, "(")) {
    if (g_str_has_prefix(name, "Modelica.Math."))
      name += sizeof "Modelica.Math." - 1;
    return node_of(p, SAL_EXPR_CALL, line, name, parse_items(p, ")"));
  }
  if (sal_parser_accept(p, "["))
    return node_of(p, SAL_EXPR_NAME, line, name, sal_parser_subscripts(p));
  return node(p, SAL_EXPR_NAME, line, name, 0, NULL);
}

/* [a, b; c, d] is {{a, b}, {c, d}}. */
static const SalExpr *parse_matrix(SalParser *p) {
  int line = p->line;
  GPtrArray *rows = sal_syntax_list(p->syntax);
  do {
    GPtrArray *row = sal_syntax_list(p->syntax);
    do
      g_ptr_array_add(row, (gpointer)sal_parser_expression(p));
    while (sal_parser_accept(p, ","));
    g_ptr_array_add(rows, (gpointer)node_of(p, SAL_EXPR_ARRAY, line, NULL, row));
  } while (sal_parser_accept(p, ";"));
  sal_parser_expect(p, "]");
  return node_of(p, SAL_EXPR_ARRAY, line, NULL, rows);
}

static const SalExpr *parse_literal(SalParser *p) {
  const SalExpr *expr = NULL;
  if (p->kind == SAL_TOKEN_NUMBER)
    expr = literal(p, SAL_EXPR_NUMBER, p->number);
  else if (p->kind == SAL_TOKEN_STRING)
    expr = node(p, SAL_EXPR_STRING, p->line, p->text, 0, NULL);
  else if (sal_parser_at(p, "true") || sal_parser_at(p, "false"))
    expr = literal(p, SAL_EXPR_BOOLEAN, sal_parser_at(p, "true"));
  else
    sal_parser_expected(p, _("an expression"));
  sal_parser_next(p);
  return expr ? expr : literal(p, SAL_EXPR_NUMBER, 0);
}

static const SalExpr *parse_primary(SalParser *p) {
  int line = p->line;
  if (p->kind == SAL_TOKEN_NAME || sal_parser_at(p, "initial"))
    return parse_reference(p);
  if (sal_parser_accept(p, "(")) {
    const SalExpr *inner = sal_parser_expression(p);
    sal_parser_expect(p, ")");
    return inner;
  }
  if (sal_parser_accept(p, "{")) {
    GPtrArray *items = parse_items(p, "}");
    const SalExpr *first = items->len == 1 ? items->pdata[0] : NULL;
    return first && first->kind == SAL_EXPR_FOR ? first
                                                : node_of(p, SAL_EXPR_ARRAY, line, NULL, items);
  }
  return sal_parser_accept(p, "[") ? parse_matrix(p) : parse_literal(p);
}

static const SalExpr *unary(SalParser *p, const char *name, const SalExpr *operand) {
  return node(p, SAL_EXPR_OPERATOR, operand->line, name, 1, &operand);
}

static const SalExpr *binary(SalParser *p, const char *name, const SalExpr *a, const SalExpr *b) {
  const SalExpr *operands[] = {a, b};
  return node(p, SAL_EXPR_OPERATOR, a->line, name, 2, operands);
}

/* A sign binds more loosely than a power, and may also follow one: -a ^ -b. */
static const SalExpr *parse_signed(SalParser *p) {
  const SalExpr *expr;
  sal_parser_descend(p);
  if (sal_parser_accept(p, "-")) {
    expr = unary(p, "-", parse_signed(p));
  } else if (sal_parser_accept(p, "+")) {
    expr = parse_signed(p);
  } else {
    expr = parse_primary(p);
    if (sal_parser_accept(p, "^"))
      expr = binary(p, "^", expr, parse_signed(p));
  }
  p->nesting--;
  return expr;
}

static const char *const levels[][7] = {
    {"or"}, {"and"}, {"<", "<=", ">", ">=", "==", "<>"}, {"+", "-"}, {"*", ".*", "/"}};
enum { RELATION_LEVEL = 2 };

static const SalExpr *parse_level(SalParser *p, size_t level) {
  if (level == G_N_ELEMENTS(levels))
    return parse_signed(p);
  if (level == RELATION_LEVEL && sal_parser_accept(p, "not")) {
    sal_parser_descend(p);
    const SalExpr *operand = parse_level(p, level);
    p->nesting--;
    return unary(p, "not", operand);
  }
  const SalExpr *expr = parse_level(p, level + 1);
  for (int n = 0; p->kind == SAL_TOKEN_SYMBOL && g_strv_contains(levels[level], p->text); n++) {
    const char *name = p->text;
    if (level == RELATION_LEVEL && n > 0)
      sal_parser_fail(p, "relations cannot be chained; write a < b and b < c");
    sal_parser_next(p);
    expr = binary(p, name, expr, parse_level(p, level + 1));
  }
  return expr;
}

static const SalExpr *parse_range(SalParser *p) {
  const SalExpr *parts[3] = {parse_level(p, 0)};
  if (!sal_parser_accept(p, ":"))
    return parts[0];
  parts[1] = literal(p, SAL_EXPR_NUMBER, 1);
  parts[2] = parse_level(p, 0);
  if (sal_parser_accept(p, ":")) {
    parts[1] = parts[2];
    parts[2] = parse_level(p, 0);
  }
  return node(p, SAL_EXPR_RANGE, parts[0]->line, NULL, 3, parts);
}

static const SalExpr *parse_conditional(SalParser *p) {
  const SalExpr *parts[3] = {sal_parser_expression(p)};
  sal_parser_descend(p);
  sal_parser_expect(p, "then");
  parts[1] = sal_parser_expression(p);
  if (sal_parser_accept(p, "elseif")) {
    parts[2] = parse_conditional(p);
  } else {
    sal_parser_expect(p, "else");
    parts[2] = sal_parser_expression(p);
  }
  p->nesting--;
  return node(p, SAL_EXPR_IF, parts[0]->line, NULL, 3, parts);
}

const SalExpr *sal_parser_expression(SalParser *p) {
  sal_parser_descend(p);
  const SalExpr *expr = sal_parser_accept(p, "if") ? parse_conditional(p) : parse_range(p);
  p->nesting--;
  return expr;
}
