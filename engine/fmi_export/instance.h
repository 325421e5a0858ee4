/* One instance of an exported FMU, and what the files that provide its functions share. */
#ifndef SAL_FMI_EXPORT_INSTANCE_H
#define SAL_FMI_EXPORT_INSTANCE_H

#include "devs/piece.h"
#include "fmi/interface.h"
#include "fmi/post.h"
#include "fmi_export/definition.h"
#include "fmi_export/heap.h"
#include "simulator/trace.h"

#include <saltus/protocol.h>

/* The name of an FMI function, with the prefix that a build from the sources may ask for. */
#if defined FMI3_FUNCTION_PREFIX && !defined FMI3_OVERRIDE_FUNCTION_PREFIX
#define SAL_JOIN_EXPANDED(prefix, name) prefix##name
#define SAL_JOIN(prefix, name) SAL_JOIN_EXPANDED(prefix, name)
#define FMI3(name) SAL_JOIN(FMI3_FUNCTION_PREFIX, fmi3##name)
#else
#define FMI3(name) fmi3##name
#endif

typedef enum {
  INSTANTIATED = 1,
  INITIALISING = 2,
  EVENT_MODE = 4,
  STEP_MODE = 8,
  TERMINATED = 16,
  BROKEN = 32,
  ANY_MODE = 63,
} Mode;

/* What changes of a variable, apart from its numbers. */
typedef struct {
  bool is_active; /* a clock */
  bool is_new;    /* an input signal that the model has not yet seen */
  bool jumps;
  SalBytes bag;
} Slot;

/* All that a snapshot covers. Its own ports are numbered as their clocks or signals are. */
typedef struct {
  Mode mode;
  double *numbers;
  Slot *slots;       /* by variable */
  SalPiece *courses; /* by recorded signal */
  uint64_t seed;
  double start, stop, tolerance; /* NAN where the importer gave none */

  SalOptions options;
  SalBytes settings; /* the texts that the options point to */
  SalRun *run;       /* NULL until it is needed */
  SalSimulator *simulator;
  SalTrace trace;
  SalPost inputs;

  double now;
  double their_time; /* the importer's, which may differ by rounding */
  bool is_scheduled; /* the importer has asked for the time advance, so it will tick it */
  bool has_announced;
  double announced_time, announced_interval;
  bool has_warned_of_loss;
} Model;

typedef struct {
  Model *model;
  SalHeap *heap; /* NULL where the state cannot be saved */
  const char *function;
  char *resources;
  bool uses_event_mode, may_return_early, traces;
  SalFmiLog *log;
  void *environment;
  FILE *trace_stream;
  char *trace_text;
  size_t trace_size;
} Instance;

static inline const SalFmuVariable *variable_at(size_t reference) {
  return &sal_fmu_definition.variables[reference];
}

static inline int length_of(const SalFmuVariable *variable) {
  return variable->rows * variable->columns;
}

static inline SalFmiStatus status_of(bool is_done) { return is_done ? SAL_FMI_OK : SAL_FMI_ERROR; }

/* instance.c. Every FMI function begins with this. NULL unless it is in one of `modes`. */
Instance *sal_fmu_enter(void *instance, const char *function, int modes);
/* Logs an error, which leaves the instance broken. Returns false. */
bool sal_fmu_refuse(Instance *fmu, const char *format, ...) SAL_PRINTF(2, 3);
void sal_fmu_warn(const Instance *fmu, const char *format, ...) SAL_PRINTF(2, 3);
/* After a call of the simulator: logs its trace, and its error if it failed. */
bool sal_fmu_check(Instance *fmu, SalStatus status);

/* model.c */
Model *sal_fmu_model_new(void);
void sal_fmu_model_free(Model *model);
/* Makes and starts the run from the present parameters and inputs, unless there is one. */
bool sal_fmu_start(Instance *fmu);
void sal_fmu_discard_run(Model *model);

/* boundary.c */
void sal_fmu_connect_ports(Instance *fmu);
/* Fills the output bags from the open round. */
bool sal_fmu_open_round(Instance *fmu);
/* Makes a round now with the inputs that are waiting, if there are any or one is open. */
SalStatus sal_fmu_pass_inputs(Instance *fmu);

/* step.c. Makes every round that is due now. */
SalStatus sal_fmu_finish_instant(Instance *fmu);
void sal_fmu_sample(Model *model);
/* Whether a block has ended the run, and its last instant is over. */
bool sal_fmu_has_stopped(const Model *model);
/* Whether two times differ by no more than an importer's own sums may make them. */
bool sal_fmu_is_near(double a, double b);

#endif
