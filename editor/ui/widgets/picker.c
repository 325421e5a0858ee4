#include "ui/widgets/picker.h"

#include "ui/widgets/type_icon.h"

enum { MOST_ROWS = 6 };

struct _EdPicker {
  GtkBox parent;
  EdSheet *sheet;
  GtkWidget *home, *entry, *list;
  EdQuestion question;
};

G_DEFINE_FINAL_TYPE(EdPicker, ed_picker, GTK_TYPE_BOX)

static void hide(EdPicker *self) { gtk_widget_set_visible(GTK_WIDGET(self), FALSE); }

static void on_leave(EdPicker *self) {
  if (!ed_holds_focus(self))
    hide(self);
}

static void close_picker(EdPicker *self) {
  if (gtk_widget_get_visible(GTK_WIDGET(self)))
    gtk_widget_grab_focus(self->home);
  hide(self);
}

static GtkWidget *row_new(const EdChoice *choice) {
  GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8);
  GtkWidget *words = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "valign",
                                  GTK_ALIGN_CENTER, "hexpand", TRUE, NULL);
  const char *lines[] = {choice->title, choice->detail};
  for (int i = 0; i < 2 && lines[i]; i++) {
    GtkWidget *label = ed_label_new(lines[i], i ? "caption dim-label" : NULL);
    gtk_label_set_max_width_chars(GTK_LABEL(label), 1);
    gtk_box_append(GTK_BOX(words), label);
  }
  gtk_box_append(GTK_BOX(box), ed_type_icon_new(choice->type, 32));
  gtk_box_append(GTK_BOX(box), words);
  GtkWidget *row = g_object_new(GTK_TYPE_LIST_BOX_ROW, "child", box, "focusable", FALSE, NULL);
  g_object_set_data_full(G_OBJECT(row), "value", g_strdup(choice->value), g_free);
  return row;
}

static void select_row(EdPicker *self, int index) {
  GtkListBoxRow *row = gtk_list_box_get_row_at_index(GTK_LIST_BOX(self->list), index);
  if (row)
    gtk_list_box_select_row(GTK_LIST_BOX(self->list), row);
}

static void search(EdPicker *self) {
  g_autoptr(GPtrArray) choices =
      self->question.search(self->sheet, gtk_editable_get_text(GTK_EDITABLE(self->entry)));
  ed_empty_list(self->list);
  for (guint i = 0; i < MIN(choices->len, MOST_ROWS); i++)
    gtk_list_box_append(GTK_LIST_BOX(self->list), row_new(choices->pdata[i]));
  select_row(self, 0);
}

static void pick(EdPicker *self, GtkListBoxRow *row) {
  if (!row)
    return;
  g_autofree char *value = g_strdup(g_object_get_data(G_OBJECT(row), "value"));
  close_picker(self);
  self->question.pick(self->question.data, value);
}

static void pick_selected(EdPicker *self) {
  pick(self, gtk_list_box_get_selected_row(GTK_LIST_BOX(self->list)));
}

static gboolean on_key(EdPicker *self, guint key) {
  GtkListBoxRow *row = gtk_list_box_get_selected_row(GTK_LIST_BOX(self->list));
  if (key == GDK_KEY_Escape)
    close_picker(self);
  else if (key != GDK_KEY_Up && key != GDK_KEY_Down)
    return FALSE;
  else if (row)
    select_row(self, MAX(gtk_list_box_row_get_index(row) + (key == GDK_KEY_Up ? -1 : 1), 0));
  return TRUE;
}

static void ed_picker_class_init(EdPickerClass *class) {}

static void ed_picker_init(EdPicker *self) {
  self->entry = g_object_new(GTK_TYPE_ENTRY, "primary-icon-name", "edit-find-symbolic", NULL);
  self->list = g_object_new(GTK_TYPE_LIST_BOX, "can-focus", FALSE, NULL);
  gtk_list_box_set_placeholder(GTK_LIST_BOX(self->list),
                               ed_label_new(_("Nothing matches"), "dim-label empty-list"));
  gtk_widget_add_css_class(self->list, "navigation-sidebar");
  ed_add_classes(GTK_WIDGET(self), "floating picker");
  gtk_box_append(GTK_BOX(self), self->entry);
  gtk_box_append(GTK_BOX(self), self->list);
  ed_connect_to(self->entry, "changed", search, self);
  ed_connect_to(self->entry, "activate", pick_selected, self);
  ed_connect_to(self->list, "row-activated", pick, self);
  ed_connect_to(ed_add_controller(self, gtk_event_controller_key_new()), "key-pressed", on_key,
                self);
  ed_connect_to(ed_add_controller(self, gtk_event_controller_focus_new()), "leave", on_leave, self);
}

EdPicker *ed_picker_new(EdSheet *sheet, GtkWidget *home) {
  EdPicker *self = g_object_new(ED_TYPE_PICKER, "orientation", GTK_ORIENTATION_VERTICAL, "visible",
                                FALSE, "width-request", ED_PICKER_WIDTH, NULL);
  self->sheet = sheet;
  self->home = home;
  ed_connect_to(sheet, "changed", close_picker, self);
  return self;
}

void ed_picker_open(EdPicker *self, EdQuestion question, const char *text) {
  self->question = question;
  gtk_entry_set_placeholder_text(GTK_ENTRY(self->entry), question.prompt);
  ed_set_accessible_name(self->entry, question.prompt);
  gtk_editable_set_text(GTK_EDITABLE(self->entry), text);
  search(self);
  gtk_widget_set_visible(GTK_WIDGET(self), TRUE);
  gtk_widget_grab_focus(self->entry);
  gtk_editable_set_position(GTK_EDITABLE(self->entry), -1);
}
