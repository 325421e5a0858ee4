/* The Help menu. */
#include "ui/window/private.h"

#include "support/paths.h"

static void show_manual(EdWindow *self, const char *unused) {
  g_autofree char *folder = sal_dup_path(SAL_PATH_MANUAL);
  g_autoptr(GFile) page = g_file_new_build_filename(folder, "index.md", NULL);
  const char *path = g_file_peek_path(page);
  /* Small systems and containers often leave out share/doc. */
  if (!g_file_query_exists(page, NULL)) {
    g_autofree char *body = g_strdup_printf(_("It should be at %s."), path);
    ed_tell(self, _("The Manual Is Not Installed"), body);
    return;
  }
  g_autofree char *uri = g_file_get_uri(page);
  g_autoptr(GError) error = NULL;
  g_autoptr(GdkAppLaunchContext) context =
      gdk_display_get_app_launch_context(gtk_widget_get_display(GTK_WIDGET(self)));
  if (g_app_info_launch_default_for_uri(uri, G_APP_LAUNCH_CONTEXT(context), &error))
    return;
  g_autofree char *body =
      g_strdup_printf(_("Install a Markdown viewer or a text editor, or open %s yourself.\n\n%s"),
                      path, error->message);
  ed_tell(self, _("No Program Could Show the Manual"), body);
}

static void about(EdWindow *self, const char *unused) { ed_show_about(self); }

void ed_add_help(EdWindow *self) {
  static const EdAction actions[] = {
      {"manual", N_("_Manual"), show_manual, .keys = "F1"},
      {"shortcuts", N_("_Keyboard Shortcuts"), ed_show_shortcuts, .keys = "<Control>question"},
      {"about", N_("A_bout Saltus"), .activate = about},
      {0},
  };
  ed_window_add_actions(self, _("Help"), actions);
}
