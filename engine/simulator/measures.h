/* --measure: workspace expressions in which calls such as max(voltage, 0, 1) reduce signals. */
#ifndef SAL_SIMULATOR_MEASURES_H
#define SAL_SIMULATOR_MEASURES_H

#include "program/run.h"
#include "simulator/fault.h"

#include <stdio.h>

/* Starts each line of results, which goes on with "NAME = VALUE". */
#define SAL_MEASURE_PREFIX "measure: "
/* Starts, in every language, a message about a measure that is wrong whatever the run. */
#define SAL_MEASURE_FAULT "--measure "

typedef struct SalMeasures SalMeasures;

/* Follows the run from its start. NULL after a fault. */
SalMeasures *sal_measures_new(SalRun *run, const SalOptions *options, SalFault *fault);
void sal_measures_free(SalMeasures *measures);

/* Once the run is complete, at `end`. A measure sees the workspace, and the measures before it. */
bool sal_measures_print(SalMeasures *measures, double end, FILE *file, SalFault *fault);

#endif
