#include "edit/clipboard.h"

#include "document/model_file.h"
#include "edit/names.h"
#include "edit/placement.h"
#include "edit/wiring.h"

#include <glib/gi18n.h>

static SalDocument *dup_selection(EdSheet *sheet) {
  const EdScene *scene = ed_sheet_get_scene(sheet);
  g_autoptr(GPtrArray) shapes = ed_sheet_dup_selected_shapes(sheet);
  g_autoptr(GPtrArray) notes = ed_sheet_dup_selected(sheet, scene->diagram->notes);
  if (shapes->len + notes->len == 0)
    return NULL;
  SalDocument *part = sal_document_new("clipboard");
  for (guint i = 0; i < shapes->len; i++) {
    const EdShape *shape = shapes->pdata[i];
    SalNode *node = sal_node_copy(shape->node);
    node->placed = true;
    node->at = ed_rect_start(shape->box);
    g_ptr_array_add(part->diagram->nodes, node);
  }
  for (guint i = 0; i < scene->routes->len; i++) {
    const EdRoute *route = scene->routes->pdata[i];
    if (ed_sheet_is_selected(sheet, route->from->shape->node) &&
        ed_sheet_is_selected(sheet, route->to->shape->node))
      g_ptr_array_add(part->diagram->wires, sal_wire_copy(route->wire));
  }
  for (guint i = 0; i < notes->len; i++)
    g_ptr_array_add(part->diagram->notes, sal_note_copy(notes->pdata[i]));
  return part;
}

char *ed_copy_selection(EdSheet *sheet) {
  g_autoptr(SalDocument) part = dup_selection(sheet);
  return part ? sal_document_to_xml(part) : NULL;
}

static void move_items(GPtrArray *to, GPtrArray *from, GPtrArray *moved) {
  gsize count;
  g_autofree gpointer *items = g_ptr_array_steal(from, &count);
  for (gsize i = 0; i < count; i++) {
    g_ptr_array_add(to, items[i]);
    g_ptr_array_add(moved, items[i]);
  }
}

GPtrArray *ed_merge_diagram(SalDiagram *diagram, SalDiagram *part) {
  g_autoptr(GPtrArray) all = g_ptr_array_new();
  g_ptr_array_extend(all, diagram->nodes, NULL, NULL);
  g_ptr_array_extend(all, part->nodes, NULL, NULL);
  for (guint i = 0; i < part->nodes->len; i++) {
    SalNode *node = part->nodes->pdata[i];
    if (!sal_diagram_find(diagram, node->name))
      continue;
    char *name = ed_dup_unique_name(&(SalDiagram){.nodes = all}, node->name);
    ed_rename_in_wires(part, node->name, name);
    g_free(node->name);
    node->name = name;
  }
  GPtrArray *moved = g_ptr_array_new();
  move_items(diagram->nodes, part->nodes, moved);
  move_items(diagram->wires, part->wires, moved);
  move_items(diagram->notes, part->notes, moved);
  return moved;
}

/* Gives every block a position too. */
static void center_diagram(SalDiagram *diagram, const EdContext *context, SalPoint center) {
  g_autoptr(EdScene) scene = ed_scene_new_unrouted(diagram, context);
  ed_scene_pin(scene);
  SalPoint own = ed_rect_center(ed_scene_get_bounds(scene));
  ed_shift_diagram(diagram, ed_snap_point(ed_point_subtract(center, own)));
}

static bool covers_a_block(const SalDiagram *diagram, const SalDiagram *part) {
  for (guint i = 0; part->nodes->len > 0 && i < diagram->nodes->len; i++)
    if (ed_point_equal(((SalNode *)diagram->nodes->pdata[i])->at,
                       ((SalNode *)part->nodes->pdata[0])->at))
      return true;
  return false;
}

static void add_part(EdSheet *sheet, SalDiagram *part, const char *title) {
  SalDiagram *diagram = ed_sheet_get_diagram(sheet);
  ed_sheet_begin(sheet, title);
  for (guint tries = diagram->nodes->len; tries > 0 && covers_a_block(diagram, part); tries--)
    ed_shift_diagram(part, (SalPoint){2 * ED_GRID, 2 * ED_GRID});
  g_autoptr(GPtrArray) added = ed_merge_diagram(diagram, part);
  ed_sheet_commit(sheet);
  ed_sheet_select_items(sheet, added);
}

bool ed_paste(EdSheet *sheet, const char *text, SalPoint center) {
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  g_autoptr(SalDocument) part = sal_document_parse(text, NULL, diagnostics);
  if (!part)
    return false;
  EdContext context = ed_sheet_get_context(sheet);
  center_diagram(part->diagram, &context, center);
  add_part(sheet, part->diagram, _("Paste"));
  return true;
}

void ed_duplicate_selection(EdSheet *sheet) {
  g_autoptr(SalDocument) part = dup_selection(sheet);
  if (!part)
    return;
  EdContext context = ed_sheet_get_context(sheet);
  g_autoptr(EdScene) scene = ed_scene_new_unrouted(part->diagram, &context);
  ed_shift_diagram(part->diagram, (SalPoint){0, ed_snap(ed_scene_get_bounds(scene).height + 20)});
  add_part(sheet, part->diagram, _("Duplicate"));
}
