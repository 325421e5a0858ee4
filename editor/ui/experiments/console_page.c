#include "ui/experiments/pages.h"

#include "ui/experiments/settings.h"
#include "ui/window/private.h"

#define PAGE "console page"

enum { MOST_LINES = 5000, SETTINGS_WIDTH = 250 };

typedef struct {
  EdConsole *console;
  GtkTextView *log;
  GtkWidget *entry, *spinner;
  GPtrArray *history;
  guint recalled; /* a place in the history, or its length */
} Page;

static void page_free(gpointer data) {
  Page *page = data;
  g_object_unref(page->console);
  g_ptr_array_unref(page->history);
  g_free(page);
}

static Page *page_of(EdWindow *self) { return g_object_get_data(G_OBJECT(self), PAGE); }

static void add_line(Page *page, const char *text, const char *tag) {
  GtkTextBuffer *buffer = gtk_text_view_get_buffer(page->log);
  GtkTextIter start, end;
  gtk_text_buffer_get_end_iter(buffer, &end);
  if (!gtk_text_iter_is_start(&end))
    gtk_text_buffer_insert(buffer, &end, "\n", -1);
  gtk_text_buffer_insert_with_tags_by_name(buffer, &end, text, -1, tag, NULL);
  gtk_text_buffer_place_cursor(buffer, &end);
  gtk_text_buffer_get_start_iter(buffer, &start);
  gtk_text_buffer_get_iter_at_line(buffer, &end,
                                   MAX(gtk_text_buffer_get_line_count(buffer) - MOST_LINES, 0));
  gtk_text_buffer_delete(buffer, &start, &end);
  gtk_text_view_scroll_to_mark(page->log, gtk_text_buffer_get_insert(buffer), 0, TRUE, 0, 1);
}

static void on_printed(EdWindow *self, const char *text, gboolean is_error) {
  add_line(page_of(self), text, is_error ? "error" : "result");
}

static void on_changed(EdWindow *self) {
  const Page *page = page_of(self);
  gtk_spinner_set_spinning(GTK_SPINNER(page->spinner), ed_console_is_busy(page->console));
}

static void on_entered(EdWindow *self) {
  Page *page = page_of(self);
  g_autofree char *text = g_strdup(gtk_editable_get_text(GTK_EDITABLE(page->entry)));
  if (!*g_strstrip(text) || ed_console_is_busy(page->console))
    return;
  g_autofree char *echo = g_strconcat("> ", text, NULL);
  add_line(page, echo, "typed");
  g_ptr_array_add(page->history, g_strdup(text));
  page->recalled = page->history->len;
  gtk_editable_set_text(GTK_EDITABLE(page->entry), "");
  ed_model_settle(self->model);
  ed_console_type(page->console, text);
}

static gboolean on_key(EdWindow *self, guint key) {
  Page *page = page_of(self);
  if (key != GDK_KEY_Up && key != GDK_KEY_Down)
    return FALSE;
  int place = (int)page->recalled + (key == GDK_KEY_Up ? -1 : 1);
  page->recalled = CLAMP(place, 0, (int)page->history->len);
  gtk_editable_set_text(GTK_EDITABLE(page->entry), page->recalled < page->history->len
                                                       ? page->history->pdata[page->recalled]
                                                       : "");
  gtk_editable_set_position(GTK_EDITABLE(page->entry), -1);
  return TRUE;
}

static void show_console(EdWindow *self, const char *unused) {
  ed_window_show_page(self, "console");
  gtk_widget_grab_focus(page_of(self)->entry);
}

static void reset(EdWindow *self, const char *unused) {
  ed_console_reset(page_of(self)->console);
  add_line(page_of(self), _("The workspace starts afresh."), "result");
}

static const EdAction actions[] = {
    {"console", N_("Co_nsole"), show_console, .keys = "F12"},
    {"reset-workspace", N_("Restart the _Workspace"), .activate = reset},
    {0},
};

