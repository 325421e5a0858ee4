/* A figure as a gnuplot script that holds its data and draws to standard output. */
#ifndef SAL_SIMULATOR_GNUPLOT_SCRIPT_H
#define SAL_SIMULATOR_GNUPLOT_SCRIPT_H

#include "simulator/figure.h"

#include <stdio.h>

/* Titles, labels and names are drawn as they are, and never taken for commands or markup. */
void sal_write_gnuplot_script(FILE *script, const SalFigure *figure);
/* As a string that gnuplot takes literally. NULL is empty. */
void sal_write_gnuplot_text(FILE *script, const char *text);
/* The axis for values that span `range`, which may be one point, or inverted if there are none. */
SalRange sal_range_with_room(SalRange range);

#endif
