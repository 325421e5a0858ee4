/* Runs' curves, decimated for a view: a panel for each plot block. Making one reads every record,
 * and touches nothing shared, so it can be done in any thread. */
#pragma once

#include "simulator/figure.h"

#include <cairo.h>
#include <glib.h>

/* What the user has chosen to see. */
typedef struct {
  GStrv runs, previous; /* files of curves, to overlay; `previous` may be NULL */
  bool is_growing;      /* leave room for the rest of the run */
  SalRange time;        /* shared by all the panels against time */
  GHashTable *zooms;    /* a plot block's path to its EdZoom */
  GHashTable *hidden;   /* names of curves */
  int width, height;    /* of the room for all the panels, in pixels */
  int scale;            /* device pixels to a pixel */
  bool dark;
} EdView;

/* Unless low < high, a range is fitted to the curves. */
typedef struct {
  SalRange x, y;
} EdZoom;

void ed_view_init(EdView *view);
void ed_view_copy(EdView *copy, const EdView *view);
void ed_view_clear(EdView *view);
/* `x` goes to every panel against time, if this is one. */
void ed_view_zoom(EdView *view, const char *path, bool is_xy, EdZoom zoom);
EdZoom ed_view_get_zoom(const EdView *view, const char *path, bool is_xy);
void ed_view_reset_zoom(EdView *view);
/* False for ranges too narrow or too wide for a double's digits. */
bool ed_zoom_is_usable(EdZoom zoom);

typedef struct {
  char *name;
  guint32 color;
  SalStyle style;
  int run; /* from 0; -1 for the previous results */
  bool is_hidden;
  GArray *points; /* SalPlotPoint */
} EdCurve;

typedef struct {
  char *path, *title, *xlabel, *ylabel;
  bool is_xy, grid;
  EdZoom ranges;
  GPtrArray *curves; /* EdCurve; those of the first run come first */
  int left_out;      /* of a wide vector's elements, only some are drawn */
  cairo_surface_t *image;
  int width, height; /* of the image, in pixels */
  struct {
    int left, top, right, bottom;
  } margins; /* around the axes in the image, in pixels */
} EdPanel;

typedef struct {
  GPtrArray *panels; /* EdPanel */
  int columns;
  int panel_width, panel_height;
  char *error; /* or NULL */
} EdChart;

EdChart *ed_chart_new(const EdView *view);
void ed_chart_free(EdChart *chart);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(EdChart, ed_chart_free)

/* Of a curve against time; NAN outside it. */
double ed_curve_value_at(const EdCurve *curve, double time);
