/* Declarations, sections and equations. */
#include "equations/parser.h"

static const char *const foreign_keywords[] = {
    "algorithm", "block",       "class",  "connect", "connector", "extends", "external", "flow",
    "function",  "import",      "inner",  "model",   "outer",     "package", "partial",  "record",
    "redeclare", "replaceable", "stream", "type",    "while",     ":=",      NULL};

/* They document a variable and do not change its trajectory. */
static const char *const ignored_attributes[] = {
    "fixed", "unit", "displayUnit", "quantity", "nominal", "stateSelect", "unbounded", NULL};

static void refuse_foreign(SalParser *p) {
  if (p->kind == SAL_TOKEN_SYMBOL && g_strv_contains(foreign_keywords, p->text))
    sal_parser_unsupported(p, p->text);
}

static const SalExpr **experiment_setting(SalSyntax *syntax, const char *name) {
  if (g_str_equal(name, "StartTime"))
    return &syntax->start_time;
  if (g_str_equal(name, "StopTime"))
    return &syntax->stop_time;
  return g_str_equal(name, "Tolerance") ? &syntax->tolerance : NULL;
}

/* An annotation may hold any Modelica, so what does not parse is no error. It becomes a string. */
static const SalExpr *peek_expression(SalParser ahead) {
  const int line = ahead.line;
  ahead.diagnostics = NULL;
  const SalExpr *expr = sal_parser_expression(&ahead);
  return sal_parser_at(&ahead, ",") || sal_parser_at(&ahead, ")")
             ? expr
             : sal_expr_new(ahead.syntax, SAL_EXPR_STRING, line, "", 0, NULL);
}

/* Takes the experiment's settings from an annotation and passes over the rest. */
static void parse_annotation(SalParser *p) {
  sal_parser_expect(p, "(");
  for (int depth = 1; depth > 0 && p->kind != SAL_TOKEN_END;) {
    const SalExpr **setting = experiment_setting(p->syntax, p->text);
    depth += sal_parser_at(p, "(") - sal_parser_at(p, ")");
    sal_parser_next(p);
    if (setting && sal_parser_accept(p, "="))
      *setting = peek_expression(*p);
  }
}

static void finish_statement(SalParser *p) {
  while (p->kind == SAL_TOKEN_STRING)
    sal_parser_next(p);
  if (sal_parser_accept(p, "annotation"))
    parse_annotation(p);
}

static void parse_attributes(SalParser *p, SalDeclaration *declaration) {
  do {
    sal_parser_accept(p, "each");
    sal_parser_accept(p, "final");
    const char *name = sal_parser_name(p);
    sal_parser_expect(p, "=");
    const SalExpr *value = sal_parser_expression(p);
    if (g_str_equal(name, "start"))
      declaration->start = value;
    else if (g_str_equal(name, "min"))
      declaration->min = value;
    else if (g_str_equal(name, "max"))
      declaration->max = value;
    else if (!g_strv_contains(ignored_attributes, name))
      sal_parser_unsupported(p, name);
  } while (sal_parser_accept(p, ","));
  sal_parser_expect(p, ")");
}

static void parse_sizes(SalParser *p, SalDeclaration *declaration) {
  if (!sal_parser_accept(p, "["))
    return;
  const GPtrArray *sizes = sal_parser_subscripts(p);
  if (declaration->rank + sizes->len > (declaration->is_parameter ? 2U : 1U)) {
    sal_parser_unsupported(p, _("an array of several dimensions"));
    return;
  }
  for (guint i = 0; i < sizes->len; i++)
    declaration->sizes[declaration->rank++] = sizes->pdata[i];
}

static void parse_type(SalParser *p, SalDeclaration *declaration) {
  refuse_foreign(p);
  if (g_str_equal(p->text, "Integer"))
    declaration->type = SAL_INTEGER;
  else if (g_str_equal(p->text, "Boolean"))
    declaration->type = SAL_BOOLEAN;
  else if (p->kind != SAL_TOKEN_NAME)
    sal_parser_expected(p, _("a declaration or \"equation\""));
  else if (!g_str_equal(p->text, "Real"))
    sal_parser_fail(p,
                    "\"%s\" is not a type that Saltus reads: declare Real, Integer or Boolean, "
                    "and write equations after \"equation\"",
                    p->text);
  sal_parser_next(p);
  parse_sizes(p, declaration);
}

static void parse_declarations(SalParser *p) {
  SalDeclaration common = {0};
  sal_parser_accept(p, "final");
  common.is_parameter = sal_parser_accept(p, "parameter") || sal_parser_accept(p, "constant");
  common.is_discrete = sal_parser_accept(p, "discrete");
  common.is_input = sal_parser_accept(p, "input");
  common.is_output = sal_parser_accept(p, "output");
  common.is_discrete |= sal_parser_accept(p, "discrete");
  parse_type(p, &common);
  do {
    SalDeclaration *declaration = sal_syntax_allocate(p->syntax, sizeof *declaration);
    *declaration = common;
    declaration->line = p->line;
    declaration->name = sal_parser_name(p);
    parse_sizes(p, declaration);
    if (sal_parser_accept(p, "("))
      parse_attributes(p, declaration);
    if (sal_parser_accept(p, "="))
      declaration->binding = sal_parser_expression(p);
    finish_statement(p);
    g_ptr_array_add(p->syntax->declarations, declaration);
  } while (sal_parser_accept(p, ","));
  sal_parser_expect(p, ";");
}

static SalEquation *parse_equation(SalParser *p);

