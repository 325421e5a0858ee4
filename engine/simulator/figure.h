/* What a plot shows, ready to be drawn. Everything in it is borrowed. */
#ifndef SAL_SIMULATOR_FIGURE_H
#define SAL_SIMULATOR_FIGURE_H

#include <math.h>
#include <stdbool.h>

typedef struct {
  double x, y;
} SalPlotPoint;

/* Any other point lifts the pen. */
static inline bool sal_is_drawn(SalPlotPoint point) {
  return isfinite(point.x) && isfinite(point.y);
}

typedef enum { SAL_LINES, SAL_STEPS, SAL_POINTS, SAL_IMPULSES } SalStyle;

typedef struct {
  const char *name;
  SalStyle style;
  const SalPlotPoint *points;
  int point_count;
} SalCurve;

/* Unless low < high, the range is fitted to the curves. */
typedef struct {
  double low, high;
} SalRange;

typedef struct {
  const char *title, *xlabel, *ylabel; /* may be NULL */
  SalRange xrange, yrange;
  bool grid;
  const SalCurve *curves;
  int curve_count;
} SalPanel;

typedef enum { SAL_PNG, SAL_SVG, SAL_PDF } SalImageFormat;

typedef struct {
  SalImageFormat format;
  int width, height;      /* in pixels, of which a PDF has 96 to the inch */
  const SalPanel *panels; /* from the top down */
  int panel_count;
} SalFigure;

#endif
