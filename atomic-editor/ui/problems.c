/* The list of what the checker found. */
#include "ui/private.h"

void ae_show_problem(AeWindow *self, const AeProblem *problem) {
  const char *name = ae_page_of(self, problem);
  if (!name || !ae_has_page(self, name))
    return;
  ae_show_page(self, name);
  GtkWidget *page = gtk_stack_get_visible_child(GTK_STACK(self->stack));
  if (AE_IS_CODE_PANE(page))
    ae_code_pane_focus(AE_CODE_PANE(page), problem->pane == AE_IN_DESCRIPTOR ? 0 : problem->line,
                       problem->column);
  else if (g_str_equal(name, "machine"))
    ae_machine_canvas_select(
        self->canvas, ae_machine_item_at(ae_draft_get_block(self->draft)->machine, problem->line));
}

static void on_activated(AeWindow *self, GtkListBoxRow *row) {
  const GArray *problems = ae_checker_get_problems(self->checker);
  guint index = (guint)gtk_list_box_row_get_index(row);
  if (index < problems->len)
    ae_show_problem(self, &g_array_index(problems, AeProblem, index));
}

void ae_show_next_problem(AeWindow *self) {
  GtkListBox *list = GTK_LIST_BOX(self->problems);
  GtkListBoxRow *row = gtk_list_box_get_selected_row(list);
  row = row ? gtk_list_box_get_row_at_index(list, gtk_list_box_row_get_index(row) + 1) : NULL;
  row = row ? row : gtk_list_box_get_row_at_index(list, 0);
  ed_pages_show(self->results, "problems");
  gtk_list_box_select_row(list, row);
  if (row)
    on_activated(self, row);
}

static GtkWidget *row_new(const AeProblem *problem) {
  bool is_error = problem->severity == SAL_SEVERITY_ERROR;
  GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8);
  GtkWidget *icon =
      gtk_image_new_from_icon_name(is_error ? "dialog-error-symbolic" : "dialog-warning-symbolic");
  const char *page = problem->pane >= 0                 ? _(ae_panes[problem->pane].title)
                     : problem->pane == AE_IN_EQUATIONS ? _("Equations")
                                                        : NULL;
  g_autofree char *text =
      page ? g_strdup_printf(_("%s, line %d: %s"), page, problem->line, problem->message)
           : g_strdup(problem->message);
  gtk_widget_add_css_class(icon, is_error ? "error" : "warning");
  gtk_box_append(GTK_BOX(row), icon);
  gtk_box_append(GTK_BOX(row), ed_paragraph_new(text, NULL));
  return row;
}

static void on_checked(AeWindow *self) {
  const GArray *problems = ae_checker_get_problems(self->checker);
  ed_empty_list(self->problems);
  for (guint i = 0; i < problems->len; i++)
    gtk_list_box_append(GTK_LIST_BOX(self->problems),
                        row_new(&g_array_index(problems, AeProblem, i)));
  for (guint i = 0; i < self->code_panes->len; i++)
    ae_code_pane_mark(self->code_panes->pdata[i], problems);
  GtkStackPage *page = ed_pages_find(self->results, "problems");
  g_autofree char *title =
      problems->len ? g_strdup_printf(_("Problems (%u)"), problems->len) : g_strdup(_("Problems"));
  g_object_set(page, "title", title, "needs-attention", problems->len > 0, NULL);
}

void ae_add_problem_list(AeWindow *self) {
  self->problems = gtk_list_box_new();
  gtk_widget_add_css_class(self->problems, "messages");
  gtk_list_box_set_placeholder(GTK_LIST_BOX(self->problems),
                               ed_label_new(_("No problems found."), "dim-label empty-list"));
  ed_pages_add(self->results, "problems", _("Problems"), ed_scroller_new(self->problems), NULL);
  ed_connect_to(self->problems, "row-activated", on_activated, self);
  ed_connect_to(self->checker, "checked", on_checked, self);
  on_checked(self);
}
