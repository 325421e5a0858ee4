/* The model of the FMUs that the tests import: a ball, solved in closed form under Co-Simulation.
 * A call in the wrong mode is an error. */
#pragma once

#include "fmi/interface.h"

#include <math.h>
#include <string.h>

enum { NEW = 1, INITIALISING = 2, EVENT = 4, RUNNING = 8, ENDED = 16 };

/* Value references. Those from PERIOD on belong to the timers of FMI 3.0. */
enum { H = 1, V, G, PUSH, BOUNCES, FAIL_AT, STOP_AT, FIRST_PUSH, IMPACT, RING_AT, RINGS };
enum { PERIOD = 20, TICKS, ARRIVE, JOB, DELAY, DONE, DIGITS, GROWING, GROWTHS, REFERENCE_COUNT };

typedef struct {
  double time, values[REFERENCE_COUNT];
  int mode;
  bool is_exchange, has_event_mode, may_return_early;
  bool is_active[REFERENCE_COUNT];
  bool is_busy, has_new_delay;
} Ball;

static inline Ball new_ball(bool is_exchange) {
  return (Ball){.values = {[H] = 5, [G] = 10, [FAIL_AT] = 1e9, [STOP_AT] = 1e9, [RING_AT] = 0.7},
                .mode = NEW,
                .is_exchange = is_exchange};
}

static inline double acceleration_of(const Ball *ball) {
  return ball->values[PUSH] - ball->values[G];
}

static inline double time_to_impact(const Ball *ball) {
  const double a = acceleration_of(ball), v = ball->values[V];
  return a < 0 ? (v + sqrt(v * v - 2 * a * fmax(ball->values[H], 0))) / -a : INFINITY;
}

static inline void fly(Ball *ball, double span) {
  ball->values[H] += span * (ball->values[V] + span * acceleration_of(ball) / 2);
  ball->values[V] += span * acceleration_of(ball);
  ball->time += span;
}

/* Returns whether the states changed. */
static inline bool handle_events(Ball *ball) {
  if (ball->time >= ball->values[RING_AT])
    ball->values[RINGS] = 1;
  if (ball->values[H] > 1e-9 || ball->values[V] >= 0)
    return false;
  ball->values[H] = 1e-12;
  ball->values[V] *= -0.5;
  ball->values[BOUNCES]++;
  ball->values[IMPACT] = ball->time;
  return true;
}

static inline void fly_and_bounce(Ball *ball, double span) {
  while (time_to_impact(ball) <= span) {
    span -= time_to_impact(ball);
    fly(ball, time_to_impact(ball));
    handle_events(ball);
  }
  fly(ball, span);
}

static inline SalFmiStatus change_mode(Ball *ball, int from, int to) {
  if (!(ball->mode & from))
    return SAL_FMI_ERROR;
  if (ball->mode == INITIALISING)
    ball->values[FIRST_PUSH] = ball->values[PUSH];
  ball->mode = to;
  return SAL_FMI_OK;
}

/* What the two versions have in common. */
#define SAMPLE_FUNCTIONS(prefix, get_derivatives)                                                  \
  SalFmiStatus prefix##Terminate(Ball *ball) { return change_mode(ball, EVENT | RUNNING, ENDED); } \
  SalFmiStatus prefix##EnterEventMode(Ball *ball) { return change_mode(ball, RUNNING, EVENT); }    \
  SalFmiStatus prefix##EnterContinuousTimeMode(Ball *ball) {                                       \
    return change_mode(ball, EVENT, RUNNING);                                                      \
  }                                                                                                \
  SalFmiStatus prefix##ExitInitializationMode(Ball *ball) {                                        \
    return change_mode(ball, INITIALISING,                                                         \
                       ball->is_exchange || ball->has_event_mode ? EVENT : RUNNING);               \
  }                                                                                                \
  SalFmiStatus prefix##SetTime(Ball *ball, double time) {                                          \
    ball->time = time;                                                                             \
    return change_mode(ball, RUNNING, RUNNING);                                                    \
  }                                                                                                \
  SalFmiStatus prefix##SetContinuousStates(Ball *ball, const double *x, size_t count) {            \
    memcpy(&ball->values[H], x, count * sizeof *x);                                                \
    return change_mode(ball, RUNNING, RUNNING);                                                    \
  }                                                                                                \
  SalFmiStatus prefix##GetContinuousStates(Ball *ball, double *x, size_t count) {                  \
    memcpy(x, &ball->values[H], count * sizeof *x);                                                \
    return SAL_FMI_OK;                                                                             \
  }                                                                                                \
  SalFmiStatus prefix##get_derivatives(Ball *ball, double *dx, size_t count) {                     \
    dx[0] = ball->values[V];                                                                       \
    dx[1] = acceleration_of(ball);                                                                 \
    return SAL_FMI_OK;                                                                             \
  }                                                                                                \
  SalFmiStatus prefix##GetEventIndicators(Ball *ball, double *z, size_t count) {                   \
    *z = ball->values[H];                                                                          \
    return SAL_FMI_OK;                                                                             \
  }
