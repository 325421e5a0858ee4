#include "edit/sheet.h"

#include "edit/names.h"

struct _EdSheet {
  GObject parent;
  EdModel *model;
  char *path;
  SalDiagram *diagram;
  EdScene *scene; /* made when it is first asked for */
  GHashTable *selection;
};

G_DEFINE_FINAL_TYPE(EdSheet, ed_sheet, G_TYPE_OBJECT)

static void ed_sheet_finalize(GObject *object) {
  EdSheet *self = ED_SHEET(object);
  g_clear_pointer(&self->scene, ed_scene_free);
  g_hash_table_unref(self->selection);
  g_free(self->path);
  g_object_unref(self->model);
  G_OBJECT_CLASS(ed_sheet_parent_class)->finalize(object);
}

static void ed_sheet_class_init(EdSheetClass *class) {
  static const char *const signals[] = {"changed", "selected", "navigated"};
  G_OBJECT_CLASS(class)->finalize = ed_sheet_finalize;
  for (size_t i = 0; i < G_N_ELEMENTS(signals); i++)
    g_signal_new(signals[i], ED_TYPE_SHEET, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void ed_sheet_init(EdSheet *self) { self->selection = g_hash_table_new(NULL, NULL); }

static GPtrArray *dup_all_items(const SalDiagram *diagram) {
  GPtrArray *items = g_ptr_array_new();
  g_ptr_array_extend(items, diagram->nodes, NULL, NULL);
  g_ptr_array_extend(items, diagram->wires, NULL, NULL);
  g_ptr_array_extend(items, diagram->notes, NULL, NULL);
  return items;
}

/* What stays selected in `diagram`. After an undo that is a copy, in which blocks go by name. */
static GPtrArray *dup_survivors(EdSheet *self, const SalDiagram *diagram) {
  if (diagram == self->diagram) {
    g_autoptr(GPtrArray) items = dup_all_items(diagram);
    return ed_sheet_dup_selected(self, items);
  }
  GPtrArray *survivors = g_ptr_array_new();
  g_autoptr(GPtrArray) nodes = ed_sheet_dup_selected(self, self->diagram->nodes);
  for (guint i = 0; i < nodes->len; i++) {
    SalNode *node = sal_diagram_find(diagram, ((SalNode *)nodes->pdata[i])->name);
    if (node)
      g_ptr_array_add(survivors, node);
  }
  return survivors;
}

static void fill_selection(EdSheet *self, const GPtrArray *items) {
  g_hash_table_remove_all(self->selection);
  for (guint i = 0; i < items->len; i++)
    g_hash_table_add(self->selection, items->pdata[i]);
}

static void show_diagram(EdSheet *self, SalDiagram *diagram) {
  self->diagram = diagram;
  g_clear_pointer(&self->scene, ed_scene_free);
  g_signal_emit_by_name(self, "changed");
  g_signal_emit_by_name(self, "selected");
}

static void go_to(EdSheet *self, const char *path) {
  SalDiagram *diagram = ed_model_get_diagram(self->model, path);
  if (!diagram) {
    g_autofree char *parent = ed_path_dup_parent(path);
    go_to(self, parent);
    return;
  }
  g_autofree char *old_path = self->path;
  self->path = g_strdup(path);
  g_hash_table_remove_all(self->selection);
  show_diagram(self, diagram);
  g_signal_emit_by_name(self, "navigated");
}

static void on_model_changed(EdSheet *self) {
  SalDiagram *diagram = ed_model_get_diagram(self->model, self->path);
  if (!diagram) {
    go_to(self, self->path);
    return;
  }
  g_autoptr(GPtrArray) survivors = dup_survivors(self, diagram);
  fill_selection(self, survivors);
  show_diagram(self, diagram);
}

EdSheet *ed_sheet_new(EdModel *model, const char *path) {
  EdSheet *self = g_object_new(ED_TYPE_SHEET, NULL);
  self->model = g_object_ref(model);
  g_signal_connect_object(model, "changed", G_CALLBACK(on_model_changed), self, G_CONNECT_SWAPPED);
  go_to(self, path);
  return self;
}

EdModel *ed_sheet_get_model(EdSheet *self) { return self->model; }

const char *ed_sheet_get_path(EdSheet *self) { return self->path; }

SalDiagram *ed_sheet_get_diagram(EdSheet *self) { return self->diagram; }

EdContext ed_sheet_get_context(EdSheet *self) {
  return ed_model_get_context(self->model, self->path);
}

EdScene *ed_sheet_get_scene(EdSheet *self) {
  if (!self->scene) {
    EdContext context = ed_sheet_get_context(self);
    self->scene = ed_scene_new(self->diagram, &context);
  }
  return self->scene;
}

void ed_sheet_navigate(EdSheet *self, const char *path) {
  if (!g_str_equal(path, self->path))
    go_to(self, path);
}

void ed_sheet_reveal(EdSheet *self, const char *block_path) {
  g_autofree char *parent = ed_path_dup_parent(block_path);
  SalNode *node = sal_document_find(ed_model_get_document(self->model), block_path);
  if (node) {
    ed_sheet_navigate(self, parent);
    ed_sheet_select_only(self, node);
  } else if (*parent) {
    ed_sheet_reveal(self, parent);
  }
}

bool ed_sheet_is_selected(EdSheet *self, gconstpointer item) {
  return g_hash_table_contains(self->selection, item);
}

guint ed_sheet_count_selected(EdSheet *self) { return g_hash_table_size(self->selection); }

void ed_sheet_select_items(EdSheet *self, const GPtrArray *items) {
  fill_selection(self, items);
  g_signal_emit_by_name(self, "selected");
}

void ed_sheet_select_only(EdSheet *self, gpointer item) {
  ed_sheet_select_items(self, &(GPtrArray){&item, item ? 1 : 0});
}

void ed_sheet_toggle(EdSheet *self, gpointer item) {
  if (!g_hash_table_remove(self->selection, item))
    g_hash_table_add(self->selection, item);
  g_signal_emit_by_name(self, "selected");
}

void ed_sheet_select_all(EdSheet *self) {
  g_autoptr(GPtrArray) items = dup_all_items(self->diagram);
  ed_sheet_select_items(self, items);
}

void ed_sheet_select_neighbor(EdSheet *self, SalFacing direction) {
  const EdScene *scene = ed_sheet_get_scene(self);
  const EdShape *current = ed_sheet_get_single_shape(self);
  SalPoint origin =
      current ? ed_rect_center(current->box) : ed_rect_start(ed_scene_get_bounds(scene));
  SalPoint unit = ed_step((SalPoint){0}, direction, 1);
  SalNode *best = NULL;
  int best_score = G_MAXINT;
  for (guint i = 0; i < scene->shapes->len; i++) {
    const EdShape *shape = scene->shapes->pdata[i];
    SalPoint way = ed_point_subtract(ed_rect_center(shape->box), origin);
    int ahead = way.x * unit.x + way.y * unit.y, aside = way.x * unit.y + way.y * unit.x;
    int score = ABS(ahead) + 2 * ABS(aside);
    if ((ahead > 0 || !current) && score < best_score) {
      best = shape->node;
      best_score = score;
    }
  }
  if (best)
    ed_sheet_select_only(self, best);
}

GPtrArray *ed_sheet_dup_selected(EdSheet *self, const GPtrArray *all) {
  GPtrArray *items = g_ptr_array_new();
  for (guint i = 0; i < all->len; i++)
    if (ed_sheet_is_selected(self, all->pdata[i]))
      g_ptr_array_add(items, all->pdata[i]);
  return items;
}

GPtrArray *ed_sheet_dup_selected_shapes(EdSheet *self) {
  const EdScene *scene = ed_sheet_get_scene(self);
  GPtrArray *shapes = g_ptr_array_new();
  for (guint i = 0; i < scene->shapes->len; i++) {
    EdShape *shape = scene->shapes->pdata[i];
    if (ed_sheet_is_selected(self, shape->node))
      g_ptr_array_add(shapes, shape);
  }
  return shapes;
}

gpointer ed_sheet_get_single(EdSheet *self, const GPtrArray *all) {
  for (guint i = 0; ed_sheet_count_selected(self) == 1 && i < all->len; i++)
    if (ed_sheet_is_selected(self, all->pdata[i]))
      return all->pdata[i];
  return NULL;
}

EdShape *ed_sheet_get_single_shape(EdSheet *self) {
  const SalNode *node = ed_sheet_get_single(self, self->diagram->nodes);
  return node ? ed_scene_find(ed_sheet_get_scene(self), node->name) : NULL;
}

void ed_sheet_begin(EdSheet *self, const char *title) {
  const EdScene *scene = ed_sheet_get_scene(self);
  ed_model_begin(self->model, title, self->path);
  ed_scene_pin(scene);
}

void ed_sheet_commit(EdSheet *self) { ed_model_commit(self->model); }
