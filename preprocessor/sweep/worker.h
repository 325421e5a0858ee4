/* Makes one run after another, each in a process of its own: a crash then costs one run, and no
 * run can leave anything behind for the next. */
#pragma once

#include "simulator/options.h"
#include "sweep/grid.h"

/* How to make any run of the grid. */
typedef struct {
  const SalGrid *grid;
  const SalOptions *options;
  GStrv simulate; /* the built simulator and its arguments, to which a run adds its own; or NULL */
  GStrv rebuild;  /* likewise `saltus run`, for a value that changes the model's structure */
  double timeout; /* seconds a run may take; 0 for any */
  bool keeps;     /* the workspace lasts from one run to the next */
} SalRecipe;

typedef enum {
  SAL_REPORT_DONE,
  SAL_REPORT_FAILED,
  SAL_REPORT_MISTAKE, /* a failure that any other run would most likely repeat */
  SAL_REPORT_STOPPED
} SalReportOutcome;

typedef struct {
  SalReportOutcome outcome;
  double *measures; /* the grid's */
  char *messages;   /* what else the run printed, with no line end after it */
} SalReport;

void sal_report_clear(SalReport *report);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SalReport, sal_report_clear)

typedef struct {
  const SalRecipe *recipe;
  SalInterpreter *interpreter; /* its own Scilab or Octave, started when first needed */
} SalWorker;

SalReport sal_worker_run(SalWorker *worker, int run);
void sal_worker_clear(SalWorker *worker);

/* From this call on, SIGINT, SIGTERM and SIGHUP stop the runs under way rather than the process. */
void sal_sweep_catch_signals(void);
bool sal_sweep_is_stopped(void);
