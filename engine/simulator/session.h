/* A run under way: moves it on while recording, showing progress and heeding Ctrl-C. */
#ifndef SAL_SIMULATOR_SESSION_H
#define SAL_SIMULATOR_SESSION_H

#include "simulator/outcome.h"
#include "simulator/progress.h"
#include "simulator/recording.h"
#include "simulator/trace.h"

typedef struct {
  const SalOptions *options;
  SalRun *run;
  const SalRunInfo *info;
  SalSimulator *simulator;
  SalRecording *recording;
  SalOutcome outcome;
  SalProgress progress;
  SalTrace trace;
  SalPacer *pacer;
  bool is_realtime;
  FILE *deferred_errors; /* in real time, for a trace; or NULL */

  double time; /* how far it has come */
  SalStatus status;
  int stop_signal;                 /* what cut the latest advance short, or 0 */
  double started_at, next_refresh; /* by the monotonic clock */
} SalSession;

/* Each of these reports its own failures on standard error, and leaves them in `status`. */

/* Prepares the outputs. Close the session even if this fails. */
bool sal_session_open(SalSession *session, SalRun *run, const SalOptions *options);
void sal_session_close(SalSession *session);

void sal_session_start(SalSession *session);
/* The final time, or when a block has stopped the run. */
double sal_session_end_time(const SalSession *session);
/* Through every round up to and including `time`, or the final time. */
void sal_session_advance(SalSession *session, double time);
/* One round. False if none was made: with none left, it goes to the final time. */
bool sal_session_step(SalSession *session);
/* Brings the files and the progress up to date. */
void sal_session_refresh(SalSession *session);
/* Calls the blocks' finish functions and, if the run is complete, concludes its outcome. */
void sal_session_stop(SalSession *session);
/* In place of sal_session_stop, when the run was left in the middle of a block's function. */
void sal_session_abandon(SalSession *session, const char *what);
/* Ends the files, and prints the statistics. */
void sal_session_end(SalSession *session);

#endif
