/* rk45: Dormand and Prince's pair, through ARKODE's explicit stepper. */
#include "ode/driver.h"

#include <arkode/arkode_erkstep.h>

static void *create(const SalOdeProblem *problem) { return sal_driver_new(problem); }

static void destroy(void *instance) {
  SalDriver *driver = instance;
  ERKStepFree(&driver->memory);
  sal_driver_free(driver);
}

static bool set_up(SalDriver *driver, double time, N_Vector x) {
  const int conditions = driver->problem->condition_count;
  void *memory = driver->memory = ERKStepCreate(sal_driver_derivatives, time, x, driver->context);
  return memory && !ERKStepSetErrHandlerFn(memory, sal_driver_ignore, NULL) &&
         !ERKStepSetUserData(memory, driver) && !ERKStepWFtolerances(memory, sal_driver_weights) &&
         !ERKStepSetTableNum(memory, ARKODE_DORMAND_PRINCE_7_4_5) &&
         !ERKStepSetMaxErrTestFails(memory, 50) &&
         (conditions == 0 || (!ERKStepRootInit(memory, conditions, sal_driver_conditions) &&
                              !ERKStepSetRootDirection(memory, driver->directions)));
}

static bool restart(void *instance, double time, const double *x) {
  SalDriver *driver = instance;
  driver->time = time;
  driver->longest = INFINITY;
  if (!driver->memory)
    return set_up(driver, time, sal_driver_view(driver, x));
  return !ERKStepReInit(driver->memory, sal_driver_derivatives, time, sal_driver_view(driver, x)) &&
         !ERKStepSetInitStep(driver->memory, driver->first_step);
}

static const char *failure_of(int code) {
  return code >= 0                  ? NULL
         : code == ARK_TOO_MUCH_ACC ? SAL_TOO_EXACT
         : code == ARK_ERR_FAILURE  ? SAL_TOO_ROUGH
                                    : SAL_BROKE_DOWN;
}

static SalOdeStep step(void *instance, double limit, double event, double *x) {
  SalDriver *driver = instance;
  double time = 0, length = 0;
  const double stop = sal_driver_stop(driver, limit, event);
  ERKStepSetMaxStep(driver->memory, 1.001 * driver->longest);
  int code = ERKStepSetStopTime(driver->memory, stop);
  if (code == ARK_SUCCESS)
    code = ERKStepEvolve(driver->memory, stop, sal_driver_view(driver, x), &time, ARK_ONE_STEP);
  /* A step that was cut short says little of how long the next may be. */
  ERKStepGetLastStep(driver->memory, &length);
  driver->first_step = time < stop ? length : fmax(length, driver->first_step);
  driver->time = time;
  return (SalOdeStep){time, code == ARK_ROOT_RETURN, failure_of(code)};
}

static void interpolate(void *instance, double time, double *x) {
  SalDriver *driver = instance;
  ERKStepGetDky(driver->memory, time, 0, sal_driver_view(driver, x));
}

const SalSolver sal_rk45 = {"rk45", false, create, destroy, restart, step, interpolate};
