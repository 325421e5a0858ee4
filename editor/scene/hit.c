#include "scene/hit.h"

/* A port answers only this far inside its block, so that small blocks can still be moved. */
enum { PORT_DEPTH = 6, SPLICE_REACH = 18 };

static EdPort *nearest_port(const GPtrArray *ports, SalPoint point, double *distance) {
  EdPort *nearest = NULL;
  for (guint i = 0; i < ports->len; i++) {
    EdPort *port = ports->pdata[i];
    double away = ed_distance(ed_step(port->at, port->side, 3), point);
    if (away < *distance) {
      *distance = away;
      nearest = port;
    }
  }
  return nearest;
}

static EdHit hit_port(const EdScene *scene, SalPoint point, double reach) {
  EdHit hit = {0};
  for (guint i = 0; i < scene->shapes->len; i++) {
    EdShape *shape = scene->shapes->pdata[i];
    if (!ed_rect_contains(ed_rect_grow(shape->box, (int)reach + PORT_DEPTH), point))
      continue;
    if (ed_rect_contains(ed_rect_grow(shape->box, -PORT_DEPTH), point))
      return (EdHit){0};
    for (int outputs = 0; outputs <= 1; outputs++) {
      EdPort *port = nearest_port(ed_shape_get_ports(shape, outputs), point, &reach);
      if (port)
        hit = (EdHit){.kind = ED_HIT_PORT, .item = shape->node, .shape = shape, .port = port};
    }
  }
  return hit;
}

static EdHit hit_block(const EdScene *scene, SalPoint point, EdHitKind part) {
  for (guint i = scene->shapes->len; i-- > 0;) {
    EdShape *shape = scene->shapes->pdata[i];
    if (ed_rect_contains(part == ED_HIT_BLOCK ? shape->box : shape->name_box, point))
      return (EdHit){.kind = part, .item = shape->node, .shape = shape};
  }
  return (EdHit){0};
}

EdHit ed_hit_wire(const EdScene *scene, SalPoint point, double reach) {
  EdHit hit = {0};
  for (guint i = 0; i < scene->routes->len; i++) {
    EdRoute *route = scene->routes->pdata[i];
    if (!ed_rect_contains(ed_rect_grow(route->bounds, (int)reach + 1), point))
      continue;
    for (guint k = 0; k + 1 < route->points->len; k++) {
      double away = ed_distance(ed_rect_nearest(ed_segment(route->points, k), point), point);
      if (away < reach) {
        reach = away;
        hit = (EdHit){.kind = ED_HIT_WIRE, .item = route->wire, .route = route, .segment = k};
      }
    }
  }
  return hit;
}

static EdHit hit_note(const EdScene *scene, SalPoint point) {
  const GPtrArray *notes = scene->diagram->notes;
  for (guint i = notes->len; i-- > 0;)
    if (ed_rect_contains(ed_note_get_box(notes->pdata[i]), point))
      return (EdHit){.kind = ED_HIT_NOTE, .item = notes->pdata[i]};
  return (EdHit){0};
}

EdHit ed_hit(const EdScene *scene, SalPoint point, double reach) {
  EdHit hit = hit_port(scene, point, reach);
  if (!hit.kind)
    hit = hit_block(scene, point, ED_HIT_BLOCK);
  if (!hit.kind)
    hit = ed_hit_wire(scene, point, reach / 2);
  if (!hit.kind)
    hit = hit_block(scene, point, ED_HIT_NAME);
  if (!hit.kind)
    hit = hit_note(scene, point);
  return hit;
}

/* The nearest free port, or failing that the nearest. */
static EdPort *best_port(const GPtrArray *ports, SalPoint point) {
  g_autoptr(GPtrArray) free_ports = g_ptr_array_new();
  for (guint i = 0; i < ports->len; i++) {
    EdPort *port = ports->pdata[i];
    if (port->is_output || port->wire_count == 0)
      g_ptr_array_add(free_ports, port);
  }
  double any = INFINITY;
  return nearest_port(free_ports->len > 0 ? free_ports : ports, point, &any);
}

EdPort *ed_hit_partner(const EdScene *scene, const EdPort *start, SalPoint point, double reach) {
  bool outputs = !start->is_output;
  EdPort *partner = NULL;
  const EdShape *under = hit_block(scene, point, ED_HIT_BLOCK).shape;
  double distance = under ? reach : 2 * reach;
  for (guint i = 0; i < scene->shapes->len; i++) {
    EdPort *port =
        nearest_port(ed_shape_get_ports(scene->shapes->pdata[i], outputs), point, &distance);
    partner = port ? port : partner;
  }
  if (!partner && under && under != start->shape)
    partner = best_port(ed_shape_get_ports(under, outputs), point);
  const EdRoute *route = partner || !outputs ? NULL : ed_hit_wire(scene, point, reach).route;
  return route && route->to != start ? route->from : partner;
}

EdRoute *ed_hit_splice(const EdScene *scene, const EdShape *shape) {
  if (shape->inputs->len == 0 || shape->outputs->len == 0 || ed_shape_count_wires(shape) > 0)
    return NULL;
  return ed_hit_wire(scene, ed_rect_center(shape->box), SPLICE_REACH).route;
}
