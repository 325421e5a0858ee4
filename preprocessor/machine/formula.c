/* The grammar. Operators are spelled as in C, Modelica or MATLAB, whichever the user knows. */
#include "machine/formula.h"

#include <string.h>

enum { MOST_ARGUMENTS = 3, MOST_QUOTED = 20 };

static const struct {
  const char *spelling, *c;
  SalBinding binding;
} infixes[] = {
    {"||", "||", SAL_BINDS_OR},       {"or", "||", SAL_BINDS_OR},
    {"&&", "&&", SAL_BINDS_AND},      {"and", "&&", SAL_BINDS_AND},
    {"==", "==", SAL_BINDS_RELATION}, {"!=", "!=", SAL_BINDS_RELATION},
    {"~=", "!=", SAL_BINDS_RELATION}, {"<>", "!=", SAL_BINDS_RELATION},
    {"<=", "<=", SAL_BINDS_RELATION}, {">=", ">=", SAL_BINDS_RELATION},
    {"<", "<", SAL_BINDS_RELATION},   {">", ">", SAL_BINDS_RELATION},
    {"+", "+", SAL_BINDS_SUM},        {"-", "-", SAL_BINDS_SUM},
    {"*", "*", SAL_BINDS_PRODUCT},    {"/", "/", SAL_BINDS_PRODUCT},
};

static void skip_blanks(SalFormulaParser *parser) {
  parser->cursor += strspn(parser->cursor, " \t\r\n");
}

const SalFormula *sal_formula_fail(SalFormulaParser *parser, const char *format, ...) {
  if (!parser->fault) {
    va_list arguments;
    va_start(arguments, format);
    parser->fault = g_strdup_vprintf(sal_translate(format), arguments);
    va_end(arguments);
  }
  parser->cursor = "";
  return sal_formula_new(parser, SAL_DATA_REAL, SAL_BINDS_PRIMARY, "0");
}

const SalFormula *sal_formula_fail_expecting(SalFormulaParser *parser, const char *what) {
  skip_blanks(parser);
  const char *rest = parser->cursor;
  if (!*rest)
    return sal_formula_fail(parser, "expected %s at the end", what);
  g_autofree char *quoted = g_utf8_substring(rest, 0, MIN(g_utf8_strlen(rest, -1), MOST_QUOTED));
  return sal_formula_fail(parser, "expected %s before \"%s\"%s", what,
                          g_strdelimit(quoted, "\n", ' '),
                          *rest == '=' && parser->is_guard ? _("; to compare, write ==") : "");
}

bool sal_formula_accept(SalFormulaParser *parser, const char *symbol) {
  skip_blanks(parser);
  size_t length = strlen(symbol);
  if (strncmp(parser->cursor, symbol, length) != 0 ||
      (g_ascii_isalpha(*symbol) && strspn(parser->cursor, SAL_NAME_CHARACTERS) != length))
    return false;
  parser->cursor += length;
  return true;
}

void sal_formula_expect(SalFormulaParser *parser, const char *symbol) {
  if (sal_formula_accept(parser, symbol))
    return;
  g_autofree char *quoted = g_strdup_printf("\"%s\"", symbol);
  sal_formula_fail_expecting(parser, quoted);
}

char *sal_formula_take_name(SalFormulaParser *parser) {
  skip_blanks(parser);
  size_t length = strspn(parser->cursor, SAL_NAME_CHARACTERS);
  if (length == 0 || g_ascii_isdigit(*parser->cursor))
    return NULL;
  parser->cursor += length;
  return g_strndup(parser->cursor - length, length);
}

static const SalFormula *parse_number(SalFormulaParser *parser) {
  char *end = NULL, text[G_ASCII_DTOSTR_BUF_SIZE];
  const char *start = parser->cursor;
  double value = g_ascii_strtod(start, &end);
  if (end == start || start + strspn(start, G_CSET_DIGITS ".eE+-") < end)
    return sal_formula_fail_expecting(parser, _("a value"));
  parser->cursor = end;
  bool is_digits = start + strspn(start, G_CSET_DIGITS) == end;
  if (is_digits && value < 1e15)
    return sal_formula_constant(parser, SAL_DATA_INTEGER,
                                g_ascii_formatd(text, sizeof text, "%.0f", value), value);
  g_autofree char *written =
      g_strdup_printf("%.*s%s", (int)(end - start), start, is_digits ? "." : "");
  return sal_formula_constant(parser, SAL_DATA_REAL, written, value);
}

