#include "ui/widgets/form.h"

#include "ui/widgets/type_icon.h"

#define SIGNATURE "signature"

struct _EdForm {
  GtkBox parent;
  EdDescribe describe;
  gpointer owner;
  GtkWidget *last;          /* the latest row described */
  GtkWidget *first_preview; /* the first field that has a preview */
  GtkSizeGroup *titles;
  guint idle;
};

G_DEFINE_FINAL_TYPE(EdForm, ed_form, GTK_TYPE_BOX)

static void ed_form_dispose(GObject *object) {
  EdForm *self = ED_FORM(object);
  g_clear_handle_id(&self->idle, g_source_remove);
  g_clear_object(&self->owner);
  g_clear_object(&self->titles);
  G_OBJECT_CLASS(ed_form_parent_class)->dispose(object);
}

static void ed_form_class_init(EdFormClass *class) {
  G_OBJECT_CLASS(class)->dispose = ed_form_dispose;
}

static void ed_form_init(EdForm *self) {
  self->titles = gtk_size_group_new(GTK_SIZE_GROUP_HORIZONTAL);
  gtk_widget_add_css_class(GTK_WIDGET(self), "form");
}

EdForm *ed_form_new(EdDescribe describe) {
  EdForm *self =
      g_object_new(ED_TYPE_FORM, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 6, NULL);
  self->describe = describe;
  return self;
}

static GtkWidget *get_next_row(EdForm *self) {
  return self->last ? gtk_widget_get_next_sibling(self->last)
                    : gtk_widget_get_first_child(GTK_WIDGET(self));
}

static void refresh(EdForm *self) {
  g_clear_handle_id(&self->idle, g_source_remove);
  self->last = self->first_preview = NULL;
  if (self->owner)
    self->describe(self, self->owner);
  for (GtkWidget *stale; (stale = get_next_row(self));) {
    if (ED_IS_FIELD(stale))
      ed_field_retire(ED_FIELD(stale));
    gtk_box_remove(GTK_BOX(self), stale);
  }
}

static gboolean on_idle(gpointer data) {
  EdForm *self = data;
  self->idle = 0;
  refresh(self);
  return G_SOURCE_REMOVE;
}

void ed_form_queue_refresh(EdForm *self) {
  if (!self->idle)
    self->idle = g_idle_add_full(G_PRIORITY_HIGH_IDLE, on_idle, self, NULL);
}

void ed_form_set_owner(EdForm *self, gpointer owner) {
  g_autoptr(GObject) old = self->owner; /* Fields point at it until the refresh. */
  self->owner = owner ? g_object_ref(owner) : NULL;
  refresh(self);
}

void ed_form_settle(EdForm *self) {
  for (GtkWidget *row = gtk_widget_get_first_child(GTK_WIDGET(self)); row;
       row = gtk_widget_get_next_sibling(row))
    if (ED_IS_FIELD(row))
      ed_field_settle(ED_FIELD(row));
}

void ed_form_focus(EdForm *self, const char *key) {
  refresh(self);
  GtkWidget *row = key ? gtk_widget_get_first_child(GTK_WIDGET(self)) : self->first_preview;
  while (key && row && !g_str_equal(gtk_widget_get_name(row), key))
    row = gtk_widget_get_next_sibling(row);
  if (row)
    gtk_widget_grab_focus(gtk_widget_get_last_child(gtk_widget_get_first_child(row)));
}

/* Moves the row with this signature into place, if there is one. */
static bool reuse(EdForm *self, const char *signature) {
  GtkWidget *row = get_next_row(self);
  while (row && !g_str_equal(g_object_get_data(G_OBJECT(row), SIGNATURE), signature))
    row = gtk_widget_get_next_sibling(row);
  if (!row)
    return false;
  gtk_box_reorder_child_after(GTK_BOX(self), row, self->last);
  self->last = row;
  return true;
}

static void add(EdForm *self, const char *signature, GtkWidget *row) {
  g_object_set_data_full(G_OBJECT(row), SIGNATURE, g_strdup(signature), g_free);
  gtk_box_insert_child_after(GTK_BOX(self), row, self->last);
  self->last = row;
}

