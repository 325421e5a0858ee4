#include "workspace/lexer.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

enum { LONGEST_NAME = 255 };

typedef struct {
  const char *text;
  int kind;
} Spelling;

static const Spelling pairs[] = {
    {".*", WS_DOT_TIMES}, {"./", WS_DOT_DIVIDE}, {".\\", WS_DOT_LEFT_DIVIDE},
    {".^", WS_DOT_POWER}, {".'", '\''},          {"**", '^'},
    {"==", WS_EQUAL},     {"~=", WS_UNEQUAL},    {"<>", WS_UNEQUAL},
    {"!=", WS_UNEQUAL},   {"<=", WS_AT_MOST},    {">=", WS_AT_LEAST},
    {"&&", WS_AND_THEN},  {"||", WS_OR_ELSE},
};

static const Spelling keywords[] = {
    {"if", WS_IF},       {"then", WS_THEN},         {"elseif", WS_ELSEIF}, {"else", WS_ELSE},
    {"end", WS_END},     {"for", WS_FOR},           {"while", WS_WHILE},   {"do", WS_DO},
    {"break", WS_BREAK}, {"continue", WS_CONTINUE},
};

/* After any other word, % starts a comment. %i, %s and %z have no value here, but taking them for
 * comments would silently cut an expression short. */
static const char *const scilab_constants[] = {"%pi", "%e", "%inf", "%nan", "%eps", "%t",
                                               "%f",  "%T", "%F",   "%i",   "%s",   "%z"};

/* <ctype.h> would depend on the locale. */
static bool is_digit(char c) { return c >= '0' && c <= '9'; }
static bool is_letter(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
}
static bool is_among(char c, const char *set) { return c != '\0' && strchr(set, c) != NULL; }
static bool is_utf8_tail(char c) { return ((unsigned char)c & 0xc0) == 0x80; }
static bool starts(const char *at, const char *pair) {
  return at[0] == pair[0] && at[1] == pair[1];
}

static const char *end_of_name(const char *at) {
  do
    at++;
  while (is_letter(*at) || is_digit(*at));
  return at;
}

static bool is_scilab_constant(const char *at) {
  size_t length = (size_t)(end_of_name(at) - at);
  for (size_t i = 0; i < COUNT(scilab_constants); i++)
    if (strlen(scilab_constants[i]) == length && strncmp(scilab_constants[i], at, length) == 0)
      return true;
  return false;
}

static void move_to(WsLexer *lexer, const char *end) {
  for (; lexer->at < end; lexer->at++) {
    if (*lexer->at == '\n')
      lexer->place = (WsPlace){lexer->place.line + 1, 1};
    else if (!is_utf8_tail(*lexer->at))
      lexer->place.column++;
  }
}

static const char *end_of_block_comment(WsLexer *lexer, const char *closer) {
  for (const char *at = lexer->at + 2; *at; at++)
    if (starts(at, closer))
      return at + 2;
  sal_ws_point_at(lexer->machine, lexer->place);
  sal_ws_fail(lexer->machine, "this comment has no closing \"%s\"", closer);
}

/* Where the blank, comment or line continuation at the lexer's position ends. */
static const char *end_of_blank(WsLexer *lexer) {
  const char *at = lexer->at;
  if (is_among(*at, " \t\r") || (*at == '\n' && lexer->bracket == '('))
    return at + 1;
  if (starts(at, "/*"))
    return end_of_block_comment(lexer, "*/");
  if (starts(at, "%{") && at[2 + strspn(at + 2, " \t\r")] == '\n')
    return end_of_block_comment(lexer, "%}");
  if (starts(at, "//") || (*at == '%' && !is_scilab_constant(at)))
    return at + strcspn(at, "\n");
  if (starts(at, "..")) {
    const char *rest = at + strspn(at, ". \t\r");
    /* Two dots with more after them are a slip, such as 1..5, and must not hide the rest. */
    if (at[2] != '.' && *rest && *rest != '\n' && !starts(rest, "//"))
      return at;
    rest += strcspn(rest, "\n");
    return *rest ? rest + 1 : rest;
  }
  return at;
}

/* Hands strtod the digits with no decimal point, the only part that depends on the locale. */
static double decimal_value(WsMachine *m, const char *start, const char *end, long exponent) {
  enum { EXPONENT_ROOM = 24 };
  WsMark mark = m->top;
  char *digits = sal_ws_allocate(m, (size_t)(end - start) + EXPONENT_ROOM, 1), *out = digits;
  for (const char *at = start; at < end; at++) {
    if (*at == '.')
      exponent -= end - at - 1;
    else
      *out++ = *at;
  }
  snprintf(out, EXPONENT_ROOM, "e%ld", exponent);
  double value = strtod(digits, NULL);
  sal_ws_release(m, mark);
  return value;
}

