/* The finished runs of a sweep that is under way, a line each, so that it can resume however it
 * was ended. */
#pragma once

#include "support/diagnostics.h"
#include "sweep/results.h"

typedef struct SalJournal SalJournal;

/* Fills `results` with the runs that the file holds, if it was written under the same `identity`;
 * otherwise starts it afresh, with a warning. NULL after an error. */
SalJournal *sal_journal_open(const char *path, const char *identity, SalResults *results,
                             SalDiagnostics *diagnostics);
/* A write that fails costs only the means to resume. */
void sal_journal_add(SalJournal *journal, const SalResults *results, int run);
/* The file is removed unless it is to be kept and holds a run. */
void sal_journal_close(SalJournal *journal, bool keeps);
