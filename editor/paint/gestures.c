#include "paint/gestures.h"

#include "paint/diagram.h"
#include "scene/router.h"

static void paint_port_ring(const EdPainter *painter, const EdPort *port) {
  ed_trace_circle(painter->cr, port->at, 9);
  ed_fill(painter->cr, painter->palette->accent, 0.25);
  ed_trace_circle(painter->cr, port->at, 4);
  ed_fill(painter->cr, painter->palette->accent, 1);
}

static void paint_new_wire(const EdPainter *painter, const EdPointer *pointer) {
  const EdPort *anchor = pointer->anchor, *target = pointer->target;
  EdMazeEnd start = {anchor->at, anchor->side}, goal = {pointer->at, anchor->side};
  if (target)
    goal = (EdMazeEnd){target->at, ed_turn(target->side, 2)};
  g_autoptr(GArray) points = g_array_new(FALSE, FALSE, sizeof(SalPoint));
  ed_route_directly(start, goal, points);
  ed_simplify_line(points);
  ed_trace_line(painter->cr, points, 6);
  cairo_set_dash(painter->cr, (double[]){6, 4}, target ? 0 : 2, 0);
  ed_stroke(painter->cr, painter->palette->accent, 1, 2);
  cairo_set_dash(painter->cr, NULL, 0, 0);
  paint_port_ring(painter, anchor);
  if (target)
    paint_port_ring(painter, target);
}

static void paint_band(const EdPainter *painter, EdRect band) {
  cairo_rectangle(painter->cr, band.x, band.y, band.width, band.height);
  ed_set_color(painter->cr, painter->palette->accent, 0.12);
  cairo_fill_preserve(painter->cr);
  ed_stroke(painter->cr, painter->palette->accent, 1, 1 / painter->zoom);
}

static void paint_handles(const EdPainter *painter, const EdShape *shape) {
  for (int corner = 0; corner < 4; corner++)
    ed_trace_circle(painter->cr, ed_handle_position(shape->box, corner), 3 / painter->zoom);
  ed_set_color(painter->cr, painter->palette->paper, 1);
  cairo_fill_preserve(painter->cr);
  ed_stroke(painter->cr, painter->palette->accent, 1, 1.3 / painter->zoom);
}

void ed_paint_gesture(const EdPainter *painter, const EdPointer *pointer) {
  const EdShape *single = ed_sheet_get_single_shape(pointer->sheet);
  if (pointer->drag == ED_DRAG_WIRE)
    paint_new_wire(painter, pointer);
  else if (pointer->drag == ED_DRAG_BAND)
    paint_band(painter, ed_rect_between(pointer->origin, pointer->at));
  else if (pointer->host)
    ed_paint_wire_glow(painter, pointer->host, painter->palette->active);
  else if (pointer->hit.port)
    paint_port_ring(painter, pointer->hit.port);
  else if (pointer->hit.route && pointer->drag == ED_DRAG_NONE)
    ed_paint_wire_glow(painter, pointer->hit.route, painter->palette->borders[ED_TINT_STATIC]);
  if (single && pointer->drag != ED_DRAG_MOVE && pointer->drag != ED_DRAG_WIRE)
    paint_handles(painter, single);
}