static void parse_branch(SalParser *p, SalEquation *parent, const SalExpr *condition) {
  static const char *const closers[] = {"end", "else", "elseif", "elsewhen", NULL};
  SalBranch *branch = sal_syntax_allocate(p->syntax, sizeof *branch);
  *branch = (SalBranch){condition, sal_syntax_list(p->syntax)};
  g_ptr_array_add(parent->branches, branch);
  while (p->kind != SAL_TOKEN_END && !g_strv_contains(closers, p->text))
    g_ptr_array_add(branch->equations, parse_equation(p));
}

static void parse_branches(SalParser *p, SalEquation *equation, const char *further) {
  do {
    const SalExpr *condition = sal_parser_expression(p);
    sal_parser_expect(p, "then");
    parse_branch(p, equation, condition);
  } while (sal_parser_accept(p, further));
}

static void parse_compound(SalParser *p, SalEquation *equation) {
  const char *opener = p->text;
  equation->branches = sal_syntax_list(p->syntax);
  sal_parser_descend(p);
  if (sal_parser_accept(p, "for")) {
    equation->kind = SAL_EQUATION_FOR;
    equation->iterator = sal_parser_name(p);
    sal_parser_expect(p, "in");
    equation->right = sal_parser_expression(p);
    sal_parser_expect(p, "loop");
    parse_branch(p, equation, NULL);
  } else if (sal_parser_accept(p, "when")) {
    equation->kind = SAL_EQUATION_WHEN;
    parse_branches(p, equation, "elsewhen");
  } else if (sal_parser_accept(p, "if")) {
    equation->kind = SAL_EQUATION_IF;
    parse_branches(p, equation, "elseif");
    if (sal_parser_accept(p, "else"))
      parse_branch(p, equation, NULL);
  }
  p->nesting--;
  sal_parser_expect(p, "end");
  sal_parser_expect(p, opener);
}

static SalEquation *parse_equation(SalParser *p) {
  SalEquation *equation = sal_syntax_allocate(p->syntax, sizeof *equation);
  equation->line = p->line;
  refuse_foreign(p);
  if (sal_parser_at(p, "for") || sal_parser_at(p, "when") || sal_parser_at(p, "if")) {
    parse_compound(p, equation);
  } else {
    equation->right = sal_parser_expression(p);
    refuse_foreign(p);
    if (equation->right->kind == SAL_EXPR_CALL && sal_parser_at(p, ";")) {
      equation->kind = SAL_EQUATION_CALL;
    } else {
      sal_parser_expect(p, "=");
      equation->left = equation->right;
      equation->right = sal_parser_expression(p);
    }
  }
  finish_statement(p);
  sal_parser_expect(p, ";");
  return equation;
}

static void parse_sections(SalParser *p) {
  GPtrArray *section = NULL;
  while (p->kind != SAL_TOKEN_END && !sal_parser_at(p, "end")) {
    if (sal_parser_accept(p, "public") || sal_parser_accept(p, "protected")) {
      section = NULL;
    } else if (sal_parser_accept(p, "equation")) {
      section = p->syntax->equations;
    } else if (sal_parser_accept(p, "initial")) {
      refuse_foreign(p);
      sal_parser_expect(p, "equation");
      section = p->syntax->initial_equations;
    } else if (sal_parser_accept(p, "annotation")) {
      parse_annotation(p);
      sal_parser_expect(p, ";");
    } else if (section) {
      g_ptr_array_add(section, parse_equation(p));
    } else {
      parse_declarations(p);
    }
  }
}

static SalSyntax *finish(SalParser *p) {
  if (p->kind != SAL_TOKEN_END)
    sal_parser_expected(p, _("the end"));
  if (p->failed)
    g_clear_pointer(&p->syntax, sal_syntax_free);
  return p->syntax;
}

SalSyntax *sal_parse_model(const char *text, SalPlace place, SalDiagnostics *diagnostics) {
  SalParser p;
  sal_parser_start(&p, text, place, diagnostics);
  if (sal_parser_accept(&p, "within")) {
    if (p.kind == SAL_TOKEN_NAME)
      sal_parser_next(&p);
    sal_parser_expect(&p, ";");
  }
  if (!sal_parser_accept(&p, "model") && !sal_parser_accept(&p, "block")) {
    refuse_foreign(&p);
    sal_parser_expected(&p, "\"model\"");
  }
  p.syntax->name = sal_parser_name(&p);
  for (; p.kind == SAL_TOKEN_STRING; sal_parser_next(&p))
    p.syntax->description = p.text;
  parse_sections(&p);
  sal_parser_expect(&p, "end");
  if (p.kind == SAL_TOKEN_NAME && p.text != p.syntax->name)
    sal_parser_fail(&p, "model %s ends with \"end %s\"", p.syntax->name, p.text);
  if (p.kind == SAL_TOKEN_NAME)
    sal_parser_next(&p);
  sal_parser_accept(&p, ";");
  if (sal_parser_at(&p, "model"))
    sal_parser_unsupported(&p, _("a second model"));
  return finish(&p);
}

SalSyntax *sal_parse_body(const char *text, SalPlace place, SalDiagnostics *diagnostics) {
  SalParser p;
  sal_parser_start(&p, text, place, diagnostics);
  parse_sections(&p);
  return finish(&p);
}

SalSyntax *sal_parse_formula(const char *text, SalPlace place, SalDiagnostics *diagnostics) {
  SalParser p;
  sal_parser_start(&p, text, place, diagnostics);
  p.syntax->formula = sal_parser_expression(&p);
  return finish(&p);
}
