#include "scene/scene.h"

#include "scene/arrange.h"
#include "scene/router.h"
#include "scene/text.h"

static void route_free(gpointer data) {
  EdRoute *route = data;
  g_array_unref(route->points);
  g_array_unref(route->junctions);
  g_free(route);
}

static EdPort *claim_port(EdShape *shape, const char *name, bool is_output) {
  EdPort *port = ed_shape_find_port(shape, name, is_output);
  if (!port) {
    port = ed_shape_add_port(shape, name, is_output);
    port->is_unknown = true;
    ed_shape_place(shape, shape->node->at);
  }
  port->wire_count++;
  return port;
}

static void add_route(EdScene *scene, SalWire *wire) {
  EdShape *from = ed_scene_find(scene, wire->from.block);
  EdShape *to = ed_scene_find(scene, wire->to.block);
  if (!from || !to)
    return;
  EdRoute *route = g_new0(EdRoute, 1);
  route->wire = wire;
  route->from = claim_port(from, wire->from.port, true);
  route->to = claim_port(to, wire->to.port, false);
  route->points = g_array_new(FALSE, FALSE, sizeof(SalPoint));
  route->junctions = g_array_new(FALSE, FALSE, sizeof(SalPoint));
  g_ptr_array_add(scene->routes, route);
}

EdScene *ed_scene_new_unrouted(SalDiagram *diagram, const EdContext *context) {
  EdScene *scene = g_new0(EdScene, 1);
  scene->diagram = diagram;
  scene->shapes = g_ptr_array_new_with_free_func((GDestroyNotify)ed_shape_free);
  scene->routes = g_ptr_array_new_with_free_func(route_free);
  scene->shapes_by_name = g_hash_table_new(g_str_hash, g_str_equal);
  for (guint i = 0; i < diagram->nodes->len; i++) {
    EdShape *shape = ed_shape_new(diagram->nodes->pdata[i], context);
    g_ptr_array_add(scene->shapes, shape);
    g_hash_table_insert(scene->shapes_by_name, shape->name, shape);
  }
  for (guint i = 0; i < diagram->wires->len; i++)
    add_route(scene, diagram->wires->pdata[i]);
  ed_arrange_unplaced(scene);
  return scene;
}

EdScene *ed_scene_new(SalDiagram *diagram, const EdContext *context) {
  EdScene *scene = ed_scene_new_unrouted(diagram, context);
  ed_route_wires(scene);
  return scene;
}

void ed_scene_free(EdScene *scene) {
  g_hash_table_unref(scene->shapes_by_name);
  g_ptr_array_unref(scene->routes);
  g_ptr_array_unref(scene->shapes);
  g_free(scene);
}

void ed_scene_follow(EdScene *scene) {
  for (guint i = 0; i < scene->shapes->len; i++) {
    EdShape *shape = scene->shapes->pdata[i];
    ed_shape_place(shape, shape->node->at);
  }
  ed_route_wires(scene);
}

void ed_scene_pin(const EdScene *scene) {
  for (guint i = 0; i < scene->shapes->len; i++) {
    const EdShape *shape = scene->shapes->pdata[i];
    shape->node->placed = true;
    shape->node->at = ed_rect_start(shape->box);
  }
}

EdShape *ed_scene_find(const EdScene *scene, const char *name) {
  return g_hash_table_lookup(scene->shapes_by_name, name);
}

EdRoute *ed_scene_find_route(const EdScene *scene, const SalWire *wire) {
  for (guint i = 0; i < scene->routes->len; i++) {
    EdRoute *route = scene->routes->pdata[i];
    if (route->wire == wire)
      return route;
  }
  return NULL;
}

EdRect ed_note_get_box(const SalNote *note) {
  SalPoint size = ed_text_measure(ED_TEXT_NOTE, note->text, (SalPoint){ED_NOTE_WIDTH, 0});
  return (EdRect){note->at.x, note->at.y, size.x + 2 * ED_NOTE_PADDING,
                  size.y + 2 * ED_NOTE_PADDING};
}

EdRect ed_scene_get_bounds(const EdScene *scene) {
  const GPtrArray *notes = scene->diagram->notes;
  EdRect bounds = {0};
  if (scene->shapes->len > 0)
    bounds = ed_shape_get_extent(scene->shapes->pdata[0]);
  else if (notes->len > 0)
    bounds = ed_note_get_box(notes->pdata[0]);
  for (guint i = 0; i < scene->shapes->len; i++)
    bounds = ed_rect_union(bounds, ed_shape_get_extent(scene->shapes->pdata[i]));
  for (guint i = 0; i < scene->routes->len; i++) {
    const EdRoute *route = scene->routes->pdata[i];
    if (route->points->len > 0)
      bounds = ed_rect_union(bounds, route->bounds);
  }
  for (guint i = 0; i < notes->len; i++)
    bounds = ed_rect_union(bounds, ed_note_get_box(notes->pdata[i]));
  return bounds;
}
