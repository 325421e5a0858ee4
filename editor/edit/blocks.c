#include "edit/blocks.h"

#include "edit/names.h"
#include "edit/wiring.h"
#include "scene/hit.h"

#include <glib/gi18n.h>

static void add_port_node(SalDiagram *diagram, const char *name, const char *type, int x) {
  SalNode *node = sal_node_new(name, type);
  node->placed = true;
  node->at = (SalPoint){x, 100};
  g_ptr_array_add(diagram->nodes, node);
}

EdShape *ed_draft_block(EdSheet *sheet, const char *type, SalPoint center) {
  g_autofree char *wish = g_strdelimit(g_strdup(ed_path_get_name(type)), "-.", '_');
  g_autofree char *name = ed_dup_unique_name(ed_sheet_get_diagram(sheet), wish);
  SalNode *node = sal_node_new(name, type);
  if (node->diagram) {
    add_port_node(node->diagram, "in", SAL_INPORT_TYPE, 40);
    add_port_node(node->diagram, "out", SAL_OUTPORT_TYPE, 480);
  }
  EdContext context = ed_sheet_get_context(sheet);
  EdShape *shape = ed_shape_new(node, &context);
  node->placed = true;
  node->at = ed_snap_point(ed_point_subtract(center, ed_rect_center(shape->box)));
  ed_shape_place(shape, node->at);
  return shape;
}

/* Puts the block's first suitable port at the point, and wires it. */
static void attach(SalDiagram *diagram, EdShape *shape, const EdPort *port, SalPoint point) {
  const GPtrArray *ports = ed_shape_get_ports(shape, !port->is_output);
  if (ports->len == 0)
    return;
  const EdPort *own = ports->pdata[0];
  SalPoint shift = ed_point_subtract(point, own->at);
  if (ABS(point.y - port->at.y) <= 2 * ED_GRID)
    shift.y = port->at.y - own->at.y;
  shape->node->at = ed_snap_point(ed_point_add(shape->node->at, shift));
  ed_add_wire(diagram, port, own);
}

SalNode *ed_insert_block(EdSheet *sheet, const char *type, SalPoint center, const EdPort *port) {
  const EdScene *scene = ed_sheet_get_scene(sheet);
  g_autoptr(EdShape) shape = ed_draft_block(sheet, type, center);
  const EdRoute *route = ed_hit_splice(scene, shape);
  ed_sheet_begin(sheet, _("Insert Block"));
  g_ptr_array_add(scene->diagram->nodes, shape->node);
  if (port)
    attach(scene->diagram, shape, port, center);
  else if (route)
    ed_splice(scene->diagram, shape, route);
  ed_sheet_commit(sheet);
  ed_sheet_select_only(sheet, shape->node);
  return shape->node;
}

void ed_write_note(EdSheet *sheet, SalNote *note, SalPoint at, const char *text) {
  GPtrArray *notes = ed_sheet_get_diagram(sheet)->notes;
  ed_sheet_begin(sheet, _("Edit Note"));
  if (note && !*text) {
    g_ptr_array_remove(notes, note);
  } else if (note) {
    g_free(note->text);
    note->text = g_strdup(text);
  } else if (*text) {
    g_ptr_array_add(notes, sal_note_new(text, ed_snap_point(at)));
  }
  ed_sheet_commit(sheet);
}

/* The coupled block whose diagram the sheet shows. At the top, all of it is NULL. */
typedef struct {
  SalNode *node;
  SalDiagram *diagram; /* that the block is on */
  EdContext context;
} Outside;

static Outside look_outside(EdSheet *sheet) {
  EdModel *model = ed_sheet_get_model(sheet);
  const char *path = ed_sheet_get_path(sheet);
  g_autofree char *parent = ed_path_dup_parent(path);
  if (!*path)
    return (Outside){0};
  return (Outside){sal_document_find(ed_model_get_document(model), path),
                   ed_model_get_diagram(model, parent), ed_model_get_context(model, parent)};
}

static void remove_selected(EdSheet *sheet, GPtrArray *items) {
  for (guint i = items->len; i-- > 0;)
    if (ed_sheet_is_selected(sheet, items->pdata[i]))
      g_ptr_array_remove_index(items, i);
}

void ed_delete_selection(EdSheet *sheet) {
  const EdScene *scene = ed_sheet_get_scene(sheet);
  SalDiagram *diagram = scene->diagram;
  ed_sheet_begin(sheet, _("Delete"));
  for (guint i = diagram->wires->len; i-- > 0;) {
    const SalWire *wire = diagram->wires->pdata[i];
    const EdShape *from = ed_scene_find(scene, wire->from.block);
    const EdShape *to = ed_scene_find(scene, wire->to.block);
    if (ed_sheet_is_selected(sheet, wire) || (from && ed_sheet_is_selected(sheet, from->node)) ||
        (to && ed_sheet_is_selected(sheet, to->node)))
      g_ptr_array_remove_index(diagram->wires, i);
  }
  remove_selected(sheet, diagram->nodes);
  remove_selected(sheet, diagram->notes);
  Outside outside = look_outside(sheet);
  if (outside.node)
    ed_drop_lost_wires(outside.diagram, outside.node, &outside.context);
  ed_sheet_commit(sheet);
}

