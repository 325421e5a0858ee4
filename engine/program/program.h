/* What a generated model.h defines. Its layout may change between releases, which is why a built
 * folder carries its own copy of the engine. */
#ifndef SAL_PROGRAM_PROGRAM_H
#define SAL_PROGRAM_PROGRAM_H

#include "kernel/method.h"
#include "kernel/tables.h"
#include "program/definition.h"
#include "program/parameters.h"
#include "simulator/main.h"

#include <saltus/solvers.h>

typedef enum {
  SAL_COUPLED,
  SAL_EQUATIONS,
  SAL_ATOMIC,
  SAL_PLOT,
  SAL_XY_PLOT,
  SAL_RECORDER,
  /* A port of its parent that a controller can couple to. Links pass through it. */
  SAL_INPORT,
  SAL_OUTPORT,
} SalRole;

typedef struct {
  const SalAtomicDefinition *definition;
  const int *sizes;
  const char *const *inputs, *const *outputs; /* names, each list ending with NULL */
  int stage;
  bool is_controller;
} SalAtomicRow;

/* Block 0 is the model, and its parameters are the experiment. Parents come before children. */
typedef struct {
  const char *name;
  int parent;
  SalRole role;
  int parameter_count; /* they follow those of the block before */
  int line;
  const SalAtomicRow *atomic;
} SalBlockRow;

enum {
  SAL_EXPERIMENT_FROM,
  SAL_EXPERIMENT_UNTIL,
  SAL_EXPERIMENT_METHOD,
  SAL_EXPERIMENT_DQREL,
  SAL_EXPERIMENT_DQMIN,
  SAL_EXPERIMENT_SEMANTICS,
  SAL_EXPERIMENT_MAX_EVENTS,
  SAL_EXPERIMENT_REALTIME,
  SAL_EXPERIMENT_SEED,
};

typedef struct {
  int rule;
  SalPin pin;
  uint32_t fingerprint;
  int line;
  const char *expression;
} SalParameterRow;

/* An end below 0 is kernel -1 - end; any other is a block. */
typedef struct {
  int from, from_port, to, to_port;
} SalLinkRow;

/* The blocks' equations, fused into one kernel or with one each. */
typedef struct {
  const SalKernelRow *kernels;
  int kernel_count;
  const SalLinkRow *links;
  int link_count;
  const SalShape *shapes[SAL_MAX_ORDER + 1]; /* by order; NULL where not generated */
} SalPlanTables;

/* One input of a sink. */
typedef struct {
  const char *name;
  int block, input, width;
  bool is_discrete;
} SalRecordedRow;

/* Where values come from a file, the texts and lines here and in the rows are left out. That file
 * is a run of "LINE TEXT\0": the model's file, its workspace, each block, then each parameter. */
struct SalProgram {
  const char *name, *file, *workspace;
  int workspace_line;
  const char *const *arguments;
  const SalBlockRow *blocks;
  int block_count;
  const SalRule *rules;
  const SalParameterRow *parameters;
  int parameter_count;
  const SalRecordedRow *recorded;
  int recorded_count;
  const SalPlanTables *fused, *unfused; /* either may be NULL */
  const SalProgram *const *parts; /* the types that controllers create, up to a NULL; or NULL */
  /* By sal_method_group; all NULL where SUNDIALS is not linked. */
  const SalSolver *solvers[SAL_METHOD_GROUPS];
};

#endif