static const SalFormula *parse_call(SalFormulaParser *parser, const char *name) {
  const SalFormula *arguments[MOST_ARGUMENTS] = {0};
  int count = 0;
  if (g_str_equal(name, "length")) {
    g_autofree char *vector = sal_formula_take_name(parser);
    const SalFormula *length = vector ? sal_formula_length(parser, vector) : NULL;
    if (!length)
      return sal_formula_fail(parser, "length takes the name of a vector parameter");
    sal_formula_expect(parser, ")");
    return length;
  }
  if (!sal_formula_accept(parser, ")")) {
    do
      arguments[count++] = sal_formula_parse(parser);
    while (count < MOST_ARGUMENTS && sal_formula_accept(parser, ","));
    sal_formula_expect(parser, ")");
  }
  return sal_formula_call(parser, name, arguments, count);
}

static const SalFormula *parse_primary(SalFormulaParser *parser) {
  if (sal_formula_accept(parser, "(")) {
    const SalFormula *inner = sal_formula_parse(parser);
    sal_formula_expect(parser, ")");
    return inner;
  }
  if (*parser->cursor == '"' && strchr(parser->cursor + 1, '"')) {
    const char *start = parser->cursor + 1;
    parser->cursor = strchr(start, '"') + 1;
    return sal_formula_new(parser, SAL_DATA_OTHER, SAL_BINDS_PRIMARY, "%.*s",
                           (int)(parser->cursor - 1 - start), start);
  }
  g_autofree char *name = sal_formula_take_name(parser);
  if (!name)
    return parse_number(parser);
  return sal_formula_accept(parser, "(") ? parse_call(parser, name)
                                         : sal_formula_name(parser, name);
}

/* The stroke before a label's actions is followed by an assignment, as no division can be. */
static bool starts_actions(const char *text) {
  return *text == '/' &&
         g_regex_match_simple("/\\s*($|\\w+\\s*(=(?!=)|[-+*/:]=|(\\+\\+|--)\\s*($|[,;])))", text, 0,
                              G_REGEX_MATCH_ANCHORED);
}

static const char *accept_infix(SalFormulaParser *parser, SalBinding binding) {
  skip_blanks(parser);
  for (size_t i = 0; i < G_N_ELEMENTS(infixes); i++)
    if (infixes[i].binding == binding && !starts_actions(parser->cursor) &&
        sal_formula_accept(parser, infixes[i].spelling))
      return infixes[i].c;
  return NULL;
}

static const SalFormula *parse_binding(SalFormulaParser *parser, SalBinding binding);

static const SalFormula *parse_prefix(SalFormulaParser *parser) {
  if (sal_formula_accept(parser, "not"))
    return sal_formula_prefix(parser, "!", parse_binding(parser, SAL_BINDS_RELATION));
  if (sal_formula_accept(parser, "!") || sal_formula_accept(parser, "~"))
    return sal_formula_prefix(parser, "!", parse_binding(parser, SAL_BINDS_PREFIX));
  if (sal_formula_accept(parser, "-"))
    return sal_formula_prefix(parser, "-", parse_binding(parser, SAL_BINDS_PREFIX));
  sal_formula_accept(parser, "+");
  const SalFormula *operands[] = {parse_primary(parser), NULL};
  if (!sal_formula_accept(parser, "^"))
    return operands[0];
  operands[1] = parse_binding(parser, SAL_BINDS_PREFIX);
  return sal_formula_call(parser, "pow", operands, 2);
}

static const SalFormula *parse_if(SalFormulaParser *parser) {
  const SalFormula *condition = sal_formula_parse(parser);
  sal_formula_expect(parser, "then");
  const SalFormula *yes = sal_formula_parse(parser);
  sal_formula_expect(parser, "else");
  return sal_formula_choose(parser, condition, yes, sal_formula_parse(parser));
}

static const SalFormula *parse_binding(SalFormulaParser *parser, SalBinding binding) {
  if (binding == SAL_BINDS_PREFIX) {
    const SalFormula *result =
        ++parser->depth > SAL_MAX_LABEL_NESTING
            ? sal_formula_fail(parser,
                               "the expression is nested too deeply: the limit is %d levels",
                               SAL_MAX_LABEL_NESTING)
        : sal_formula_accept(parser, "if") ? parse_if(parser)
                                           : parse_prefix(parser);
    parser->depth--;
    return result;
  }
  const SalFormula *left = parse_binding(parser, binding + 1);
  for (const char *symbol; (symbol = accept_infix(parser, binding));)
    left = sal_formula_infix(parser, symbol, binding, left, parse_binding(parser, binding + 1));
  return left;
}

const SalFormula *sal_formula_parse(SalFormulaParser *parser) {
  return parse_binding(parser, SAL_BINDS_OR);
}
