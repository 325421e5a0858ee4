/* Step Mode. For an importer that does not tick the time advance, the model makes its own events.
 */
#include "devs/decimal_time.h"
#include "fmi_export/instance.h"

#include <float.h>

SalFmiEnter FMI3(EnterStepMode);
SalFmiDoStep FMI3(DoStep);

bool sal_fmu_is_near(double a, double b) { return fabs(a - b) <= 1e-9 * fmin(fabs(a), fabs(b)); }

void sal_fmu_sample(Model *model) { sal_run_sample(model->run, model->now, model->numbers); }

bool sal_fmu_has_stopped(const Model *model) {
  return sal_simulator_stop_time(model->simulator) < sal_simulator_next_time(model->simulator);
}

static SalStatus run_until(Instance *fmu, double time, bool includes_it) {
  Model *model = fmu->model;
  SalStatus status = sal_fmu_pass_inputs(fmu);
  if (status == SAL_OK)
    status = sal_simulator_run(model->simulator, includes_it ? time : nextafter(time, -INFINITY));
  if (status == SAL_OK) {
    model->now = fmin(time, sal_simulator_stop_time(model->simulator));
    sal_fmu_sample(model);
  }
  return status;
}

SalStatus sal_fmu_finish_instant(Instance *fmu) { return run_until(fmu, fmu->model->now, true); }

SalFmiStatus FMI3(EnterStepMode)(void *instance) {
  Instance *fmu = sal_fmu_enter(instance, __func__, EVENT_MODE);
  if (!fmu)
    return SAL_FMI_ERROR;
  for (int i = 0; i < sal_fmu_definition.variable_count; i++)
    if (fmu->model->slots[i].is_active)
      return status_of(sal_fmu_refuse(fmu, "%s: the clock %s awaits fmi3UpdateDiscreteStates",
                                      __func__, variable_at((size_t)i)->name));
  fmu->model->mode = STEP_MODE;
  return status_of(fmu->model->is_scheduled || sal_fmu_check(fmu, sal_fmu_finish_instant(fmu)));
}

static bool check_step(Instance *fmu, double from, double step) {
  const Model *model = fmu->model;
  if (!(step > 0 && isfinite(step)))
    return sal_fmu_refuse(fmu, "fmi3DoStep: the step must be above 0, not %g", step);
  if (!(fabs(from - model->their_time) <= 1e-9 * fmax(fabs(from), step)))
    return sal_fmu_refuse(fmu, "fmi3DoStep: it is at t = %.15g, not %.15g", model->their_time,
                          from);
  return true;
}

/* Stops short of the next event, so that the importer can tick it. */
static SalStatus step_to_event(Instance *fmu, double end, bool *returned_early) {
  Model *model = fmu->model;
  const SalStatus status = sal_fmu_pass_inputs(fmu);
  const double next = sal_simulator_next_time(model->simulator);
  const bool is_passed = end - next > 16 * DBL_EPSILON * fabs(end);
  *returned_early = is_passed && fmu->may_return_early;
  const double reached = is_passed && !*returned_early ? end : fmin(end, next);
  return status == SAL_OK ? run_until(fmu, fmax(reached, model->now), false) : status;
}

SalFmiStatus FMI3(DoStep)(void *instance, double from, double step, bool never_back,
                          bool *has_event, bool *stops, bool *returned_early, double *reached) {
  Instance *fmu = sal_fmu_enter(instance, __func__, STEP_MODE);
  if (!fmu || !check_step(fmu, from, step))
    return SAL_FMI_ERROR;
  Model *model = fmu->model;
  const bool is_ticked = model->is_scheduled && fmu->uses_event_mode;
  *returned_early = false;
  if (!sal_fmu_check(fmu, is_ticked
                              ? step_to_event(fmu, from + step, returned_early)
                              : run_until(fmu, fmax(sal_snap_sum(from, step), model->now), true)))
    return SAL_FMI_ERROR;
  *stops = sal_fmu_has_stopped(model);
  *returned_early |= *stops && fmu->may_return_early && model->now < from + step;
  *has_event = is_ticked && sal_simulator_next_time(model->simulator) == model->now;
  *reached = model->their_time = *returned_early ? fmax(model->now, from) : from + step;
  return SAL_FMI_OK;
}
