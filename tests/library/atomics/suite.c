#include "sketch.h"

/* In the tutorial, a line of code that stands alone names the fenced block after it: a file to
 * write, or a command whose output that block is. */
START_TEST(the_tutorial_gives_what_it_shows) {
  g_autofree char *page = test_read_file(TEST_SOURCE_ROOT, "docs/atomics.md");
  g_autofree char *folder = test_dup_scratch();
  g_auto(GStrv) parts = g_regex_split_simple("^`([^`\n]+)`\n\n```\\w+\n(.*?)```", page,
                                             G_REGEX_MULTILINE | G_REGEX_DOTALL, 0);
  int commands = 0;
  for (char **part = parts; part[1]; part += 3) {
    if (!g_str_has_prefix(part[1], "saltus ")) {
      test_write_file(folder, part[1], part[2]);
      continue;
    }
    g_autoptr(TestRun) run = test_saltus(folder, "%s", part[1] + strlen("saltus "));
    assert_status(run, 0);
    ck_assert_str_eq(run->out, part[2]);
    commands++;
  }
  ck_assert_int_gt(commands, 0);
}
END_TEST

Suite *test_suite(void) {
  Suite *suite = suite_create("atomics");
  add_queueing_tests(suite);
  add_petri_tests(suite);
  add_signal_tests(suite);
  tcase_add_test(test_case_new(suite, "tutorial"), the_tutorial_gives_what_it_shows);
  return suite;
}
