/* Charts as pictures and files, through gnuplot. These wait for it. */
#pragma once

#include "plot/chart.h"

/* The top of each panel is left to its title and legend, which are widgets. */
enum { ED_PANEL_HEADER = 30 };

/* Starts the gnuplot for the next chart, so that it is ready by then. From the main thread. */
void ed_prepare_gnuplot(void);

/* Gives each panel its image, or the chart its error. */
void ed_chart_render(EdChart *chart, const EdView *view);

/* What the view shows, by the file's extension: .png, .svg or .pdf; .gp, a gnuplot script that
 * holds its data; or .csv, all of the first run. */
bool ed_export_plots(const EdView *view, const char *path, GError **error);
