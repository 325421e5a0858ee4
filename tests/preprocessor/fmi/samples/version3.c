/* The ball, for FMI 3.0, with three timers. One is periodic, one grows by half a second a tick, and
 * one counts down from the first job that finds it idle; it then sends all jobs so far as digits.
 */
#include "sample.h"

#include <stdlib.h>

typedef struct {
  Ball ball;
  SalFmiLog *log;
  void *environment;
} Sample;

SAMPLE_FUNCTIONS(fmi3, GetContinuousStateDerivatives)

Sample *fmi3InstantiateModelExchange(const char *name, const char *token, const char *resources,
                                     bool visible, bool logs, void *environment, SalFmiLog *log) {
  if (strcmp(token, "sample") != 0) {
    log(environment, SAL_FMI_ERROR, "error", "wrong token");
    return NULL;
  }
  Sample *sample = malloc(sizeof *sample);
  *sample = (Sample){new_ball(true), log, environment};
  return sample;
}

Sample *fmi3InstantiateCoSimulation(const char *name, const char *token, const char *resources,
                                    bool visible, bool logs, bool uses_event_mode,
                                    bool may_return_early, const uint32_t *intermediates,
                                    size_t count, void *environment, SalFmiLog *log,
                                    void (*update)(void)) {
  Sample *sample =
      fmi3InstantiateModelExchange(name, token, resources, visible, logs, environment, log);
  if (sample) {
    sample->ball.is_exchange = false;
    sample->ball.has_event_mode = uses_event_mode;
    sample->ball.may_return_early = may_return_early;
  }
  return sample;
}

void fmi3FreeInstance(Sample *sample) { free(sample); }

SalFmiStatus fmi3EnterInitializationMode(Ball *ball, bool has_tolerance, double tolerance,
                                         double start, bool has_stop, double stop) {
  ball->time = start;
  return change_mode(ball, NEW, INITIALISING);
}

SalFmiStatus fmi3EnterStepMode(Ball *ball) { return change_mode(ball, EVENT, RUNNING); }

static bool is_accessible(const Ball *ball, uint32_t reference) {
  return reference < PERIOD || ball->is_active[reference - 1];
}

SalFmiStatus fmi3GetFloat64(Ball *ball, const uint32_t *references, size_t count, double *values,
                            size_t value_count) {
  *values = ball->values[*references];
  return is_accessible(ball, *references) ? SAL_FMI_OK : SAL_FMI_ERROR;
}

SalFmiStatus fmi3GetInt32(Ball *ball, const uint32_t *references, size_t count, int32_t *values,
                          size_t value_count) {
  *values = (int32_t)ball->values[*references];
  return SAL_FMI_OK;
}

SalFmiStatus fmi3SetFloat64(Ball *ball, const uint32_t *references, size_t count,
                            const double *values, size_t value_count) {
  ball->values[*references] = *values;
  return (*references == PUSH || *references == JOB || ball->mode <= INITIALISING) &&
                 is_accessible(ball, *references)
             ? SAL_FMI_OK
             : SAL_FMI_ERROR;
}

SalFmiStatus fmi3GetClock(Ball *ball, const uint32_t *references, size_t count, bool *values) {
  *values = ball->is_active[*references];
  return change_mode(ball, EVENT, EVENT);
}

SalFmiStatus fmi3SetClock(Ball *ball, const uint32_t *references, size_t count,
                          const bool *values) {
  ball->is_active[*references] = *values;
  ball->is_active[DONE] = ball->is_active[DELAY];
  if (*references == PERIOD || *references == GROWING)
    ball->values[*references + 1]++;
  return change_mode(ball, EVENT, EVENT);
}

SalFmiStatus fmi3GetIntervalDecimal(Ball *ball, const uint32_t *references, size_t count,
                                    double *intervals, SalFmiQualifier *qualifiers) {
  *qualifiers = *references != DELAY || ball->has_new_delay ? SAL_FMI_CHANGED
                : ball->is_busy                             ? SAL_FMI_UNCHANGED
                                                            : SAL_FMI_NOT_YET_KNOWN;
  *intervals = *references == DELAY    ? 0.25
               : *references == PERIOD ? 0.3
                                       : 0.5 * (1 + ball->values[GROWTHS]);
  ball->has_new_delay &= *references != DELAY;
  return ball->mode & (INITIALISING | EVENT) ? SAL_FMI_OK : SAL_FMI_ERROR;
}

SalFmiStatus fmi3GetShiftDecimal(Ball *ball, const uint32_t *references, size_t count,
                                 double *shifts) {
  *shifts = 0.1;
  return ball->mode == INITIALISING ? SAL_FMI_OK : SAL_FMI_ERROR;
}

SalFmiStatus fmi3UpdateDiscreteStates(Ball *ball, bool *needs_more, bool *stops,
                                      bool *nominals_changed, bool *states_changed,
                                      bool *has_next_time, double *next_time) {
  ball->is_busy &= !ball->is_active[DELAY];
  if (ball->is_active[ARRIVE]) {
    ball->values[DIGITS] = 10 * ball->values[DIGITS] + ball->values[JOB];
    ball->has_new_delay |= !ball->is_busy;
    ball->is_busy = true;
  }
  memset(ball->is_active, 0, sizeof ball->is_active);
  *needs_more = *states_changed = handle_events(ball);
  *stops = *nominals_changed = false;
  *has_next_time = ball->values[RINGS] == 0;
  *next_time = ball->values[RING_AT];
  return change_mode(ball, EVENT, EVENT);
}

SalFmiStatus fmi3DoStep(Sample *sample, double from, double step, bool never_back, bool *has_event,
                        bool *stops, bool *returned_early, double *reached) {
  Ball *ball = &sample->ball;
  if (from >= ball->values[FAIL_AT])
    sample->log(sample->environment, SAL_FMI_ERROR, "error", "it burst");
  if (from >= ball->values[FAIL_AT] || fabs(from - ball->time) > 1e-9 || !(step > 0))
    return SAL_FMI_ERROR;
  *has_event = *returned_early = ball->may_return_early && time_to_impact(ball) < step;
  if (*returned_early)
    fly(ball, time_to_impact(ball));
  else
    fly_and_bounce(ball, step);
  *reached = ball->time = *returned_early ? ball->time : from + step;
  *stops = ball->time >= ball->values[STOP_AT];
  return change_mode(ball, RUNNING, RUNNING);
}

SalFmiStatus fmi3GetFMUState(Ball *ball, Ball **state) {
  *state = *state ? *state : malloc(sizeof *ball);
  **state = *ball;
  return SAL_FMI_OK;
}

SalFmiStatus fmi3SetFMUState(Ball *ball, const Ball *state) {
  *ball = *state;
  return SAL_FMI_OK;
}

SalFmiStatus fmi3FreeFMUState(Ball *ball, Ball **state) {
  free(*state);
  *state = NULL;
  return SAL_FMI_OK;
}

SalFmiStatus fmi3GetNumberOfContinuousStates(Ball *ball, size_t *count) {
  *count = 2;
  return SAL_FMI_OK;
}

SalFmiStatus fmi3GetNumberOfEventIndicators(Ball *ball, size_t *count) {
  *count = 1;
  return SAL_FMI_OK;
}

SalFmiStatus fmi3CompletedIntegratorStep(Ball *ball, bool never_back, bool *has_event,
                                         bool *stops) {
  *has_event = false;
  *stops = ball->time >= ball->values[STOP_AT];
  return change_mode(ball, RUNNING, RUNNING);
}
