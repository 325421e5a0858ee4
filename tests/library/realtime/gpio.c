#include "live_run.h"

#include <unistd.h>

START_TEST(an_output_follows_an_input_and_rests_when_the_chip_goes) {
  g_setenv("CFLAGS", "-L'" TEST_BUILD_ROOT "/tests/library/realtime'", TRUE);
  g_autofree char *folder = test_dup_scratch();
  const int in = open_fifo(folder, "3"), out = open_fifo(folder, "4");
  g_autoptr(LiveRun) run = live_start(
      folder,
      "in realtime/gpio-in chip=. line=3; out realtime/gpio-out chip=. line=4 active_low=true;"
      "in.y > out.u",
      "--until 1000 --no-output");
  live_await_start(run);
  put_text(in, "101");
  expect_text(out, "1010");
  put_text(in, "x");
  live_end(run, 0, 1);
  assert_contains(run->said->str, "cannot read line 3 of \".\": No such device");
  expect_text(out, "1");
}
END_TEST

START_TEST(the_real_library_names_a_missing_chip) {
  sketch_assert_fails(NULL, "b realtime/gpio-in chip=absent line=7",
                      "cannot use line 7 of \"absent\": No such file");
}
END_TEST

void add_gpio_tests(Suite *suite) {
  TCase *tests = test_case_new(suite, "gpio");
  tcase_add_test(tests, an_output_follows_an_input_and_rests_when_the_chip_goes);
  tcase_add_test(tests, the_real_library_names_a_missing_chip);
}
