/* A sweep's results as a picture: a panel for each measure, against the first variable that has
 * several values, or else against the run. Each combination of the other variables is a curve. */
#pragma once

#include "support/diagnostics.h"
#include "sweep/results.h"

/* Why no plot could be written under that name; or NULL. */
const char *sal_sweep_objection_to_plot(const char *path);
bool sal_sweep_plot(const SalResults *results, const char *path, SalDiagnostics *diagnostics);
/* In the format of `saltus run --curves`, with the variable in place of time. */
bool sal_sweep_write_curves(const SalResults *results, const char *path,
                            SalDiagnostics *diagnostics);
