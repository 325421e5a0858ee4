/* What the wrapper asks of a classic solver. */
#ifndef SAL_HYBRID_SOLVER_H
#define SAL_HYBRID_SOLVER_H

#include <saltus/devs.h>

/* Where the Jacobian may be other than 0, by columns, with its whole diagonal. The columns of a
 * group share no row, so one evaluation gives the differences for them all. */
typedef struct {
  int *column_starts, *rows;
  int *group_starts, *columns;
  int group_count;
} SalSparsity;

typedef enum {
  SAL_EVALUATED,
  SAL_NOT_FINITE, /* a shorter step may help */
  SAL_RUN_FAILED,
} SalEvaluation;

/* It outlives the solver's instance. */
typedef struct {
  int state_count, condition_count;  /* there is at least one state */
  const double *relative, *absolute; /* tolerances, by state */
  SalSparsity sparsity;              /* zeroed, for a dense Jacobian */
  SalEvaluation (*derivatives)(void *data, double time, const double *x, double *dx);
  SalEvaluation (*conditions)(void *data, double time, const double *x, double *g);
  void *data;
} SalOdeProblem;

typedef struct {
  double time;
  bool found_root;     /* it ends just after a condition has become positive */
  const char *failure; /* or NULL */
} SalOdeStep;

struct SalSolver {
  const char *name;
  bool uses_jacobian;
  void *(*create)(const SalOdeProblem *problem); /* NULL when memory runs out */
  void (*destroy)(void *instance);
  bool (*restart)(void *instance, double time, const double *x);
  /* One step that ends by `limit`, or a hair later, and never passes `event`, which is not before
   * that. Writes the states at its end. After a root, restart. */
  SalOdeStep (*step)(void *instance, double limit, double event, double *x);
  /* Within the latest step. */
  void (*interpolate)(void *instance, double time, double *x);
};

#endif
