/* A state machine's expressions. They are typed and translated to C as they are parsed. */
#pragma once

#include "catalog/block_type.h"
#include "machine/machine.h"

/* How tightly an operator binds in C. */
typedef enum {
  SAL_BINDS_CHOICE,
  SAL_BINDS_OR,
  SAL_BINDS_AND,
  SAL_BINDS_RELATION,
  SAL_BINDS_SUM,
  SAL_BINDS_PRODUCT,
  SAL_BINDS_PREFIX,
  SAL_BINDS_PRIMARY,
} SalBinding;

typedef struct SalFormula {
  SalDataType type; /* SAL_DATA_OTHER for a choice parameter, and for one of its choices */
  char *c;
  SalBinding binding;
  const char *symbol; /* as in C; or NULL */
  const struct SalFormula *operands[3];
  int variable; /* the one that it names, or -1 */
  bool is_constant;
  double value;
  const SalParamSpec *choice;
} SalFormula;

/* Tables for sal_number_of. */
typedef struct {
  GHashTable *variables, *params, *inputs, *outputs;
} SalMachineNames;

typedef struct {
  const SalBlockType *type;
  GPtrArray *formulas; /* owns all that are made */
  SalMachineNames names;
  const SalDiagnostics *diagnostics; /* so far */
  const char *cursor;
  int depth;
  char *fault; /* the first; parsing then runs out at once */
  /* What the expression may use: */
  const char *elapsed; /* the C for `e`; or NULL */
  int input;           /* the port whose value has just come; or -1 */
  bool is_guard;
} SalFormulaParser;

/* formula.c. A function that returns a formula returns one after a fault too. */

const SalFormula *sal_formula_parse(SalFormulaParser *parser);
/* These two skip blanks, and take the symbol or the whole word if it is next. */
bool sal_formula_accept(SalFormulaParser *parser, const char *symbol);
void sal_formula_expect(SalFormulaParser *parser, const char *symbol);
/* NULL if no name is next. */
char *sal_formula_take_name(SalFormulaParser *parser);
const SalFormula *sal_formula_fail(SalFormulaParser *parser, const char *format, ...)
    G_GNUC_PRINTF(2, 3);
const SalFormula *sal_formula_fail_expecting(SalFormulaParser *parser, const char *what);

/* operators.c */

SalFormula *sal_formula_new(SalFormulaParser *parser, SalDataType type, SalBinding binding,
                            const char *format, ...) G_GNUC_PRINTF(4, 5);
void sal_formula_free(gpointer formula);
const SalFormula *sal_formula_constant(SalFormulaParser *parser, SalDataType type, const char *c,
                                       double value);
const SalFormula *sal_formula_prefix(SalFormulaParser *parser, const char *symbol,
                                     const SalFormula *operand);
const SalFormula *sal_formula_infix(SalFormulaParser *parser, const char *symbol,
                                    SalBinding binding, const SalFormula *left,
                                    const SalFormula *right);
const SalFormula *sal_formula_choose(SalFormulaParser *parser, const SalFormula *condition,
                                     const SalFormula *yes, const SalFormula *no);
/* Fails unless the value fits. `what` is such as "the guard". */
void sal_formula_require(SalFormulaParser *parser, const SalFormula *value, SalDataType type,
                         const char *what);

/* names.c */

const SalFormula *sal_formula_name(SalFormulaParser *parser, const char *name);
const SalFormula *sal_formula_call(SalFormulaParser *parser, const char *name,
                                   const SalFormula *const *arguments, int count);
/* `length(name)`; NULL if that is no vector parameter. */
const SalFormula *sal_formula_length(SalFormulaParser *parser, const char *name);
/* Whether the language gives the name a meaning of its own. */
bool sal_formula_reserves(const char *name);
SalMachineNames sal_machine_names_new(const SalBlockType *type);
void sal_machine_names_clear(SalMachineNames *names);
/* From 0; -1 if there is none. */
int sal_number_of(GHashTable *names, const char *name);
/* A variable's name in the generated struct. */
char *sal_dup_field_name(const char *variable);

/* overlap.c */

/* False only if no values can make both true. A NULL guard is true. */
bool sal_guards_may_overlap(const SalFormula *a, const SalFormula *b);

typedef struct {
  double low, high;
} SalSpan;

/* What a guard allows, at most, of the subject of `relation`. All, if that is no comparison. */
SalSpan sal_guard_span(const SalFormula *guard, const SalFormula *relation);
