/* Event Mode, in which each super-dense instant is one round of DEVS. */
#include "devs/decimal_time.h"
#include "fmi_export/instance.h"

SalFmiEnter FMI3(EnterEventMode);
SalFmiGetEach FMI3(GetClock);
SalFmiSetEach FMI3(SetClock);
SalFmiGetInterval FMI3(GetIntervalDecimal);
SalFmiUpdate FMI3(UpdateDiscreteStates);

SalFmiStatus FMI3(EnterEventMode)(void *instance) {
  Instance *fmu = sal_fmu_enter(instance, __func__, STEP_MODE);
  if (!fmu || !(fmu->uses_event_mode ||
                sal_fmu_refuse(fmu, "%s: the instance was made without Event Mode", __func__)))
    return SAL_FMI_ERROR;
  fmu->model->mode = EVENT_MODE;
  return SAL_FMI_OK;
}

static bool check_clock(Instance *fmu, SalFmiReference reference, SalFmuRole last) {
  return (reference < (size_t)sal_fmu_definition.variable_count &&
          variable_at(reference)->role >= SAL_FMU_TIME_ADVANCE &&
          variable_at(reference)->role <= last) ||
         sal_fmu_refuse(fmu, "%s: value reference %u is no such clock", fmu->function, reference);
}

SalFmiStatus FMI3(GetClock)(void *instance, const SalFmiReference *references, size_t count,
                            void *values) {
  Instance *fmu = sal_fmu_enter(instance, __func__, EVENT_MODE);
  for (size_t i = 0; fmu && i < count; i++) {
    if (!check_clock(fmu, references[i], SAL_FMU_CLOCK_OUT))
      return SAL_FMI_ERROR;
    ((bool *)values)[i] = fmu->model->slots[references[i]].is_active;
  }
  return status_of(fmu);
}

static bool tick(Instance *fmu) {
  Model *model = fmu->model;
  const double next = sal_simulator_next_time(model->simulator);
  if (!sal_fmu_is_near(next, model->now))
    return sal_fmu_refuse(fmu, "the clock ta is set at t = %.15g, but is due at %.15g", model->now,
                          next);
  model->now = next;
  model->has_announced = false;
  return sal_fmu_open_round(fmu);
}

static bool set_clock(Instance *fmu, SalFmiReference reference, bool is_active) {
  if (!check_clock(fmu, reference, SAL_FMU_CLOCK_IN))
    return false;
  Slot *slot = &fmu->model->slots[reference];
  if (slot->is_active == is_active)
    return true;
  if (!is_active)
    return sal_fmu_refuse(fmu, "the clock %s cannot be deactivated", variable_at(reference)->name);
  slot->is_active = true;
  return variable_at(reference)->role != SAL_FMU_TIME_ADVANCE || tick(fmu);
}

SalFmiStatus FMI3(SetClock)(void *instance, const SalFmiReference *references, size_t count,
                            const void *values) {
  Instance *fmu = sal_fmu_enter(instance, __func__, EVENT_MODE);
  bool ok = fmu != NULL;
  for (size_t i = 0; ok && i < count; i++)
    ok = set_clock(fmu, references[i], ((const bool *)values)[i]);
  return status_of(ok);
}

/* A changed interval counts from now, so an event that stays where it was must be "unchanged". Once
 * one has been announced, only an infinite interval can take it back. */
static SalFmiQualifier announce(Model *model) {
  const double next = sal_simulator_next_time(model->simulator);
  model->is_scheduled = true;
  if (model->has_announced && next == model->announced_time)
    return SAL_FMI_UNCHANGED;
  model->announced_interval =
      next == model->now ? 0 : fmax(sal_snap_sum(next, -model->their_time), 0);
  if (!model->has_announced && next == INFINITY)
    return SAL_FMI_NOT_YET_KNOWN;
  model->has_announced = true;
  model->announced_time = next;
  return SAL_FMI_CHANGED;
}

SalFmiStatus FMI3(GetIntervalDecimal)(void *instance, const SalFmiReference *references,
                                      size_t count, double *intervals,
                                      SalFmiQualifier *qualifiers) {
  Instance *fmu = sal_fmu_enter(instance, __func__, INITIALISING | EVENT_MODE);
  for (size_t i = 0; fmu && i < count; i++) {
    if (!check_clock(fmu, references[i], SAL_FMU_TIME_ADVANCE) || !sal_fmu_start(fmu))
      return SAL_FMI_ERROR;
    qualifiers[i] = announce(fmu->model);
    intervals[i] = fmu->model->announced_interval;
  }
  return status_of(fmu);
}

/* With no event ports, nobody outside can tell an instant's rounds apart. Otherwise signals alone
 * wait for a tick that is due, since a round would use it up. */
static SalStatus end_instant(Instance *fmu) {
  if (!sal_fmu_definition.has_event_ports)
    return sal_fmu_finish_instant(fmu);
  bool makes_round = sal_simulator_next_time(fmu->model->simulator) > fmu->model->now;
  for (int i = 0; i < sal_fmu_definition.variable_count; i++)
    makes_round |= fmu->model->slots[i].is_active;
  return makes_round ? sal_fmu_pass_inputs(fmu) : SAL_OK;
}

/* The next event is also given as an absolute time, since no interval may add up to it exactly. */
SalFmiStatus FMI3(UpdateDiscreteStates)(void *instance, bool *needs_more, bool *stops,
                                        bool *nominals_changed, bool *states_changed,
                                        bool *has_next_time, double *next_time) {
  Instance *fmu = sal_fmu_enter(instance, __func__, EVENT_MODE);
  if (!fmu || !sal_fmu_check(fmu, end_instant(fmu)))
    return SAL_FMI_ERROR;
  Model *model = fmu->model;
  for (int i = 0; i < sal_fmu_definition.variable_count; i++) {
    model->slots[i].is_active = false;
    model->slots[i].bag.size = 0;
  }
  *next_time = sal_simulator_next_time(model->simulator);
  if (*next_time > model->now)
    sal_fmu_sample(model);
  *has_next_time = model->is_scheduled && *next_time > model->now && *next_time < INFINITY;
  *stops = sal_fmu_has_stopped(model);
  *needs_more = *nominals_changed = *states_changed = false;
  return SAL_FMI_OK;
}
