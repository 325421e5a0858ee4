/* Between the command line and the pacer. */
#ifndef SAL_SIMULATOR_PACING_H
#define SAL_SIMULATOR_PACING_H

#include "program/run.h"
#include "realtime/pacer.h"

SalPacerSettings sal_pacing_for(const SalOptions *options, const SalRunInfo *info);
/* The real-time lines of --stats. */
void sal_print_pacing(const SalPacerReport *report);

#endif
