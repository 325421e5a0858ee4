/* A simulator whose run is written by hand in place of program/run.h's, so that sal_main is tested
 * against closed forms, and under the sanitizers.
 *
 * "clock" counts every 0.1 s. "ball" bounces when the count is a multiple of ten, with a height of
 * 4 s (1 - s) at a time s after a bounce. --set fault=NAME strikes the clock at t = 0.5, and any
 * other --set is a parameter of the sinks. */
#include "devs/piece.h"
#include "simulator/main.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { HEIGHT, COUNT, PHASE_X, PHASE_Y, LOGGED, SIGNAL_COUNT };
enum { SINK_COUNT = 3 };

struct SalRun {
  SalRunInfo info;
  SalSink sinks[SINK_COUNT];
  SalScope *params;
  SalModel *model;
  SalSimulator *simulator;
  SalBlock *clock;
  const char *fault;
  int count;
  SalPiece pieces[SIGNAL_COUNT];
  SalPieceFunction *follow;
  void *follower;
};

static const SalSignal signals[] = {{"height", 0, 0, false},
                                    {"count, \"n\"", 0, 1, true},
                                    {"x", 1, 0, false},
                                    {"speed", 1, 1, false},
                                    {"bounces", 2, 0, true}};

static SalRun *run_of(const void *params) { return (SalRun *)params; }

static void publish(SalRun *run, int signal, SalSegment segment) {
  run->pieces[signal] = (SalPiece){sal_time(run->clock), segment};
  if (run->follow)
    run->follow(run->follower, signal, sal_time(run->clock), &segment);
}

static void bounce(SalRun *run) {
  publish(run, HEIGHT, (SalSegment){{0, 4, -4}});
  publish(run, PHASE_X, (SalSegment){{0, 4, -4}});
  publish(run, PHASE_Y, (SalSegment){{4, -8}});
  publish(run, LOGGED, (SalSegment){{run->count / 10.0}});
}

static void clock_init(SalBlock *block, void *state, void *params) {
  run_of(params)->clock = block;
  bounce(params);
}

static bool is_struck_by(const SalRun *run, const char *fault) {
  return run->count == 5 && strcmp(run->fault, fault) == 0;
}

static double clock_time_advance(const void *state, const void *params) {
  return is_struck_by(params, "negative") ? -1 : 0.1;
}

static void clock_output(const void *state, const void *params, SalOutput *out) {
  sal_send(out, 0, run_of(params)->count + 1);
}

static void clock_internal(void *state, const void *params) {
  SalRun *run = run_of(params);
  publish(run, COUNT, (SalSegment){{-1}}); /* replaced within the instant, so never to be seen */
  publish(run, COUNT, (SalSegment){{++run->count}});
  if (is_struck_by(run, "crash"))
    raise(SIGSEGV);
  if (is_struck_by(run, "abort"))
    abort();
  if (is_struck_by(run, "exit"))
    exit(1);
  if (is_struck_by(run, "interrupt") || is_struck_by(run, "hang"))
    raise(SIGINT);
  if (is_struck_by(run, "terminate"))
    raise(SIGTERM);
  while (is_struck_by(run, "hang"))
    pause();
  if (is_struck_by(run, "log"))
    sal_log(run->clock, "half way");
}

static void clock_inspect(const void *state, const void *params) {
  sal_show(run_of(params)->clock, "count", run_of(params)->count);
}

static void ball_external(void *state, const void *params, double elapsed, const SalBag *in) {
  if (fmod(sal_value(in, 0), 10) == 0)
    bounce(run_of(params));
}

static void apply_override(SalRun *run, SalOverride override) {
  SalValue value = {0};
  SalWorkspaceError error;
  if (strcmp(override.name, "fault") == 0)
    run->fault = override.expression;
  else if (!strstr(override.name, "range") ||
           !sal_scope_evaluate(run->params, override.expression, "", &value, &error))
    value.text = strdup(override.expression);
  sal_scope_set(run->params, override.name, &value);
}

SalRun *sal_run_new(const SalProgram *program, const SalOptions *options, char *error,
                    size_t error_size) {
  static const SalAtomicType clock_type = {.init = clock_init,
                                           .time_advance = clock_time_advance,
                                           .output = clock_output,
                                           .internal = clock_internal,
                                           .inspect = clock_inspect};
  static const SalAtomicType ball_type = {.external = ball_external};
  SalRun *run = malloc(sizeof *run);
  SalScope *params = sal_scope_new_root(1);
  *run = (SalRun){
      .info = {"toy", isnan(options->from) ? 0 : options->from, options->until, signals,
               SIGNAL_COUNT, run->sinks, SINK_COUNT},
      .sinks = {{"scope", "plot", params}, {"phase", "xy-plot", NULL}, {"log", "recorder", params}},
      .params = params,
      .model = sal_model_new(),
      .fault = ""};
  for (int i = 0; i < options->override_count; i++)
    apply_override(run, options->overrides[i]);
  const SalComponent clock = sal_add_atomic(run->model, SAL_ROOT, "clock", &clock_type, run);
  const SalComponent ball = sal_add_atomic(run->model, SAL_ROOT, "ball", &ball_type, run);
  sal_connect(run->model, sal_output_of(clock, 0), sal_input_of(ball, 0));
  run->simulator = sal_simulator_new(run->model);
  return run;
}

void sal_run_free(SalRun *run) {
  sal_simulator_free(run->simulator);
  sal_model_free(run->model);
  sal_scope_free(run->params);
  free(run);
}

const char *const *sal_program_arguments(const SalProgram *program) {
  static const char *const arguments[] = {"--until", "2.05", NULL};
  return arguments;
}

const SalRunInfo *sal_run_info(const SalRun *run) { return &run->info; }

SalSimulator *sal_run_simulator(const SalRun *run) { return run->simulator; }

SalScope *sal_run_workspace(const SalRun *run) { return run->params; }

const char *sal_run_locate(SalRun *run, const char *path) { return *path ? "toy:7" : "toy"; }

const char *sal_run_port_name(const SalRun *run, SalPort port) {
  return port.is_output ? "tick" : NULL;
}

void sal_run_sample(SalRun *run, double time, double *values) {
  for (int i = 0; i < SIGNAL_COUNT; i++)
    values[i] = sal_piece_value(&run->pieces[i], time);
}

void sal_run_follow(SalRun *run, SalPieceFunction *function, void *data) {
  run->follow = function;
  run->follower = data;
}

/* There is no kernel to trace. */
void sal_run_trace(SalRun *run, SalKernelTraceFunction *function, void *data) {}

void sal_run_inspect(SalRun *run, const char *path, double time, SalVariableFunction *function,
                     void *data) {
  if (strcmp(path, "ball") == 0)
    function(data, "height", sal_piece_value(&run->pieces[HEIGHT], time));
}

/* Stands for whether pieces were asked for. */
uint64_t sal_run_steps(const SalRun *run) { return run->follow != NULL; }

uint64_t sal_run_events(const SalRun *run) { return sal_simulator_transitions(run->simulator); }

int main(int argc, char **argv) { return sal_main(NULL, argc, argv); }
