/* How far a run has come, on standard error. */
#ifndef SAL_SIMULATOR_PROGRESS_H
#define SAL_SIMULATOR_PROGRESS_H

#include "program/run.h"

typedef struct {
  enum { SAL_NO_PROGRESS, SAL_PROGRESS_BAR, SAL_PROGRESS_LINES } kind;
  double from, until;
  bool is_on_screen;
} SalProgress;

SalProgress sal_progress_for(const SalOptions *options, const SalRunInfo *info);
/* `seconds` is how long the run has taken. */
void sal_progress_show(SalProgress *progress, double time, double seconds);
/* Makes way for other text. */
void sal_progress_hide(SalProgress *progress);

#endif
