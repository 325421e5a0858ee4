/* What the parts of elaboration share.
 *
 * An equation inside a loop, or in a block that has several lanes, is read once for a whole run of
 * positions. Wherever something stops being the same along the run, such as an `if` on the index,
 * the run is cut short, and the equation is read again for the rest. */
#pragma once

#include "elaborate/system.h"
#include "equations/syntax.h"

typedef enum {
  SYMBOL_PARAMETER,
  SYMBOL_CHOICE,
  SYMBOL_FORMULA,
  SYMBOL_CONSTANT, /* a parameter that is computed from others */
  SYMBOL_VARIABLE,
  SYMBOL_INPUT,
  SYMBOL_OUTPUT,
} SymbolKind;

typedef struct {
  const char *name;
  SymbolKind kind;
  SalBaseType type;
  int rank, sizes[2];
  const SalDeclaration *declaration;
  enum { UNRESOLVED, RESOLVING, RESOLVED } progress;

  int chain; /* how long a chain of symbols it is computed through */

  SalFlatParam *param;
  bool per_lane;
  const SalParamSpec *spec; /* of a choice or a formula */
  SalSyntax *formula;
  SalVariable *variable;
  SalFlatPort **ports; /* one, none if it is absent, or the members of a group */
  int port_count;
  bool is_group;
} Symbol;

typedef struct {
  double steps, elements;
} Work;

/* How far the reading of a model's equations has come. */
typedef struct {
  const GPtrArray *blocks; /* Block, or NULL */
  guint next;              /* the one that is being read */
  Work before;             /* that one */
  bool has_counted, has_probed;
} Progress;

typedef struct {
  Work foreseen;
  int spent;        /* the steps that it has really taken */
  int depth;        /* of samples within samples */
  bool has_guessed; /* at the value of a long sum, so it can choose no more branches */
  GRand *random;
} Probe;

typedef struct {
  SalSystem *system;
  Progress *progress; /* NULL until the widths are known */
  SalInstance *block;
  const SalSyntax *syntax;
  const char *file;    /* that the equations' lines refer to; NULL if they refer to none */
  GHashTable *symbols; /* by name */
  GHashTable *workspace_symbols;
  GHashTable *derivatives; /* from a variable to that which holds its der() */
  GPtrArray *resolved;     /* Symbol: those whose sizes may have to be forgotten */
  int resolving;           /* how deep one symbol waits for another */
  int longest_chain;       /* of those that the innermost has used so far */
  bool is_element_wise, has_lane_parameters;
  bool is_pending; /* its widths are to be found again */
  int lanes;
  bool failed;
} Block;

typedef struct {
  Block *block;
  int count;     /* of positions in the run; with 1, every stride is 0 */
  bool is_trial; /* only to find how long the run is: nothing is defined or reported as made */
  Probe *probe;  /* if it is only to foresee the work: as a trial, but into every loop */
  SalAffine lane;
  SalAffine element; /* from 0, which a whole array stands for */
  bool has_element;
  struct {
    const char *name;
    SalAffine value;
  } iterators[SAL_MAX_LOOP_NESTING];
  int depth;
  double turns;               /* of all the loops around it */
  const SalVariable *trigger; /* inside a `when`: whether its statements fire */
  SalAffine trigger_elements;
  bool at_start;
  bool no_events, in_formula, is_constant, is_initial;
  int line; /* to blame in place of the syntax's own, inside a formula */
} Run;

static inline SalTerms *terms_of(const Run *run) { return run->block->system->terms; }

static inline bool makes_nothing(const Run *run) {
  return run->is_trial || run->probe || run->block->failed;
}

/* foresight.c. These two refuse a large model now if it would pass a limit later. */
void sal_foresee_equations(Block *block);
void sal_foresee_declarations(Block *block);
Work sal_work_so_far(const SalFlatModel *model);
/* False once the probe has gone on for too long. */
bool sal_probe_spend(Probe *probe, int steps);
/* Reads some positions from `offset` on, and before `end`. Returns how many. */
typedef int Sampler(const Run *run, int offset, int end, const void *data);
/* For a probe: counts the work of all the positions from that of a few. */
void sal_sample(const Run *run, int first, int end, Sampler *read, const void *data);
/* Samples the rest of a loop that is being read, which a probe of the whole may not have reached.
 */
