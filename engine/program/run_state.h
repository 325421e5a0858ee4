/* What the stages of making a run share. */
#ifndef SAL_PROGRAM_RUN_STATE_H
#define SAL_PROGRAM_RUN_STATE_H

#include "kernel/kernel.h"
#include "program/program.h"
#include "workspace/host.h"

typedef struct {
  int line;
  const char *text;
} SalSourceText;

typedef struct {
  int line, first_parameter;
  SalScope *scope; /* of a coupled block or a sink; the model's is the workspace */
  void *params;    /* of an atomic */
  SalComponent component;

  /* Where the structure can change. */
  SalRun *run;
  int port;                /* an inport's or outport's number */
  int port_counts[2];      /* of a coupled block, by is_output */
  const char **port_names; /* its inputs' and then its outputs', each ending with NULL */
} SalRunBlock;

enum { SAL_SUBJECT = 1 }; /* the block that a part stands for */

typedef struct {
  SalPieceFunction *function;
  void *data;
} SalFollower;

struct SalRun {
  const SalProgram *program;
  const SalOptions *options;
  char *error;
  size_t error_size;

  char *values_file; /* its contents */
  SalSourceText file, workspace, *expressions;
  SalValue *values;
  SalRunBlock *blocks;
  char **paths;
  uint64_t seed;
  SalInterpreter *interpreter; /* where Scilab or Octave hosts the workspace */

  const SalPlanTables *plan;
  SalQuantization *quantizations;
  SalKernelContext context;
  SalKernel **kernels;
  SalComponent *kernel_components;
  SalModel *model;
  SalSimulator *simulator;

  SalRun *root;                      /* itself, unless it is a part */
  SalRun *next_part, *previous_part; /* the root's list of those that are alive */
  uint64_t ended_steps, ended_events;
  const char *destination;      /* while a part is built: its path, */
  const SalArgument *arguments; /* and the subject's parameters */

  SalFollower followers[SAL_MOST_FOLLOWERS];
  int follower_count;

  SalRunInfo info;
  SalSignal *signals;
  SalSink *sinks;
  char data_folder[4096], location[4200];
};

/* Writes the error, at that line of the model's file and block (0 for none). Returns false. */
bool sal_run_refuse(SalRun *run, int line, int block, const char *format, ...) SAL_PRINTF(4, 5);
/* Zeroed, with room for one more than `count`; NULL, with the error written, if memory runs out. */
void *sal_run_allocate(SalRun *run, int count, size_t size);

/* values.c: reads the texts, runs the workspace and evaluates every parameter. */
bool sal_run_evaluate(SalRun *run);
/* assemble.c: makes the kernels, the atomics and the simulator. */
bool sal_run_assemble(SalRun *run);
/* A block's own method or quantum; or else that of the nearest block around it that has one. */
const SalValue *sal_run_setting(const SalRun *run, int block, int setting);
/* parts.c: after the components are made, names their ports and defines the types to create. */
void sal_run_allow_changes(SalRun *run);
/* One end of a link. */
SalPort sal_run_port(const SalRun *run, int end, int port, bool is_output);

#endif
