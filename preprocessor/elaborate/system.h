/* The equations of all the blocks as one system: variables whose elements are defined in runs, and
 * the statements that set them. Everything that depends on structure has been decided. */
#pragma once

#include "elaborate/term.h"

/* In brackets, a definition's terms. */
typedef enum {
  SAL_DEF_ALGEBRAIC, /* [value] */
  SAL_DEF_CONSTANT,  /* [value] */
  SAL_DEF_STATE,     /* [derivative] */
  SAL_DEF_HELD,      /* set by statements */
  SAL_DEF_RECEIVED,  /* from events at an input */
  SAL_DEF_ABOVE,     /* [g, the same as a plain expression]: g > 0 */
  SAL_DEF_AT_LEAST,  /* [likewise]: g >= 0 */
  SAL_DEF_FLOOR,     /* [likewise] */
  SAL_DEF_INTERVAL,  /* [g, the first point, the number of points] */
  SAL_DEF_CLOCK,     /* [start, period] */
  SAL_DEF_HISTORY,   /* [what is delayed] */
  SAL_DEF_DELAY,     /* [delay, history, longest delay] */
  SAL_DEF_IMPLICIT,  /* [residual, guess, tolerance] */
} SalDefKind;

typedef struct {
  int first, stride;
} SalAffine;

typedef struct {
  SalDefKind kind;
  SalAffine elements;
  int count;
  const SalTerm *terms[3];
  int line;
} SalDef;

struct SalVariable {
  int number;
  SalInstance *block;
  const char *name; /* NULL for one that the compiler introduced */
  int count;
  GPtrArray *defs;
  int *owners;              /* by element, 1 + its definition's number; NULL while one covers all */
  double *values;           /* of a constant */
  const SalFlatPort *input; /* where a received variable's events arrive */
  bool is_continuous;
  bool is_sent;    /* it has a tick */
  bool is_stored;  /* computed once and kept, rather than wherever it is used */
  bool remembers;  /* an equation uses its previous value */
  bool is_trigger; /* whether a statement fires, which is never kept */
  bool is_pinned;
  bool is_recurrent; /* one of its elements may be computed from another */
};

/* A statement, or a first value. */
typedef struct {
  SalTaskKind kind; /* SAL_ASSIGN, SAL_SEND, SAL_REINIT, SAL_ASSERT or SAL_START */
  SalInstance *block;
  SalVariable *target;
  SalAffine elements;
  int count;
  const SalTerm *condition, *value;
  bool at_start;
  bool is_guess; /* a `start` attribute, which an algebraic variable may ignore */
  const char *message;
  SalPlace place;
} SalAction;

typedef struct SalSystem {
  SalFlatModel *model;
  SalTerms *terms;
  GPtrArray *variables;
  GArray *actions;
  GPtrArray *recorded;   /* SalFlatPort: the sinks' inputs, in order */
  GPtrArray *parts;      /* SalSystem, each with its model: the types that are created in a run */
  size_t borrowed_bytes; /* of the parameters that equations have added */
} SalSystem;

static inline const SalBlockType *sal_part_type(const SalSystem *part) {
  return ((const SalInstance *)part->model->blocks->pdata[1])->type;
}

/* Finds the widths of the wires, then reads every block's equations. Errors go to the model's
 * diagnostics, and leave the system incomplete. */
SalSystem *sal_elaborate(SalFlatModel *model);

SalSystem *sal_system_new(SalFlatModel *model);
void sal_system_free(SalSystem *system);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SalSystem, sal_system_free)

SalVariable *sal_variable_new(SalSystem *system, SalInstance *block, const char *name, int count);
/* Returns -1, or an element that was defined already. Held elements may be claimed twice. */
int sal_define(SalVariable *variable, SalDef def);
/* NULL if there is none. */
const SalDef *sal_def_of(const SalVariable *variable, int element);
/* The positions of `def` that hold these elements. Lowers *count to as many as it holds. */
SalAffine sal_positions_in(const SalDef *def, SalAffine elements, int *count);

const SalTerm *sal_variable_leaf(SalSystem *system, const SalVariable *variable,
                                 SalAffine elements);

/* For a term that is known at the start. */
double sal_value_at(const SalTerm *term, int position);
/* Says that the generated code depends on the term's value. */
void sal_pin_term(const SalTerm *term);
