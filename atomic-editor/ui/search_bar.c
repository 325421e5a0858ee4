/* Finds and replaces text in all the panes, one after the other. */
#include "ui/private.h"

#define CONTEXT "search-context"

typedef struct AeSearch {
  GtkWidget *bar, *entry, *replacement;
  GtkSourceSearchSettings *settings; /* the contexts hold it */
} AeSearch;

static GtkTextView *view_at(AeWindow *self, guint index) {
  return ae_code_pane_get_view(self->code_panes->pdata[index]);
}

static GtkSourceSearchContext *context_at(AeWindow *self, guint index) {
  return g_object_get_data(G_OBJECT(view_at(self, index)), CONTEXT);
}

/* A function that is not in the file shows only its skeleton. */
static bool is_searched(AeWindow *self, guint index) {
  GtkWidget *pane = self->code_panes->pdata[index];
  const char *name = gtk_widget_get_name(pane);
  const AeSource *source = ae_draft_get_source(self->draft);
  if (pane == gtk_stack_get_visible_child(GTK_STACK(self->stack)))
    return true;
  for (int i = 0; source && i < AE_PANE_COUNT; i++)
    if (g_str_equal(ae_panes[i].name, name))
      return ae_source_get(source, i) != NULL;
  return !source && ae_has_page(self, name);
}

static guint current_pane(AeWindow *self) {
  guint index = 0;
  g_ptr_array_find(self->code_panes, gtk_stack_get_visible_child(GTK_STACK(self->stack)), &index);
  return index;
}

/* With direction 0, the selection may stay where it is. */
void ae_search_next(AeWindow *self, int direction) {
  guint count = self->code_panes->len, first = current_pane(self);
  bool is_found = false;
  for (guint step = 0; !is_found && step <= count; step++) {
    guint index = (first + (direction < 0 ? count - step : step)) % count;
    GtkTextBuffer *buffer = gtk_text_view_get_buffer(view_at(self, index));
    GtkTextIter start, end, from, to;
    if (step == 0)
      gtk_text_buffer_get_selection_bounds(buffer, &start, &end);
    else
      gtk_text_buffer_get_bounds(buffer, direction < 0 ? &end : &start,
                                 direction < 0 ? &start : &end);
    is_found =
        is_searched(self, index) &&
        (direction < 0
             ? gtk_source_search_context_backward(context_at(self, index), &start, &from, &to, NULL)
             : gtk_source_search_context_forward(context_at(self, index),
                                                 step == 0 && direction ? &end : &start, &from, &to,
                                                 NULL));
    if (!is_found)
      continue;
    ae_show_page(self, gtk_widget_get_name(self->code_panes->pdata[index]));
    gtk_text_buffer_select_range(buffer, &from, &to);
    gtk_text_view_scroll_to_mark(view_at(self, index), gtk_text_buffer_get_insert(buffer), 0.2,
                                 FALSE, 0, 0);
  }
  ed_set_class(self->search->entry, "error",
               !is_found && gtk_source_search_settings_get_search_text(self->search->settings));
}

/* A capital letter makes case matter. */
static void on_typed(AeWindow *self) {
  const char *text = gtk_editable_get_text(GTK_EDITABLE(self->search->entry));
  gtk_source_search_settings_set_case_sensitive(self->search->settings,
                                                strpbrk(text, G_CSET_A_2_Z) != NULL);
  gtk_source_search_settings_set_search_text(self->search->settings, *text ? text : NULL);
  ae_search_next(self, 0);
}

static void go_forward(AeWindow *self) { ae_search_next(self, 1); }
static void go_back(AeWindow *self) { ae_search_next(self, -1); }

static const char *get_replacement(AeWindow *self) {
  return gtk_editable_get_text(GTK_EDITABLE(self->search->replacement));
}

static void replace_one(AeWindow *self) {
  guint index = current_pane(self);
  GtkTextIter start, end;
  if (gtk_text_view_get_editable(view_at(self, index)) &&
      gtk_text_buffer_get_selection_bounds(gtk_text_view_get_buffer(view_at(self, index)), &start,
                                           &end))
    gtk_source_search_context_replace(context_at(self, index), &start, &end, get_replacement(self),
                                      -1, NULL);
  ae_search_next(self, 1);
}

static void replace_all(AeWindow *self) {
  guint count = 0;
  for (guint i = 0; i < self->code_panes->len; i++)
    if (is_searched(self, i) && gtk_text_view_get_editable(view_at(self, i)))
      count += gtk_source_search_context_replace_all(context_at(self, i), get_replacement(self), -1,
                                                     NULL);
  g_autofree char *text = g_strdup_printf(_("Replaced: %u"), count);
  ae_window_toast(self, text);
}

static void on_toggled(AeWindow *self) {
  if (!gtk_search_bar_get_search_mode(GTK_SEARCH_BAR(self->search->bar)))
    gtk_widget_grab_focus(gtk_stack_get_visible_child(GTK_STACK(self->stack)));
}

void ae_search_begin(AeWindow *self) {
  gtk_search_bar_set_search_mode(GTK_SEARCH_BAR(self->search->bar), TRUE);
  gtk_widget_grab_focus(self->search->entry);
  gtk_editable_select_region(GTK_EDITABLE(self->search->entry), 0, -1);
}

static void add_button(AeWindow *self, GtkWidget *row, const char *icon, const char *title,
                       void (*act)(AeWindow *)) {
  GtkWidget *button = ed_button_new(icon, title, NULL, NULL);
  ed_connect_to(button, "clicked", act, self);
  gtk_box_append(GTK_BOX(row), button);
}

GtkWidget *ae_search_bar_new(AeWindow *self) {
  g_autoptr(GtkSourceSearchSettings) settings = gtk_source_search_settings_new();
  GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);
  AeSearch *search = self->search = g_new(AeSearch, 1);
  *search = (AeSearch){
      g_object_new(GTK_TYPE_SEARCH_BAR, "child", row, "show-close-button", TRUE, NULL),
      g_object_new(GTK_TYPE_SEARCH_ENTRY, "placeholder-text", _("Find in all panes"), NULL),
      g_object_new(GTK_TYPE_ENTRY, "placeholder-text", _("Replace with"), NULL), settings};
  g_object_set_data_full(G_OBJECT(self), "search", search, g_free);
  for (guint i = 0; i < self->code_panes->len; i++)
    g_object_set_data_full(
        G_OBJECT(view_at(self, i)), CONTEXT,
        gtk_source_search_context_new(GTK_SOURCE_BUFFER(gtk_text_view_get_buffer(view_at(self, i))),
                                      settings),
        g_object_unref);
  gtk_box_append(GTK_BOX(row), search->entry);
  add_button(self, row, "go-up-symbolic", _("Previous"), go_back);
  add_button(self, row, "go-down-symbolic", _("Next"), go_forward);
  gtk_box_append(GTK_BOX(row), search->replacement);
  add_button(self, row, NULL, _("Replace"), replace_one);
  add_button(self, row, NULL, _("Replace All"), replace_all);
  gtk_search_bar_connect_entry(GTK_SEARCH_BAR(search->bar), GTK_EDITABLE(search->entry));
  ed_connect_to(search->entry, "changed", on_typed, self);
  ed_connect_to(search->entry, "activate", go_forward, self);
  ed_connect_to(search->replacement, "activate", replace_one, self);
  ed_connect_to(search->bar, "notify::search-mode-enabled", on_toggled, self);
  return search->bar;
}
