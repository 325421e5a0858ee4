#include "edit/wiring.h"

#include <glib/gi18n.h>

void ed_set_end(SalEnd *end, const char *block, const char *port) {
  SalEnd old = *end;
  *end = (SalEnd){g_strdup(block), g_strdup(port)};
  g_free(old.block);
  g_free(old.port);
}

static bool is_end(const SalEnd *end, const EdPort *port) {
  return g_str_equal(end->block, port->shape->node->name) && g_str_equal(end->port, port->name);
}

static bool takes_many_wires(const EdPort *input) {
  const EdShape *shape = input->shape;
  return !shape->type || ed_shape_has_role(shape, SAL_DEFINED_IN_C) ||
         ed_shape_has_role(shape, SAL_DEFINED_BY_DIAGRAM) ||
         ed_shape_has_role(shape, SAL_ROLE_COUPLED) || ed_shape_has_role(shape, SAL_ROLE_OUTPORT);
}

void ed_add_wire(SalDiagram *diagram, const EdPort *a, const EdPort *b) {
  const EdPort *from = a->is_output ? a : b, *to = a->is_output ? b : a;
  for (guint i = 0; i < diagram->wires->len; i++) {
    const SalWire *wire = diagram->wires->pdata[i];
    if (is_end(&wire->to, to) && is_end(&wire->from, from))
      return;
  }
  for (guint i = diagram->wires->len; !takes_many_wires(to) && i-- > 0;)
    if (is_end(&((SalWire *)diagram->wires->pdata[i])->to, to))
      g_ptr_array_remove_index(diagram->wires, i);
  g_ptr_array_add(diagram->wires, sal_wire_new(from->shape->node->name, from->name,
                                               to->shape->node->name, to->name));
}

void ed_connect(EdSheet *sheet, const EdPort *a, const EdPort *b, SalWire *moved) {
  SalDiagram *diagram = ed_sheet_get_diagram(sheet);
  if (moved && is_end(&moved->to, a->is_output ? b : a) &&
      is_end(&moved->from, a->is_output ? a : b))
    return;
  ed_sheet_begin(sheet, _("Connect"));
  g_autofree char *label = moved ? g_steal_pointer(&moved->label) : NULL;
  if (moved)
    g_ptr_array_remove(diagram->wires, moved);
  ed_add_wire(diagram, a, b);
  SalWire *last = diagram->wires->pdata[diagram->wires->len - 1];
  if (!last->label && is_end(&last->to, a->is_output ? b : a))
    last->label = g_steal_pointer(&label);
  ed_sheet_commit(sheet);
}

EdRoute *ed_find_feeder(const EdScene *scene, const EdPort *input) {
  for (guint i = scene->routes->len; i-- > 0;) {
    EdRoute *route = scene->routes->pdata[i];
    if (route->to == input)
      return route;
  }
  return NULL;
}

static void line_up(EdShape *shape, const EdRoute *route) {
  SalPoint center = ed_rect_center(shape->box);
  guint nearest = 0;
  double least = INFINITY;
  for (guint i = 0; i + 1 < route->points->len; i++) {
    double away = ed_distance(center, ed_rect_nearest(ed_segment(route->points, i), center));
    if (away < least) {
      least = away;
      nearest = i;
    }
  }
  SalNode *node = shape->node;
  SalPoint start = *ed_point_at(route->points, nearest);
  SalFacing facing = ed_direction(start, *ed_point_at(route->points, nearest + 1));
  if (ed_is_horizontal(facing) != ed_is_horizontal(node->facing))
    node->size = (SalPoint){node->size.y, node->size.x};
  node->facing = facing;
  ed_shape_place(shape, node->at);
  SalPoint port = ((EdPort *)shape->outputs->pdata[0])->at;
  if (ed_is_horizontal(facing))
    node->at.y += start.y - port.y;
  else
    node->at.x += start.x - port.x;
}

