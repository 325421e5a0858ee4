#include "devs/observe.h"
#include "devs/translate.h"
#include "program/run_state.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *locate(SalRun *run, int line) {
  const char *file = run->file.text ? run->file.text : run->program->name;
  (void)snprintf(run->location, sizeof run->location, line > 0 ? "%s:%d" : "%s", file, line);
  return run->location;
}

bool sal_run_refuse(SalRun *run, int line, int block, const char *format, ...) {
  char why[512];
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(why, sizeof why, sal_translate(format), arguments);
  va_end(arguments);
  if (run != run->root)
    (void)snprintf(run->error, run->error_size, "%s", why);
  else if (block)
    (void)snprintf(run->error, run->error_size, sal_translate_tag("%s: block \"%s\": %s"),
                   locate(run, line), run->paths[block], why);
  else
    (void)snprintf(run->error, run->error_size, "%s: %s", locate(run, line), why);
  return false;
}

void *sal_run_allocate(SalRun *run, int count, size_t size) {
  void *memory = calloc((size_t)count + 1, size);
  if (!memory)
    sal_run_refuse(run, 0, 0, "out of memory");
  return memory;
}

static bool add_signals(SalRun *run, const SalRecordedRow *row) {
  for (int element = 1; element <= row->width; element++) {
    size_t size = strlen(row->name) + sizeof "[2147483647]";
    char *name = sal_run_allocate(run, 0, size);
    if (!name)
      return false;
    (void)snprintf(name, size, row->width > 1 ? "%s[%d]" : "%s", row->name, element);
    run->signals[run->info.signal_count++] =
        (SalSignal){name, run->info.sink_count - 1, row->input, row->is_discrete};
  }
  return true;
}

static bool describe(SalRun *run) {
  static const char *const roles[] = {
      [SAL_PLOT] = "plot", [SAL_XY_PLOT] = "xy-plot", [SAL_RECORDER] = "recorder"};
  const SalProgram *program = run->program;
  const SalOptions *options = run->options;
  int signal_count = 0;
  for (int i = 0; i < program->recorded_count; i++)
    signal_count += program->recorded[i].width;
  run->signals = sal_run_allocate(run, signal_count, sizeof *run->signals);
  run->sinks = sal_run_allocate(run, program->recorded_count, sizeof *run->sinks);
  run->info = (SalRunInfo){
      .name = program->name,
      .from = isnan(options->from) ? run->values[SAL_EXPERIMENT_FROM].numbers[0] : options->from,
      .until =
          isnan(options->until) ? run->values[SAL_EXPERIMENT_UNTIL].numbers[0] : options->until,
      .signals = run->signals,
      .sinks = run->sinks,
      .speed = run->values[SAL_EXPERIMENT_REALTIME].numbers[0]};
  if (!(run->info.until >= run->info.from) || !isfinite(run->info.from))
    return sal_run_refuse(run, run->expressions[SAL_EXPERIMENT_UNTIL].line, 0,
                          "the final time %g is before the start time %g", run->info.until,
                          run->info.from);
  bool ok = run->signals && run->sinks;
  for (int i = 0; ok && i < program->recorded_count; i++) {
    const SalRecordedRow *row = &program->recorded[i];
    if (i == 0 || row->block != row[-1].block)
      run->sinks[run->info.sink_count++] =
          (SalSink){run->paths[row->block], roles[program->blocks[row->block].role],
                    run->blocks[row->block].scope};
    ok = add_signals(run, row);
  }
  return ok;
}

const char *const *sal_program_arguments(const SalProgram *program) { return program->arguments; }

SalRun *sal_run_new(const SalProgram *program, const SalOptions *options, char *error,
                    size_t error_size) {
  SalRun *run = calloc(1, sizeof *run);
  if (!run) {
    (void)snprintf(error, error_size, "%s", sal_translate("out of memory"));
    return NULL;
  }
  *run = (SalRun){.program = program, .options = options, .error = error, .error_size = error_size};
  run->root = run;
  if (sal_run_evaluate(run) && describe(run) && sal_run_assemble(run))
    return run;
  sal_run_free(run);
  return NULL;
}

static void free_blocks(SalRun *run) {
  for (int i = run->program->block_count - 1; i >= 0; i--) {
    if (run->blocks) {
      sal_scope_free(run->blocks[i].scope);
      free(run->blocks[i].params);
    }
    if (run->paths)
      free(run->paths[i]);
    if (run->quantizations) {
      free((void *)run->quantizations[i].dqrel.values);
      free((void *)run->quantizations[i].dqmin.values);
    }
  }
  free(run->blocks);
  free(run->paths);
  free(run->quantizations);
}

