/* The ball, for FMI 2.0. */
#include "fmi_import/library.h"
#include "sample.h"

#include <stdlib.h>

typedef struct {
  Ball ball;
  const SalFmi2Callbacks *callbacks;
} Sample;

SAMPLE_FUNCTIONS(fmi2, GetDerivatives)

Sample *fmi2Instantiate(const char *name, int is_cosimulation, const char *guid,
                        const char *resources, const SalFmi2Callbacks *callbacks, int visible,
                        int logs) {
  if (strncmp(resources, "file:///", strlen("file:///")) != 0)
    return NULL;
  Sample *sample = callbacks->allocate(1, sizeof *sample);
  *sample = (Sample){new_ball(!is_cosimulation), callbacks};
  return sample;
}

void fmi2FreeInstance(Sample *sample) { sample->callbacks->release(sample); }

SalFmiStatus fmi2SetupExperiment(Ball *ball, int has_tolerance, double tolerance, double start,
                                 int has_stop, double stop) {
  ball->time = start;
  return change_mode(ball, NEW, NEW);
}

SalFmiStatus fmi2EnterInitializationMode(Ball *ball) {
  return change_mode(ball, NEW, INITIALISING);
}

SalFmiStatus fmi2GetReal(Ball *ball, const unsigned *references, size_t count, double *values) {
  *values = ball->values[*references];
  return SAL_FMI_OK;
}

SalFmiStatus fmi2GetInteger(Ball *ball, const unsigned *references, size_t count, int *values) {
  *values = (int)ball->values[*references];
  return SAL_FMI_OK;
}

SalFmiStatus fmi2SetReal(Ball *ball, const unsigned *references, size_t count,
                         const double *values) {
  ball->values[*references] = *values;
  return *references == PUSH || ball->mode <= INITIALISING ? SAL_FMI_OK : SAL_FMI_ERROR;
}

SalFmiStatus fmi2NewDiscreteStates(Ball *ball, SalFmi2EventInfo *info) {
  const bool has_bounced = handle_events(ball);
  *info = (SalFmi2EventInfo){.states_changed = has_bounced,
                             .has_next_time = ball->values[RINGS] == 0,
                             .next_time = ball->values[RING_AT]};
  return change_mode(ball, EVENT, EVENT);
}

SalFmiStatus fmi2CompletedIntegratorStep(Ball *ball, int never_back, int *has_event, int *stops) {
  *has_event = *stops = 0;
  return change_mode(ball, RUNNING, RUNNING);
}

SalFmiStatus fmi2DoStep(Sample *sample, double from, double step, int never_back) {
  Ball *ball = &sample->ball;
  if (from >= ball->values[FAIL_AT])
    sample->callbacks->log(sample->callbacks->environment, "ball", SAL_FMI_ERROR, "error",
                           "it burst after %d bounces", (int)ball->values[BOUNCES]);
  if (from >= ball->values[FAIL_AT] || fabs(from - ball->time) > 1e-9 || !(step > 0))
    return SAL_FMI_ERROR;
  fly_and_bounce(ball, step);
  return from + step >= ball->values[STOP_AT] ? SAL_FMI_DISCARD
                                              : change_mode(ball, RUNNING, RUNNING);
}

SalFmiStatus fmi2GetBooleanStatus(Ball *ball, int which, int *value) {
  *value = which == 3;
  return SAL_FMI_OK;
}