void ed_toggle_disabled(EdSheet *sheet) {
  g_autoptr(GPtrArray) nodes = ed_sheet_dup_selected(sheet, ed_sheet_get_diagram(sheet)->nodes);
  bool disable = false;
  for (guint i = 0; i < nodes->len; i++)
    disable |= !((SalNode *)nodes->pdata[i])->disabled;
  ed_sheet_begin(sheet, disable ? _("Comment Out") : _("Comment In"));
  for (guint i = 0; i < nodes->len; i++)
    ((SalNode *)nodes->pdata[i])->disabled = disable;
  ed_sheet_commit(sheet);
}

static void rename_port_outside(EdSheet *sheet, const SalNode *port, const char *name) {
  bool is_output = g_str_equal(port->type, SAL_OUTPORT_TYPE);
  Outside outside = look_outside(sheet);
  if (!outside.node || !ed_is_port_node(port))
    return;
  for (guint i = 0; i < outside.diagram->wires->len; i++) {
    SalWire *wire = outside.diagram->wires->pdata[i];
    SalEnd *end = is_output ? &wire->from : &wire->to;
    if (g_str_equal(end->block, outside.node->name) && g_str_equal(end->port, port->name))
      ed_set_end(end, end->block, name);
  }
}

const char *ed_rename_block(EdSheet *sheet, SalNode *node, const char *name) {
  SalDiagram *diagram = ed_sheet_get_diagram(sheet);
  g_autofree char *stripped = g_strstrip(g_strdup(name));
  const char *refusal = ed_check_block_name(diagram, node, stripped);
  if (refusal)
    return refusal;
  ed_sheet_begin(sheet, _("Rename"));
  g_autofree char *path = ed_path_join(ed_sheet_get_path(sheet), node->name);
  g_autofree char *new_path = ed_path_join(ed_sheet_get_path(sheet), stripped);
  ed_model_note_rename(ed_sheet_get_model(sheet), path, new_path);
  rename_port_outside(sheet, node, stripped);
  ed_rename_in_wires(diagram, node->name, stripped);
  g_free(node->name);
  node->name = g_steal_pointer(&stripped);
  ed_sheet_commit(sheet);
  return NULL;
}

void ed_set_param(EdSheet *sheet, SalNode *node, const char *name, const char *value) {
  EdContext context = ed_sheet_get_context(sheet);
  const SalBlockType *type = sal_catalog_find(context.catalog, node->type, NULL);
  const SalParamSpec *spec = type ? sal_block_type_find_param(type, name) : NULL;
  bool is_default = spec && g_strcmp0(value, spec->fallback) == 0;
  ed_model_begin(ed_sheet_get_model(sheet), _("Change Parameter"), ed_sheet_get_path(sheet));
  sal_node_set_param(node, name, is_default ? NULL : value);
  /* Equations are committed as they are typed, when a port may be gone only for a moment. */
  if (!spec || spec->type != SAL_PARAM_CODE)
    ed_drop_lost_wires(ed_sheet_get_diagram(sheet), node, &context);
  ed_sheet_commit(sheet);
}

/* "[1 -1]" with another 1, or without its last element. NULL for text of any other form. */
static char *resize_row(const char *text, int change) {
  const char *end = strrchr(text, ']');
  if (*text != '[' || !end || end[1] || strchr(text, ';'))
    return NULL;
  if (change > 0)
    return g_strdup_printf("%.*s%s1]", (int)(end - text), text, strchr(text, ',') ? ", " : " ");
  while (end > text && end[-1] == ' ')
    end--;
  while (end > text && !strchr(" ,", end[-1]))
    end--;
  while (end > text && strchr(" ,", end[-1]))
    end--;
  bool cuts_an_expression = end > text && strchr("+-*/^([", end[-1]);
  return end == text || cuts_an_expression ? NULL
                                           : g_strdup_printf("%.*s]", (int)(end - text), text);
}

static const SalParamSpec *find_count_param(const EdShape *shape) {
  if (!shape->knows_ports)
    return NULL;
  const SalParamSpec *spec = ed_find_count_param(shape->type, false);
  return spec ? spec : ed_find_count_param(shape->type, true);
}

static char *dup_changed_count(const EdShape *shape, int change) {
  const SalParamSpec *spec = find_count_param(shape);
  if (!spec)
    return NULL;
  const char *text = sal_node_param_text(shape->node, shape->type, spec->name);
  if (spec->type == SAL_PARAM_VECTOR)
    return resize_row(text, change);
  gint64 count;
  if (!g_ascii_string_to_signed(text, 10, 0, G_MAXINT16, &count, NULL))
    return NULL;
  int changed = (int)count + change;
  return changed < MAX(spec->min, 0) || changed > spec->max ? NULL : g_strdup_printf("%d", changed);
}

bool ed_can_change_port_count(const EdShape *shape, int change) {
  g_autofree char *text = dup_changed_count(shape, change);
  return text != NULL;
}

void ed_change_port_count(EdSheet *sheet, const EdShape *shape, int change) {
  g_autofree char *text = dup_changed_count(shape, change);
  if (text)
    ed_set_param(sheet, shape->node, find_count_param(shape)->name, text);
}

void ed_reorder(EdModel *model, const char *path, SalNode *node, const SalNode *other) {
  GPtrArray *nodes = ed_model_get_diagram(model, path)->nodes;
  guint from, to;
  if (!g_ptr_array_find(nodes, node, &from) || !g_ptr_array_find(nodes, other, &to))
    return;
  ed_model_begin(model, _("Reorder"), NULL);
  g_ptr_array_insert(nodes, (int)to, g_ptr_array_steal_index(nodes, from));
  ed_model_commit(model);
}
