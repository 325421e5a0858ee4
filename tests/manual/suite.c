#include "manual/cases.h"
#include "support/command.h"

START_TEST(links_lead_somewhere) {
  g_auto(GStrv) paths = page_dup_paths();
  g_autoptr(Page) readme = page_read(paths[0]), index = page_read("docs/index.md");
  for (char **path = paths; *path; path++) {
    g_autoptr(Page) page = page_read(*path);
    g_autofree char *fault = dup_link_fault(page);
    ck_assert_msg(!fault, "%s", fault);
    ck_assert_msg(path == paths || strstr(readme->prose, *path), "the README lacks %s", *path);
    g_autofree char *name = g_path_get_basename(*path), *link = g_strdup_printf("(%s)", name);
    ck_assert_msg(path == paths || g_str_equal(*path, index->path) || strstr(index->prose, link),
                  "the index lacks %s", name);
  }
}
END_TEST

START_TEST(the_sources_name_pages_that_exist) {
  g_autoptr(TestRun) grep = test_spawn(TEST_SOURCE_ROOT, "grep",
                                       "-rIoh 'docs/[a-z-]*[.]md' atomic-editor data debian editor "
                                       "engine library po preprocessor tests tools "
                                       "--exclude-dir=release-*");
  assert_status(grep, 0);
  g_auto(GStrv) paths = page_dup_paths(), named = page_dup_matches(grep->out, "^(.+)$");
  for (char **path = named; *path; path++)
    ck_assert_msg(g_strv_contains((const char *const *)paths, *path), "there is no %s", *path);
}
END_TEST

START_TEST(commands_give_what_is_shown) {
  g_auto(GStrv) paths = page_dup_paths();
  g_autoptr(Page) page = page_read(paths[_i]);
  g_autofree char *folder = test_dup_scratch(), *fault = dup_command_fault(page, folder);
  ck_assert_msg(!fault, "%s", fault);
}
END_TEST

/* The pages leave the whole lists to --help and the headers, but may name nothing that those lack.
 */
static void assert_all_known(const char *text, const char *regex, const char *reference) {
  g_auto(GStrv) names = page_dup_matches(text, regex);
  ck_assert_uint_gt(g_strv_length(names), 5);
  for (char **name = names; *name; name++) {
    g_autofree char *whole = g_strconcat(*name, "(?![\\w-])", NULL);
    ck_assert_msg(g_regex_match_simple(whole, reference, 0, 0), "there is no %s", *name);
  }
}

START_TEST(functions_options_and_man_pages_exist) {
  g_autoptr(TestRun) pages = test_spawn(TEST_SOURCE_ROOT, "grep", "-rIh . README.md docs");
  g_autoptr(TestRun) headers = test_spawn(TEST_SOURCE_ROOT, "grep", "-rh . engine/include");
  assert_all_known(pages->out, "\\b(sal_\\w*[a-z])\\b(?<!sal_error|sal_translate|_plural)",
                   headers->out);
  g_autoptr(TestRun) help = test_saltus(NULL, "--help");
  assert_all_known(pages->out, "`(--[a-z-]+)", help->out);
  g_autoptr(TestRun) man_pages = test_spawn(TEST_SOURCE_ROOT, "ls", "data/man");
  assert_all_known(pages->out, "`man (saltus[a-z-]*)", man_pages->out);
}
END_TEST

static const struct {
  const char *markdown, *fault;
} faulty[] = {
    {"```sh\nfalse\ntrue\n```", "ends with status 1"},
    {"```console\n$ echo 1.25\n1.3…\n```", "prints something else"},
    {"```console\n$ echo a\n```", "prints something else"},
    {"```console\n$ echo a; echo b\na…\n```", "prints something else"},
    {"```\nmake\n```", "neither run"},
    {"```text\nsaltus run a.saltus\n```", "neither run"},
    {"<!-- not run: -->\n```sh\nfalse\n```", "ends with status 1"},
    {"![a](images/none.png)", "is broken"},
    {"[a](editor.md#none)", "is broken"},
    {"# A\n## A\n[a](#a)", "is broken"},
};

START_TEST(a_faulty_page_is_found_out) {
  g_autoptr(Page) page = page_parse(TUTORIAL, faulty[_i].markdown);
  g_autofree char *folder = test_dup_scratch(), *fault = dup_command_fault(page, folder);
  if (!fault)
    fault = dup_link_fault(page);
  assert_contains(fault ? fault : "", faulty[_i].fault);
}
END_TEST

Suite *test_suite(void) {
  Suite *suite = suite_create("manual");
  TCase *reading = test_case_new(suite, "reading");
  tcase_add_test(reading, links_lead_somewhere);
  tcase_add_test(reading, the_sources_name_pages_that_exist);
  tcase_add_test(reading, functions_options_and_man_pages_exist);
  test_add_each(reading, a_faulty_page_is_found_out, faulty);
  g_auto(GStrv) paths = page_dup_paths();
  TCase *commands = test_case_new(suite, "commands");
  for (int i = 0; paths[i]; i++)
    if (!g_str_equal(paths[i], TUTORIAL)) /* its commands follow its work in the editor */
      tcase_add_loop_test(commands, commands_give_what_is_shown, i, i + 1);
  add_tutorial_tests(suite);
  add_help_tests(suite);
  if (wants_pictures())
    add_pictures(suite);
  return suite;
}
