#include "ui/widgets/notices.h"

static void remove_notice(GtkWidget *notice) {
  gtk_box_remove(GTK_BOX(gtk_widget_get_parent(notice)), notice);
}

void ed_notice_hide(GtkWidget *notices, const char *id) {
  GtkWidget *notice = gtk_widget_get_first_child(notices);
  while (notice && !g_str_equal(gtk_widget_get_name(notice), id))
    notice = gtk_widget_get_next_sibling(notice);
  if (notice)
    remove_notice(notice);
}

void ed_notice_missing_copy(gpointer notices, const char *why) {
  ed_notice_hide(notices, "no-copy");
  if (!why)
    return;
  g_autofree char *text = g_strdup_printf(
      _("Unsaved changes would not survive a crash, since no recovery copy can be written: %s"),
      why);
  ed_notice_show(notices, "no-copy", text,
                 (EdButtonSpec[]){{NULL, _("Save"), "win.save", NULL, false}, {0}});
}

void ed_notice_show(GtkWidget *notices, const char *id, const char *text,
                    const EdButtonSpec *buttons) {
  ed_notice_hide(notices, id);
  GtkWidget *notice = g_object_new(GTK_TYPE_BOX, "name", id, "spacing", 6, "accessible-role",
                                   GTK_ACCESSIBLE_ROLE_ALERT, NULL);
  GtkWidget *label = ed_paragraph_new(text, NULL);
  GtkWidget *close = ed_button_new("window-close-symbolic", _("Dismiss"), NULL, NULL);
  gtk_widget_add_css_class(notice, "notice");
  gtk_widget_set_hexpand(label, TRUE);
  gtk_box_append(GTK_BOX(notice), label);
  for (; buttons->title; buttons++)
    gtk_box_append(GTK_BOX(notice),
                   ed_button_new(buttons->icon, buttons->title, buttons->action, buttons->target));
  gtk_box_append(GTK_BOX(notice), close);
  ed_connect_to(close, "clicked", remove_notice, notice);
  gtk_box_append(GTK_BOX(notices), notice);
}
