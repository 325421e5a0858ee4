/* The stream that --curves writes. docs/file-formats.md gives its format. */
#ifndef SAL_SIMULATOR_CURVES_H
#define SAL_SIMULATOR_CURVES_H

#include "program/run.h"
#include "simulator/output_file.h"

void sal_curves_write_header(SalOutputFile *file, const SalRunInfo *info);
void sal_curves_write_piece(SalOutputFile *file, int signal, double time, const SalSegment *piece);
/* Says that the pieces so far hold up to `time`. */
void sal_curves_write_mark(SalOutputFile *file, double time);

#endif
