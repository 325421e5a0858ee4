#include "ui/widgets/source_view.h"

static GtkTextBuffer *buffer_of(GtkWidget *view) {
  return gtk_text_view_get_buffer(GTK_TEXT_VIEW(view));
}

static void follow_theme(GtkSourceBuffer *buffer) {
  gtk_source_buffer_set_style_scheme(buffer, gtk_source_style_scheme_manager_get_scheme(
                                                 gtk_source_style_scheme_manager_get_default(),
                                                 ed_is_dark() ? "Adwaita-dark" : "Adwaita"));
}

GtkWidget *ed_source_view_new(void) {
  GtkWidget *view =
      g_object_new(GTK_SOURCE_TYPE_VIEW, "monospace", TRUE, "show-line-numbers", TRUE,
                   "auto-indent", TRUE, "tab-width", 2, "insert-spaces-instead-of-tabs", TRUE,
                   "top-margin", 6, "left-margin", 6, NULL);
  ed_on_theme_change(follow_theme, buffer_of(view));
  follow_theme(GTK_SOURCE_BUFFER(buffer_of(view)));
  return view;
}

void ed_source_view_set_language(GtkWidget *view, const char *language) {
  gtk_source_buffer_set_language(GTK_SOURCE_BUFFER(buffer_of(view)),
                                 gtk_source_language_manager_get_language(
                                     gtk_source_language_manager_get_default(), language));
}

void ed_source_view_load(GtkWidget *view, const char *text) {
  GtkTextBuffer *buffer = buffer_of(view);
  gtk_text_buffer_begin_irreversible_action(buffer);
  gtk_text_buffer_set_text(buffer, text, -1);
  gtk_text_buffer_end_irreversible_action(buffer);
}

GtkTextIter ed_source_view_locate(GtkWidget *view, int line, int column) {
  GtkTextBuffer *buffer = buffer_of(view);
  GtkTextIter place;
  gtk_text_buffer_get_iter_at_line_offset(
      buffer, &place, CLAMP(line, 1, gtk_text_buffer_get_line_count(buffer)) - 1,
      MAX(column, 1) - 1);
  return place;
}

void ed_source_view_focus(GtkWidget *view, int line, int column) {
  if (line > 0) {
    GtkTextIter place = ed_source_view_locate(view, line, column);
    gtk_text_buffer_place_cursor(buffer_of(view), &place);
    gtk_text_view_scroll_to_mark(GTK_TEXT_VIEW(view), gtk_text_buffer_get_insert(buffer_of(view)),
                                 0.2, FALSE, 0, 0);
  }
  gtk_widget_grab_focus(view);
}
