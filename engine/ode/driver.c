#include "ode/driver.h"

#include <stdlib.h>

SalDriver *sal_driver_new(const SalOdeProblem *problem) {
  SalDriver *driver = calloc(1, sizeof *driver);
  if (!driver)
    return NULL;
  driver->problem = problem;
  driver->directions = malloc((problem->condition_count + 1) * sizeof *driver->directions);
  if (SUNContext_Create(NULL, &driver->context) == 0)
    driver->x = N_VNewEmpty_Serial(problem->state_count, driver->context);
  if (!driver->directions || !driver->x) {
    sal_driver_free(driver);
    return NULL;
  }
  for (int i = 0; i < problem->condition_count; i++)
    driver->directions[i] = 1;
  return driver;
}

void sal_driver_free(SalDriver *driver) {
  SUNNonlinSolFree(driver->nonlinear);
  SUNLinSolFree(driver->linear);
  SUNMatDestroy(driver->jacobian);
  N_VDestroy(driver->x);
  if (driver->context)
    SUNContext_Free(&driver->context);
  free(driver->directions);
  free(driver);
}

N_Vector sal_driver_view(SalDriver *driver, const double *x) {
  NV_DATA_S(driver->x) = (double *)x;
  return driver->x;
}

/* SUNDIALS chooses a step at the end of the one before, and cuts it to the stop time and the
 * longest step of that moment. So a limit is a stop time only when it is new or has become shorter.
 */
double sal_driver_stop(SalDriver *driver, double limit, double event) {
  const double before = driver->longest;
  driver->longest = limit - driver->time;
  if (driver->longest < 0.999 * before)
    return limit;
  return fmin(event, limit + 4 * driver->longest);
}

static int code_of(SalEvaluation evaluation) {
  return evaluation == SAL_EVALUATED ? 0 : evaluation == SAL_NOT_FINITE ? 1 : -1;
}

int sal_driver_derivatives(double time, N_Vector x, N_Vector dx, void *driver) {
  const SalOdeProblem *problem = ((SalDriver *)driver)->problem;
  return code_of(problem->derivatives(problem->data, time, NV_DATA_S(x), NV_DATA_S(dx)));
}

/* SUNDIALS sets a condition aside while it is exactly 0, and would miss it leaving that way. So 0
 * becomes negative, and no product of two values can underflow or overflow. */
int sal_driver_conditions(double time, N_Vector x, double *g, void *driver) {
  const SalOdeProblem *problem = ((SalDriver *)driver)->problem;
  const SalEvaluation evaluation = problem->conditions(problem->data, time, NV_DATA_S(x), g);
  for (int i = 0; i < problem->condition_count; i++) {
    const double size = fabs(g[i]) < 1e-100 ? 1e-100 : fabs(g[i]) > 1e100 ? 1e100 : fabs(g[i]);
    g[i] = g[i] > 0 ? size : -size;
  }
  return code_of(evaluation);
}

int sal_driver_weights(N_Vector x, N_Vector weights, void *driver) {
  const SalOdeProblem *problem = ((SalDriver *)driver)->problem;
  for (int i = 0; i < problem->state_count; i++)
    NV_Ith_S(weights, i) = 1 / (problem->absolute[i] + problem->relative[i] * fabs(NV_Ith_S(x, i)));
  return 0;
}

void sal_driver_ignore(int code, const char *module, const char *function, char *message,
                       void *data) {}
