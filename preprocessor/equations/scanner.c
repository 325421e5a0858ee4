/* Splits equation text into tokens. */
#include "equations/parser.h"
#include "workspace/limits.h"

#include <string.h>

static const char *const keywords[] = {
    "algorithm", "and",      "annotation", "block",  "class",   "connect",   "connector",
    "constant",  "discrete", "each",       "else",   "elseif",  "elsewhen",  "end",
    "equation",  "extends",  "external",   "false",  "final",   "flow",      "for",
    "function",  "if",       "import",     "in",     "initial", "inner",     "input",
    "loop",      "model",    "not",        "or",     "outer",   "output",    "package",
    "parameter", "partial",  "protected",  "public", "record",  "redeclare", "replaceable",
    "stream",    "then",     "true",       "type",   "when",    "while",     "within",
    NULL};

/* Longest first. The other spellings are those of Scilab and C, for formulas. */
static const char *const symbols[][2] = {
    {"<=", "<="}, {">=", ">="},  {"==", "=="}, {"<>", "<>"}, {"~=", "<>"}, {"!=", "<>"},
    {":=", ":="}, {"&&", "and"}, {"||", "or"}, {"**", "^"},  {".*", ".*"}, {"./", "/"},
    {".^", "^"},  {".+", "+"},   {".-", "-"},  {"&", "and"}, {"|", "or"},  {"~", "not"},
    {"+", "+"},   {"-", "-"},    {"*", "*"},   {"/", "/"},   {"^", "^"},   {"<", "<"},
    {">", ">"},   {"=", "="},    {"(", "("},   {")", ")"},   {"[", "["},   {"]", "]"},
    {"{", "{"},   {"}", "}"},    {",", ","},   {";", ";"},   {":", ":"}};

void sal_parser_fail(SalParser *p, const char *format, ...) {
  if (!p->failed && p->diagnostics) {
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(sal_translate(format), arguments);
    va_end(arguments);
    SalPlace place = {p->place.file, p->place.line ? p->line : 0, p->place.block};
    sal_error(p->diagnostics, place, "%s", message);
  }
  p->failed = true;
  p->kind = SAL_TOKEN_END;
  p->text = "";
}

void sal_parser_expected(SalParser *p, const char *what) {
  if (p->kind == SAL_TOKEN_END)
    sal_parser_fail(p, "expected %s, but the text ends", what);
  else
    sal_parser_fail(p, "expected %s before \"%s\"", what, p->text);
}

void sal_parser_unsupported(SalParser *p, const char *construct) {
  sal_parser_fail(p, "\"%s\" is outside the subset of Modelica that Saltus reads", construct);
}

static void advance_to(SalParser *p, const char *end) {
  for (; p->cursor < end; p->cursor++)
    p->cursor_line += *p->cursor == '\n';
}

static void skip_blanks(SalParser *p) {
  for (;;) {
    p->line = p->cursor_line;
    if (g_ascii_isspace(*p->cursor)) {
      advance_to(p, p->cursor + 1);
    } else if (p->cursor[0] == '/' && p->cursor[1] == '/') {
      p->cursor += strcspn(p->cursor, "\n");
    } else if (p->cursor[0] == '/' && p->cursor[1] == '*') {
      const char *end = strstr(p->cursor + 2, "*/");
      if (!end) {
        sal_parser_fail(p, "this comment has no closing */");
        return;
      }
      advance_to(p, end + 2);
    } else {
      return;
    }
  }
}

static void take(SalParser *p, SalTokenKind kind, const char *end) {
  g_autofree char *text = g_strndup(p->cursor, (gsize)(end - p->cursor));
  p->kind = kind;
  p->text = sal_intern(text);
  advance_to(p, end);
}

static void scan_number(SalParser *p) {
  const char *end = p->cursor + strspn(p->cursor, "0123456789");
  if (*end == '.')
    end += 1 + strspn(end + 1, "0123456789");
  if (*end && strchr("eEdD", *end)) {
    const char *digits = end + 1 + (end[1] == '+' || end[1] == '-');
    if (g_ascii_isdigit(*digits))
      end = digits + strspn(digits, "0123456789");
  }
  take(p, SAL_TOKEN_NUMBER, end);
  g_autofree char *standard = g_strdelimit(g_strdup(p->text), "dD", 'e');
  p->number = g_ascii_strtod(standard, NULL);
}

