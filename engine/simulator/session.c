#include "simulator/session.h"

#include "simulator/guard.h"
#include "simulator/number.h"

#include <inttypes.h>
#include <time.h>

/* Between two looks at the clock. A kernel's round is at most a few thousand steps. */
enum { ROUNDS_A_SLICE = 64 };
static const double refresh_seconds = 0.1;

static double clock_seconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static void start_message(SalSession *session, const char *path) {
  sal_progress_hide(&session->progress);
  fprintf(stderr, "%s: ", sal_run_locate(session->run, path ? path : ""));
}

static void report_fault(SalSession *session, const SalFault *fault) {
  start_message(session, fault->path);
  if (fault->path)
    fprintf(stderr, "block \"%s\": ", fault->path);
  fprintf(stderr, "%s\n", fault->message);
}

static void print_log(void *data, const char *path, double time, const char *message) {
  start_message(data, path);
  fprintf(stderr, "block \"%s\" at t = %.15g: %s\n", path, time, message);
}

static void report_failure(SalSession *session, SalStatus status) {
  session->status = status;
  start_message(session, sal_simulator_error_path(session->simulator));
  fprintf(stderr, "%s\n", sal_simulator_error(session->simulator));
}

/* Takes in the outcome of a call on the simulator. */
static void follow_simulator(SalSession *session, SalStatus status) {
  if (status != SAL_BAD_INPUT && sal_simulator_time(session->simulator) > session->time)
    session->time = sal_simulator_time(session->simulator);
  if (status != SAL_OK && session->status == SAL_OK)
    report_failure(session, status);
}

bool sal_session_open(SalSession *session, SalRun *run, const SalOptions *options) {
  const SalRunInfo *info = sal_run_info(run);
  *session = (SalSession){.options = options,
                          .run = run,
                          .info = info,
                          .simulator = sal_run_simulator(run),
                          .progress = sal_progress_for(options, info),
                          .time = info->from};
  SalFault fault;
  if (isfinite(info->until - info->from) && info->from <= info->until)
    session->recording = sal_recording_new(run, options, &fault);
  else
    sal_fault(&fault, NULL, "cannot run from t = %.15g until t = %.15g", info->from, info->until);
  if (!session->recording) {
    report_fault(session, &fault);
    session->status = SAL_BAD_INPUT;
    return false;
  }
  sal_simulator_set_log(session->simulator, print_log, session);
  if (options->trace || options->interactive)
    sal_trace_attach(&session->trace, run, options->trace ? stderr : NULL);
  return true;
}

void sal_session_close(SalSession *session) {
  sal_recording_free(session->recording);
  sal_trace_clear(&session->trace);
}

void sal_session_start(SalSession *session) {
  session->started_at = clock_seconds();
  session->next_refresh = session->started_at + refresh_seconds;
  const SalStatus status =
      sal_simulator_start(session->simulator, session->info->from, session->info->until);
  if (status == SAL_OK)
    sal_recording_begin(session->recording);
  else
    report_failure(session, status);
}

void sal_session_refresh(SalSession *session) {
  const double now = clock_seconds();
  session->next_refresh = now + refresh_seconds;
  sal_progress_show(&session->progress, session->time, now - session->started_at);
  if (!sal_recording_flush(session->recording, session->time))
    session->status = SAL_FAILED; /* sal_session_end says why */
}

static bool may_go_on(SalSession *session) {
  if (session->status == SAL_OK && clock_seconds() >= session->next_refresh)
    sal_session_refresh(session);
  session->stop_signal = sal_take_stop_signal();
  return session->status == SAL_OK && !session->stop_signal;
}

void sal_session_advance(SalSession *session, double time) {
  time = fmin(time, session->info->until);
  while (may_go_on(session)) {
    const double sample = sal_recording_next_sample(session->recording);
    const double goal = sample < time ? sample : time;
    follow_simulator(session, sal_simulator_run_rounds(session->simulator, goal, ROUNDS_A_SLICE));
    if (session->status != SAL_OK || sal_simulator_next_time(session->simulator) <= goal)
      continue;
    if (goal > session->time)
      session->time = goal;
    if (goal == sample)
      sal_recording_sample(session->recording);
    if (goal == time)
      return;
  }
}

bool sal_session_step(SalSession *session) {
  const double next = sal_simulator_next_time(session->simulator);
  sal_session_advance(session, nextafter(next, -INFINITY)); /* for the samples on the way */
  if (session->status != SAL_OK || session->stop_signal || next > session->info->until)
    return false;
  follow_simulator(session, sal_simulator_step(session->simulator));
  return true;
}

void sal_session_stop(SalSession *session) {
  if (session->stop_signal && session->status == SAL_OK) {
    start_message(session, NULL);
    fprintf(stderr, "interrupted at t = %.15g\n", session->time);
    session->status = SAL_FAILED;
  }
  follow_simulator(session, sal_simulator_finish(session->simulator));
}

void sal_session_abandon(SalSession *session, const char *what) {
  sal_simulator_abandon(session->simulator, what);
  report_failure(session, SAL_FAILED);
  follow_simulator(session, SAL_FAILED);
}

void sal_session_end(SalSession *session) {
  const double seconds = clock_seconds() - session->started_at;
  sal_progress_show(&session->progress, session->time, 0);
  sal_progress_hide(&session->progress);
  SalFault fault;
  if (!sal_recording_end(session->recording, session->time, &fault)) {
    if (fault.message[0])
      report_fault(session, &fault);
    session->status = SAL_FAILED;
  }
  if (session->options->stats && session->status != SAL_BAD_INPUT)
    fprintf(stderr, "steps: %" PRIu64 "\nevents: %" PRIu64 "\nseconds: %s\n",
            sal_run_steps(session->run), sal_run_events(session->run),
            sal_number_text(round(seconds * 1e6) / 1e6).text);
}
