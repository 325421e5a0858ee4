/* Takes the manual's screenshots, with ImageMagick. The tutorial takes two more on its way. */
#include "editor/user.h"
#include "manual/cases.h"
#include "support/process.h"

#define EXAMPLE(name) TEST_SOURCE_ROOT "/data/examples/" name ".saltus"

/* Another program's window does not say when it has come to rest. */
enum { SECONDS_TO_SETTLE = 8 };

gboolean wants_pictures(void) { return g_getenv("SALTUS_SCREENSHOTS") != NULL; }

void take_picture(const char *name) {
  if (!wants_pictures())
    return;
  drive("mousemove 1439 899");
  gint64 end = g_get_monotonic_time() + (gint64)SECONDS_TO_SETTLE * G_USEC_PER_SEC;
  drive_until(g_get_monotonic_time() > end);
  g_autoptr(TestRun) focus = test_spawn(NULL, "xdotool", "getwindowfocus");
  g_autoptr(TestRun) import = test_spawn(
      TEST_SOURCE_ROOT "/docs/images", "import",
      "-window %s +repage +dither -colors 255 -strip PNG8:%s.png", g_strchomp(focus->out), name);
  assert_status(import, 0);
}

START_TEST(the_editor) {
  EdWindow *window = user_start(EXAMPLE("dc_drive"));
  drive_click(user_block(window, "controller"));
  /* The second run shows the time without the compiler's. */
  for (int run = 0; run < 2; run++) {
    drive("key F5");
    user_await_run(window, ED_END_DONE);
  }
  take_picture("editor");
  user_finish();
}
END_TEST

START_TEST(a_sweep) {
  user_start(EXAMPLE("buck"));
  drive("key F7");
  drive_await("100 runs in");
  take_picture("sweep");
  user_finish();
}
END_TEST

START_TEST(a_state_machine) {
  EdWindow *window = user_start(EXAMPLE("traffic_light"));
  drive_double_click(user_block(window, "light"));
  drive_focus_other("Atomic Editor$");
  take_picture("state-machine");
  drive("key ctrl+w");
  user_finish();
}
END_TEST

void add_pictures(Suite *suite) {
  TCase *tcase = test_case_new(suite, "pictures");
  tcase_add_test(tcase, the_editor);
  tcase_add_test(tcase, a_sweep);
  tcase_add_test(tcase, a_state_machine);
}
