/* Drawing, grouping, undoing, saving and recovering, in the real window. */
#include "editor/cases.h"
#include "editor/user.h"
#include "support/paths.h"
#include "support/scratch.h"

#include <signal.h>

static const char chain[] = "<model format=\"1\" name=\"chain\">\n"
                            "  <block name=\"source\" type=\"sources/sine\" at=\"40 100\"/>\n"
                            "  <block name=\"x\" type=\"continuous/integrator\" at=\"360 100\"/>\n"
                            "  <block name=\"scope\" type=\"sinks/plot\" at=\"560 100\"/>\n"
                            "  <wire from=\"source.y\" to=\"x.u\"/>\n"
                            "  <wire from=\"x.y\" to=\"scope.u1\"/>\n"
                            "</model>\n";

static bool is_in(EdWindow *window, const char *path) {
  return g_str_equal(ed_sheet_get_path(ed_window_get_sheet(window)), path);
}

static void draw(EdWindow *window) {
  user_drag_in(window, "continuous/gain", 220, 134);
  ck_assert(user_sees(window, "from=\"source.y\" to=\"gain.u\""));
  ck_assert(user_sees(window, "from=\"gain.y\" to=\"x.u\""));
  drive("key F2");
  drive_type("amplifier\n");
  drive_until(user_sees(window, "from=\"amplifier.y\""));

  drive_move(user_point(window, 590, 260));
  drive_type("r");
  drive_await("EdPicker");
  drive_type("ecorder\n");
  drive_until(user_sees(window, "type=\"sinks/recorder\""));
  drive_drag(user_port(window, "recorder", "u1"), user_point(window, 480, 130));
  drive_until(user_sees(window, "from=\"x.y\" to=\"recorder.u1\""));
  drive_drag(user_block(window, "source"), user_point(window, 70, 230));
  drive_until(user_sees(window, "at=\"40 200\""));
}

static void group(EdWindow *window) {
  drive_drag(user_point(window, 170, 60), user_point(window, 400, 150));
  drive("key ctrl+g");
  drive_until(user_sees(window, "from=\"group.out\" to=\"scope.u1\""));
  drive_double_click(user_block(window, "group"));
  drive_until(is_in(window, "group"));
  drive_click(user_block(window, "amplifier"));
  user_fill("k", "2 * nothing");
  drive_await("\"nothing\" is not defined");
  user_fill("k", "2 * 21");
  drive_await("= 42");
  drive("key Escape Escape");
  drive_until(is_in(window, ""));
}

START_TEST(draws_groups_undoes_and_saves) {
  g_autofree char *folder = test_dup_scratch();
  g_autofree char *path = test_dup_file(folder, "chain.saltus", chain);
  EdWindow *window = user_start(path);
  ck_assert_str_eq(gtk_window_get_title(GTK_WINDOW(window)), "chain – Saltus");
  draw(window);
  group(window);
  g_autofree char *edited = g_strdup(ed_model_get_xml(window->model));
  drive("key --delay 0 --repeat 12 ctrl+z");
  drive_until(g_str_equal(ed_model_get_xml(window->model), chain));
  drive("key --delay 0 --repeat 12 ctrl+y");
  drive_until(g_str_equal(ed_model_get_xml(window->model), edited));

  drive("key ctrl+w");
  drive_click(drive_center_of("Cancel"));
  drive_until(!drive_find("Save Changes?"));
  drive_focus(window);
  drive("key ctrl+s");
  drive_until(!ed_model_is_modified(window->model));
  assert_file_is(folder, "chain.saltus", edited);

  g_file_set_contents(path, chain, -1, NULL);
  drive_click(drive_center_of("Reload"));
  drive_until(g_str_equal(ed_model_get_xml(window->model), chain));
  user_finish();
}
END_TEST

static bool has_recovery_copy(void) {
  g_autofree char *folder = g_build_filename(g_get_user_state_dir(), "saltus", "recovery", NULL);
  g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
  for (const char *name; listing && (name = g_dir_read_name(listing));)
    if (g_str_has_suffix(name, ".saltus"))
      return true;
  return false;
}

START_TEST(recovers_after_a_kill) {
  g_autofree char *folder = test_dup_scratch();
  g_autofree char *path = test_dup_file(folder, "chain.saltus", chain);
  g_autofree char *program = sal_dup_path(SAL_PATH_EDITOR);
  g_setenv("XDG_STATE_HOME", folder, TRUE);
  drive_prepare();
  g_autoptr(GSubprocess) editor =
      g_subprocess_new(G_SUBPROCESS_FLAGS_NONE, NULL, program, path, NULL);
  drive("search --sync --onlyvisible --name '^chain' windowfocus --sync key --window 0 --delay 0 "
        "ctrl+a Down Down");
  drive_until(has_recovery_copy());
  g_subprocess_send_signal(editor, SIGKILL);
  g_subprocess_wait(editor, NULL, NULL);

  user_start(NULL);
  drive_click(drive_center_of("Recover"));
  drive_until(user_get_window() && ed_window_get_file(user_get_window()));
  EdWindow *window = user_get_window();
  ck_assert(user_sees(window, "name=\"scope\"") && !user_sees(window, "at=\"560 100\""));
  g_autofree char *recovered = g_strdup(ed_model_get_xml(window->model));
  drive_focus(window);
  drive("key ctrl+w");
  drive_await("Save Changes?");
  drive_focus(gtk_widget_get_root(drive_find("Save Changes?")));
  drive("key Return");
  drive_until(!user_get_window() && !has_recovery_copy());
  assert_file_is(folder, "chain.saltus", recovered);
  user_finish();
}
END_TEST

void add_window_editing_tests(Suite *suite) {
  tcase_add_test(test_case_new(suite, "editing"), draws_groups_undoes_and_saves);
  tcase_add_test(test_case_new(suite, "recovering"), recovers_after_a_kill);
}
