/* The QSS kernel: any number of equations as one DEVS atomic, with no messages inside. */
#ifndef SAL_KERNEL_KERNEL_H
#define SAL_KERNEL_KERNEL_H

#include "kernel/method.h"
#include "kernel/tables.h"
#include "program/run.h"

/* How one block's states are integrated. A quantum has one element, or one for each lane. */
typedef struct {
  const SalMethod *method;
  SalArray dqrel, dqmin;
} SalQuantization;

/* What a kernel needs from the run around it. It must outlive the kernel. */
typedef struct {
  const SalShape *shapes;
  int order; /* that the shapes were generated for */
  const SalValue *parameters;
  int parameter_count;
  const SalQuantization *quantizations; /* by block */
  char *const *paths;                   /* by block */
  uint64_t max_events;
  SalPieceFunction *follow;
  void *follow_data;
  SalKernelTraceFunction *trace;
  void *trace_data;
} SalKernelContext;

typedef struct SalKernel SalKernel;

/* Its `params` is the kernel. */
extern const SalAtomicType sal_kernel_atomic;
/* The same as a hybrid atomic, whose states a classic solver integrates. */
extern const SalAtomicType sal_classic_kernel_atomic;

/* NULL when memory runs out. */
SalKernel *sal_kernel_new(const SalKernelRow *row, const SalKernelContext *context);
void sal_kernel_free(SalKernel *kernel);

/* Sets the elements of `values` that are this kernel's recorded signals. */
void sal_kernel_sample(const SalKernel *kernel, double time, double *values);
void sal_kernel_inspect(const SalKernel *kernel, int block, double time,
                        SalVariableFunction *function, void *data);

uint64_t sal_kernel_steps(const SalKernel *kernel);
uint64_t sal_kernel_events(const SalKernel *kernel);
/* The DEVS transitions that it made, which are not events of the model. */
uint64_t sal_kernel_transitions(const SalKernel *kernel);

#endif
