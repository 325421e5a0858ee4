/* An instance's life: its modes, its messages and its snapshots. */
#include "fmi_export/instance.h"

#include "devs/translate.h"

#include <stdarg.h>
#include <stdlib.h>

enum { MESSAGE_SIZE = 2048 };

SalFmiNewCoSimulation FMI3(InstantiateCoSimulation);
SalFmiFree FMI3(FreeInstance);
SalFmiSetLogging FMI3(SetDebugLogging);
SalFmiInitialise FMI3(EnterInitializationMode);
SalFmiEnter FMI3(ExitInitializationMode), FMI3(Terminate), FMI3(Reset);
SalFmiKeepState FMI3(GetFMUState), FMI3(FreeFMUState);
SalFmiSetState FMI3(SetFMUState);
const char *FMI3(GetVersion)(void);

SAL_PRINTF(3, 0)
static void say(const Instance *fmu, SalFmiStatus status, const char *format, va_list arguments) {
  char message[MESSAGE_SIZE];
  vsnprintf(message, sizeof message, sal_translate(format), arguments);
  if (fmu->log)
    fmu->log(fmu->environment, status,
             status == SAL_FMI_ERROR ? "logStatusError" : "logStatusWarning", message);
}

bool sal_fmu_refuse(Instance *fmu, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  say(fmu, SAL_FMI_ERROR, format, arguments);
  va_end(arguments);
  if (fmu->model)
    fmu->model->mode = BROKEN;
  return false;
}

void sal_fmu_warn(const Instance *fmu, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  say(fmu, SAL_FMI_WARNING, format, arguments);
  va_end(arguments);
}

static void log_trace(Instance *fmu) {
  if (!fmu->trace_stream || fflush(fmu->trace_stream) != 0)
    return;
  char *line = fmu->trace_text, *const end = line + fmu->trace_size;
  for (char *stop; fmu->traces && (stop = memchr(line, '\n', (size_t)(end - line)));
       line = stop + 1) {
    *stop = '\0';
    fmu->log(fmu->environment, SAL_FMI_OK, "logEvents", line);
  }
  rewind(fmu->trace_stream);
}

bool sal_fmu_check(Instance *fmu, SalStatus status) {
  log_trace(fmu);
  if (fmu->model->mode == BROKEN)
    return false;
  return status == SAL_OK || sal_fmu_refuse(fmu, "%s", sal_simulator_error(fmu->model->simulator));
}

static const char *refusal_in(Mode mode) {
  switch (mode) {
  case INSTANTIATED: return SAL_TEXT("%s may not be called before initialization");
  case INITIALISING: return SAL_TEXT("%s may not be called in Initialization Mode");
  case EVENT_MODE: return SAL_TEXT("%s may not be called in Event Mode");
  case STEP_MODE: return SAL_TEXT("%s may not be called in Step Mode");
  case TERMINATED: return SAL_TEXT("%s may not be called after fmi3Terminate");
  default: return SAL_TEXT("%s may not be called after an error");
  }
}

Instance *sal_fmu_enter(void *instance, const char *function, int modes) {
  Instance *fmu = instance;
  if (!fmu)
    return NULL;
  sal_heap_use(fmu->heap);
  fmu->function = function;
  if (fmu->model->mode & modes)
    return fmu;
  sal_fmu_refuse(fmu, refusal_in(fmu->model->mode), function);
  return NULL;
}

const char *FMI3(GetVersion)(void) { return "3.0"; }

void FMI3(FreeInstance)(void *instance) {
  Instance *fmu = instance;
  if (!fmu)
    return;
  sal_heap_use(fmu->heap);
  sal_fmu_model_free(fmu->model);
  sal_heap_free(fmu->heap);
  if (fmu->trace_stream)
    fclose(fmu->trace_stream);
  free(fmu->trace_text);
  free(fmu->resources);
  free(fmu);
}

void *FMI3(InstantiateCoSimulation)(const char *name, const char *token, const char *resources,
                                    bool visible, bool logs, bool uses_event_mode,
                                    bool may_return_early, const SalFmiReference *intermediates,
                                    size_t intermediate_count, void *environment, SalFmiLog *log,
                                    void (*intermediate_update)(void)) {
  Instance settings = {.uses_event_mode = uses_event_mode,
                       .may_return_early = may_return_early,
                       .traces = logs && log,
                       .log = log,
                       .environment = environment};
  if (!token || strcmp(token, sal_fmu_definition.token) != 0) {
    sal_fmu_refuse(&settings, "the instantiation token is that of another FMU");
    return NULL;
  }
  sal_heap_use(NULL);
  Instance *fmu = malloc(sizeof *fmu);
  if (fmu) {
    *fmu = settings;
    fmu->resources = strdup(resources ? resources : "");
    fmu->heap = sal_fmu_definition.can_save ? sal_heap_new() : NULL;
    sal_heap_use(fmu->heap);
    fmu->model = sal_fmu_model_new();
    if (fmu->model && fmu->resources && (fmu->heap || !sal_fmu_definition.can_save))
      return fmu;
  }
  FMI3(FreeInstance)(fmu);
  sal_fmu_refuse(&settings, "out of memory");
  return NULL;
}

