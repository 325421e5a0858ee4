/* Brings the checks' and the runs' messages to the list and to the diagram. */
#include "ui/window/private.h"

void ed_gather_problems(EdWindow *self) {
  EdMarks *marks = ed_model_get_marks(self->model);
  const EdRunStatus *status = ed_runner_get_status(self->runner);
  bool is_current = g_strcmp0(self->run_xml, ed_model_get_xml(self->model)) == 0;
  ed_marks_forget_problems(marks);
  ed_marks_add_problems(marks, ed_checker_get_messages(self->checker));
  if (is_current)
    ed_marks_add_problems(marks, status->messages);
  ed_messages_pane_show(self->messages, marks->messages, status->output->str);

  guint count = marks->messages->items->len;
  g_autofree char *title =
      count ? g_strdup_printf(_("Messages (%u)"), count) : g_strdup(_("Messages"));
  GtkStackPage *page = ed_pages_find(self->places[ED_PLACE_TEXTS], "messages");
  gtk_stack_page_set_title(page, title);
  gtk_stack_page_set_needs_attention(page,
                                     marks->messages->error_count > 0 || status->output->len > 0);
  ed_model_notify_marks(self->model);
}

static void go_to_cause(EdWindow *self, const SalDiagnostic *item) {
  g_autofree char *block = g_strdup(item->block), *file = g_strdup(item->file);
  bool is_of_experiment = item->topic == SAL_ABOUT_EXPERIMENT;
  int line = item->line;
  ed_model_settle(self->model);
  const SalWorkspaceError *error = ed_model_get_workspace_error(self->model);
  if (block) {
    ed_tab_reveal(self->tab, block);
    ed_window_show_page(self, "inspector");
    gtk_widget_grab_focus(GTK_WIDGET(self->tab));
  } else if (error && !file) {
    ed_window_show_page(self, "workspace");
    ed_code_focus_line(self->workspace, error->line);
  } else if (is_of_experiment) {
    ed_window_show_page(self, "simulation");
  }
  if (file)
    g_signal_emit_by_name(self, "open-source", file, line);
}

void ed_add_problems(EdWindow *self) {
  ed_connect_to(self->checker, "checked", ed_gather_problems, self);
  ed_connect_to(self->messages, "chosen", go_to_cause, self);
  ed_gather_problems(self);
}
