/* Simulates a model in child processes, and gathers what they report.
 *
 * Signals:
 *   launching (GStrvBuilder *) the arguments of `saltus run` can be added to
 *   heard     (const char *) a line of the simulator's standard error; return TRUE to keep it
 *   changed   the status changed
 *   recorded  there are new curves to draw
 *   ended     a run is over, for whatever reason */
#pragma once

#include "edit/model.h"
#include "run/stepper.h"

#define ED_TYPE_RUNNER (ed_runner_get_type())
G_DECLARE_FINAL_TYPE(EdRunner, ed_runner, ED, RUNNER, GObject)

typedef enum { ED_RUN_SIMULATE, ED_RUN_STEP, ED_RUN_ACCURACY } EdRunMode;

typedef enum {
  ED_RUN_IDLE,
  ED_RUN_BUILDING,
  ED_RUN_RUNNING,
  ED_RUN_PAUSED,
  ED_RUN_STOPPING,
} EdRunState;

typedef enum { ED_END_NONE, ED_END_DONE, ED_END_STOPPED, ED_END_FAILED } EdRunEnd;

typedef struct {
  EdRunMode mode;
  EdRunState state;
  EdRunEnd end;
  int run, runs;         /* which of how many, from 0 */
  double fraction, time; /* of all the runs, and simulated in this one */
  double seconds;        /* that it took, once it has ended */
  SalDiagnostics *messages;
  GString *output;     /* whatever else was printed */
  EdStepper *stepper;  /* while stepping; or NULL */
  GPtrArray *curves;   /* the files of the latest results, one a run, ending with NULL */
  GPtrArray *previous; /* those of the results before */
} EdRunStatus;

EdRunner *ed_runner_new(EdModel *model);
EdModel *ed_runner_get_model(EdRunner *self);
const EdRunStatus *ed_runner_get_status(EdRunner *self);

/* Ends any run that is under way. `coupled` is the path of a block to simulate alone, or NULL. */
void ed_runner_start(EdRunner *self, EdRunMode mode, const char *coupled);
/* To the standard input of a run that is not being stepped; dropped if it takes no more. */
void ed_runner_send_line(EdRunner *self, const char *line);
void ed_runner_pause(EdRunner *self);
void ed_runner_resume(EdRunner *self);
void ed_runner_stop(EdRunner *self);
/* Kills any run and removes the results, with no signal. */
void ed_runner_clean_up(EdRunner *self);
/* Sends what has been asked of the status's stepper. */
void ed_runner_pump(EdRunner *self);
