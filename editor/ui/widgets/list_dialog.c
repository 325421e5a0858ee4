#include "ui/widgets/list_dialog.h"

struct _EdListDialog {
  AdwWindow parent;
  GtkWidget *list;
  void (*fill)(EdListDialog *self);
  void (*remove_item)(EdListDialog *self, const char *key);
};

G_DEFINE_FINAL_TYPE(EdListDialog, ed_list_dialog, ADW_TYPE_WINDOW)

void ed_list_dialog_refresh(EdListDialog *self) {
  ed_empty_list(self->list);
  self->fill(self);
  gtk_widget_set_visible(self->list, gtk_widget_get_first_child(self->list) != NULL);
}

static void on_remove(GtkWidget *widget, const char *action, GVariant *key) {
  EdListDialog *self = ED_LIST_DIALOG(widget);
  self->remove_item(self, g_variant_get_string(key, NULL));
  ed_list_dialog_refresh(self);
}

static void ed_list_dialog_class_init(EdListDialogClass *class) {
  gtk_widget_class_install_action(GTK_WIDGET_CLASS(class), "dialog.remove", "s", on_remove);
  gtk_widget_class_add_binding_action(GTK_WIDGET_CLASS(class), GDK_KEY_Escape, 0, "window.close",
                                      NULL);
}

static void ed_list_dialog_init(EdListDialog *self) {
  self->list = g_object_new(GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_NONE, NULL);
  gtk_widget_add_css_class(self->list, "boxed-list");
}

void ed_list_dialog_add(EdListDialog *self, const char *title, const char *detail,
                        GtkWidget *control, const char *key) {
  AdwActionRow *row = g_object_new(ADW_TYPE_ACTION_ROW, "use-markup", FALSE, NULL);
  g_object_set(row, "title", title, "subtitle", detail, NULL);
  if (control)
    adw_action_row_add_suffix(row, control);
  if (key) {
    GtkWidget *button =
        ed_button_new("user-trash-symbolic", _("Remove from the List"), "dialog.remove", key);
    gtk_widget_set_valign(button, GTK_ALIGN_CENTER);
    adw_action_row_add_suffix(row, button);
  }
  gtk_list_box_append(GTK_LIST_BOX(self->list), GTK_WIDGET(row));
}

EdListDialog *ed_list_dialog_show(gpointer window, const char *title, const char *help,
                                  void (*fill)(EdListDialog *self),
                                  void (*remove_item)(EdListDialog *self, const char *key),
                                  GtkWidget *adder) {
  GtkWidget *column = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
  GtkWidget *body = ed_box_new(GTK_ORIENTATION_VERTICAL, 14, "dialog-body");
  EdListDialog *self = g_object_new(ED_TYPE_LIST_DIALOG, "title", title, "transient-for", window,
                                    "modal", TRUE, "destroy-with-parent", TRUE, "default-width",
                                    560, "default-height", 400, "content", column, NULL);
  self->fill = fill;
  self->remove_item = remove_item;
  gtk_box_append(GTK_BOX(body), ed_paragraph_new(help, "dim-label"));
  gtk_box_append(GTK_BOX(body), self->list);
  gtk_box_append(GTK_BOX(body), adder);
  gtk_box_append(GTK_BOX(column), adw_header_bar_new());
  gtk_box_append(GTK_BOX(column), ed_scroller_new(body));
  ed_list_dialog_refresh(self);
  gtk_window_present(GTK_WINDOW(self));
  return self;
}
