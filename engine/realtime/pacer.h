/* Moves a simulator on by the clock, and brings it interrupts. It stands outside the coordinator,
 * so a run that does not need it pays nothing.
 *
 * The clock starts once the model is set up, and leaves out time spent paused or suspended.
 * Nothing is allocated after the first instant, unless a queue, a delay line or a burst of
 * events outgrows its room. */
#ifndef SAL_REALTIME_PACER_H
#define SAL_REALTIME_PACER_H

#include "realtime/clock.h"
#include "realtime/lateness.h"
#include "realtime/privileges.h"
#include "realtime/ring.h"

#include <saltus/devs.h>
#include <saltus/realtime.h>
#include <signal.h>

typedef struct SalPacer SalPacer;

typedef struct {
  double speed; /* simulated seconds a second, for the whole run; 0 leaves pacing to the blocks */
  bool is_offline;
  double tolerance; /* the lateness beyond which an event is an overrun */
  bool stops_on_overrun;
  size_t ring_size; /* in bytes; with 0, chores are done on the spot */
  SalPrivileges privileges;
  bool is_live;          /* controls are read from standard input, and displays kept up to date */
  const SalClock *clock; /* or NULL, for the system's */
  /* Either may be NULL. A signal handler sets them: to end the waits, and after a suspension. */
  volatile sig_atomic_t *stop_requested, *was_suspended;
} SalPacerSettings;

typedef struct {
  SalLateness lateness;
  uint64_t overruns, interrupts, drops;
  uint64_t lost_chores; /* for which the ring had no room */
  double first_loss;    /* in simulated time */
} SalPacerReport;

/* Before the simulator starts. Free it after the blocks have finished. NULL if memory runs out. */
SalPacer *sal_pacer_new(SalSimulator *simulator, SalPacerSettings settings);
void sal_pacer_free(SalPacer *pacer);

/* After the start. If the settings or a block ask for real time, prepares for it and returns true.
 * A failure is the simulator's. */
bool sal_pacer_begin(SalPacer *pacer);
/* Waits for the chores, and gives up the privileges. */
void sal_pacer_end(SalPacer *pacer);

/* Makes some of the rounds up to `goal`, each in its time, and returns within a few hundredths of
 * a second. `*reached` is how far the run has come, and never falls. */
SalStatus sal_pacer_advance(SalPacer *pacer, double goal, double *reached);
/* Sets the clock to `time`, after a pause. */
void sal_pacer_resume(SalPacer *pacer, double time);
const SalPacerReport *sal_pacer_report(const SalPacer *pacer);

/* Has the ring's thread do the chore, or does it now if there is none. False if it was lost. */
bool sal_pacer_defer(SalPacer *pacer, SalChore *chore, void *target, const void *bytes,
                     size_t size);
void sal_pacer_drain(SalPacer *pacer);
/* A stream whose writes are deferred. Closing it closes the descriptor if `is_owned`. */
FILE *sal_pacer_open_stream(SalPacer *pacer, int descriptor, bool is_owned);

/* Prints what the displays show at `time`, where that has changed. */
void sal_pacer_show_displays(SalPacer *pacer, double time);

#endif
