/* Coupled blocks: going in and out, making them, and what they declare. */
#include "ui/window/private.h"

#include "edit/blocks.h"
#include "edit/grouping.h"
#include "edit/names.h"
#include "store/saving.h"
#include "ui/panes/definition.h"
#include "ui/panes/inspector.h"

#define SHEET ed_window_get_sheet(self)

static bool has_block(EdWindow *self) { return ed_window_get_shape(self) != NULL; }
static bool has_coupled(EdWindow *self) {
  return has_block(self) && ed_window_get_shape(self)->node->diagram;
}
static bool is_inside(EdWindow *self) { return *ed_sheet_get_path(SHEET) != '\0'; }
static bool inspects_coupled(EdWindow *self) { return has_coupled(self) || is_inside(self); }

static bool can_group(EdWindow *self) {
  g_autoptr(GPtrArray) nodes = ed_sheet_dup_selected(SHEET, ed_sheet_get_diagram(SHEET)->nodes);
  for (guint i = 0; i < nodes->len; i++)
    if (!ed_is_port_node(nodes->pdata[i]))
      return true;
  return false;
}

static void go_to(EdWindow *self, const char *path) {
  ed_sheet_navigate(SHEET, path);
  gtk_widget_grab_focus(GTK_WIDGET(self->tab));
}

static void enter(EdWindow *self, const char *unused) {
  g_autofree char *path = ed_dup_inspected_path(SHEET);
  go_to(self, path);
}

static void go_out(EdWindow *self, const char *unused) {
  g_autofree char *path = g_strdup(ed_sheet_get_path(SHEET));
  ed_sheet_reveal(SHEET, path);
  gtk_widget_grab_focus(GTK_WIDGET(self->tab));
}

static void escape(EdWindow *self, const char *unused) {
  if (is_inside(self))
    go_out(self, NULL);
  else
    ed_sheet_select_only(SHEET, NULL);
}

static void open_definition(EdWindow *self, const char *unused) {
  ed_window_show_page(self, "definition");
  ed_code_focus_line(self->definition, 0);
}

static void open_block(EdWindow *self, const char *unused) {
  gboolean is_taken = FALSE;
  g_signal_emit_by_name(self, "open-block", ed_window_get_shape(self), &is_taken);
  if (is_taken)
    return;
  if (has_coupled(self)) {
    enter(self, NULL);
  } else if (ed_find_code_param(ed_window_get_shape(self))) {
    open_definition(self, NULL);
  } else {
    ed_window_show_page(self, "inspector");
    ed_form_focus(self->inspector, NULL);
  }
}

static void new_tab(EdWindow *self, const char *unused) {
  g_autofree char *path = ed_dup_inspected_path(SHEET);
  ed_window_add_tab(self, path);
}

static void group(EdWindow *self, const char *unused) { ed_group_selection(SHEET); }

static void dissolve(EdWindow *self, const char *unused) {
  const char *refusal = ed_dissolve(SHEET, ed_window_get_shape(self)->node);
  if (refusal)
    ed_window_toast(self, "%s", refusal);
}

static SalNode *get_coupled(EdWindow *self) {
  g_autofree char *path = ed_dup_inspected_path(SHEET);
  return sal_document_find(ed_model_get_document(self->model), path);
}

/* Parameters are named from inside the block, so it goes there. */
static void add_param(EdWindow *self, const char *unused) {
  g_autofree char *path = ed_dup_inspected_path(SHEET);
  g_autofree char *name = NULL;
  for (int number = 1; !name || sal_node_find_param(get_coupled(self), name); number++) {
    g_free(name);
    name = g_strdup_printf("p%d", number);
  }
  g_autofree char *key = ed_dup_param_name_key(name);
  ed_declare_param(self->model, path, NULL, name);
  ed_sheet_navigate(SHEET, path);
  ed_form_focus(self->inspector, key);
}

static void remove_param(EdWindow *self, const char *name) {
  g_autofree char *path = ed_dup_inspected_path(SHEET);
  ed_declare_param(self->model, path, sal_node_find_param(get_coupled(self), name), NULL);
}

/* The argument is "BLOCK/OTHER". */
static void reorder(EdWindow *self, const char *pair) {
  g_autofree char *path = ed_dup_inspected_path(SHEET);
  g_autofree char *name = ed_path_dup_parent(pair);
  const SalDiagram *diagram = ed_model_get_diagram(self->model, path);
  ed_reorder(self->model, path, sal_diagram_find(diagram, name),
             sal_diagram_find(diagram, ed_path_get_name(pair)));
}

static void set_icon(gpointer window, const char *file, const char *path) {
  EdWindow *self = window;
  const char *folder = ed_model_get_context(self->model, "").folder;
  SalNode *node = sal_document_find(ed_model_get_document(self->model), path);
  g_autofree char *icon = folder ? ed_dup_relative_path(file, folder) : g_strdup(file);
  if (node)
    ed_model_set_text(self->model, _("Change Icon"), &node->icon, icon);
}

static void choose_icon(EdWindow *self, const char *unused) {
  g_autofree char *path = ed_dup_inspected_path(SHEET);
  g_autofree char *filters = g_strdup_printf("%s:*.svg *.png *.jpg *.jpeg", _("Pictures"));
  ed_choose_file(self,
                 (EdFileRequest){GTK_FILE_CHOOSER_ACTION_OPEN, _("Choose an Icon"),
                                 ed_model_get_context(self->model, "").folder, NULL, filters},
                 set_icon, path);
}

static void clear_icon(EdWindow *self, const char *unused) {
  ed_model_set_text(self->model, _("Change Icon"), &get_coupled(self)->icon, "");
}

static const EdAction actions[] = {
    {"open-block", N_("Open the Block, or Edit Its Parameters"), open_block, "Return|KP_Enter",
     has_block, .on_diagram = true},
    {"enter", N_("_Open"), enter, .is_enabled = has_coupled},
    {"open-definition", NULL, open_definition, .is_enabled = has_block},
    {"escape", N_("Go Out"), escape, "Escape", .on_diagram = true},
    {"go-out", NULL, go_out, "<Alt>Up", .is_enabled = is_inside},
    {"go-to", NULL, go_to, .takes_argument = true},
    {"new-tab", N_("Open in a New _Tab"), new_tab, .keys = "<Control>t"},
    {"group", N_("_Group"), group, "<Control>g", .is_enabled = can_group},
    {"dissolve", N_("Dissol_ve"), dissolve, "<Control><Shift>g", .is_enabled = has_coupled},
    {"add-param", NULL, add_param, .is_enabled = inspects_coupled},
    {"remove-param", NULL, remove_param, .is_enabled = inspects_coupled, .takes_argument = true},
    {"reorder", NULL, reorder, .takes_argument = true},
    {"choose-icon", NULL, choose_icon, .is_enabled = inspects_coupled},
    {"clear-icon", NULL, clear_icon, .is_enabled = inspects_coupled},
    {0},
};

void ed_add_hierarchy(EdWindow *self) { ed_window_add_actions(self, _("Coupled Blocks"), actions); }
