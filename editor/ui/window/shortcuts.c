/* The list of keyboard shortcuts, made from the tables of actions. */
#include "ui/window/private.h"

static GtkWidget *shortcut_row_new(const EdAction *action) {
  g_autoptr(GString) title = g_string_new(_(action->title));
  g_autofree char *keys = g_strndup(action->keys, strcspn(action->keys, "|"));
  g_string_replace(title, "_", "", 0);
  g_string_replace(title, "…", "", 0);
  GtkWidget *row =
      g_object_new(ADW_TYPE_ACTION_ROW, "use-markup", FALSE, "title", title->str, NULL);
  adw_action_row_add_suffix(
      ADW_ACTION_ROW(row),
      g_object_new(GTK_TYPE_SHORTCUT_LABEL, "accelerator", keys, "valign", GTK_ALIGN_CENTER, NULL));
  return row;
}

/* GtkShortcutsWindow would print warnings about its own page buttons. */
void ed_show_shortcuts(EdWindow *self, const char *unused) {
  AdwPreferencesPage *page = g_object_new(ADW_TYPE_PREFERENCES_PAGE, NULL);
  for (guint i = 0; i < self->groups->len; i++) {
    const EdActionGroup *group = self->groups->pdata[i];
    AdwPreferencesGroup *rows = NULL;
    for (const EdAction *action = group->actions; action->name; action++) {
      if (!action->keys || !action->title)
        continue;
      if (!rows) {
        rows = g_object_new(ADW_TYPE_PREFERENCES_GROUP, "title", group->title, NULL);
        adw_preferences_page_add(page, rows);
      }
      adw_preferences_group_add(rows, shortcut_row_new(action));
    }
  }
  AdwPreferencesWindow *window =
      g_object_new(ADW_TYPE_PREFERENCES_WINDOW, "title", _("Keyboard Shortcuts"), "transient-for",
                   self, "destroy-with-parent", TRUE, NULL);
  adw_preferences_window_add(window, page);
  gtk_window_present(GTK_WINDOW(window));
}
