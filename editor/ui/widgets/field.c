#include "ui/widgets/field.h"

enum { TITLE_WIDTH = 80 };

struct _EdField {
  GtkBox parent;
  GtkWidget *control, *result;
  GStrv choices;
  gpointer owner; /* NULL while the control is being set */
  char *key, *value;
  const char *(*apply)(gpointer owner, const char *key, const char *text);
  EdPreview (*preview)(gpointer owner, const char *key, const char *text);
};

G_DEFINE_FINAL_TYPE(EdField, ed_field, GTK_TYPE_BOX)

static void ed_field_dispose(GObject *object) {
  ed_field_retire(ED_FIELD(object));
  G_OBJECT_CLASS(ed_field_parent_class)->dispose(object);
}

static void ed_field_finalize(GObject *object) {
  EdField *self = ED_FIELD(object);
  g_strfreev(self->choices);
  g_free(self->key);
  g_free(self->value);
  G_OBJECT_CLASS(ed_field_parent_class)->finalize(object);
}

static void ed_field_class_init(EdFieldClass *class) {
  G_OBJECT_CLASS(class)->dispose = ed_field_dispose;
  G_OBJECT_CLASS(class)->finalize = ed_field_finalize;
}

static void ed_field_init(EdField *self) {}

static void show_result(EdField *self, const char *text, bool is_fault) {
  gtk_label_set_text(GTK_LABEL(self->result), text ? text : "");
  gtk_widget_set_visible(self->result, text != NULL);
  ed_set_class(self->result, "error", is_fault);
  ed_set_class(self->result, "dim-label", !is_fault);
  ed_set_class(self->control, "error", is_fault);
}

static void preview(EdField *self) {
  EdPreview result = {0};
  if (self->owner && self->preview && GTK_IS_ENTRY(self->control))
    result =
        self->preview(self->owner, self->key, gtk_editable_get_text(GTK_EDITABLE(self->control)));
  show_result(self, result.text, result.is_fault);
  g_free(result.text);
}

static const char *get_text(EdField *self) {
  if (GTK_IS_SWITCH(self->control))
    return gtk_switch_get_active(GTK_SWITCH(self->control)) ? "1" : "0";
  if (GTK_IS_ENTRY(self->control))
    return gtk_editable_get_text(GTK_EDITABLE(self->control));
  guint chosen = gtk_drop_down_get_selected(GTK_DROP_DOWN(self->control));
  return chosen < g_strv_length(self->choices) ? self->choices[chosen] : self->value;
}

void ed_field_settle(EdField *self) {
  if (!self->owner || g_str_equal(get_text(self), self->value))
    return;
  g_autofree char *text = g_strdup(get_text(self));
  g_autofree char *old = self->value;
  self->value = g_strdup(text);
  const char *refusal = self->apply(self->owner, self->key, g_strstrip(text));
  if (refusal)
    show_result(self, refusal, true);
}

static void set_text(EdField *self, const char *text) {
  if (GTK_IS_SWITCH(self->control))
    gtk_switch_set_active(GTK_SWITCH(self->control), g_str_equal(text, "1"));
  else if (GTK_IS_ENTRY(self->control))
    gtk_editable_set_text(GTK_EDITABLE(self->control), text);
  for (guint i = 0; self->choices && self->choices[i]; i++)
    if (g_str_equal(self->choices[i], text))
      gtk_drop_down_set_selected(GTK_DROP_DOWN(self->control), i);
}

void ed_field_update(EdField *self, gpointer owner, const char *value) {
  self->owner = NULL;
  if (g_strcmp0(value, self->value) != 0) {
    g_free(self->value);
    self->value = g_strdup(value);
    set_text(self, value);
  }
  self->owner = owner;
  preview(self);
}

void ed_field_retire(EdField *self) { self->owner = NULL; }

static gboolean on_key(EdField *self, guint key) {
  if (key != GDK_KEY_Escape)
    return FALSE;
  set_text(self, self->value);
  gtk_widget_activate_action(GTK_WIDGET(self), "win.focus-diagram", NULL);
  return TRUE;
}

