/* A line for each event and transition, for --trace and the shell's `step`. */
#ifndef SAL_SIMULATOR_TRACE_H
#define SAL_SIMULATOR_TRACE_H

#include "devs/observe.h"
#include "program/run.h"

#include <stdio.h>

typedef struct SalTracedEvent SalTracedEvent;

typedef struct {
  SalRun *run;
  FILE *stream; /* where the lines go; NULL for nowhere */
  SalObserver observer;
  /* The latest event at each port, in a list for each component. Links are an index plus 1. */
  SalTracedEvent *latest;
  int latest_count, latest_capacity;
  int *lists;
  int list_capacity;
} SalTrace;

/* Before the start. The trace must stay where it is. */
void sal_trace_attach(SalTrace *trace, SalRun *run, FILE *stream);
void sal_trace_clear(SalTrace *trace);

/* Prints again the latest event at each of the block's ports. */
void sal_trace_recall(const SalTrace *trace, const SalBlock *block, FILE *stream);

/* A tab, then the text with any control character as a space, or the number. */
void sal_print_text(FILE *stream, const char *text);
void sal_print_number(FILE *stream, double number);

#endif