void sal_run_free(SalRun *run) {
  if (!run)
    return;
  sal_simulator_free(run->simulator);
  sal_model_free(run->model);
  for (int i = 0; run->kernels && i < run->plan->kernel_count; i++)
    sal_kernel_free(run->kernels[i]);
  for (int i = 0; run->values && i < run->program->parameter_count; i++)
    sal_value_clear(&run->values[i]);
  for (int i = 0; i < run->info.signal_count; i++)
    free((void *)run->signals[i].name);
  free_blocks(run);
  sal_interpreter_free(run->interpreter);
  free(run->kernels);
  free(run->kernel_components);
  free(run->values);
  free(run->expressions);
  free(run->values_file);
  free(run->signals);
  free(run->sinks);
  free(run);
}

const SalRunInfo *sal_run_info(const SalRun *run) { return &run->info; }
SalScope *sal_run_workspace(const SalRun *run) { return run->blocks[0].scope; }
SalSimulator *sal_run_simulator(const SalRun *run) { return run->simulator; }

/* 0 if there is none. */
static int block_at(const SalRun *run, const char *path) {
  for (int i = 1; path && i < run->program->block_count; i++)
    if (strcmp(run->paths[i], path) == 0)
      return i;
  return 0;
}

const char *sal_run_locate(SalRun *run, const char *path) {
  int block = block_at(run, path);
  return locate(run, block ? run->blocks[block].line : 0);
}

const char *sal_run_port_name(const SalRun *run, SalPort port) {
  for (int i = 0; i < run->plan->kernel_count; i++)
    if (run->kernel_components[i] == port.component)
      return port.port >= 0 && port.port < run->plan->kernels[i].variable_count
                 ? run->plan->kernels[i].variables[port.port].name
                 : NULL;
  for (int i = 1; i < run->program->block_count; i++) {
    const SalAtomicRow *atomic = run->program->blocks[i].atomic;
    if (!atomic || run->blocks[i].component != port.component)
      continue;
    const char *const *names = port.is_output ? atomic->outputs : atomic->inputs;
    for (int p = 0; names[p]; p++)
      if (p == port.port)
        return names[p];
  }
  return NULL;
}

void sal_run_sample(SalRun *run, double time, double *values) {
  for (int i = 0; i < run->plan->kernel_count; i++)
    sal_kernel_sample(run->kernels[i], time, values);
}

static void tell_followers(void *data, int signal, double time, const SalSegment *piece) {
  const SalRun *run = data;
  for (int i = 0; i < run->follower_count; i++)
    run->followers[i].function(run->followers[i].data, signal, time, piece);
}

void sal_run_follow(SalRun *run, SalPieceFunction *function, void *data) {
  int index = 0;
  while (index < run->follower_count && run->followers[index].data != data)
    index++;
  if (index == SAL_MOST_FOLLOWERS) {
    sal_model_reject(run->model, "too many parts follow the signals of this run");
    return;
  }
  run->followers[index] = (SalFollower){function, data};
  run->follower_count += index == run->follower_count;
  run->context.follow = run->follower_count > 1 ? tell_followers : function;
  run->context.follow_data = run->follower_count > 1 ? run : data;
}

void sal_run_trace(SalRun *run, SalKernelTraceFunction *function, void *data) {
  run->context.trace = function;
  run->context.trace_data = data;
}

void sal_run_inspect(SalRun *run, const char *path, double time, SalVariableFunction *function,
                     void *data) {
  int block = block_at(run, path);
  for (int i = 0; block && i < run->plan->kernel_count; i++)
    sal_kernel_inspect(run->kernels[i], block, time, function, data);
}

uint64_t sal_run_steps(const SalRun *run) {
  uint64_t steps = sal_simulator_solver_steps(run->simulator) + run->ended_steps;
  for (; run; run = run->next_part)
    for (int i = 0; run->kernels && i < run->plan->kernel_count && run->kernels[i]; i++)
      steps += sal_kernel_steps(run->kernels[i]);
  return steps;
}

uint64_t sal_run_events(const SalRun *run) {
  uint64_t events = sal_simulator_transitions(run->simulator) + run->ended_events;
  for (; run; run = run->next_part)
    for (int i = 0; run->kernels && i < run->plan->kernel_count && run->kernels[i]; i++)
      events += sal_kernel_events(run->kernels[i]) - sal_kernel_transitions(run->kernels[i]);
  return events;
}
