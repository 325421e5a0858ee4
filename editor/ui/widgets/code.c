#include "ui/widgets/code.h"

#include "ui/widgets/source_view.h"

enum { PREVIEW_DELAY_MS = 200, APPLY_DELAY_MS = 900 };

struct _EdCode {
  GtkBox parent;
  GtkWidget *view, *status;
  GtkTextBuffer *buffer;
  gpointer owner;
  char *key, *value, *help;
  const char *(*apply)(gpointer owner, const char *key, const char *text);
  EdPreview (*preview)(gpointer owner, const char *key, const char *text);
  guint preview_timer, apply_timer;
};

G_DEFINE_FINAL_TYPE(EdCode, ed_code, GTK_TYPE_BOX)

static char *dup_text(EdCode *self) {
  char *text;
  g_object_get(self->buffer, "text", &text, NULL);
  return text;
}

static void mark_line(EdCode *self, int line) {
  GtkTextBuffer *buffer = self->buffer;
  GtkTextIter start, end;
  gtk_text_buffer_get_bounds(buffer, &start, &end);
  gtk_text_buffer_remove_tag_by_name(buffer, "fault", &start, &end);
  if (line < 1)
    return;
  end = start = ed_source_view_locate(self->view, line, 1);
  gtk_text_iter_forward_line(&end);
  gtk_text_buffer_apply_tag_by_name(buffer, "fault", &start, &end);
}

static void preview(EdCode *self) {
  g_autofree char *text = dup_text(self);
  EdPreview result = {0};
  if (self->owner && self->preview)
    result = self->preview(self->owner, self->key, text);
  g_autofree char *fault = result.text;
  g_autofree char *located =
      result.line > 0 ? g_strdup_printf(_("Line %d: %s"), result.line, fault) : g_strdup(fault);
  gtk_label_set_text(GTK_LABEL(self->status), result.is_fault ? located : self->help);
  ed_set_class(self->status, "error", result.is_fault);
  ed_set_class(self->status, "dim-label", !result.is_fault);
  mark_line(self, result.line);
}

void ed_code_settle(EdCode *self) {
  g_clear_handle_id(&self->apply_timer, g_source_remove);
  g_autofree char *text = self->owner && self->apply ? dup_text(self) : NULL;
  if (!text || g_str_equal(text, self->value))
    return;
  g_free(self->value);
  self->value = g_strdup(text);
  self->apply(self->owner, self->key, text);
}

static void on_preview_due(gpointer data) {
  ED_CODE(data)->preview_timer = 0;
  preview(data);
}

static void on_apply_due(gpointer data) {
  ED_CODE(data)->apply_timer = 0;
  ed_code_settle(data);
}

static void stop_timers(EdCode *self) {
  g_clear_handle_id(&self->preview_timer, g_source_remove);
  g_clear_handle_id(&self->apply_timer, g_source_remove);
}

static void on_typed(EdCode *self) {
  stop_timers(self);
  if (!self->owner)
    return;
  self->preview_timer = g_timeout_add_once(PREVIEW_DELAY_MS, on_preview_due, self);
  self->apply_timer = g_timeout_add_once(APPLY_DELAY_MS, on_apply_due, self);
}

static gboolean on_key(EdCode *self, guint key) {
  return key == GDK_KEY_Escape &&
         gtk_widget_activate_action(GTK_WIDGET(self), "win.focus-diagram", NULL);
}

static void ed_code_dispose(GObject *object) {
  EdCode *self = ED_CODE(object);
  self->owner = NULL;
  stop_timers(self);
  g_clear_pointer(&self->key, g_free);
  g_clear_pointer(&self->value, g_free);
  g_clear_pointer(&self->help, g_free);
  G_OBJECT_CLASS(ed_code_parent_class)->dispose(object);
}

static void ed_code_class_init(EdCodeClass *class) {
  G_OBJECT_CLASS(class)->dispose = ed_code_dispose;
  gtk_source_init();
}

static void ed_code_init(EdCode *self) {
  self->view = ed_source_view_new();
  gtk_text_view_set_wrap_mode(GTK_TEXT_VIEW(self->view), GTK_WRAP_WORD_CHAR);
  self->buffer = gtk_text_view_get_buffer(GTK_TEXT_VIEW(self->view));
  gtk_widget_add_css_class(self->view, "code");
  self->status = ed_paragraph_new(NULL, "caption code-status");
  gtk_text_buffer_create_tag(self->buffer, "fault", "paragraph-background", "rgba(224,27,36,0.18)",
                             NULL);
  gtk_box_append(GTK_BOX(self), g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", self->view,
                                             "vexpand", TRUE, "hexpand", TRUE, NULL));
  gtk_box_append(GTK_BOX(self), self->status);
  ed_connect_to(self->buffer, "changed", on_typed, self);
  ed_connect_to(ed_add_controller(self->view, gtk_event_controller_focus_new()), "leave",
                ed_code_settle, self);
  ed_connect_to(ed_add_controller(self->view, gtk_event_controller_key_new()), "key-pressed",
                on_key, self);
}

EdCode *ed_code_new(void) {
  return g_object_new(ED_TYPE_CODE, "orientation", GTK_ORIENTATION_VERTICAL, NULL);
}

static void replace(char **text, const char *value) {
  g_autofree char *old = *text;
  *text = g_strdup(value ? value : "");
}

void ed_code_show(EdCode *self, gpointer owner, const char *language, EdFieldSpec spec) {
  self->owner = NULL;
  if (!owner)
    return;
  if (g_strcmp0(spec.value ? spec.value : "", self->value) != 0) {
    replace(&self->value, spec.value);
    ed_source_view_load(self->view, self->value);
  }
  replace(&self->key, spec.key);
  replace(&self->help, spec.help);
  self->owner = owner;
  self->apply = spec.apply;
  self->preview = spec.preview;
  ed_source_view_set_language(self->view, language);
  gtk_text_view_set_editable(GTK_TEXT_VIEW(self->view), spec.apply != NULL);
  ed_set_accessible_name(self->view, spec.title);
  preview(self);
}

void ed_code_focus_line(EdCode *self, int line) { ed_source_view_focus(self->view, line, 1); }
