/* The plots of a run, drawn by gnuplot in the background.
 *
 * Signal: drawn */
#pragma once

#include "ui/widgets/parts.h"

#define ED_TYPE_PLOT_PANE (ed_plot_pane_get_type())
G_DECLARE_FINAL_TYPE(EdPlotPane, ed_plot_pane, ED, PLOT_PANE, AdwBin)

EdPlotPane *ed_plot_pane_new(void);
/* Its buttons, for the bar above it. */
GtkWidget *ed_plot_pane_create_tools(EdPlotPane *self);

/* Files of curves, each list ending with NULL: runs to overlay, and those before them, which are
 * shown if the user asks. While the last file grows, call it again now and then. */
void ed_plot_pane_show(EdPlotPane *self, const char *const *runs, const char *const *previous,
                       bool is_growing);
/* Says that results are coming. */
void ed_plot_pane_expect(EdPlotPane *self);
bool ed_plot_pane_has_results(EdPlotPane *self);
/* Whether a picture is on its way. */
bool ed_plot_pane_is_busy(EdPlotPane *self);
/* What is in view, in the format that the extension names: see plot/render.h. */
bool ed_plot_pane_export(EdPlotPane *self, const char *path, GError **error);