enum { LONG_LOOP = 1000 }; /* turns or parts, after which that is worth while */
void sal_foresee_rest(const Run *run, int first, int end, Sampler *read, const void *data);

/* borrowing.c: as sal_add_param, for a value that may come from the workspace. */
SalFlatParam *sal_borrow(Block *block, SalRule rule, const char *expression, int line);

/* runs.c */
Run sal_block_run(Block *block, int lanes);
/* Calls `read` for each part of the run: as a trial, which may shorten the part, then for real. */
typedef void RunReader(Run *part, int offset, const void *data);
void sal_for_each_part(const Run *run, RunReader *read, const void *data);
/* Reports the first fault of a block, and returns a term to go on with. */
const SalTerm *sal_refuse(const Run *run, int line, const char *format, ...) G_GNUC_PRINTF(3, 4);
/* Counts work towards the model's limit. False if the block has failed, for that or another reason.
 */
bool sal_spend(const Run *run, int steps);
/* Refuses a list of branches or conditions that is too long. */
bool sal_check_chain(const Run *run, int line, guint length);
bool sal_push_iterator(Run *run, int line, const char *name, SalAffine value);
/* These decide a term that is known at the start, for as much of the run as they can. */
bool sal_decide(Run *run, const SalTerm *condition);
SalAffine sal_integers(Run *run, const SalTerm *term, int line, const char *what);
int sal_integer(Run *run, const SalExpr *expr, const char *what);
/* A new variable with an element for each position, or one if the terms do not vary. */
const SalTerm *sal_introduce(Run *run, SalDefKind kind, const SalTerm *a, const SalTerm *b,
                             const SalTerm *c);

/* symbols.c */
Block *sal_block_new(SalSystem *system, SalInstance *instance, const SalSyntax *syntax);
void sal_block_free(gpointer data);
/* With its sizes and variable in place. NULL if there is none, which is reported unless `line` is
 * -1. */
Symbol *sal_find_symbol(Run *run, const char *name, int line);
void sal_forget_sizes(Block *block);

/* references.c */
const SalTerm *sal_read_reference(Run *run, const SalExpr *expr);
/* The elements that the left side of an equation names. NULL after an error. */
SalVariable *sal_read_target(Run *run, const SalExpr *expr, SalAffine *elements);
SalVariable *sal_derivative_of(Block *block, const SalVariable *variable);

/* expressions.c, functions.c, arrays.c */
const SalTerm *sal_read(Run *run, const SalExpr *expr);
const SalTerm *sal_read_scalar(Run *run, const SalExpr *expr);
const SalTerm *sal_read_condition(Run *run, const SalExpr *expr);
const SalTerm *sal_read_call(Run *run, const SalExpr *expr);
const SalTerm *sal_less(Run *run, const SalTerm *a, const SalTerm *b, bool or_equal);
const SalTerm *sal_product(Run *run, const SalTerm *a, const SalTerm *b);
const SalTerm *sal_extremum(Run *run, const SalTerm *a, const SalTerm *b, bool largest);

typedef struct {
  int first, step, count;
} Range;
Range sal_read_range(Run *run, const SalExpr *expr);
/* How many elements an expression has; -1 for a scalar. */
int sal_length_of(Run *run, const SalExpr *expr);
const SalTerm *sal_read_array(Run *run, const SalExpr *expr);
const SalTerm *sal_read_reduction(Run *run, const char *operation, const SalExpr *array);
/* NULL unless the product is of two arrays. */
const SalTerm *sal_read_inner_product(Run *run, const SalExpr *expr);

/* statements.c */
void sal_read_equations(Run *run);
void sal_read_constant(Block *block, Symbol *symbol, int lanes);

/* branches.c: the branches from number `from` on, as plain equations. */
SalSyntax *sal_merge_branches(const Run *run, const SalEquation *choice, guint from);

/* widths.c. `blocks` is by instance number, with NULL for those that do not compute. */
void sal_find_widths(SalSystem *system, GPtrArray *blocks);
