/* One run of a generated program: its parameters evaluated, its blocks and kernels assembled. */
#ifndef SAL_PROGRAM_RUN_H
#define SAL_PROGRAM_RUN_H

#include "simulator/options.h"

#include <saltus/devs.h>

typedef struct SalProgram SalProgram; /* what a generated model.h defines */
typedef struct SalRun SalRun;

/* A recorded signal: a column of the CSV. */
typedef struct {
  const char *name; /* unique; an element of a vector ends in [1], [2], ... */
  int sink;
  int input;        /* which of the sink's inputs, from 0 */
  bool is_discrete; /* constant between its jumps */
} SalSignal;

/* A plot or recorder block. */
typedef struct {
  const char *path;
  const char *role;       /* "plot", "xy-plot" or "recorder" */
  const SalScope *params; /* the block's evaluated parameters, by name */
} SalSink;

/* Filled by sal_run_new. */
typedef struct {
  const char *name; /* the model's */
  double from, until;
  const SalSignal *signals;
  int signal_count;
  const SalSink *sinks;
  int sink_count;
  double speed; /* the experiment's against the clock, or 0 if it is not in real time */
} SalRunInfo;

/* The options that `saltus build` built in, to be parsed before the user's. Ends with NULL. */
const char *const *sal_program_arguments(const SalProgram *program);

/* NULL on bad input, with "FILE:LINE: block ...: why" in `error`. `options` must outlive the run.
 */
SalRun *sal_run_new(const SalProgram *program, const SalOptions *options, char *error,
                    size_t error_size);
void sal_run_free(SalRun *run);

const SalRunInfo *sal_run_info(const SalRun *run);
/* Has its semantics, seed and round limit, and is not yet started. */
SalSimulator *sal_run_simulator(const SalRun *run);
/* For workspace/host.h. */
SalScope *sal_run_workspace(const SalRun *run);
/* "motor.saltus:41" for a block's path, or just the file. Valid until the next call. */
const char *sal_run_locate(SalRun *run, const char *path);
/* The name of an atomic's port, or NULL. */
const char *sal_run_port_name(const SalRun *run, SalPort port);

/* Every signal's value at `time`, which lies between the latest round and the next. */
void sal_run_sample(SalRun *run, double time, double *values);

/* Before the start: asks to be told of each recorded signal's trajectory, piece by piece and in
 * order of time. A piece holds until the next of its signal; several may come at one instant. */
typedef void SalPieceFunction(void *data, int signal, double time, const SalSegment *piece);
/* Each `data` is one follower, and a later call changes its function. */
enum { SAL_MOST_FOLLOWERS = 8 };
void sal_run_follow(SalRun *run, SalPieceFunction *function, void *data);

/* Before the start: asks to be told of each step inside a kernel, as in ("motor/speed", "x",
 * "requantized", 1.5). A kernel then makes one instant's steps in a round, and no more. */
typedef void SalKernelTraceFunction(void *data, double time, const char *path, const char *variable,
                                    const char *what, double value);
void sal_run_trace(SalRun *run, SalKernelTraceFunction *function, void *data);

/* The states and discrete variables of the equation block at `path`, at `time`. */
typedef void SalVariableFunction(void *data, const char *name, double value);
void sal_run_inspect(SalRun *run, const char *path, double time, SalVariableFunction *function,
                     void *data);

uint64_t sal_run_steps(const SalRun *run);  /* requantizations, and a classic solver's steps */
uint64_t sal_run_events(const SalRun *run); /* crossings, ticks and atomics' transitions */

#endif
