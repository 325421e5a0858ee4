#include "edit/grouping.h"

#include "edit/clipboard.h"
#include "edit/names.h"
#include "edit/placement.h"
#include "edit/substitute.h"
#include "edit/wiring.h"

#include <glib/gi18n.h>

enum { PORT_SIZE = 40, PORT_GAP = 60, PORT_PITCH = 70 };

typedef struct {
  SalDiagram *outer;
  SalNode *coupled;
  EdRect bounds;
  GHashTable *members; /* SalNode */
  GHashTable *ports;   /* the EdPort that a crossing wire leaves, to its inport or outport */
  int next_top[2];     /* for inports, and for outports */
} Grouping;

static SalNode *add_port(Grouping *group, const EdRoute *route, bool is_output) {
  const char *label = route->wire->label;
  const char *wish = label && ed_is_identifier(label) ? label : is_output ? "out" : "in";
  g_autofree char *name = ed_dup_unique_name(group->coupled->diagram, wish);
  SalNode *port = sal_node_new(name, is_output ? SAL_OUTPORT_TYPE : SAL_INPORT_TYPE);
  int level = (is_output ? route->from : route->to)->at.y - PORT_SIZE / 2;
  port->placed = true;
  port->at.x = ed_snap(is_output ? ed_rect_end(group->bounds).x + PORT_GAP
                                 : group->bounds.x - PORT_GAP - PORT_SIZE);
  port->at.y = MAX(level, group->next_top[is_output]);
  group->next_top[is_output] = port->at.y + PORT_PITCH;
  g_ptr_array_add(group->coupled->diagram->nodes, port);
  return port;
}

/* The wire keeps its receiver, and with it its label; a new wire leads up to the boundary. */
static void cut_wire(Grouping *group, const EdRoute *route, bool is_output) {
  SalWire *wire = route->wire;
  SalDiagram *inner = group->coupled->diagram;
  const char *block = group->coupled->name;
  SalNode *port = g_hash_table_lookup(group->ports, route->from);
  if (!port) {
    port = add_port(group, route, is_output);
    g_hash_table_insert(group->ports, route->from, port);
    g_ptr_array_add(is_output ? inner->wires : group->outer->wires,
                    sal_wire_new(wire->from.block, wire->from.port, is_output ? port->name : block,
                                 is_output ? "u" : port->name));
  }
  ed_set_end(&wire->from, is_output ? block : port->name, is_output ? port->name : "y");
  g_array_set_size(wire->via, 0);
}

static void move_item(GPtrArray *to, GPtrArray *from, gpointer item) {
  guint index;
  if (g_ptr_array_find(from, item, &index))
    g_ptr_array_add(to, g_ptr_array_steal_index(from, index));
}

static int compare_levels(gconstpointer a, gconstpointer b, gpointer members) {
  int levels[2];
  for (int i = 0; i < 2; i++) {
    const EdRoute *route = *(EdRoute *const *)(i ? b : a);
    bool leaves = g_hash_table_contains(members, route->from->shape->node);
    levels[i] = (leaves ? route->from : route->to)->at.y;
  }
  return levels[0] - levels[1];
}

static void divide_wires(Grouping *group, const EdScene *scene) {
  g_autoptr(GPtrArray) crossing = g_ptr_array_new();
  SalDiagram *inner = group->coupled->diagram;
  for (guint i = 0; i < scene->routes->len; i++) {
    EdRoute *route = scene->routes->pdata[i];
    bool from_inside = g_hash_table_contains(group->members, route->from->shape->node);
    bool to_inside = g_hash_table_contains(group->members, route->to->shape->node);
    if (to_inside)
      move_item(inner->wires, group->outer->wires, route->wire);
    if (from_inside != to_inside)
      g_ptr_array_add(crossing, route);
  }
  g_ptr_array_sort_with_data(crossing, compare_levels, group->members);
  for (guint i = 0; i < crossing->len; i++) {
    const EdRoute *route = crossing->pdata[i];
    cut_wire(group, route, g_hash_table_contains(group->members, route->from->shape->node));
  }
}

static void gather_members(Grouping *group, const GPtrArray *shapes) {
  guint first = 0;
  g_ptr_array_find(group->outer->nodes, ((EdShape *)shapes->pdata[0])->node, &first);
  group->bounds = ((EdShape *)shapes->pdata[0])->box;
  for (guint i = 0; i < shapes->len; i++) {
    const EdShape *shape = shapes->pdata[i];
    group->bounds = ed_rect_union(group->bounds, shape->box);
    g_hash_table_add(group->members, shape->node);
    move_item(group->coupled->diagram->nodes, group->outer->nodes, shape->node);
  }
  g_ptr_array_insert(group->outer->nodes, (int)first, group->coupled);
}

