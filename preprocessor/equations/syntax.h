/* The syntax tree of the equation language. Names are interned, so they compare by address. */
#pragma once

#include "support/diagnostics.h"

typedef enum {
  SAL_EXPR_NUMBER,
  SAL_EXPR_BOOLEAN,
  SAL_EXPR_STRING,
  SAL_EXPR_NAME,     /* its operands are subscripts */
  SAL_EXPR_CALL,     /* name(operands) */
  SAL_EXPR_OPERATOR, /* `name` is "+", "<", "and", ...; with one operand or two */
  SAL_EXPR_IF,       /* condition, then, else */
  SAL_EXPR_ARRAY,    /* {operands} */
  SAL_EXPR_FOR,      /* {operand 0 for name in operand 1} */
  SAL_EXPR_RANGE,    /* first, step, last */
  SAL_EXPR_COLON,    /* a size that is left open */
} SalExprKind;

typedef struct SalExpr {
  SalExprKind kind;
  int line;
  double number;
  const char *name;
  int count, depth;
  const struct SalExpr *operands[];
} SalExpr;

typedef enum {
  SAL_EQUATION_EQUALS,
  SAL_EQUATION_CALL, /* `right` is reinit(...), send(...) or assert(...) */
  SAL_EQUATION_FOR,  /* `iterator` runs over `right` in the only branch */
  SAL_EQUATION_IF,
  SAL_EQUATION_WHEN,
} SalEquationKind;

typedef struct {
  const SalExpr *condition; /* NULL for `else` */
  GPtrArray *equations;
} SalBranch;

typedef struct {
  SalEquationKind kind;
  int line;
  const SalExpr *left, *right;
  const char *iterator;
  GPtrArray *branches;
} SalEquation;

typedef enum { SAL_REAL, SAL_INTEGER, SAL_BOOLEAN } SalBaseType;

typedef struct {
  const char *name;
  int line;
  SalBaseType type;
  bool is_parameter, is_discrete, is_input, is_output;
  int rank;
  const SalExpr *sizes[2];
  const SalExpr *start, *binding, *min, *max;
} SalDeclaration;

typedef struct {
  const char *name, *description;
  GPtrArray *declarations, *equations, *initial_equations;
  const SalExpr *start_time, *stop_time, *tolerance; /* NULL when not annotated */
  const SalExpr *formula;                            /* all there is, from sal_parse_formula */
  GPtrArray *memory, *lists;
} SalSyntax;

/* `place.line` is that of the text's first line. Each returns NULL after an error. */
SalSyntax *sal_parse_model(const char *text, SalPlace place, SalDiagnostics *diagnostics);
/* What stands between `model NAME` and `end NAME;`. */
SalSyntax *sal_parse_body(const char *text, SalPlace place, SalDiagnostics *diagnostics);
SalSyntax *sal_parse_formula(const char *text, SalPlace place, SalDiagnostics *diagnostics);

/* As g_intern_string, whose memory grows with the square of the number of names. */
const char *sal_intern(const char *name);

SalSyntax *sal_syntax_new(void);
void sal_syntax_free(SalSyntax *syntax);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SalSyntax, sal_syntax_free)

/* Zeroed memory, lists and nodes that live as long as the syntax. */
void *sal_syntax_allocate(SalSyntax *syntax, size_t size);
GPtrArray *sal_syntax_list(SalSyntax *syntax);
SalExpr *sal_expr_new(SalSyntax *syntax, SalExprKind kind, int line, const char *name, int count,
                      const SalExpr *const *operands);

/* Whether it is a call of, or the operator, `name`. */
bool sal_expr_is(const SalExpr *expr, const char *name);
bool sal_expr_equal(const SalExpr *a, const SalExpr *b);

/* constant.c: arithmetic on numbers, constants and the model's own parameters. Otherwise NAN. */
double sal_constant_value(const SalSyntax *syntax, const SalExpr *expr);
