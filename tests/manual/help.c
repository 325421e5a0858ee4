/* Help > Manual, on a desktop whose only application is a mock viewer. */
#include "editor/user.h"
#include "manual/cases.h"
#include "support/scratch.h"

#include <glib/gstdio.h>
#include <unistd.h>

/* The system's data without its applications, so that no real viewer can start. */
static void furnish_desktop(const char *folder) {
  for (const char **part = (const char *[]){"glib-2.0", "gtksourceview-5", "icons", "mime", NULL};
       *part; part++) {
    g_autofree char *link = g_build_filename(folder, *part, NULL);
    g_autofree char *target = g_build_filename("/usr/share", *part, NULL);
    ck_assert_int_eq(symlink(target, link), 0);
  }
  g_autofree char *entry = g_strdup_printf(
      "[Desktop Entry]\nType=Application\nName=Viewer\nExec=\"%s/viewer\" %%f\n", folder);
  test_write_file(folder, "applications/viewer.desktop", entry);
  test_write_file(folder, "applications/mimeinfo.cache",
                  "[MIME Cache]\ntext/plain=viewer.desktop;\n");
  g_setenv("XDG_DATA_DIRS", folder, TRUE);
}

static void await_manual(const char *folder) {
  g_autofree char *copy = g_build_filename(folder, "viewer.md", NULL);
  drive_until(g_file_test(copy, G_FILE_TEST_EXISTS));
  g_autofree char *shown = test_read_file(folder, "viewer.md");
  assert_contains(shown, "# The Saltus manual");
  ck_assert_int_eq(g_remove(copy), 0);
}

static void choose(const char *menu, const char *item) {
  drive("key F10");
  drive_click(drive_center_of(menu));
  drive_click(drive_center_of(item));
}

START_TEST(f1_opens_the_manual_or_says_why_not) {
  g_autofree char *folder = test_dup_scratch();
  furnish_desktop(folder);
  EdWindow *window = user_start(NULL);
  /* An entry counts only once its program exists. */
  drive("key F1");
  GtkRoot *dialog = gtk_widget_get_root(drive_await("No Program Could Show the Manual"));
  assert_contains(adw_message_dialog_get_body(ADW_MESSAGE_DIALOG(dialog)),
                  TEST_SOURCE_ROOT "/docs/index.md");
  gtk_window_close(GTK_WINDOW(dialog));

  g_autofree char *viewer = test_dup_file(
      folder, "viewer", "#!/bin/sh\ncp \"$1\" \"$0.part\" && mv \"$0.part\" \"$0.md\"\n");
  ck_assert_int_eq(g_chmod(viewer, 0700), 0);
  drive_focus(window);
  choose("Help", "Manual");
  await_manual(folder);
  /* The menu must have given the keys back. */
  drive("key F1");
  await_manual(folder);
  ck_assert_ptr_null(drive_find("No Program Could Show the Manual"));
  /* Nor may it take them from what an item opens. */
  choose("Edit", "Add a Note");
  drive_type("kept\n");
  drive_until(user_sees(window, ">kept</note>"));
  user_finish();
}
END_TEST

void add_help_tests(Suite *suite) {
  tcase_add_test(test_case_new(suite, "help"), f1_opens_the_manual_or_says_why_not);
}
