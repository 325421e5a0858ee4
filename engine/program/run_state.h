/* What the stages of making a run share. */
#ifndef SAL_PROGRAM_RUN_STATE_H
#define SAL_PROGRAM_RUN_STATE_H

#include "kernel/kernel.h"
#include "program/program.h"

typedef struct {
  int line;
  const char *text;
} SalSourceText;

typedef struct {
  int line, first_parameter;
  SalScope *scope; /* of a coupled block or a sink; the model's is the workspace */
  void *params;    /* of an atomic */
  SalComponent component;
} SalRunBlock;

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

  const SalPlanTables *plan;
  SalQuantization *quantizations;
  SalKernelContext context;
  SalKernel **kernels;
  SalComponent *kernel_components;
  SalModel *model;
  SalSimulator *simulator;

  SalRunInfo info;
  SalSignal *signals;
  SalSink *sinks;
  char location[4200];
};

/* Writes the error, at that line of the model's file and block (0 for none). Returns false. */
bool sal_run_refuse(SalRun *run, int line, int block, const char *format, ...) SAL_PRINTF(4, 5);
/* Zeroed, with room for one more than `count`; NULL, with the error written, if memory runs out. */
void *sal_run_allocate(SalRun *run, int count, size_t size);

/* values.c: reads the texts, runs the workspace and evaluates every parameter. */
bool sal_run_evaluate(SalRun *run);
/* assemble.c: makes the kernels, the atomics and the simulator. */
bool sal_run_assemble(SalRun *run);

#endif
