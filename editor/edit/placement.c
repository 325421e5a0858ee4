#include "edit/placement.h"

#include "edit/wiring.h"

#include <glib/gi18n.h>

static void shift_point(SalPoint *point, SalPoint shift) {
  point->x = CLAMP(point->x + shift.x, -SAL_MAX_COORDINATE, SAL_MAX_COORDINATE);
  point->y = CLAMP(point->y + shift.y, -SAL_MAX_COORDINATE, SAL_MAX_COORDINATE);
}

void ed_shift_diagram(SalDiagram *diagram, SalPoint shift) {
  for (guint i = 0; i < diagram->nodes->len; i++)
    shift_point(&((SalNode *)diagram->nodes->pdata[i])->at, shift);
  for (guint i = 0; i < diagram->notes->len; i++)
    shift_point(&((SalNote *)diagram->notes->pdata[i])->at, shift);
  for (guint i = 0; i < diagram->wires->len; i++) {
    const GArray *via = ((SalWire *)diagram->wires->pdata[i])->via;
    for (guint k = 0; k < via->len; k++)
      shift_point(ed_point_at(via, k), shift);
  }
}

void ed_shift_selection(EdSheet *sheet, SalPoint shift) {
  const EdScene *scene = ed_sheet_get_scene(sheet);
  g_autoptr(GPtrArray) nodes = ed_sheet_dup_selected(sheet, scene->diagram->nodes);
  g_autoptr(GPtrArray) notes = ed_sheet_dup_selected(sheet, scene->diagram->notes);
  g_autoptr(GPtrArray) wires = g_ptr_array_new();
  for (guint i = 0; i < scene->routes->len; i++) {
    const EdRoute *route = scene->routes->pdata[i];
    if (ed_sheet_is_selected(sheet, route->from->shape->node) &&
        ed_sheet_is_selected(sheet, route->to->shape->node))
      g_ptr_array_add(wires, route->wire);
  }
  ed_shift_diagram(&(SalDiagram){.nodes = nodes, .wires = wires, .notes = notes}, shift);
}

void ed_nudge(EdSheet *sheet, SalPoint shift) {
  ed_sheet_begin(sheet, _("Move"));
  ed_shift_selection(sheet, shift);
  ed_sheet_commit(sheet);
}

static EdRect bound_shapes(const GPtrArray *shapes) {
  EdRect bounds = ((EdShape *)shapes->pdata[0])->box;
  for (guint i = 1; i < shapes->len; i++)
    bounds = ed_rect_union(bounds, ((EdShape *)shapes->pdata[i])->box);
  return bounds;
}

void ed_align(EdSheet *sheet, EdAlignment alignment) {
  g_autoptr(GPtrArray) shapes = ed_sheet_dup_selected_shapes(sheet);
  if (shapes->len == 0)
    return;
  EdRect all = bound_shapes(shapes);
  int halves = (int)alignment % 3; /* of the spare room, before the block */
  SalPoint line = {all.x + all.width * halves / 2, all.y + all.height * halves / 2};
  if (halves == 1)
    line = ed_snap_point(line);
  ed_sheet_begin(sheet, _("Align"));
  for (guint i = 0; i < shapes->len; i++) {
    const EdShape *shape = shapes->pdata[i];
    if (alignment < ED_ALIGN_TOP)
      shape->node->at.x = line.x - shape->box.width * halves / 2;
    else
      shape->node->at.y = line.y - shape->box.height * halves / 2;
  }
  ed_sheet_commit(sheet);
}

static int compare_positions(gconstpointer a, gconstpointer b, gpointer horizontally) {
  EdRect first = (*(EdShape *const *)a)->box, second = (*(EdShape *const *)b)->box;
  return *(bool *)horizontally ? first.x - second.x : first.y - second.y;
}

