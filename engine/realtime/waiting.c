/* Reading the clock in simulated time, and sleeping and spinning until it reaches one. */
#include "devs/failure.h"
#include "devs/translate.h"
#include "realtime/state.h"

#include <stdlib.h>

enum { CALIBRATION_SLEEPS = 24 };
/* In nanoseconds: how long a doze lasts, and how often a run that is not sleeping looks around. */
static const int64_t doze_length = 20000000, look_interval = 20000, calibration_sleep = 100000;
static const double least_margin = 10e-6, most_margin = 200e-6;
/* These balance where 1 sleep in 50 ends too late. */
static const double margin_growth = 1.1, margin_decay = 0.998;
/* A busy system wakes many sleeps late. Spinning through all that would only get the thread
 * preempted, so the margin stays within this many times what it usually takes. */
static const double most_over_usual = 2.5, usual_step = 1.02;

static int64_t read_clock(const SalPacer *pacer) { return pacer->clock.now(pacer->clock.data); }

static void sleep_until(const SalPacer *pacer, int64_t deadline) {
  pacer->clock.sleep(pacer->clock.data, deadline, NULL, 0);
}

/* Never before that time. */
static int64_t deadline_of(const SalPacer *pacer, double time) {
  const double nanoseconds = (time - pacer->simulator->start_time) / pacer->speed * 1e9;
  return pacer->origin + (int64_t)fmin(nanoseconds, 0x1p62) + 1;
}

double sal_present(SalPacer *pacer) {
  int64_t now = read_clock(pacer);
  volatile sig_atomic_t *was_suspended = pacer->settings.was_suspended;
  if (was_suspended && *was_suspended) {
    *was_suspended = false;
    now = read_clock(pacer);
    pacer->origin += now - pacer->latest_reading;
  }
  if (!pacer->is_ticking)
    pacer->origin = now;
  pacer->is_ticking = true;
  pacer->latest_reading = now;
  return pacer->simulator->start_time + 1e-9 * (double)(now - pacer->origin) * pacer->speed;
}

void sal_pacer_resume(SalPacer *pacer, double time) {
  sal_present(pacer);
  pacer->origin += pacer->latest_reading - deadline_of(pacer, time);
  pacer->reached = fmax(pacer->reached, time);
  if (pacer->interrupt_time < INFINITY)
    pacer->interrupt_time = time;
}

static double bounded_margin(double margin) {
  return fmax(least_margin, fmin(margin, most_margin));
}

static int compare_times(const void *a, const void *b) {
  return (*(const int64_t *)a > *(const int64_t *)b) - (*(const int64_t *)a < *(const int64_t *)b);
}

void sal_calibrate(SalPacer *pacer) {
  int64_t overslept[CALIBRATION_SLEEPS];
  for (int i = 0; i < CALIBRATION_SLEEPS; i++) {
    const int64_t deadline = read_clock(pacer) + calibration_sleep;
    sleep_until(pacer, deadline);
    overslept[i] = read_clock(pacer) - deadline;
  }
  qsort(overslept, CALIBRATION_SLEEPS, sizeof *overslept, compare_times);
  const int64_t median = overslept[CALIBRATION_SLEEPS / 2];
  pacer->usual_need = fmax(1e-9 * (double)median, least_margin / 2);
  pacer->margin = bounded_margin(2 * pacer->usual_need);
}

bool sal_doze(SalPacer *pacer, double time, bool listens) {
  listens &= pacer->watch_count > 0 && pacer->interrupt_time == INFINITY;
  if (sal_present(pacer) >= time)
    return !(listens && pacer->latest_reading - pacer->latest_look > look_interval &&
             sal_listen(pacer, 0));
  int64_t deadline = deadline_of(pacer, time);
  /* A doze that ended just short of the deadline could overshoot it. */
  if (deadline - pacer->latest_reading > 2 * doze_length)
    deadline = pacer->latest_reading + doze_length;
  if (!listens)
    sleep_until(pacer, deadline);
  else if (sal_listen(pacer, deadline))
    return false;
  const bool has_arrived = sal_present(pacer) >= time;
  pacer->has_slept |= has_arrived;
  return has_arrived;
}

/* No margin would make up for a long stall, so that teaches nothing. */
static void adapt_margin(SalPacer *pacer, double lateness) {
  const bool has_overslept = pacer->has_slept && lateness > 0 && lateness < most_margin;
  if (pacer->has_slept)
    pacer->usual_need *= pacer->margin + lateness > pacer->usual_need ? usual_step : 1 / usual_step;
  pacer->margin =
      bounded_margin(fmin(pacer->margin * (has_overslept ? margin_growth : margin_decay),
                          most_over_usual * pacer->usual_need));
  pacer->has_slept = false;
}

double sal_finish_wait(SalPacer *pacer, double time, SalPace pace) {
  double present = sal_present(pacer);
  if (pace == SAL_PRECISE)
    adapt_margin(pacer, (present - time) / pacer->speed);
  while (present < time) {
    if (pace != SAL_PRECISE)
      sleep_until(pacer, deadline_of(pacer, time));
    present = sal_present(pacer);
  }
  return (present - time) / pacer->speed;
}

bool sal_accept_lateness(SalPacer *pacer, SalBlock *block, double time, double seconds) {
  sal_lateness_add(&pacer->report.lateness, seconds);
  if (seconds <= pacer->settings.tolerance)
    return true;
  pacer->report.overruns++;
  if (!pacer->settings.stops_on_overrun)
    return true;
  char what[192];
  snprintf(what, sizeof what, sal_translate("overrun: %.3g s late, and --max-lateness allows %g s"),
           seconds, pacer->settings.tolerance);
  if (block)
    sal_fail_as(block, sal_path(block), time, "%s", what);
  else
    sal_pacer_fail(pacer, "at t = %.15g: %s", time, what);
  return false;
}

double sal_clock(SalBlock *block) {
  SalPacer *pacer = block->simulator->pacer;
  return pacer && pacer->is_begun ? sal_present(pacer) : sal_time(block);
}

void sal_reset_clock(SalBlock *block) {
  SalPacer *pacer = sal_online_pacer(block);
  if (pacer && pacer->is_begun)
    sal_pacer_resume(pacer, sal_time(block));
}

bool sal_wait_until(SalBlock *block, double time, SalPace pace) {
  SalPacer *pacer = sal_online_pacer(block);
  if (!pacer || pace == SAL_UNPACED)
    return true;
  if (isnan(time)) {
    sal_fail(block, "it waits for a time that is not a number");
    return false;
  }
  const double pending = pacer->interrupt_time;
  while (!sal_doze(pacer, time - (pace == SAL_PRECISE ? sal_lead(pacer) : 0), pacer->is_begun))
    if (sal_must_stop(pacer) || pacer->interrupt_time != pending)
      return false;
  sal_finish_wait(pacer, time, pace);
  pacer->is_ticking = pacer->is_begun; /* a wait in init is no part of the run */
  return true;
}

bool sal_wait_for(SalBlock *block, double seconds, SalPace pace) {
  SalPacer *pacer = sal_online_pacer(block);
  return !pacer || pace == SAL_UNPACED ||
         sal_wait_until(block, sal_present(pacer) + seconds * pacer->speed, pace);
}
