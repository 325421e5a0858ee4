/* What the scanner and the two halves of the parser share. */
#pragma once

#include "equations/syntax.h"

typedef enum {
  SAL_TOKEN_END,
  SAL_TOKEN_NUMBER,
  SAL_TOKEN_STRING,
  SAL_TOKEN_NAME,
  SAL_TOKEN_SYMBOL, /* punctuation or a keyword */
} SalTokenKind;

/* After the first error every token is the end, so the parser unwinds by itself. */
typedef struct {
  const char *cursor;
  int cursor_line;
  SalTokenKind kind;
  const char *text;
  double number;
  int line, previous_line;
  int nesting;
  bool failed;
  SalSyntax *syntax;
  SalPlace place;
  SalDiagnostics *diagnostics;
} SalParser;

void sal_parser_start(SalParser *p, const char *text, SalPlace place, SalDiagnostics *diagnostics);
void sal_parser_next(SalParser *p);
void sal_parser_fail(SalParser *p, const char *format, ...) G_GNUC_PRINTF(2, 3);
void sal_parser_expected(SalParser *p, const char *what);
/* `construct` is Modelica, but not of the subset. */
void sal_parser_unsupported(SalParser *p, const char *construct);

bool sal_parser_at(const SalParser *p, const char *symbol);
bool sal_parser_accept(SalParser *p, const char *symbol);
void sal_parser_expect(SalParser *p, const char *symbol);
const char *sal_parser_name(SalParser *p);
/* Counts a level of nesting; decrement p->nesting afterwards. */
void sal_parser_descend(SalParser *p);

const SalExpr *sal_parser_expression(SalParser *p);
/* After "[": expressions or colons up to and including "]". */
GPtrArray *sal_parser_subscripts(SalParser *p);
