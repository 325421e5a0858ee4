/* Rows of recorded signals, as RFC 4180 has them but for the line ends, which are plain LF. */
#ifndef SAL_SIMULATOR_CSV_H
#define SAL_SIMULATOR_CSV_H

#include "program/run.h"
#include "simulator/output_file.h"

/* What to pass to sal_file_open as `longest`. */
size_t sal_csv_longest_row(int signal_count);

void sal_csv_write_header(SalOutputFile *file, const SalSignal *signals, int count);
void sal_csv_write_row(SalOutputFile *file, double time, const double *values, int count);

#endif
