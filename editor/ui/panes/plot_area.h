/* One panel of a chart: gnuplot's picture, with a cursor, zooming and panning.
 *
 * Signals:
 *   zoomed   the user wants other ranges
 *   pointed  the cursor moved */
#pragma once

#include "plot/chart.h"
#include "ui/widgets/parts.h"

#define ED_TYPE_PLOT_AREA (ed_plot_area_get_type())
G_DECLARE_FINAL_TYPE(EdPlotArea, ed_plot_area, ED, PLOT_AREA, GtkDrawingArea)

struct _EdPlotArea {
  GtkDrawingArea parent;
  const EdPanel *panel;
  EdZoom shown;  /* ahead of the picture's ranges while gnuplot catches up */
  EdZoom wanted; /* for "zoomed": an empty range is to be fitted */
  double time;   /* at the cursor, which all panels against time share; or NAN */
  double x, y;   /* the pointer */
  bool has_pointer, takes_wheel;
  enum { ED_PLOT_IDLE, ED_PLOT_BAND, ED_PLOT_PAN } drag;
  double start_x, start_y;
  EdZoom start;
};

EdPlotArea *ed_plot_area_new(void);
/* The panel is borrowed until the next call. */
void ed_plot_area_show(EdPlotArea *self, const EdPanel *panel, bool keeps_ranges);

/* Between the values shown and the widget's pixels. */
SalPlotPoint ed_plot_area_to_value(EdPlotArea *self, double x, double y);
SalPlotPoint ed_plot_area_to_pixel(EdPlotArea *self, SalPlotPoint value);
/* The ranges that the rubber band would zoom to. A thin band leaves the other axis alone. */
EdZoom ed_plot_area_get_band(EdPlotArea *self);
void ed_plot_area_listen(EdPlotArea *self);
