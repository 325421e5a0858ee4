/* The tables in which generated code describes a kernel. One row covers a whole array: element p
 * of a row uses `first + p * stride` of each variable that it names. */
#ifndef SAL_KERNEL_TABLES_H
#define SAL_KERNEL_TABLES_H

#include "kernel/shape.h"

typedef enum {
  SAL_STATE,    /* x and its quantized companion q */
  SAL_SIGNAL,   /* a polynomial: an input, or a result that others read */
  SAL_DISCRETE, /* a value, and the one before the present pass */
  SAL_CONSTANT, /* computed from parameters at the start */
} SalStorage;

typedef struct {
  SalStorage storage;
  int count;
  int block;
  const char *name; /* NULL for one that the compiler introduced */
} SalVariableRow;

typedef enum {
  SAL_X,
  SAL_Q,
  SAL_VALUE,
  SAL_PRE,
  SAL_TICK,      /* 1 during the pass in which it is sent */
  SAL_PARAMETER, /* `variable` is a parameter's number */
  SAL_INDEX,     /* the slot holds the element's number itself */
  SAL_INITIAL,
  SAL_START_TIME,
} SalView;

typedef struct {
  SalView view;
  int variable, first, stride;
  bool passive; /* read, but a change in it is no reason to evaluate again */
} SalSlotRow;

/* In brackets, what the shape gives. The rest give the target's polynomial. */
typedef enum {
  SAL_DERIVATIVE,
  SAL_Q_RELAY,    /* a result computed from q */
  SAL_Q_IMPLICIT, /* [the residual]; slots 0 and 1 are the guess and the tolerance */
  SAL_OUTPUT,     /* sent as segments */
  SAL_HISTORY,    /* kept for a delay */
  SAL_X_RELAY,    /* a result computed from x */
  SAL_X_IMPLICIT,
  SAL_PROBE, /* recorded */
  SAL_DELAY, /* [the delay]; slot 0 is the history, slot 1 the longest delay or NaN */
  /* Guards [the function whose crossings set the target]. */
  SAL_ABOVE,
  SAL_AT_LEAST,
  SAL_FLOOR,
  SAL_INTERVAL, /* slots 0 and 1 are the points and their number */
  SAL_CLOCK,    /* [start, period] */
  SAL_STORE,    /* [the value], a discrete equation */
  SAL_EMIT,     /* [whether it is an event, the value, whether to announce a first value of 0] */
  /* Statements [whether it fires, the value]. */
  SAL_ASSIGN,
  SAL_SEND,
  SAL_REINIT,
  SAL_ASSERT, /* [whether it holds] */
  SAL_START,  /* [the first value] */
} SalTaskKind;

enum {
  SAL_TASK_AT_START = 1, /* a statement under initial() */
  SAL_TASK_SETUP = 2,    /* it reads only parameters and constants, and runs once */
};

typedef struct {
  SalTaskKind kind;
  int block, shape, count;
  int target, first, stride; /* a variable; for a probe, `first` is the recorded signal */
  int first_slot, slot_count;
  int flags;
  const char *message; /* of an assertion */
} SalTaskRow;

/* A variable's number within its kernel is also its port. */
typedef struct {
  const SalVariableRow *variables;
  int variable_count;
  const SalTaskRow *tasks;
  int task_count;
  const SalSlotRow *slots;
  int block; /* the one it stands for, or 0 if it fuses several */
  int stage;
  int leader; /* a block whose method is the kernel's, if that is a classic one */
} SalKernelRow;

#endif