static GtkWidget *entry_new(EdField *self, const EdFieldSpec *spec) {
  /* With no undo of its own, the entry leaves Ctrl+Z to the model. */
  GtkWidget *entry =
      g_object_new(GTK_TYPE_ENTRY, "placeholder-text", spec->placeholder, "enable-undo", FALSE,
                   "width-chars", 6, "max-width-chars", 8, NULL);
  ed_connect_to(entry, "changed", preview, self);
  ed_connect_to(entry, "activate", ed_field_settle, self);
  ed_connect_to(ed_add_controller(entry, gtk_event_controller_focus_new()), "leave",
                ed_field_settle, self);
  ed_connect_to(ed_add_controller(entry, gtk_event_controller_key_new()), "key-pressed", on_key,
                self);
  return entry;
}

static GtkWidget *drop_down_new(EdField *self, const EdFieldSpec *spec) {
  g_autoptr(GStrvBuilder) values = g_strv_builder_new();
  GtkStringList *labels = gtk_string_list_new(NULL);
  if (spec->placeholder) {
    g_strv_builder_add(values, "");
    gtk_string_list_append(labels, spec->placeholder);
  }
  g_strv_builder_addv(values, (const char **)spec->choices);
  for (const char *const *choice = spec->choices; *choice; choice++)
    gtk_string_list_append(labels, spec->translates_choices ? g_dpgettext2(NULL, "choice", *choice)
                                                            : *choice);
  self->choices = g_strv_builder_end(values);
  GtkWidget *drop_down = gtk_drop_down_new(G_LIST_MODEL(labels), NULL);
  ed_connect_to(drop_down, "notify::selected", ed_field_settle, self);
  return drop_down;
}

static GtkWidget *control_new(EdField *self, const EdFieldSpec *spec) {
  if (spec->is_switch) {
    GtkWidget *toggle =
        g_object_new(GTK_TYPE_SWITCH, "halign", GTK_ALIGN_END, "valign", GTK_ALIGN_CENTER, NULL);
    ed_connect_to(toggle, "notify::active", ed_field_settle, self);
    return toggle;
  }
  /* A value that is none of the choices is shown as it is written, to be mended. */
  bool is_offered = spec->choices && (g_strv_contains(spec->choices, spec->value) ||
                                      (spec->placeholder && !*spec->value));
  return is_offered ? drop_down_new(self, spec) : entry_new(self, spec);
}

GtkWidget *ed_field_new(const EdFieldSpec *spec) {
  EdField *self = g_object_new(ED_TYPE_FIELD, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 2,
                               "tooltip-text", spec->help, "name", spec->key, NULL);
  self->key = g_strdup(spec->key);
  self->apply = spec->apply;
  self->preview = spec->preview;
  self->control = control_new(self, spec);
  self->result = ed_paragraph_new(NULL, "caption numeric");
  GtkWidget *row = spec->is_wide ? gtk_box_new(GTK_ORIENTATION_VERTICAL, 3)
                                 : gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);
  GtkWidget *title = ed_label_new(spec->title, NULL);
  if (!spec->is_wide) {
    gtk_widget_set_size_request(title, TITLE_WIDTH, -1);
    gtk_label_set_xalign(GTK_LABEL(self->result), 1);
  }
  gtk_widget_set_hexpand(self->control, TRUE);
  ed_set_accessible_name(self->control, spec->title);
  gtk_accessible_update_relation(GTK_ACCESSIBLE(self->control),
                                 GTK_ACCESSIBLE_RELATION_DESCRIBED_BY, self->result, NULL, -1);
  gtk_box_append(GTK_BOX(row), title);
  gtk_box_append(GTK_BOX(row), self->control);
  gtk_box_append(GTK_BOX(self), row);
  gtk_box_append(GTK_BOX(self), self->result);
  return GTK_WIDGET(self);
}
