/* Files from a later release, in the real window. */
#include "editor/cases.h"
#include "editor/user.h"
#include "support/scratch.h"

#define NEWER "<model format='999'><novelty/></model>"

static void dismiss(const char *heading, const char *path) {
  GtkRoot *dialog = gtk_widget_get_root(drive_await(heading));
  const char *body = adw_message_dialog_get_body(ADW_MESSAGE_DIALOG(dialog));
  assert_contains(body, path);
  assert_contains(body, "format 999");
  drive_focus(dialog);
  drive("key Escape");
  drive_until(!drive_find(heading));
}

/* This release died with unsaved work on the model, and a later one has since saved it, and died.
 */
START_TEST(newer_files_are_named_and_left_alone) {
  g_autofree char *folder = test_dup_scratch();
  g_autofree char *path = test_dup_file(folder, "motor.saltus", NEWER);
  g_setenv("XDG_STATE_HOME", folder, TRUE);
  test_write_file(folder, "saltus/recovery/ours.saltus",
                  "<model format='1'><note at='0 0'>mine</note></model>");
  test_write_file(folder, "saltus/recovery/ours.lock", path);
  test_write_file(folder, "saltus/recovery/later.saltus", NEWER);
  test_write_file(folder, "saltus/recovery/later.lock", path);

  EdWindow *window = user_start(path);
  dismiss("The Model Cannot Be Opened", path);
  ck_assert_ptr_null(ed_window_get_file(window));
  GtkWidget *notice = drive_await("Unsaved work cannot be recovered");
  assert_contains(gtk_label_get_text(GTK_LABEL(notice)), "later.saltus: the file is in format 999");

  drive_focus(window);
  drive_click(drive_center_of("Recover"));
  drive_until(user_get_window() && ed_window_get_file(user_get_window()));
  window = user_get_window();
  drive_focus(window);
  drive("key ctrl+s");
  dismiss("The Model Was Not Saved", path);
  ck_assert(user_sees(window, "mine") && ed_model_is_modified(window->model));
  user_finish();
  assert_file_is(folder, "motor.saltus", NEWER);
  assert_file_is(folder, "saltus/recovery/later.saltus", NEWER);
}
END_TEST

void add_window_newer_tests(Suite *suite) {
  tcase_add_test(test_case_new(suite, "newer"), newer_files_are_named_and_left_alone);
}