void ed_distribute(EdSheet *sheet, bool horizontally) {
  g_autoptr(GPtrArray) shapes = ed_sheet_dup_selected_shapes(sheet);
  if (shapes->len < 3)
    return;
  g_ptr_array_sort_with_data(shapes, compare_positions, &horizontally);
  EdRect all = bound_shapes(shapes);
  double spare = horizontally ? all.width : all.height, next = horizontally ? all.x : all.y;
  for (guint i = 0; i < shapes->len; i++) {
    EdRect box = ((EdShape *)shapes->pdata[i])->box;
    spare -= horizontally ? box.width : box.height;
  }
  ed_sheet_begin(sheet, _("Distribute"));
  for (guint i = 0; i < shapes->len; i++) {
    const EdShape *shape = shapes->pdata[i];
    *(horizontally ? &shape->node->at.x : &shape->node->at.y) = ed_snap(next);
    next += (horizontally ? shape->box.width : shape->box.height) + spare / (shapes->len - 1);
  }
  ed_sheet_commit(sheet);
}

void ed_grow(EdSheet *sheet, SalPoint change) {
  g_autoptr(GPtrArray) shapes = ed_sheet_dup_selected_shapes(sheet);
  ed_sheet_begin(sheet, _("Resize"));
  for (guint i = 0; i < shapes->len; i++) {
    const EdShape *shape = shapes->pdata[i];
    shape->node->size = (SalPoint){MAX(shape->box.width + change.x, ED_MIN_BLOCK_SIZE),
                                   MAX(shape->box.height + change.y, ED_MIN_BLOCK_SIZE)};
  }
  ed_sheet_commit(sheet);
}

void ed_rotate(EdSheet *sheet, int quarters_clockwise) {
  g_autoptr(GPtrArray) shapes = ed_sheet_dup_selected_shapes(sheet);
  ed_sheet_begin(sheet, _("Rotate"));
  for (guint i = 0; i < shapes->len; i++) {
    const EdShape *shape = shapes->pdata[i];
    SalNode *node = shape->node;
    int slack = (shape->box.width - shape->box.height) / 2 / ED_GRID * ED_GRID;
    node->facing = ed_turn(node->facing, quarters_clockwise);
    node->size = (SalPoint){node->size.y, node->size.x};
    shift_point(&node->at, (SalPoint){slack, -slack});
    ed_forget_corners(ed_sheet_get_diagram(sheet), node->name);
  }
  ed_sheet_commit(sheet);
}

void ed_flip(EdSheet *sheet, bool horizontally) {
  SalDiagram *diagram = ed_sheet_get_diagram(sheet);
  g_autoptr(GPtrArray) nodes = ed_sheet_dup_selected(sheet, diagram->nodes);
  ed_sheet_begin(sheet, _("Flip"));
  for (guint i = 0; i < nodes->len; i++) {
    SalNode *node = nodes->pdata[i];
    if (ed_is_horizontal(node->facing) == horizontally)
      node->facing = ed_turn(node->facing, 2);
    else
      node->flipped = !node->flipped;
    ed_forget_corners(diagram, node->name);
  }
  ed_sheet_commit(sheet);
}

void ed_arrange(EdSheet *sheet) {
  SalDiagram *diagram = ed_sheet_get_diagram(sheet);
  EdContext context = ed_sheet_get_context(sheet);
  ed_sheet_begin(sheet, _("Arrange"));
  for (guint i = 0; i < diagram->nodes->len; i++) {
    SalNode *node = diagram->nodes->pdata[i];
    node->placed = false;
    node->size = ed_is_horizontal(node->facing) ? node->size : (SalPoint){0};
    node->facing = SAL_FACING_RIGHT;
  }
  for (guint i = 0; i < diagram->wires->len; i++)
    g_array_set_size(((SalWire *)diagram->wires->pdata[i])->via, 0);
  g_autoptr(EdScene) scene = ed_scene_new_unrouted(diagram, &context);
  ed_scene_pin(scene);
  ed_sheet_commit(sheet);
}
