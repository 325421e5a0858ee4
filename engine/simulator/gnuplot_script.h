/* A figure as a gnuplot script that holds its data and draws to standard output. */
#ifndef SAL_SIMULATOR_GNUPLOT_SCRIPT_H
#define SAL_SIMULATOR_GNUPLOT_SCRIPT_H

#include "simulator/figure.h"

#include <stdio.h>

/* Titles, labels and names are drawn as they are, and never taken for commands or markup. */
void sal_write_gnuplot_script(FILE *script, const SalFigure *figure);

#endif
