/* Which part of a diagram a widget shows. */
#pragma once

#include "paint/painter.h"

typedef struct {
  double zoom;
  double x, y;       /* where the diagram's origin is in the widget */
  int width, height; /* of the widget */
} EdViewport;

SalPoint ed_viewport_to_diagram(const EdViewport *view, double x, double y);
EdRect ed_viewport_to_widget(const EdViewport *view, EdRect rect);
EdRect ed_viewport_get_area(const EdViewport *view);

/* Keeps the widget's point x, y over the same part of the diagram. */
void ed_viewport_zoom(EdViewport *view, double zoom, double x, double y);
void ed_viewport_fit(EdViewport *view, EdRect bounds, double largest_zoom);
/* Centres the rectangle, unless it is in view already. */
void ed_viewport_show(EdViewport *view, EdRect rect);

/* Clears the widget, and leaves `cr` in diagram coordinates. */
EdPainter ed_viewport_begin(const EdViewport *view, cairo_t *cr, bool dark, int scale_factor);
