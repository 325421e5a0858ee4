/* What a complete run leaves besides its files: signals in the workspace, the effects of closing
 * statements, saved variables and measures, in that order. */
#ifndef SAL_SIMULATOR_OUTCOME_H
#define SAL_SIMULATOR_OUTCOME_H

#include "simulator/collector.h"
#include "simulator/measures.h"

typedef struct {
  SalRun *run;
  const SalOptions *options;
  SalCollector *collector;
  SalMeasures *measures; /* or NULL */
} SalOutcome;

/* Before the start. Close it even if this fails. */
bool sal_outcome_open(SalOutcome *outcome, SalRun *run, const SalOptions *options, SalFault *fault);
void sal_outcome_close(SalOutcome *outcome);

/* After the blocks' finish functions. Measures and warnings go to standard error. */
SalStatus sal_outcome_conclude(SalOutcome *outcome, double end, SalFault *fault);

#endif
