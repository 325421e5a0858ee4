#include "ui/widgets/parts.h"

#include <glib-unix.h>

void ed_add_classes(GtkWidget *widget, const char *classes) {
  g_auto(GStrv) names = g_strsplit(classes ? classes : "", " ", -1);
  for (char **name = names; *name; name++)
    gtk_widget_add_css_class(widget, *name);
}

void ed_set_class(GtkWidget *widget, const char *name, bool is_set) {
  (is_set ? gtk_widget_add_css_class : gtk_widget_remove_css_class)(widget, name);
}

void ed_set_accessible_name(GtkWidget *widget, const char *name) {
  gtk_accessible_update_property(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
}

/* A path need not be UTF-8. */
static char *dup_valid(const char *text) { return text ? g_utf8_make_valid(text, -1) : NULL; }

GtkWidget *ed_label_new(const char *text, const char *classes) {
  g_autofree char *valid = dup_valid(text);
  GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", valid, "xalign", 0.0, "ellipsize",
                                  PANGO_ELLIPSIZE_END, NULL);
  ed_add_classes(label, classes);
  return label;
}

GtkWidget *ed_paragraph_new(const char *text, const char *classes) {
  g_autofree char *valid = dup_valid(text);
  GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", valid, "xalign", 0.0, "wrap", TRUE,
                                  "wrap-mode", PANGO_WRAP_WORD_CHAR, NULL);
  ed_add_classes(label, classes);
  return label;
}

GtkWidget *ed_box_new(GtkOrientation orientation, int spacing, const char *classes) {
  GtkWidget *box = gtk_box_new(orientation, spacing);
  ed_add_classes(box, classes);
  return box;
}

GtkWidget *ed_button_new(const char *icon, const char *title, const char *action,
                         const char *target) {
  GtkWidget *button = icon ? gtk_button_new_from_icon_name(icon) : gtk_button_new_with_label(title);
  if (icon) {
    gtk_widget_set_tooltip_text(button, title);
    ed_set_accessible_name(button, title);
    gtk_widget_add_css_class(button, "flat");
  }
  if (target)
    gtk_actionable_set_action_target(GTK_ACTIONABLE(button), "s", target);
  gtk_actionable_set_action_name(GTK_ACTIONABLE(button), action);
  gtk_widget_set_focus_on_click(button, FALSE);
  return button;
}

GtkWidget *ed_hint_new(const char *text) {
  GtkWidget *label = ed_paragraph_new(text, "dim-label empty-list");
  g_object_set(label, "xalign", 0.5, "justify", GTK_JUSTIFY_CENTER, "vexpand", TRUE, "width-chars",
               20, NULL);
  return label;
}

GtkWidget *ed_scroller_new(GtkWidget *child) {
  return g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", child, "hscrollbar-policy",
                      GTK_POLICY_NEVER, "vexpand", TRUE, NULL);
}

void ed_empty_box(GtkWidget *box) {
  for (GtkWidget *child; (child = gtk_widget_get_first_child(box));)
    gtk_box_remove(GTK_BOX(box), child);
}

void ed_empty_list(GtkWidget *list_box) {
  for (GtkListBoxRow *row; (row = gtk_list_box_get_row_at_index(GTK_LIST_BOX(list_box), 0));)
    gtk_list_box_remove(GTK_LIST_BOX(list_box), GTK_WIDGET(row));
}

gpointer ed_add_controller(gpointer widget, gpointer controller) {
  gtk_widget_add_controller(widget, controller);
  return controller;
}

bool ed_holds_focus(gpointer widget) {
  GtkRoot *root = gtk_widget_get_root(widget);
  GtkWidget *focus = root ? gtk_root_get_focus(root) : NULL;
  return focus && gtk_widget_is_ancestor(focus, widget);
}

void ed_on_termination(GSourceFunc handler, gpointer data) {
  g_unix_signal_add(SIGTERM, handler, data);
  g_unix_signal_add(SIGINT, handler, data);
  g_unix_signal_add(SIGHUP, handler, data);
}

bool ed_is_dark(void) { return adw_style_manager_get_dark(adw_style_manager_get_default()); }