static GtkWidget *terminal_new(EdWindow *self, Page *page) {
  page->log = g_object_new(GTK_TYPE_TEXT_VIEW, "editable", FALSE, "cursor-visible", FALSE,
                           "monospace", TRUE, "wrap-mode", GTK_WRAP_WORD_CHAR, "left-margin", 8,
                           "top-margin", 6, "bottom-margin", 6, "name", "console-log", NULL);
  GtkTextBuffer *buffer = gtk_text_view_get_buffer(page->log);
  gtk_text_buffer_create_tag(buffer, "typed", "weight", PANGO_WEIGHT_BOLD, NULL);
  gtk_text_buffer_create_tag(buffer, "error", "foreground", "#e01b24", NULL);
  gtk_text_buffer_create_tag(buffer, "result", NULL);
  ed_set_accessible_name(GTK_WIDGET(page->log), _("What the Console Has Printed"));
  page->entry = g_object_new(GTK_TYPE_ENTRY, "name", "console-entry", "placeholder-text",
                             _("A statement or an expression, over the last run's variables"),
                             "margin-start", 6, "margin-end", 6, "margin-bottom", 6, NULL);
  gtk_widget_add_css_class(page->entry, "monospace");
  ed_set_accessible_name(page->entry, _("Console"));
  ed_connect_to(page->entry, "activate", on_entered, self);
  GtkEventController *keys = ed_add_controller(page->entry, gtk_event_controller_key_new());
  gtk_event_controller_set_propagation_phase(keys, GTK_PHASE_CAPTURE);
  ed_connect_to(keys, "key-pressed", on_key, self);

  GtkWidget *column = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing",
                                   6, "hexpand", TRUE, NULL);
  gtk_box_append(GTK_BOX(column),
                 g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", page->log, "vexpand", TRUE, NULL));
  gtk_box_append(GTK_BOX(column), page->entry);
  return column;
}

static GtkWidget *settings_new(EdWindow *self) {
  EdForm *form = ed_model_form_new(self, ed_describe_workspace_choice);
  ed_form_set_owner(form, self->model);
  GtkWidget *scroller = ed_scroller_new(GTK_WIDGET(form));
  g_object_set(scroller, "width-request", SETTINGS_WIDTH, "hexpand", FALSE, NULL);
  return scroller;
}

/* A statement under way holds the console, which must not keep its Scilab alive. */
static void on_closed(EdConsole *console, EdWindow *self) {
  g_signal_handlers_disconnect_by_data(console, self);
  ed_console_reset(console);
}

EdConsole *ed_add_console(EdWindow *self) {
  Page *page = g_new(Page, 1);
  *page = (Page){.console = ed_console_new(self->model),
                 .spinner = gtk_spinner_new(),
                 .history = g_ptr_array_new_with_free_func(g_free)};
  g_object_set_data_full(G_OBJECT(self), PAGE, page, page_free);
  ed_window_add_actions(self, _("Workspace"), actions);
  ed_window_add_to_menu(self, ED_MENU_SIMULATE, "console reset-workspace");

  GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
  gtk_box_append(GTK_BOX(row), terminal_new(self, page));
  gtk_box_append(GTK_BOX(row), gtk_separator_new(GTK_ORIENTATION_VERTICAL));
  gtk_box_append(GTK_BOX(row), settings_new(self));
  GtkWidget *tools = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);
  gtk_widget_set_halign(tools, GTK_ALIGN_END);
  gtk_box_append(GTK_BOX(tools), page->spinner);
  gtk_box_append(GTK_BOX(tools), ed_button_new("view-refresh-symbolic",
                                               _("Restart the Workspace, with No Variables"),
                                               "win.reset-workspace", NULL));
  ed_window_add_page(self, ED_PLACE_RESULTS, "console", _("Console"), row, tools);

  ed_connect_to(page->console, "printed", on_printed, self);
  ed_connect_to(page->console, "changed", on_changed, self);
  ed_connect_to(self->runner, "launching", ed_console_lend, page->console);
  ed_connect_to(self, "unrealize", on_closed, page->console);
  return page->console;
}
