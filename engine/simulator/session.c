#include "simulator/session.h"

#include "devs/translate.h"
#include "simulator/guard.h"
#include "simulator/messages.h"
#include "simulator/pacing.h"

#include <time.h>
#include <unistd.h>

/* Between two looks at the clock. A kernel's round is at most a few thousand steps. */
enum { ROUNDS_A_SLICE = 64 };
static const double refresh_seconds = 0.1;

static double clock_seconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static void report_failure(SalSession *session, SalStatus status) {
  session->status = status;
  sal_pacer_end(session->pacer);
  sal_start_message(session, sal_simulator_error_path(session->simulator));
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
  session->pacer = sal_pacer_new(session->simulator, sal_pacing_for(options, info));
  if (!session->pacer)
    sal_fault(&fault, NULL, "out of memory");
  else if (isfinite(info->until - info->from) && info->from <= info->until)
    session->recording = sal_recording_new(run, options, &fault);
  else
    sal_fault(&fault, NULL, "cannot run from t = %.15g until t = %.15g", info->from, info->until);
  if (!session->recording || !sal_outcome_open(&session->outcome, run, options, &fault)) {
    sal_report_fault(session, &fault);
    session->status = SAL_BAD_INPUT;
    return false;
  }
  sal_simulator_set_log(session->simulator, sal_take_log, session);
  if (options->trace || options->interactive)
    sal_trace_attach(&session->trace, run, options->trace ? stderr : NULL);
  return true;
}

void sal_session_close(SalSession *session) {
  sal_recording_free(session->recording);
  sal_outcome_close(&session->outcome);
  sal_trace_clear(&session->trace);
  if (session->deferred_errors)
    fclose(session->deferred_errors);
  sal_pacer_free(session->pacer);
}

static void begin_pacing(SalSession *session) {
  session->is_realtime = sal_pacer_begin(session->pacer);
  const SalPrivileges *asked = &session->options->privileges;
  if (!session->is_realtime) {
    if (!session->options->no_realtime &&
        (asked->priority || asked->locks_memory || asked->has_cpu))
      fputs(sal_translate("warning: --priority, --lock-memory and --cpu apply only in real time\n"),
            stderr);
    return;
  }
  sal_recording_defer(session->recording, session->pacer);
  if (session->options->trace)
    session->deferred_errors = sal_pacer_open_stream(session->pacer, STDERR_FILENO, false);
  if (session->deferred_errors)
    session->trace.stream = session->deferred_errors;
}

void sal_session_start(SalSession *session) {
  session->started_at = clock_seconds();
  session->next_refresh = session->started_at + refresh_seconds;
  const SalStatus status =
      sal_simulator_start(session->simulator, session->info->from, session->info->until);
  if (status != SAL_OK) {
    report_failure(session, status);
    return;
  }
  sal_recording_begin(session->recording);
  begin_pacing(session);
}

static void show_progress(void *progress, const void *bytes, size_t size) {
  const double *time_and_seconds = bytes;
  sal_progress_show(progress, time_and_seconds[0], time_and_seconds[1]);
}

void sal_session_refresh(SalSession *session) {
  const double now = clock_seconds();
  session->next_refresh = now + refresh_seconds;
  const double progress[] = {session->time, now - session->started_at};
  if (session->options->live)
    sal_pacer_show_displays(session->pacer, session->time);
  sal_pacer_defer(session->pacer, show_progress, &session->progress, progress, sizeof progress);
  if (!sal_recording_flush(session->recording, session->time))
    session->status = SAL_FAILED; /* sal_session_end says why */
}

static bool may_go_on(SalSession *session) {
  if (session->status == SAL_OK && clock_seconds() >= session->next_refresh)
    sal_session_refresh(session);
  session->stop_signal = sal_take_stop_signal();
  return session->status == SAL_OK && !session->stop_signal;
}

double sal_session_end_time(const SalSession *session) {
  return fmin(session->info->until, sal_simulator_stop_time(session->simulator));
}

/* Some of the way. True once nothing is left up to the goal. */
static bool approach(SalSession *session, double goal) {
  SalSimulator *simulator = session->simulator;
  double reached = goal;
  if (session->is_realtime) {
    follow_simulator(session, sal_pacer_advance(session->pacer, goal, &reached));
    session->time = fmax(session->time, fmin(reached, sal_simulator_stop_time(simulator)));
  } else {
    follow_simulator(session, sal_simulator_run_rounds(simulator, goal, ROUNDS_A_SLICE));
  }
  return session->status == SAL_OK && reached >= goal &&
         goal <= sal_simulator_stop_time(simulator) && sal_simulator_next_time(simulator) > goal;
}

void sal_session_advance(SalSession *session, double time) {
  time = fmin(time, session->info->until);
  if (session->is_realtime && session->options->interactive)
    sal_pacer_resume(session->pacer, session->time);
  while (may_go_on(session)) {
    time = fmin(time, sal_simulator_stop_time(session->simulator));
    const double sample = sal_recording_next_sample(session->recording);
    const double goal = sample < time ? sample : time;
    if (!approach(session, goal))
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
  if (session->status != SAL_OK || session->stop_signal || next > sal_session_end_time(session))
    return false;
  follow_simulator(session, sal_simulator_step(session->simulator));
  return true;
}

void sal_session_stop(SalSession *session) {
  /* Devices come to rest before the files are waited for. */
  if (session->is_realtime)
    sal_simulator_finish(session->simulator);
  sal_pacer_end(session->pacer);
  if (session->stop_signal && session->status == SAL_OK) {
    sal_start_message(session, NULL);
    fprintf(stderr, sal_translate_tag("interrupted at t = %.15g\n"), session->time);
    session->status = SAL_FAILED;
  }
  follow_simulator(session, sal_simulator_finish(session->simulator));
  if (session->status != SAL_OK || session->time < sal_session_end_time(session))
    return;
  SalFault fault;
  sal_progress_hide(&session->progress);
  session->status = sal_outcome_conclude(&session->outcome, session->time, &fault);
  if (session->status != SAL_OK)
    sal_report_fault(session, &fault);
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
  if (session->status != SAL_BAD_INPUT)
    sal_pacer_show_displays(session->pacer, session->time);
  if (sal_pacer_report(session->pacer)->lost_chores > 0) {
    sal_report_losses(session);
    session->status = SAL_FAILED;
  }
  SalFault fault;
  if (!sal_recording_end(session->recording, session->time, &fault)) {
    if (fault.message[0])
      sal_report_fault(session, &fault);
    session->status = SAL_FAILED;
  }
  if (session->options->stats && session->status != SAL_BAD_INPUT)
    sal_print_statistics(session, seconds);
}
