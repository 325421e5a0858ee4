#include "machine/machine.h"
#include "ui/private.h"

#define GROUP "group"
#define KINDS "kinds"
#define PANE "pane"

enum { IN_C = 1, DRAWN = 2, EQUATIONS = 4, OTHER = 8, ANY = 15 };

static int kind_of(AeWindow *self) {
  const SalBlockType *block = ae_draft_get_block(self->draft);
  return block->source ? IN_C : block->machine ? DRAWN : block->equations ? EQUATIONS : OTHER;
}

static GtkListBoxRow *row_at(AeWindow *self, int index) {
  return gtk_list_box_get_row_at_index(GTK_LIST_BOX(self->sidebar), index);
}

static GtkListBoxRow *find_row(AeWindow *self, const char *name) {
  GtkListBoxRow *row = NULL;
  for (int i = 0;
       (row = row_at(self, i)) && !g_str_equal(gtk_widget_get_name(GTK_WIDGET(row)), name);)
    i++;
  return row;
}

static bool fits(AeWindow *self, GtkListBoxRow *row) {
  return GPOINTER_TO_INT(g_object_get_data(G_OBJECT(row), KINDS)) & kind_of(self);
}

bool ae_has_page(AeWindow *self, const char *name) { return fits(self, find_row(self, name)); }

void ae_show_page(AeWindow *self, const char *name) {
  gtk_list_box_select_row(GTK_LIST_BOX(self->sidebar), find_row(self, name));
}

static void focus_page(AeWindow *self) {
  GtkWidget *page = gtk_stack_get_visible_child(GTK_STACK(self->stack));
  if (AE_IS_CODE_PANE(page))
    gtk_widget_grab_focus(page);
  else
    gtk_widget_child_focus(page, GTK_DIR_TAB_FORWARD);
}

void ae_turn_page(AeWindow *self, int direction) {
  int index =
      gtk_list_box_row_get_index(gtk_list_box_get_selected_row(GTK_LIST_BOX(self->sidebar)));
  GtkListBoxRow *row = NULL;
  do
    row = row_at(self, index += direction);
  while (row && !fits(self, row));
  if (row)
    gtk_list_box_select_row(GTK_LIST_BOX(self->sidebar), row);
  focus_page(self);
}

static const char *page_at_line(const SalElement *parent, int line) {
  static const struct {
    const char *element, *page;
  } pages[] = {{"input", "ports"},        {"output", "ports"},  {"param", "parameters"},
               {"variable", "variables"}, {"phase", "machine"}, {"transition", "machine"},
               {"equations", "equations"}};
  const char *page = NULL;
  for (guint i = 0; !page && i < parent->children->len; i++) {
    const SalElement *child = parent->children->pdata[i];
    for (size_t p = 0; child->line == line && p < G_N_ELEMENTS(pages); p++)
      page = g_str_equal(child->name, pages[p].element) ? pages[p].page : page;
    page = page ? page : page_at_line(child, line);
  }
  return page;
}

const char *ae_page_of(AeWindow *self, const AeProblem *problem) {
  if (problem->pane == AE_IN_DESCRIPTOR)
    return page_at_line(ae_draft_get_root(self->draft), problem->line);
  return problem->pane >= 0                 ? ae_panes[problem->pane].name
         : problem->pane == AE_IN_EQUATIONS ? "equations"
                                            : NULL;
}

static void update_badge(AeWindow *self, GtkWidget *row, GtkWidget *badge) {
  const GArray *problems = ae_checker_get_problems(self->checker);
  int worst = -1;
  for (guint i = 0; i < problems->len; i++) {
    const AeProblem *problem = &g_array_index(problems, AeProblem, i);
    if (g_strcmp0(ae_page_of(self, problem), gtk_widget_get_name(row)) == 0)
      worst = MAX(worst, (int)problem->severity);
  }
  gtk_image_set_from_icon_name(GTK_IMAGE(badge), worst == SAL_SEVERITY_ERROR
                                                     ? "dialog-error-symbolic"
                                                     : "dialog-warning-symbolic");
  ed_set_class(badge, "error", worst == SAL_SEVERITY_ERROR);
  ed_set_class(badge, "warning", worst == SAL_SEVERITY_WARNING);
  gtk_widget_set_visible(badge, worst >= 0);
}

static void show_first_page(AeWindow *self) {
  int kind = kind_of(self);
  ae_show_page(self, kind == IN_C        ? "state"
                     : kind == DRAWN     ? "machine"
                     : kind == EQUATIONS ? "equations"
                                         : "description");
}

static void update_rows(AeWindow *self) {
  const AeSource *source = ae_draft_get_source(self->draft);
  GtkListBoxRow *row = NULL, *selected = gtk_list_box_get_selected_row(GTK_LIST_BOX(self->sidebar));
  if (!self->checker)
    return;
  if (!selected || !fits(self, selected))
    show_first_page(self);
  for (int i = 0; (row = row_at(self, i)); i++) {
    GtkWidget *box = gtk_list_box_row_get_child(row);
    int pane = GPOINTER_TO_INT(g_object_get_data(G_OBJECT(row), PANE)) - 1;
    gtk_widget_set_visible(GTK_WIDGET(row), fits(self, row));
    ed_set_class(gtk_widget_get_first_child(box), "dim-label",
                 pane >= 0 && source && !ae_source_get(source, pane));
    update_badge(self, GTK_WIDGET(row), gtk_widget_get_last_child(box));
  }
}