SalNode *ed_group_selection(EdSheet *sheet) {
  const EdScene *scene = ed_sheet_get_scene(sheet);
  g_autoptr(GPtrArray) shapes = ed_sheet_dup_selected_shapes(sheet);
  g_autoptr(GPtrArray) notes = ed_sheet_dup_selected(sheet, scene->diagram->notes);
  for (guint i = shapes->len; i-- > 0;)
    if (ed_is_port_node(((EdShape *)shapes->pdata[i])->node))
      g_ptr_array_remove_index(shapes, i);
  if (shapes->len == 0)
    return NULL;
  g_autofree char *name = ed_dup_unique_name(scene->diagram, "group");
  g_autoptr(GHashTable) members = g_hash_table_new(NULL, NULL);
  g_autoptr(GHashTable) ports = g_hash_table_new(NULL, NULL);
  SalNode *coupled = sal_node_new(name, SAL_COUPLED_TYPE);
  Grouping group = {scene->diagram, coupled, {0}, members, ports, {G_MININT, G_MININT}};
  ed_sheet_begin(sheet, _("Group"));
  gather_members(&group, shapes);
  for (guint i = 0; i < notes->len; i++)
    move_item(coupled->diagram->notes, scene->diagram->notes, notes->pdata[i]);
  divide_wires(&group, scene);
  EdContext context = ed_sheet_get_context(sheet);
  g_autoptr(EdShape) shape = ed_shape_new(coupled, &context);
  coupled->placed = true;
  coupled->at =
      ed_snap_point(ed_point_subtract(ed_rect_center(group.bounds), ed_rect_center(shape->box)));
  ed_sheet_commit(sheet);
  ed_sheet_select_only(sheet, coupled);
  return coupled;
}

/* Joins every wire into a port block to every wire out of it, and removes the block. */
static void bypass(SalDiagram *diagram, SalNode *port) {
  g_autoptr(GPtrArray) into = g_ptr_array_new_with_free_func((GDestroyNotify)sal_wire_free);
  g_autoptr(GPtrArray) out_of = g_ptr_array_new_with_free_func((GDestroyNotify)sal_wire_free);
  for (guint i = diagram->wires->len; i-- > 0;) {
    const SalWire *wire = diagram->wires->pdata[i];
    bool enters = g_str_equal(wire->to.block, port->name);
    bool leaves = g_str_equal(wire->from.block, port->name);
    if (enters && leaves)
      g_ptr_array_remove_index(diagram->wires, i);
    else if (enters || leaves)
      g_ptr_array_insert(enters ? into : out_of, 0, g_ptr_array_steal_index(diagram->wires, i));
  }
  for (guint i = 0; !port->disabled && i < into->len * out_of->len; i++) {
    const SalWire *first = into->pdata[i / out_of->len], *second = out_of->pdata[i % out_of->len];
    SalWire *wire =
        sal_wire_new(first->from.block, first->from.port, second->to.block, second->to.port);
    wire->label = g_strdup(second->label ? second->label : first->label);
    g_ptr_array_add(diagram->wires, wire);
  }
  g_ptr_array_remove(diagram->nodes, port);
}

/* Points an end at the coupled block to the port block instead. `ports` maps old names to nodes. */
static bool redirect(SalEnd *end, const SalNode *coupled, GHashTable *ports) {
  if (!g_str_equal(end->block, coupled->name))
    return true;
  const SalNode *port = g_hash_table_lookup(ports, end->port);
  if (port)
    ed_set_end(end, port->name, end->port);
  return port != NULL;
}

static void unpack(SalDiagram *diagram, SalNode *coupled) {
  g_autoptr(GHashTable) ports = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr(GPtrArray) port_order = g_ptr_array_new();
  guint count = coupled->diagram->nodes->len, place = 0;
  for (guint i = 0; i < count; i++) {
    SalNode *node = coupled->diagram->nodes->pdata[i];
    node->disabled |= coupled->disabled;
    if (ed_is_port_node(node)) {
      g_hash_table_insert(ports, g_strdup(node->name), node);
      g_ptr_array_add(port_order, node);
    }
  }
  g_ptr_array_unref(ed_merge_diagram(diagram, coupled->diagram));
  /* The blocks take the coupled block's place in the order of priority. */
  g_ptr_array_find(diagram->nodes, coupled, &place);
  for (guint i = 0; i < count; i++)
    g_ptr_array_insert(diagram->nodes, (int)place,
                       g_ptr_array_steal_index(diagram->nodes, diagram->nodes->len - 1));
  for (guint i = diagram->wires->len; i-- > 0;) {
    SalWire *wire = diagram->wires->pdata[i];
    if (!redirect(&wire->from, coupled, ports) || !redirect(&wire->to, coupled, ports))
      g_ptr_array_remove_index(diagram->wires, i);
  }
  for (guint i = 0; i < port_order->len; i++)
    bypass(diagram, port_order->pdata[i]);
  g_ptr_array_remove(diagram->nodes, coupled);
}