void ed_splice(SalDiagram *diagram, EdShape *shape, const EdRoute *route) {
  const EdPort *output = shape->outputs->pdata[0];
  line_up(shape, route);
  ed_set_end(&route->wire->from, shape->node->name, output->name);
  g_array_set_size(route->wire->via, 0);
  ed_add_wire(diagram, route->from, shape->inputs->pdata[0]);
}

void ed_rename_in_wires(SalDiagram *diagram, const char *name, const char *new_name) {
  for (guint i = 0; i < diagram->wires->len; i++) {
    SalWire *wire = diagram->wires->pdata[i];
    if (g_str_equal(wire->from.block, name))
      ed_set_end(&wire->from, new_name, wire->from.port);
    if (g_str_equal(wire->to.block, name))
      ed_set_end(&wire->to, new_name, wire->to.port);
  }
}

void ed_forget_corners(SalDiagram *diagram, const char *block) {
  for (guint i = 0; i < diagram->wires->len; i++) {
    SalWire *wire = diagram->wires->pdata[i];
    if (g_str_equal(wire->from.block, block) || g_str_equal(wire->to.block, block))
      g_array_set_size(wire->via, 0);
  }
}

void ed_reroute_selection(EdSheet *sheet) {
  const EdScene *scene = ed_sheet_get_scene(sheet);
  ed_sheet_begin(sheet, _("Route Automatically"));
  for (guint i = 0; i < scene->routes->len; i++) {
    const EdRoute *route = scene->routes->pdata[i];
    if (ed_sheet_is_selected(sheet, route->wire) ||
        ed_sheet_is_selected(sheet, route->from->shape->node) ||
        ed_sheet_is_selected(sheet, route->to->shape->node))
      g_array_set_size(route->wire->via, 0);
  }
  ed_sheet_commit(sheet);
}

static bool is_lost(const SalEnd *end, const EdShape *shape, bool is_output) {
  if (!shape->knows_ports || !g_str_equal(end->block, shape->node->name))
    return false;
  const EdPort *port = ed_shape_find_port(shape, end->port, is_output);
  return !port || port->is_unknown;
}

void ed_drop_lost_wires(SalDiagram *diagram, SalNode *node, const EdContext *context) {
  g_autoptr(EdShape) shape = ed_shape_new(node, context);
  for (guint i = diagram->wires->len; i-- > 0;) {
    const SalWire *wire = diagram->wires->pdata[i];
    if (is_lost(&wire->from, shape, true) || is_lost(&wire->to, shape, false))
      g_ptr_array_remove_index(diagram->wires, i);
  }
}

void ed_remove_loose_wires(EdSheet *sheet) {
  const EdScene *scene = ed_sheet_get_scene(sheet);
  GPtrArray *wires = scene->diagram->wires;
  ed_sheet_begin(sheet, _("Remove Loose Wires"));
  for (guint i = wires->len; i-- > 0;) {
    const SalWire *wire = wires->pdata[i];
    const EdShape *from = ed_scene_find(scene, wire->from.block);
    const EdShape *to = ed_scene_find(scene, wire->to.block);
    if (!from || !to || is_lost(&wire->from, from, true) || is_lost(&wire->to, to, false))
      g_ptr_array_remove_index(wires, i);
  }
  ed_sheet_commit(sheet);
}

/* A port's own segment cannot move, so it is split, and a stub stays at the port. */
static SalPoint split_point(const EdPort *port, SalPoint grip) {
  int room = (int)ed_distance(port->at, grip);
  return ed_step(port->at, port->side, room > 2 * ED_GRID ? 2 * ED_GRID : ED_GRID);
}

guint ed_pin_segment(const EdRoute *route, guint segment, SalPoint grip) {
  GArray *via = route->wire->via;
  guint count = route->points->len;
  g_array_set_size(via, 0);
  g_array_append_vals(via, ed_point_at(route->points, 1), count - 2);
  if (segment + 2 == count) {
    SalPoint split = split_point(route->to, grip);
    g_array_append_vals(via, (SalPoint[]){split, split}, 2);
  }
  if (segment > 0)
    return segment - 1;
  SalPoint split = split_point(route->from, grip);
  g_array_prepend_vals(via, (SalPoint[]){split, split}, 2);
  return 1;
}
