#include "paint/viewport.h"

static const double LEAST_ZOOM = 0.02, GREATEST_ZOOM = 5;
enum { FIT_MARGIN = 28 };

static int to_coordinate(double value) {
  return (int)lround(CLAMP(value, -SAL_MAX_COORDINATE / 2.0, SAL_MAX_COORDINATE / 2.0));
}

SalPoint ed_viewport_to_diagram(const EdViewport *view, double x, double y) {
  return (SalPoint){to_coordinate((x - view->x) / view->zoom),
                    to_coordinate((y - view->y) / view->zoom)};
}

EdRect ed_viewport_to_widget(const EdViewport *view, EdRect rect) {
  return (EdRect){(int)lround(view->x + rect.x * view->zoom),
                  (int)lround(view->y + rect.y * view->zoom), (int)lround(rect.width * view->zoom),
                  (int)lround(rect.height * view->zoom)};
}

EdRect ed_viewport_get_area(const EdViewport *view) {
  return ed_rect_between(ed_viewport_to_diagram(view, 0, 0),
                         ed_viewport_to_diagram(view, view->width, view->height));
}

void ed_viewport_zoom(EdViewport *view, double zoom, double x, double y) {
  zoom = CLAMP(zoom, LEAST_ZOOM, GREATEST_ZOOM);
  view->x = x - (x - view->x) * zoom / view->zoom;
  view->y = y - (y - view->y) * zoom / view->zoom;
  view->zoom = zoom;
}

static void center_on(EdViewport *view, EdRect rect) {
  SalPoint center = ed_rect_center(rect);
  view->x = view->width / 2.0 - center.x * view->zoom;
  view->y = view->height / 2.0 - center.y * view->zoom;
}

void ed_viewport_fit(EdViewport *view, EdRect bounds, double largest_zoom) {
  if (bounds.width == 0 || bounds.height == 0) {
    *view = (EdViewport){.zoom = 1, .width = view->width, .height = view->height};
    return;
  }
  double across = (view->width - 2.0 * FIT_MARGIN) / bounds.width;
  double down = (view->height - 2.0 * FIT_MARGIN) / bounds.height;
  view->zoom = CLAMP(MIN(across, down), LEAST_ZOOM, largest_zoom);
  center_on(view, bounds);
}

void ed_viewport_show(EdViewport *view, EdRect rect) {
  EdRect area = ed_viewport_get_area(view);
  if (!ed_rect_contains(area, ed_rect_start(rect)) || !ed_rect_contains(area, ed_rect_end(rect)))
    center_on(view, rect);
}

EdPainter ed_viewport_begin(const EdViewport *view, cairo_t *cr, bool dark, int scale_factor) {
  EdPainter painter = {cr, ed_get_palette(dark), view->zoom, view->zoom * scale_factor,
                       ed_viewport_get_area(view)};
  ed_set_color(cr, painter.palette->paper, 1);
  cairo_paint(cr);
  /* The grid's lines run through the middle of pixels, so thin strokes are sharp. */
  cairo_translate(cr, round(view->x) + 0.5, round(view->y) + 0.5);
  cairo_scale(cr, view->zoom, view->zoom);
  return painter;
}