static const char *read_number(WsLexer *lexer) {
  const char *at = lexer->at + strspn(lexer->at, "0123456789");
  /* In 1./x the dot belongs to the operator. */
  if (*at == '.' && (!is_among(at[1], "*/\\^'.") || starts(at + 1, "//")))
    at += 1 + strspn(at + 1, "0123456789");
  const char *end_of_digits = at;
  long exponent = 0;
  if (is_among(*at, "eEdD") && is_digit(at[is_among(at[1], "+-") ? 2 : 1])) {
    char *end = NULL;
    exponent = (long)fmax(-1e9, fmin(1e9, (double)strtol(at + 1, &end, 10)));
    at = end;
  }
  const char *after_dots = at + strspn(at, ".");
  if (is_letter(*at) || is_digit(*after_dots))
    sal_ws_fail(lexer->machine, "\"%.*s\" is not a number; is an operator missing?",
                (int)fmin(40, (double)(end_of_name(after_dots) - lexer->at)), lexer->at);
  lexer->token.kind = WS_NUMBER;
  lexer->token.number = decimal_value(lexer->machine, lexer->at, end_of_digits, exponent);
  return at;
}

static const char *read_name(WsLexer *lexer) {
  const char *end = end_of_name(lexer->at);
  size_t length = (size_t)(end - lexer->at);
  if (length > LONGEST_NAME)
    sal_ws_fail(lexer->machine, "a name can have at most %d characters", LONGEST_NAME);
  lexer->token.kind = WS_NAME;
  lexer->token.text = memcpy(sal_ws_allocate(lexer->machine, length + 1, 1), lexer->at, length);
  for (size_t i = 0; i < COUNT(keywords); i++)
    if (strcmp(keywords[i].text, lexer->token.text) == 0)
      lexer->token.kind = keywords[i].kind;
  return end;
}

static const char *read_text(WsLexer *lexer) {
  char quote = *lexer->at;
  const char *end = lexer->at + 1;
  for (; *end != quote || end[1] == quote; end += *end == quote ? 2 : 1)
    if (*end == '\0' || *end == '\n')
      sal_ws_fail(lexer->machine, "this text has no closing %c", quote);
  char *out = sal_ws_allocate(lexer->machine, (size_t)(end - lexer->at), 1);
  lexer->token.kind = WS_TEXT;
  lexer->token.text = out;
  for (const char *at = lexer->at + 1; at < end; at += *at == quote ? 2 : 1)
    *out++ = *at;
  return end + 1;
}

static const char *read_symbol(WsLexer *lexer) {
  const char *at = lexer->at;
  for (size_t i = 0; i < COUNT(pairs); i++) {
    if (starts(at, pairs[i].text)) {
      lexer->token.kind = pairs[i].kind;
      return at + 2;
    }
  }
  if (!is_among(*at, "+-*/\\^'<>=&|~:,;()[]$\n")) {
    int length = 1;
    while (length < 4 && is_utf8_tail(at[length]))
      length++;
    sal_ws_fail(lexer->machine, "unexpected character \"%.*s\"", length, at);
  }
  lexer->token.kind = (unsigned char)*at;
  return at + 1;
}

static bool ends_a_value(int kind) {
  return kind == WS_NUMBER || kind == WS_NAME || kind == WS_TEXT || kind == ')' || kind == ']' ||
         kind == '\'' || kind == '$' || kind == WS_END;
}

static const char *read_token(WsLexer *lexer, bool after_value) {
  const char *at = lexer->at;
  if (*at == '\0')
    return at;
  if (is_digit(*at) || (*at == '.' && is_digit(at[1])))
    return read_number(lexer);
  if (is_letter(*at) || *at == '%')
    return read_name(lexer);
  bool transposes = after_value && !(lexer->token.after_space && lexer->bracket == '[');
  if (*at == '"' || (*at == '\'' && !transposes))
    return read_text(lexer);
  return read_symbol(lexer);
}

void sal_ws_next_token(WsLexer *lexer) {
  bool after_value = ends_a_value(lexer->token.kind);
  const char *before = lexer->at;
  for (const char *end = end_of_blank(lexer); end != lexer->at; end = end_of_blank(lexer))
    move_to(lexer, end);
  lexer->token =
      (WsToken){.place = lexer->place, .start = lexer->at, .after_space = lexer->at != before};
  sal_ws_point_at(lexer->machine, lexer->place);
  lexer->token.end = read_token(lexer, after_value);
  move_to(lexer, lexer->token.end);
}

WsLexer sal_ws_lexer_start(WsMachine *m, const char *source) {
  WsLexer lexer = {.machine = m, .at = source, .place = {1, 1}};
  sal_ws_next_token(&lexer);
  return lexer;
}
