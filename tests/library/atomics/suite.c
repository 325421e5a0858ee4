#include "sketch.h"

static const char *const pages[] = {"docs/atomics.md", "docs/state-machines.md"};

/* In a tutorial, a line of code that stands alone names the fenced block after it: a file to
 * write, or a command whose output that block is. */
START_TEST(the_tutorial_gives_what_it_shows) {
  g_autofree char *page = test_read_file(TEST_SOURCE_ROOT, pages[_i]);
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

/* Up to the hybrid atomics, which have a page of their own. */
START_TEST(the_reference_has_the_whole_api) {
  g_autofree char *header = test_read_file(TEST_SOURCE_ROOT, "engine/include/saltus/block.h");
  g_autofree char *page = test_read_file(TEST_SOURCE_ROOT, "docs/atomics.md");
  g_auto(GStrv) halves = g_strsplit(header, "/* Hybrid atomics", 2);
  g_auto(GStrv) parts = g_regex_split_simple("\\b(sal_\\w+\\()", halves[0], 0, 0);
  ck_assert_uint_gt(g_strv_length(parts), 40);
  for (char **part = parts; part[1]; part += 2)
    ck_assert_msg(strstr(page, part[1]), "docs/atomics.md lacks %s)", part[1]);
}
END_TEST

Suite *test_suite(void) {
  Suite *suite = suite_create("atomics");
  add_queueing_tests(suite);
  add_petri_tests(suite);
  add_signal_tests(suite);
  TCase *tcase = test_case_new(suite, "tutorial");
  test_add_each(tcase, the_tutorial_gives_what_it_shows, pages);
  tcase_add_test(tcase, the_reference_has_the_whole_api);
  return suite;
}