/* The room that the blocks take, without the ports. */
static EdRect bound_contents(SalDiagram *diagram, const EdContext *context) {
  g_autoptr(EdScene) scene = ed_scene_new_unrouted(diagram, context);
  ed_scene_pin(scene);
  EdRect bounds = {0};
  for (guint i = 0; i < scene->shapes->len; i++) {
    const EdShape *shape = scene->shapes->pdata[i];
    if (!ed_is_port_node(shape->node))
      bounds = bounds.width ? ed_rect_union(bounds, shape->box) : shape->box;
  }
  return bounds;
}

/* If the contents would land on other blocks, moves those away by as much as the contents are
 * larger than the coupled block. */
static void make_room(const EdScene *scene, const EdShape *coupled, EdRect room) {
  bool is_taken = false;
  for (guint i = 0; i < scene->shapes->len; i++) {
    const EdShape *shape = scene->shapes->pdata[i];
    is_taken |= shape != coupled && ed_rect_meets(shape->box, room);
  }
  SalPoint push = ed_snap_point((SalPoint){MAX(room.width - coupled->box.width, 0) / 2,
                                           MAX(room.height - coupled->box.height, 0) / 2});
  for (guint i = 0; is_taken && i < scene->shapes->len; i++) {
    const EdShape *shape = scene->shapes->pdata[i];
    SalPoint way = ed_point_subtract(ed_rect_center(shape->box), ed_rect_center(coupled->box));
    if (2 * ABS(way.x) >= coupled->box.width)
      shape->node->at.x += way.x > 0 ? push.x : -push.x;
    if (2 * ABS(way.y) >= coupled->box.height)
      shape->node->at.y += way.y > 0 ? push.y : -push.y;
    ed_forget_corners(scene->diagram, shape->name);
  }
}

const char *ed_dissolve(EdSheet *sheet, SalNode *coupled) {
  const EdScene *scene = ed_sheet_get_scene(sheet);
  const EdShape *shape = ed_scene_find(scene, coupled->name);
  g_autofree char *path = ed_path_join(ed_sheet_get_path(sheet), coupled->name);
  EdContext context = ed_model_get_context(ed_sheet_get_model(sheet), path);
  ed_sheet_begin(sheet, _("Dissolve"));
  EdRect room = bound_contents(coupled->diagram, &context);
  if (!ed_substitute_params(coupled, context.catalog)) {
    ed_model_cancel(ed_sheet_get_model(sheet));
    return _("Equations inside this block use its parameters, so it cannot be dissolved");
  }
  SalPoint shift =
      ed_snap_point(ed_point_subtract(ed_rect_center(shape->box), ed_rect_center(room)));
  ed_shift_diagram(coupled->diagram, shift);
  make_room(scene, shape, (EdRect){room.x + shift.x, room.y + shift.y, room.width, room.height});
  g_autoptr(GPtrArray) contents = g_ptr_array_new();
  for (guint i = 0; i < coupled->diagram->nodes->len; i++)
    if (!ed_is_port_node(coupled->diagram->nodes->pdata[i]))
      g_ptr_array_add(contents, coupled->diagram->nodes->pdata[i]);
  unpack(scene->diagram, coupled);
  ed_sheet_commit(sheet);
  ed_sheet_select_items(sheet, contents);
  return NULL;
}

const char *ed_declare_param(EdModel *model, const char *path, SalParam *param, const char *name) {
  SalNode *node = sal_document_find(ed_model_get_document(model), path);
  const SalParam *other = name ? sal_node_find_param(node, name) : NULL;
  if (name && !ed_is_identifier(name))
    return _("A name is a letter, then letters, digits and underscores");
  if (other && other != param)
    return _("Another parameter has this name");
  ed_model_begin(model, _("Change Parameters"), NULL);
  if (!name) {
    g_ptr_array_remove(node->params, param);
  } else if (param) {
    g_autofree char *old = param->name;
    param->name = g_strdup(name);
  } else {
    sal_node_add_param(node, name, "1");
  }
  ed_model_commit(model);
  return NULL;
}
