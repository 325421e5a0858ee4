/* A model under a pacer whose clock is make-believe, so that every time is exact. */
#pragma once

#include "realtime/pacer.h"
#include "support/suite.h"

#include <glib.h>

enum { MOST_NOTES = 4096, READING_NANOSECONDS = 10 };

typedef struct {
  char what; /* 't' a tick, 'w' a tick of the worker, 'i' an interrupt, 'a' the alarm */
  double time, clock;
} Note;

/* Three blocks: a ticker, an unmarked worker, and a watchdog whose alarm goes `timeout` after the
 * start or the latest interrupt. Times are in seconds, and a period or timeout of 0 is never. */
typedef struct {
  SalPacerSettings settings;
  double until;
  SalPace pace; /* of the ticker and the alarm */
  double period, worker_period, timeout;
  const double *interrupts; /* by the clock, in order, ending with 0; or NULL */
  double oversleep;
  double work;            /* that each of the worker's ticks takes */
  double stall_at, stall; /* the sleep that passes the one lasts the other longer */
  bool stall_is_suspension;
  double wait_for; /* called by each tick, in the ticker's pace */
  GRand *random;   /* scales each oversleep and each work; or NULL */

  Note notes[MOST_NOTES];
  int note_count, waits_cut_short;
  double slept;
  SalStatus status;
  char error[256];
  SalPacerReport report;
  double end; /* by the clock */

  int64_t now, origin;
  int taken; /* of the interrupts */
  volatile sig_atomic_t was_suspended;
} Stage;

void stage_run(Stage *stage);
/* The notes of those kinds, as "t0.1 i0.15", to 4 digits. */
char *stage_dup_story(const Stage *stage, const char *kinds);

void add_ordering_cases(Suite *suite);