static bool starts_name(char c) { return g_ascii_isalpha(c) || c == '_'; }

/* A dotted name such as Modelica.Constants.pi is one token. */
static void scan_name(SalParser *p) {
  const char *end = p->cursor + 1;
  while (starts_name(*end) || g_ascii_isdigit(*end) || (*end == '.' && starts_name(end[1])))
    end++;
  take(p, SAL_TOKEN_NAME, end);
  if (g_strv_contains(keywords, p->text))
    p->kind = SAL_TOKEN_SYMBOL;
}

static void scan_string(SalParser *p) {
  const char *end = ++p->cursor;
  for (; *end && *end != '"'; end++)
    end += *end == '\\' && end[1];
  if (!*end) {
    sal_parser_fail(p, "this string has no closing quote");
    return;
  }
  take(p, SAL_TOKEN_STRING, end);
  p->cursor++;
}

static void scan_symbol(SalParser *p) {
  for (size_t i = 0; i < G_N_ELEMENTS(symbols); i++) {
    size_t length = strlen(symbols[i][0]);
    if (strncmp(p->cursor, symbols[i][0], length) == 0) {
      p->kind = SAL_TOKEN_SYMBOL;
      p->text = symbols[i][1];
      p->cursor += length;
      return;
    }
  }
  g_autofree char *character = g_utf8_make_valid(p->cursor, g_utf8_skip[(guchar)*p->cursor]);
  sal_parser_fail(p, "unexpected character \"%s\"", character);
}

void sal_parser_next(SalParser *p) {
  p->previous_line = p->line;
  if (!p->failed)
    skip_blanks(p);
  const char *at = p->cursor;
  if (p->failed || !*at) {
    p->kind = SAL_TOKEN_END;
    p->text = "";
    p->line = p->previous_line;
  } else if (g_ascii_isdigit(*at) || (*at == '.' && g_ascii_isdigit(at[1]))) {
    scan_number(p);
  } else if (starts_name(*at) || (*at == '%' && starts_name(at[1]))) {
    scan_name(p);
  } else if (*at == '"') {
    scan_string(p);
  } else {
    scan_symbol(p);
  }
}

void sal_parser_start(SalParser *p, const char *text, SalPlace place, SalDiagnostics *diagnostics) {
  *p = (SalParser){.cursor = text,
                   .cursor_line = place.line,
                   .line = place.line,
                   .syntax = sal_syntax_new(),
                   .place = place,
                   .diagnostics = diagnostics};
  sal_parser_next(p);
}

bool sal_parser_at(const SalParser *p, const char *symbol) {
  return p->kind == SAL_TOKEN_SYMBOL && g_str_equal(p->text, symbol);
}

bool sal_parser_accept(SalParser *p, const char *symbol) {
  if (!sal_parser_at(p, symbol))
    return false;
  sal_parser_next(p);
  return true;
}

void sal_parser_expect(SalParser *p, const char *symbol) {
  if (sal_parser_accept(p, symbol))
    return;
  /* A semicolon is missing where the statement stopped, not where the next begins. */
  if (*symbol == ';')
    p->line = p->previous_line;
  g_autofree char *quoted = g_strdup_printf("\"%s\"", symbol);
  sal_parser_expected(p, quoted);
}

const char *sal_parser_name(SalParser *p) {
  const char *name = p->text;
  if (p->kind == SAL_TOKEN_NAME)
    sal_parser_next(p);
  else
    sal_parser_expected(p, _("a name"));
  return name;
}

void sal_parser_descend(SalParser *p) {
  if (++p->nesting > SAL_MAX_EQUATION_NESTING)
    sal_parser_fail(
        p, "this is nested deeper than the limit of %d levels, where a bracket counts as two",
        SAL_MAX_EQUATION_NESTING);
}
