/* adams and bdf, through CVODE. Adams iterates to a fixed point. BDF uses Newton's method, with
 * CVODE's own dense differences, or with grouped differences and KLU where the Jacobian is sparse.
 */
#include "devs/translate.h"
#include "ode/driver.h"

#include <cvode/cvode.h>
#include <float.h>
#include <sunlinsol/sunlinsol_dense.h>
#include <sunlinsol/sunlinsol_klu.h>
#include <sunnonlinsol/sunnonlinsol_fixedpoint.h>

static void destroy(void *instance) {
  SalDriver *driver = instance;
  CVodeFree(&driver->memory);
  sal_driver_free(driver);
}

static void *create(const SalOdeProblem *problem, int method) {
  SalDriver *driver = sal_driver_new(problem);
  if (!driver)
    return NULL;
  driver->method = method;
  return driver;
}

static void *create_adams(const SalOdeProblem *problem) { return create(problem, CV_ADAMS); }
static void *create_bdf(const SalOdeProblem *problem) { return create(problem, CV_BDF); }

/* Large enough to survive rounding in the state and in its change over a step. */
static double increment_for(const SalOdeProblem *problem, int i, double x, double change) {
  return fmax(fmax(sqrt(DBL_EPSILON) * fabs(x), 1e3 * DBL_EPSILON * fabs(change)),
              1e-3 * problem->absolute[i]);
}

static int sparse_jacobian(double time, N_Vector x, N_Vector dx, SUNMatrix jacobian, void *data,
                           N_Vector moved, N_Vector moved_dx, N_Vector unused) {
  const SalDriver *driver = data;
  const SalSparsity *sparsity = &driver->problem->sparsity;
  const int n = driver->problem->state_count, *starts = sparsity->column_starts;
  double step = 0;
  CVodeGetCurrentStep(driver->memory, &step);
  for (int i = 0; i <= n; i++)
    SM_INDEXPTRS_S(jacobian)[i] = starts[i];
  N_VScale(1, x, moved);
  for (int group = 0; group < sparsity->group_count; group++) {
    const int *first = sparsity->columns + sparsity->group_starts[group];
    const int *end = sparsity->columns + sparsity->group_starts[group + 1];
    for (const int *column = first; column < end; column++)
      NV_Ith_S(moved, *column) += increment_for(driver->problem, *column, NV_Ith_S(x, *column),
                                                step * NV_Ith_S(dx, *column));
    const int code = sal_driver_derivatives(time, moved, moved_dx, data);
    if (code)
      return code;
    for (const int *column = first; column < end; column++) {
      const double increment = NV_Ith_S(moved, *column) - NV_Ith_S(x, *column);
      NV_Ith_S(moved, *column) = NV_Ith_S(x, *column);
      for (int entry = starts[*column]; entry < starts[*column + 1]; entry++) {
        const int row = sparsity->rows[entry];
        SM_INDEXVALS_S(jacobian)[entry] = row;
        SM_DATA_S(jacobian)[entry] = (NV_Ith_S(moved_dx, row) - NV_Ith_S(dx, row)) / increment;
      }
    }
  }
  return 0;
}

static bool set_up_newton(SalDriver *driver, N_Vector x) {
  const int n = driver->problem->state_count, *starts = driver->problem->sparsity.column_starts;
  driver->jacobian = starts ? SUNSparseMatrix(n, n, starts[n], CSC_MAT, driver->context)
                            : SUNDenseMatrix(n, n, driver->context);
  if (!driver->jacobian)
    return false;
  driver->linear = (starts ? SUNLinSol_KLU : SUNLinSol_Dense)(x, driver->jacobian, driver->context);
  return driver->linear &&
         !CVodeSetLinearSolver(driver->memory, driver->linear, driver->jacobian) &&
         (!starts || !CVodeSetJacFn(driver->memory, sparse_jacobian));
}

static bool set_up_fixed_point(SalDriver *driver, N_Vector x) {
  driver->nonlinear = SUNNonlinSol_FixedPoint(x, 0, driver->context);
  return driver->nonlinear && !CVodeSetNonlinearSolver(driver->memory, driver->nonlinear);
}

static bool set_up(SalDriver *driver, double time, N_Vector x) {
  const int conditions = driver->problem->condition_count;
  void *memory = driver->memory = CVodeCreate(driver->method, driver->context);
  return memory && !CVodeSetErrHandlerFn(memory, sal_driver_ignore, NULL) &&
         !CVodeInit(memory, sal_driver_derivatives, time, x) && !CVodeSetUserData(memory, driver) &&
         !CVodeWFtolerances(memory, sal_driver_weights) && !CVodeSetMaxErrTestFails(memory, 50) &&
         !CVodeSetMaxConvFails(memory, 50) &&
         (driver->method == CV_BDF ? set_up_newton : set_up_fixed_point)(driver, x) &&
         (conditions == 0 || (!CVodeRootInit(memory, conditions, sal_driver_conditions) &&
                              !CVodeSetRootDirection(memory, driver->directions)));
}

static bool restart(void *instance, double time, const double *x) {
  SalDriver *driver = instance;
  driver->time = time;
  driver->longest = INFINITY;
  return driver->memory ? !CVodeReInit(driver->memory, time, sal_driver_view(driver, x))
                        : set_up(driver, time, sal_driver_view(driver, x));
}

static const char *failure_of(int code) {
  switch (code) {
  case CV_TOO_MUCH_ACC: return SAL_TOO_EXACT;
  case CV_ERR_FAILURE: return SAL_TOO_ROUGH;
  case CV_CONV_FAILURE: return SAL_TEXT("its corrector does not converge");
  default: return code >= 0 ? NULL : SAL_BROKE_DOWN;
  }
}

static SalOdeStep step(void *instance, double limit, double event, double *x) {
  SalDriver *driver = instance;
  double time = 0;
  const double stop = sal_driver_stop(driver, limit, event);
  CVodeSetMaxStep(driver->memory, 1.001 * driver->longest);
  int code = CVodeSetStopTime(driver->memory, stop);
  if (code == CV_SUCCESS)
    code = CVode(driver->memory, stop, sal_driver_view(driver, x), &time, CV_ONE_STEP);
  driver->time = time;
  return (SalOdeStep){time, code == CV_ROOT_RETURN, failure_of(code)};
}

static void interpolate(void *instance, double time, double *x) {
  SalDriver *driver = instance;
  CVodeGetDky(driver->memory, time, 0, sal_driver_view(driver, x));
}

const SalSolver sal_adams = {"adams", false, create_adams, destroy, restart, step, interpolate};
const SalSolver sal_bdf = {"bdf", true, create_bdf, destroy, restart, step, interpolate};
