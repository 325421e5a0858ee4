/* Expressions with every name resolved. A term describes a whole run of array elements: at position
 * p, a leaf means element `first + p * stride`. Equal terms are the same object. */
#pragma once

#include "flatten/flat_model.h"
#include "kernel/tables.h"

typedef enum {
  /* Leaves. */
  SAL_OP_NUMBER,
  SAL_OP_INDEX,     /* the element's number itself */
  SAL_OP_PARAMETER, /* `object` is a SalFlatParam */
  SAL_OP_VARIABLE,  /* `object` is a SalVariable */
  SAL_OP_TIME,
  SAL_OP_START_TIME,
  SAL_OP_INITIAL, /* `first` is 1 for pre(initial()) */
  SAL_OP_CELL,    /* after fusing: `object` is a SalStored, and `detail` a SalView */
  SAL_OP_SLOT,    /* in a shape: `first` is the slot, and `detail` a SalSlotKind */

  SAL_OP_ADD,
  SAL_OP_SUBTRACT,
  SAL_OP_MULTIPLY,
  SAL_OP_DIVIDE,
  SAL_OP_NEGATE,
  SAL_OP_POWER,
  SAL_OP_FUNCTION, /* `object` is a SalFunction */
  SAL_OP_ATAN2,
  SAL_OP_IF,
  SAL_OP_LOOKUP, /* the element that is operand 1 past the leaf that is operand 0 */

  /* These are constant between their jumps. */
  SAL_OP_FLOOR,
  SAL_OP_LESS,
  SAL_OP_AT_MOST,
  SAL_OP_EQUAL,
  SAL_OP_AND,
  SAL_OP_OR,
  SAL_OP_NOT,
  SAL_OP_KINK, /* operand > 0, where the result is continuous as that changes */

  /* Fusing removes these. */
  SAL_OP_PRE,
  SAL_OP_EDGE,
  SAL_OP_CHANGE,
  SAL_OP_EVENT,
} SalOp;

/* When a term's value is known. */
typedef enum {
  SAL_KNOWN_STRUCTURE, /* numbers, indices, and Integer and Boolean parameters */
  SAL_KNOWN_AT_START,  /* Real parameters too */
  SAL_KNOWN_DISCRETE,
  SAL_KNOWN_CONTINUOUS, /* before fusing, any variable */
} SalKnown;

typedef struct {
  const char *name; /* in the language, in libm, and after sal_taylor_ */
  double (*value)(double);
} SalFunction;

const SalFunction *sal_function_find(const char *name);

typedef struct SalTerm {
  SalOp op;
  int detail, first, stride;
  double number;
  const void *object;
  const struct SalTerm *operands[3];
  /* These follow from the rest. A leaf's maker says when it is known. */
  SalKnown known;
  bool varies; /* with the position */
  int size;    /* as a tree, up to a limit */
} SalTerm;

typedef struct SalTerms SalTerms;
SalTerms *sal_terms_new(void);
void sal_terms_free(SalTerms *terms);

const SalTerm *sal_leaf(SalTerms *terms, SalTerm leaf);
const SalTerm *sal_number(SalTerms *terms, double number);
const SalTerm *sal_index(SalTerms *terms, int first, int stride);
/* These fold constants and drop what has no effect. Operands that are not needed are NULL. */
const SalTerm *sal_unary(SalTerms *terms, SalOp op, const SalTerm *a);
const SalTerm *sal_binary(SalTerms *terms, SalOp op, const SalTerm *a, const SalTerm *b);
const SalTerm *sal_choice(SalTerms *terms, const SalTerm *condition, const SalTerm *yes,
                          const SalTerm *no);
const SalTerm *sal_apply(SalTerms *terms, const char *function, const SalTerm *a);
/* The same operation as `like`, on other operands. */
const SalTerm *sal_rebuild(SalTerms *terms, const SalTerm *like, const SalTerm *const *operands);

static inline bool sal_is_number(const SalTerm *term, double number) {
  return term->op == SAL_OP_NUMBER && term->number == number;
}

/* The result of an operation on plain numbers. */
double sal_compute(const SalTerm *term, const double *operands);

/* Every distinct subterm of the roots, each after its operands. Roots may be NULL. */
GPtrArray *sal_subterms(const SalTerm *const *roots, int count);

/* The derivative by one leaf, with conditions and kinks held still. */
const SalTerm *sal_differentiate(SalTerms *terms, const SalTerm *term, const SalTerm *leaf);
