/* Runs a model's own sweep in a child process. One that is stopped resumes when it is started
 * again, unless the model has changed.
 *
 * Signals:
 *   launching (GStrvBuilder *) the arguments of `saltus sweep` can be added to
 *   changed   the status changed */
#pragma once

#include "edit/model.h"

#include <gio/gio.h>

#define ED_TYPE_SWEEPER (ed_sweeper_get_type())
G_DECLARE_FINAL_TYPE(EdSweeper, ed_sweeper, ED, SWEEPER, GObject)

typedef struct {
  bool is_running, is_stopped;
  int finished, count; /* runs; 0 of 0 while it builds */
  int code;            /* the exit status, once it has ended */
  double seconds;
  GString *messages;
  char *curves, *previous_curves; /* files; or NULL */
} EdSweepStatus;

EdSweeper *ed_sweeper_new(EdModel *model);
const EdSweepStatus *ed_sweeper_get_status(EdSweeper *self);

void ed_sweeper_start(EdSweeper *self);
void ed_sweeper_stop(EdSweeper *self);
/* Kills any sweep and removes the results, with no signal. */
void ed_sweeper_clean_up(EdSweeper *self);

/* The latest results as CSV, and for replications their summary as NAME-summary.csv. */
bool ed_sweeper_export(EdSweeper *self, const char *path, SalDiagnostics *diagnostics);
