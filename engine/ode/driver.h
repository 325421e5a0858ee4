/* What the ARKODE and CVODE solvers share: their vectors, and the callbacks into the problem. */
#ifndef SAL_ODE_DRIVER_H
#define SAL_ODE_DRIVER_H

#include "devs/translate.h"
#include "hybrid/solver.h"

#include <nvector/nvector_serial.h>
#include <saltus/solvers.h>
#include <sundials/sundials_linearsolver.h>
#include <sundials/sundials_nonlinearsolver.h>

typedef struct {
  const SalOdeProblem *problem;
  SUNContext context;
  N_Vector x; /* has no data of its own: it points at the caller's */
  void *memory;
  int *directions; /* of the roots that count */

  int method; /* of CVODE */
  SUNMatrix jacobian;
  SUNLinearSolver linear;
  SUNNonlinearSolver nonlinear;
  double time;       /* at which the next step starts */
  double longest;    /* the limit on the latest step; INFINITY after a restart */
  double first_step; /* after a restart, or 0 for the solver's own guess */
} SalDriver;

/* NULL when memory runs out. */
SalDriver *sal_driver_new(const SalOdeProblem *problem);
/* All but `memory`. */
void sal_driver_free(SalDriver *driver);
N_Vector sal_driver_view(SalDriver *driver, const double *x);

/* Sets `longest`, and returns the stop time for a step. */
double sal_driver_stop(SalDriver *driver, double limit, double event);

int sal_driver_derivatives(double time, N_Vector x, N_Vector dx, void *driver);
int sal_driver_conditions(double time, N_Vector x, double *g, void *driver);
int sal_driver_weights(N_Vector x, N_Vector weights, void *driver);
/* Failures are told by their codes, so SUNDIALS is to print nothing. */
void sal_driver_ignore(int code, const char *module, const char *function, char *message,
                       void *data);

#define SAL_TOO_EXACT SAL_TEXT("the tolerances ask for more digits than a double has")
#define SAL_TOO_ROUGH SAL_TEXT("no step is short enough for the tolerances")
#define SAL_BROKE_DOWN SAL_TEXT("it cannot go on")

#endif
