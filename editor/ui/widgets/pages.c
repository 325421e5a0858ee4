#include "ui/widgets/pages.h"

struct _EdPages {
  GtkBox parent;
  GtkStack *pages, *tools;
};

G_DEFINE_FINAL_TYPE(EdPages, ed_pages, GTK_TYPE_BOX)

static void ed_pages_class_init(EdPagesClass *class) {}

static void show_tools(GtkStack *tools, GParamSpec *property, GtkStack *pages) {
  const char *name = gtk_stack_get_visible_child_name(pages);
  if (name && gtk_stack_get_child_by_name(tools, name))
    gtk_stack_set_visible_child_name(tools, name);
}

static void ed_pages_init(EdPages *self) {
  GtkWidget *bar = ed_box_new(GTK_ORIENTATION_HORIZONTAL, 6, "pane-bar");
  self->pages = g_object_new(GTK_TYPE_STACK, "vexpand", TRUE, "vhomogeneous", FALSE, NULL);
  self->tools = g_object_new(GTK_TYPE_STACK, "hexpand", TRUE, "hhomogeneous", FALSE, NULL);
  GtkWidget *switcher = g_object_new(GTK_TYPE_STACK_SWITCHER, "stack", self->pages, NULL);
  gtk_box_layout_set_homogeneous(GTK_BOX_LAYOUT(gtk_widget_get_layout_manager(switcher)), FALSE);
  gtk_widget_set_hexpand(switcher, FALSE);
  gtk_box_append(GTK_BOX(bar), switcher);
  gtk_box_append(GTK_BOX(bar), GTK_WIDGET(self->tools));
  gtk_box_append(GTK_BOX(self), bar);
  gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->pages));
  ed_connect_to(self->pages, "notify::visible-child", show_tools, self->tools);
}

EdPages *ed_pages_new(void) {
  return g_object_new(ED_TYPE_PAGES, "orientation", GTK_ORIENTATION_VERTICAL, NULL);
}

void ed_pages_add(EdPages *self, const char *name, const char *title, GtkWidget *page,
                  GtkWidget *tools) {
  gtk_stack_add_named(self->tools, tools ? tools : adw_bin_new(), name);
  gtk_stack_add_titled(self->pages, page, name, title);
}

GtkStackPage *ed_pages_find(EdPages *self, const char *name) {
  GtkWidget *child = gtk_stack_get_child_by_name(self->pages, name);
  return child ? gtk_stack_get_page(self->pages, child) : NULL;
}

void ed_pages_show(EdPages *self, const char *name) {
  gtk_stack_set_visible_child_name(self->pages, name);
}
