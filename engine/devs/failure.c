/* The first thing that went wrong in a run, with its block and its time. */
#include "devs/failure.h"

#include "devs/simulator.h"
#include "devs/translate.h"

#include <stdarg.h>
#include <stdio.h>

void sal_word_timed(char *text, size_t size, const char *path, double time, const char *message) {
  const size_t used =
      *path ? (size_t)snprintf(text, size, sal_translate_tag("block \"%s\" "), path) : 0;
  if (used < size)
    snprintf(text + used, size - used, sal_translate("at t = %.15g: %s"), time, message);
}

static SAL_PRINTF(3, 0) void record(SalSimulator *simulator, double time, const char *format,
                                    va_list arguments) {
  char message[SAL_MESSAGE_SIZE];
  vsnprintf(message, sizeof message, sal_translate(format), arguments);
  sal_word_timed(simulator->error, sizeof simulator->error, simulator->error_path, time, message);
  simulator->status = SAL_FAILED;
}

void sal_fail(SalBlock *block, const char *format, ...) {
  SalSimulator *simulator = block->simulator;
  if (simulator->status != SAL_OK)
    return;
  const SalBlockDetails *details = sal_details_of(block);
  if (details->path)
    snprintf(simulator->error_path, sizeof simulator->error_path, "%s", details->path);
  else
    sal_model_path(simulator->model, details->component, simulator->error_path,
                   sizeof simulator->error_path);
  va_list arguments;
  va_start(arguments, format);
  record(simulator, simulator->now, format, arguments);
  va_end(arguments);
}

void sal_fail_as(SalBlock *block, const char *path, double time, const char *format, ...) {
  SalSimulator *simulator = block->simulator;
  if (simulator->status != SAL_OK)
    return;
  snprintf(simulator->error_path, sizeof simulator->error_path, "%s", path);
  va_list arguments;
  va_start(arguments, format);
  record(simulator, time, format, arguments);
  va_end(arguments);
}

SalStatus sal_simulator_reject(SalSimulator *simulator, const char *message) {
  if (simulator->status == SAL_OK) {
    snprintf(simulator->error, sizeof simulator->error, "%s", sal_translate(message));
    simulator->status = SAL_BAD_INPUT;
  }
  return simulator->status;
}

const char *sal_simulator_error(const SalSimulator *simulator) { return simulator->error; }

const char *sal_simulator_error_path(const SalSimulator *simulator) {
  return simulator->error_path;
}

const char *sal_function_name(SalBlockFunction function) {
  static const char *const names[] = {[SAL_IN_INIT] = "init",
                                      [SAL_IN_TIME_ADVANCE] = "time_advance",
                                      [SAL_IN_OUTPUT] = "output",
                                      [SAL_IN_INTERNAL] = "internal",
                                      [SAL_IN_EXTERNAL] = "external",
                                      [SAL_IN_CONFLUENT] = "confluent",
                                      [SAL_IN_FINISH] = "finish",
                                      [SAL_IN_INSPECT] = "inspect",
                                      [SAL_IN_STATE_EVENT] = "state_event",
                                      [SAL_IN_DERIVATIVES] = "derivatives",
                                      [SAL_IN_CONTINUOUS_OUTPUT] = "continuous_output",
                                      [SAL_IN_EVENT_CONDITIONS] = "event_conditions",
                                      [SAL_IN_STEP_COMPLETED] = "step_completed"};
  return names[function];
}

void sal_simulator_abandon(SalSimulator *simulator, const char *what) {
  simulator->status = SAL_OK;
  simulator->error_path[0] = '\0';
  if (simulator->active)
    sal_fail(simulator->active, "%s in its %s function", sal_translate(what),
             sal_function_name(simulator->function));
  else
    sal_simulator_reject(simulator, what);
  simulator->status = SAL_FAILED;
  simulator->active = NULL;
  simulator->initialised_count = 0;
  simulator->is_running = false;
}