static void on_row_selected(AeWindow *self, GtkWidget *row) {
  if (row && self->checker)
    gtk_stack_set_visible_child_name(GTK_STACK(self->stack), gtk_widget_get_name(row));
}

static void set_header(GtkListBoxRow *row, GtkListBoxRow *before, gpointer unused) {
  const char *group = g_object_get_data(G_OBJECT(row), GROUP);
  bool starts = !before || g_strcmp0(group, g_object_get_data(G_OBJECT(before), GROUP)) != 0;
  gtk_list_box_row_set_header(row, starts ? ed_label_new(group, "group caption-heading dim-label")
                                          : NULL);
}

static GObject *add_page(AeWindow *self, const char *group, int kinds, const char *name,
                         const char *title, GtkWidget *page) {
  GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6), *label = ed_label_new(title, NULL);
  GObject *row = g_object_new(GTK_TYPE_LIST_BOX_ROW, "name", name, "child", box, NULL);
  gtk_widget_set_hexpand(label, TRUE);
  gtk_box_append(GTK_BOX(box), label);
  gtk_box_append(GTK_BOX(box), gtk_image_new());
  g_object_set_data(row, GROUP, (gpointer)group);
  g_object_set_data(row, KINDS, GINT_TO_POINTER(kinds));
  gtk_list_box_append(GTK_LIST_BOX(self->sidebar), GTK_WIDGET(row));
  gtk_widget_set_name(page, name);
  gtk_stack_add_titled(GTK_STACK(self->stack), page, name, title);
  if (AE_IS_CODE_PANE(page))
    g_ptr_array_add(self->code_panes, page);
  return row;
}

/* `more` goes under the form; or NULL. */
static GtkWidget *form_page_new(AeWindow *self, EdDescribe describe, GtkWidget *more) {
  GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
  EdForm *form = ed_form_new(describe);
  ed_form_set_owner(form, self->draft);
  g_ptr_array_add(self->forms, form);
  gtk_box_append(GTK_BOX(box), GTK_WIDGET(form));
  if (more)
    gtk_box_append(GTK_BOX(box), more);
  return ed_scroller_new(g_object_new(ADW_TYPE_CLAMP, "child", box, "maximum-size", 680, NULL));
}

void ae_add_pages(AeWindow *self) {
  const char *block = _("Block"), *behaviour = _("Behaviour"), *hybrid = _("Continuous part");
  ed_add_classes(self->sidebar, "navigation-sidebar page-list");
  ed_set_accessible_name(self->sidebar, _("Pages"));
  gtk_list_box_set_selection_mode(GTK_LIST_BOX(self->sidebar), GTK_SELECTION_BROWSE);
  gtk_list_box_set_header_func(GTK_LIST_BOX(self->sidebar), set_header, NULL, NULL);
  add_page(self, block, ANY, "description", _("Description"),
           form_page_new(self, ae_describe_block, ae_help_editor_new(self->draft)));
  add_page(self, block, ANY, "ports", _("Ports"), form_page_new(self, ae_describe_ports, NULL));
  add_page(self, block, ANY, "parameters", _("Parameters"),
           form_page_new(self, ae_describe_parameters, NULL));
  add_page(self, block, IN_C, "build", _("Sources and linking"),
           form_page_new(self, ae_describe_build, NULL));
  add_page(self, behaviour, DRAWN, "variables", _("Variables"),
           form_page_new(self, ae_describe_variables, NULL));
  add_page(self, behaviour, DRAWN, "machine", _("State machine"), ae_machine_page_new(self));
  add_page(self, behaviour, EQUATIONS, "equations", _("Equations"),
           ae_code_pane_new(self->draft, AE_IN_EQUATIONS));
  for (int i = 0; i < AE_PANE_COUNT; i++) {
    GObject *row =
        add_page(self, ae_panes[i].is_hybrid ? hybrid : behaviour, IN_C, ae_panes[i].name,
                 _(ae_panes[i].title), ae_code_pane_new(self->draft, i));
    g_object_set_data(row, PANE, GINT_TO_POINTER(i + 1));
  }
  add_page(self, _("Result"), IN_C | DRAWN, "whole", _("All the C"),
           ae_code_pane_new(self->draft, AE_WHOLE_FILE));
  ed_connect_to(self->sidebar, "row-selected", on_row_selected, self);
  ed_connect_to(self->sidebar, "row-activated", focus_page, self);
  ed_connect_to(self->draft, "changed", update_rows, self);
  ed_connect_to(self->checker, "checked", update_rows, self);
  update_rows(self);
}
