#include "ui/panes/messages_pane.h"

#include "edit/names.h"

enum { MOST_ROWS = 100 };

struct _EdMessagesPane {
  GtkBox parent;
  GtkWidget *list, *output, *hint;
  SalDiagnostics *rows; /* copies, in the order shown */
  char *shown;
};

G_DEFINE_FINAL_TYPE(EdMessagesPane, ed_messages_pane, GTK_TYPE_BOX)

/* The model's own lines mean nothing on a diagram, but those of a block's C file do. */
static char *dup_place(const SalDiagnostic *item) {
  if (!item->file)
    return g_strdup(item->block);
  g_autofree char *name = g_filename_display_basename(item->file);
  return g_strdup_printf("%s%s%s:%d", item->block ? item->block : "", item->block ? " · " : "",
                         name, item->line);
}

static GtkWidget *row_new(const SalDiagnostic *item) {
  bool is_error = item->severity == SAL_SEVERITY_ERROR;
  g_autofree char *place = dup_place(item);
  g_autofree char *message = g_utf8_make_valid(item->message, -1); /* it may hold a path */
  g_autofree char *markup =
      g_markup_printf_escaped("<b>%s</b>%s%s", place ? place : "", place ? "  " : "", message);
  GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8);
  GtkWidget *icon =
      gtk_image_new_from_icon_name(is_error ? "dialog-error-symbolic" : "dialog-warning-symbolic");
  GtkWidget *text = ed_paragraph_new(NULL, NULL);
  gtk_label_set_markup(GTK_LABEL(text), markup);
  gtk_widget_add_css_class(icon, is_error ? "error" : "warning");
  ed_set_accessible_name(icon, is_error ? _("Error") : _("Warning"));
  g_object_set(icon, "valign", GTK_ALIGN_START, "margin-top", 2, NULL);
  gtk_box_append(GTK_BOX(row), icon);
  gtk_box_append(GTK_BOX(row), text);
  return row;
}

static void add_rows(EdMessagesPane *self, const SalDiagnostics *messages, SalSeverity severity) {
  for (guint i = 0; i < messages->items->len && self->rows->items->len < MOST_ROWS; i++) {
    const SalDiagnostic *item = messages->items->pdata[i];
    if (item->severity != severity)
      continue;
    sal_error(self->rows, (SalPlace){item->file, item->line, item->block}, "%s", item->message);
    gtk_list_box_append(GTK_LIST_BOX(self->list), row_new(item));
  }
}

void ed_messages_pane_show(EdMessagesPane *self, const SalDiagnostics *messages,
                           const char *output) {
  g_autofree char *before = self->shown;
  g_autofree char *trimmed = g_strchomp(g_strdup(output));
  self->shown = sal_diagnostics_to_string(messages);
  if (!g_str_equal(trimmed, gtk_label_get_text(GTK_LABEL(self->output))))
    gtk_label_set_text(GTK_LABEL(self->output), trimmed);
  gtk_widget_set_visible(self->output, *trimmed != '\0');
  gtk_widget_set_visible(self->hint, !*trimmed && messages->items->len == 0);
  if (g_strcmp0(self->shown, before) == 0)
    return;
  ed_empty_list(self->list);
  g_ptr_array_set_size(self->rows->items, 0);
  add_rows(self, messages, SAL_SEVERITY_ERROR);
  add_rows(self, messages, SAL_SEVERITY_WARNING);
}

static void on_row_activated(EdMessagesPane *self, GtkListBoxRow *row) {
  g_signal_emit_by_name(self, "chosen", self->rows->items->pdata[gtk_list_box_row_get_index(row)]);
}

static void ed_messages_pane_finalize(GObject *object) {
  sal_diagnostics_free(ED_MESSAGES_PANE(object)->rows);
  g_free(ED_MESSAGES_PANE(object)->shown);
  G_OBJECT_CLASS(ed_messages_pane_parent_class)->finalize(object);
}

static void ed_messages_pane_class_init(EdMessagesPaneClass *class) {
  G_OBJECT_CLASS(class)->finalize = ed_messages_pane_finalize;
  g_signal_new("chosen", ED_TYPE_MESSAGES_PANE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
               1, G_TYPE_POINTER);
}

static void ed_messages_pane_init(EdMessagesPane *self) {
  GtkWidget *column = ed_box_new(GTK_ORIENTATION_VERTICAL, 0, "view");
  self->rows = sal_diagnostics_new();
  self->list = g_object_new(GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_NONE, NULL);
  self->output = ed_paragraph_new(NULL, "monospace run-output");
  self->hint = ed_hint_new(_("No problems"));
  gtk_label_set_selectable(GTK_LABEL(self->output), TRUE);
  gtk_widget_add_css_class(self->list, "messages");
  ed_set_accessible_name(self->list, _("Messages"));
  gtk_box_append(GTK_BOX(column), self->list);
  gtk_box_append(GTK_BOX(column), self->output);
  gtk_box_append(GTK_BOX(column), self->hint);
  gtk_box_append(GTK_BOX(self), ed_scroller_new(column));
  ed_connect_to(self->list, "row-activated", on_row_activated, self);
}

EdMessagesPane *ed_messages_pane_new(void) {
  return g_object_new(ED_TYPE_MESSAGES_PANE, "orientation", GTK_ORIENTATION_VERTICAL, NULL);
}