SalFmiStatus FMI3(SetDebugLogging)(void *instance, bool logs, size_t count,
                                   const char *const *categories) {
  Instance *fmu = sal_fmu_enter(instance, __func__, ANY_MODE);
  bool is_meant = count == 0;
  for (size_t i = 0; i < count; i++)
    is_meant |= strcmp(categories[i], "logEvents") == 0;
  if (fmu && is_meant)
    fmu->traces = logs && fmu->log;
  return status_of(fmu);
}

SalFmiStatus FMI3(EnterInitializationMode)(void *instance, bool has_tolerance, double tolerance,
                                           double start, bool has_stop, double stop) {
  Instance *fmu = sal_fmu_enter(instance, __func__, INSTANTIATED);
  if (!fmu)
    return SAL_FMI_ERROR;
  Model *model = fmu->model;
  model->mode = INITIALISING;
  model->now = model->their_time = model->start = start;
  model->stop = has_stop ? stop : NAN;
  model->tolerance = has_tolerance && tolerance > 0 ? tolerance : NAN;
  return SAL_FMI_OK;
}

SalFmiStatus FMI3(ExitInitializationMode)(void *instance) {
  Instance *fmu = sal_fmu_enter(instance, __func__, INITIALISING);
  if (!fmu || !sal_fmu_start(fmu))
    return SAL_FMI_ERROR;
  fmu->model->mode = fmu->uses_event_mode ? EVENT_MODE : STEP_MODE;
  return status_of(fmu->uses_event_mode || sal_fmu_check(fmu, sal_fmu_finish_instant(fmu)));
}

SalFmiStatus FMI3(Terminate)(void *instance) {
  Instance *fmu = sal_fmu_enter(instance, __func__, EVENT_MODE | STEP_MODE);
  if (!fmu)
    return SAL_FMI_ERROR;
  fmu->model->mode = TERMINATED;
  return status_of(sal_fmu_check(fmu, sal_simulator_finish(fmu->model->simulator)));
}

SalFmiStatus FMI3(Reset)(void *instance) {
  Instance *fmu = sal_fmu_enter(instance, __func__, ANY_MODE);
  if (!fmu)
    return SAL_FMI_ERROR;
  if (!sal_fmu_definition.can_reset)
    return status_of(sal_fmu_refuse(fmu, "a block has static variables, which cannot be reset"));
  Model *fresh = sal_fmu_model_new();
  if (!fresh)
    return status_of(sal_fmu_refuse(fmu, "out of memory"));
  sal_fmu_model_free(fmu->model);
  fmu->model = fresh;
  return SAL_FMI_OK;
}

static Instance *enter_for_state(void *instance, const char *function) {
  Instance *fmu = sal_fmu_enter(instance, function, ANY_MODE);
  return fmu && (fmu->heap ||
                 sal_fmu_refuse(fmu, "%s: this model's blocks do not allow it", function))
             ? fmu
             : NULL;
}

SalFmiStatus FMI3(GetFMUState)(void *instance, void **state) {
  Instance *fmu = enter_for_state(instance, __func__);
  if (!fmu)
    return SAL_FMI_ERROR;
  sal_heap_forget(fmu->heap, *state);
  *state = sal_heap_save(fmu->heap, fmu->model);
  return status_of(*state || sal_fmu_refuse(fmu, "out of memory"));
}

SalFmiStatus FMI3(SetFMUState)(void *instance, void *state) {
  Instance *fmu = enter_for_state(instance, __func__);
  if (!fmu)
    return SAL_FMI_ERROR;
  Model *model = sal_heap_restore(fmu->heap, state);
  if (model)
    fmu->model = model;
  return status_of(model || sal_fmu_refuse(fmu, "%s: that is no state of this instance", __func__));
}

SalFmiStatus FMI3(FreeFMUState)(void *instance, void **state) {
  if (!state || !*state)
    return SAL_FMI_OK;
  Instance *fmu = enter_for_state(instance, __func__);
  if (!fmu)
    return SAL_FMI_ERROR;
  sal_heap_forget(fmu->heap, *state);
  *state = NULL;
  return SAL_FMI_OK;
}