void ed_form_banner(EdForm *self, const SalBlockType *type, const char *title,
                    const char *summary) {
  g_autofree char *signature = g_strjoin("\n", "banner", title, summary, NULL);
  if (reuse(self, signature))
    return;
  GtkWidget *row = ed_box_new(GTK_ORIENTATION_HORIZONTAL, 10, "banner-row");
  GtkWidget *words = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "valign",
                                  GTK_ALIGN_CENTER, NULL);
  gtk_box_append(GTK_BOX(words), ed_label_new(title, "heading"));
  gtk_box_append(GTK_BOX(words), ed_paragraph_new(summary, "caption dim-label"));
  if (type)
    gtk_box_append(GTK_BOX(row), ed_type_icon_new(type, 42));
  gtk_box_append(GTK_BOX(row), words);
  add(self, signature, row);
}

void ed_form_text(EdForm *self, const char *text, const char *classes) {
  g_autofree char *signature = g_strjoin("\n", "text", text, classes, NULL);
  if (*text && !reuse(self, signature))
    add(self, signature, ed_paragraph_new(text, classes));
}

void ed_form_heading(EdForm *self, const char *text) {
  ed_form_text(self, text, "heading section");
}

void ed_form_pair(EdForm *self, const char *name, const char *value) {
  g_autofree char *signature = g_strjoin("\n", "pair", name, NULL);
  if (!reuse(self, signature)) {
    GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 12);
    GtkWidget *shown = ed_label_new(NULL, "numeric");
    g_object_set(shown, "hexpand", TRUE, "xalign", 1.0, NULL);
    gtk_box_append(GTK_BOX(row), ed_label_new(name, "dim-label"));
    gtk_box_append(GTK_BOX(row), shown);
    add(self, signature, row);
  }
  gtk_label_set_text(GTK_LABEL(gtk_widget_get_last_child(self->last)), value);
}

void ed_form_field(EdForm *self, EdFieldSpec spec) {
  spec.value = spec.value ? spec.value : "";
  bool is_offered = spec.choices && (!*spec.value || g_strv_contains(spec.choices, spec.value));
  g_autofree char *choices = is_offered ? g_strjoinv(" ", (char **)spec.choices) : g_strdup("");
  g_autofree char *signature = g_strdup_printf(
      "field\n%s\n%s\n%s\n%s\n%s\n%d %d", spec.key, spec.title, spec.help ? spec.help : "",
      spec.placeholder ? spec.placeholder : "", choices, spec.is_switch, spec.is_wide);
  if (!reuse(self, signature)) {
    add(self, signature, ed_field_new(&spec));
    if (!spec.is_wide)
      gtk_size_group_add_widget(self->titles,
                                gtk_widget_get_first_child(gtk_widget_get_first_child(self->last)));
  }
  ed_field_update(ED_FIELD(self->last), self->owner, spec.value);
  if (spec.preview && !self->first_preview)
    self->first_preview = self->last;
}

void ed_form_buttons(EdForm *self, const char *label, const EdButtonSpec *buttons) {
  g_autoptr(GString) signature = g_string_new(label);
  for (const EdButtonSpec *spec = buttons; spec->title; spec++)
    g_string_append_printf(signature, "\n%s %s %s %d", spec->title, spec->action,
                           spec->target ? spec->target : "", spec->is_off);
  if (reuse(self, signature->str))
    return;
  GtkWidget *row = ed_box_new(GTK_ORIENTATION_HORIZONTAL, label ? 0 : 6, label ? "compact" : NULL);
  if (label) {
    gtk_box_append(GTK_BOX(row), ed_label_new(label, NULL));
    gtk_widget_set_hexpand(gtk_widget_get_first_child(row), TRUE);
  }
  for (const EdButtonSpec *spec = buttons; spec->title; spec++) {
    GtkWidget *button =
        ed_button_new(spec->icon, spec->title, spec->is_off ? NULL : spec->action, spec->target);
    if (spec->is_off)
      gtk_widget_set_sensitive(button, FALSE);
    gtk_widget_set_hexpand(button, !label && !spec->icon);
    gtk_box_append(GTK_BOX(row), button);
  }
  add(self, signature->str, row);
}

bool ed_form_fold(EdForm *self, const char *title) {
  g_autofree char *signature = g_strjoin("\n", "fold", title, NULL);
  if (!reuse(self, signature)) {
    GtkWidget *expander = gtk_expander_new(title);
    ed_add_classes(expander, "heading section");
    ed_connect_to(expander, "notify::expanded", ed_form_queue_refresh, self);
    add(self, signature, expander);
  }
  return gtk_expander_get_expanded(GTK_EXPANDER(self->last));
}
