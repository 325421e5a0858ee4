/* A chart's panels side by side, each under its title and a legend that hides and shows curves.
 *
 * Signal: changed, when the user has changed the view */
#pragma once

#include "ui/panes/plot_area.h"

#define ED_TYPE_PLOT_GRID (ed_plot_grid_get_type())
G_DECLARE_FINAL_TYPE(EdPlotGrid, ed_plot_grid, ED, PLOT_GRID, GtkGrid)

/* The view is borrowed. */
EdPlotGrid *ed_plot_grid_new(EdView *view);
/* Takes the chart, which may be NULL. If it `is_stale`, the user has zoomed on since. */
void ed_plot_grid_show(EdPlotGrid *self, EdChart *chart, bool is_stale);
