/* The workspace language: what Scilab and MATLAB share. It lives in the engine so that a
 * standalone simulator can evaluate its parameters again after --set. */
#ifndef SAL_WORKSPACE_H
#define SAL_WORKSPACE_H

#include <saltus/block.h>

/* A real matrix, column by column, or a text. */
typedef struct {
  int rows, columns;
  double *numbers;
  char *text;   /* NULL for a matrix; a text has no rows and no columns */
  bool logical; /* the numbers are truth values, and act as a mask when used as an index */
} SalValue;

static inline int sal_value_length(const SalValue *value) { return value->rows * value->columns; }
void sal_value_clear(SalValue *value);
/* False, with *copy cleared, when memory runs out. */
bool sal_copy_value(SalValue *copy, const SalValue *value);

typedef struct {
  int line, column;  /* from 1, within the text that was given */
  char message[256]; /* such as: "I0" is not defined; did you mean "i0"? */
} SalWorkspaceError;

/* Words an error that has no line; the arguments may point into it. Returns false. */
bool sal_workspace_refuse(SalWorkspaceError *error, const char *format, ...) SAL_PRINTF(2, 3);

#define SAL_WORKSPACE_NAME_CHARACTERS                                                              \
  "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_"
bool sal_is_variable_name(const char *name);
/* Whether the name stands in the text as a whole word. The text may be NULL. */
bool sal_mentions(const char *text, const char *name);

/* Variables. A scope sees its parent's, and must be freed before its parent is. */
typedef struct SalScope SalScope;

/* `rand` draws from a stream that depends on the seed and on the name being assigned, so a new
 * statement does not change the others' numbers. These return NULL when memory runs out. */
SalScope *sal_scope_new_root(uint64_t seed);
SalScope *sal_scope_new(SalScope *parent);
/* One that stays with the built-in language even if Scilab or Octave hosts its parent. */
SalScope *sal_scope_new_built_in(SalScope *parent);
void sal_scope_free(SalScope *scope);

/* Marks a root as the built-in language's view of a workspace that Scilab or Octave will run: what
 * fails in it, or in a scope below it, need not be wrong. */
void sal_scope_set_partial(SalScope *root, bool is_partial);
bool sal_scope_is_partial(const SalScope *scope);

/* Borrowed; NULL when neither the scope nor its ancestors define the name. */
const SalValue *sal_scope_get(const SalScope *scope, const char *name);
/* Takes over *value, whose memory is from malloc, and clears it. The stored value keeps its address
 * until the scope is freed. NULL when memory runs out. */
const SalValue *sal_scope_set(SalScope *scope, const char *name, SalValue *value);
/* Gives a scope its own copy of a value. */
bool sal_define_copy(SalScope *scope, const char *name, const SalValue *value);
/* The scope's own variables, in order of definition. */
int sal_scope_count(const SalScope *scope);
const char *sal_scope_name(const SalScope *scope, int index);

/* One --set NAME=EXPR. */
typedef struct {
  const char *name, *expression;
} SalOverride;

/* The expression of the last override of that name, or NULL. */
const char *sal_find_override(const SalOverride *overrides, int count, const char *name);

/* Runs statements in the built-in language. Where one assigns a whole variable that is overridden,
 * the override's expression (the last, if there are several) is evaluated in its place. */
bool sal_scope_run(SalScope *scope, const char *statements, const SalOverride *overrides,
                   int override_count, SalWorkspaceError *error);

/* `stream` names the random stream, for example a parameter's path. Clear *result afterwards. */
bool sal_scope_evaluate(SalScope *scope, const char *expression, const char *stream,
                        SalValue *result, SalWorkspaceError *error);

/* Whether `candidate` is a likelier misspelling of `name` than any so far. Start *best at 0. */
bool sal_is_closer_name(const char *name, const char *candidate, int *best);

#endif
