/* Gathers a run's pieces into a panel for each plot block, or into one if there is none. */
#ifndef SAL_SIMULATOR_PLOT_H
#define SAL_SIMULATOR_PLOT_H

#include "devs/piece.h"
#include "simulator/figure.h"
#include "simulator/sink.h"

typedef struct SalPlot SalPlot;

/* `pieces` always holds each signal's present piece. It and `info` must outlive the plot. */
SalPlot *sal_plot_new(const SalRunInfo *info, const SalPiece *pieces, SalFault *fault);
void sal_plot_free(SalPlot *plot);

/* Before a signal's present piece is replaced at `time`. */
void sal_plot_end_piece(SalPlot *plot, int signal, double time);

/* Ends every piece at `time`. The figure points into the plot. */
SalFigure sal_plot_finish(SalPlot *plot, double time, SalImageFormat format);

#endif
