/* The diagram editor, with the atomic editor as the separate program that it starts. */
#include "editor/user.h"
#include "support/scratch.h"
#include "support/suite.h"

START_TEST(a_new_atomic_lands_on_the_diagram_and_runs) {
  g_autofree char *folder = test_dup_scratch();
  g_autofree char *path = test_dup_file(folder, "m.saltus", "<model format='1'/>");
  EdWindow *window = user_start(path);
  drive("key ctrl+shift+u");
  drive_focus_other("^New Atomic");
  drive_type("cashier\n");
  drive_until(user_sees(window, "<block name=\"cashier\" type=\"cashier\""));
  drive_focus_other("^cashier");
  drive("key ctrl+F5");
  user_await_run(window, ED_END_DONE);
  drive_focus_other("^cashier");
  drive("key ctrl+w");
  assert_file_contains(folder, "cashier.c", "time_advance");
  user_finish();
}
END_TEST

START_TEST(stepping_follows_a_machine_that_is_not_selected) {
  EdWindow *window = user_start(TEST_EXAMPLE("traffic_light"));
  const EdRunStatus *status = ed_runner_get_status(ed_window_get_runner(window));
  drive("key F4");
  while (!status->stepper || status->stepper->awaited)
    drive_work();
  ed_stepper_follow(status->stepper, "light");
  ed_stepper_run_until(status->stepper, 115);
  ed_runner_pump(ed_window_get_runner(window));
  drive_until(!status->stepper->awaited);
  EdLight yellow = ed_stepper_follow(status->stepper, "light");
  ck_assert(yellow.phase == 4 && yellow.transition == 3);
  drive("key F4");
  drive_until(ed_stepper_follow(status->stepper, "light").phase == 2);
  user_finish();
}
END_TEST

Suite *test_suite(void) {
  Suite *suite = suite_create("linked editors");
  TCase *tcase = test_case_new(suite, "linked");
  tcase_add_test(tcase, a_new_atomic_lands_on_the_diagram_and_runs);
  tcase_add_test(tcase, stepping_follows_a_machine_that_is_not_selected);
  return suite;
}
