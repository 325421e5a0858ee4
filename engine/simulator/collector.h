/* Gathers the signals of the recorders that name a `variable`, for the workspace. */
#ifndef SAL_SIMULATOR_COLLECTOR_H
#define SAL_SIMULATOR_COLLECTOR_H

#include "simulator/sink.h"

typedef struct SalCollector SalCollector;

/* Follows the run from its start. NULL after a fault. */
SalCollector *sal_collector_new(SalRun *run, SalFault *fault);
void sal_collector_free(SalCollector *collector);

/* Once the run is complete, at `end`: defines each recorder's variables. */
bool sal_collector_store(SalCollector *collector, double end, SalFault *fault);

#endif
