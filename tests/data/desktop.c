/* The man page and the completions against --help, and the desktop's files against their tools. */
#include "kernel/method.h"
#include "support/command.h"
#include "support/config.h"
#include "support/suite.h"

#include <gio/gio.h>

#define DATA TEST_SOURCE_ROOT "/data"
#define BUILT TEST_BUILD_ROOT "/data/desktop"

/* What the pattern's group matches, sorted and with no repeats, each followed by a space. */
static char *dup_words(const char *text, const char *pattern) {
  g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_MULTILINE, 0, NULL);
  g_autoptr(GMatchInfo) match = NULL;
  g_autoptr(GPtrArray) words = g_ptr_array_new_with_free_func(g_free);
  for (g_regex_match(regex, text, 0, &match); g_match_info_matches(match);
       g_match_info_next(match, NULL))
    g_ptr_array_add(words, g_match_info_fetch(match, 1));
  ck_assert_msg(words->len > 0, "nothing matches %s", pattern);
  g_ptr_array_sort(words, test_compare_texts);
  GString *list = g_string_new(NULL);
  for (guint i = 0; i < words->len; i++)
    if (i == 0 || !g_str_equal(words->pdata[i], words->pdata[i - 1]))
      g_string_append_printf(list, "%s ", (char *)words->pdata[i]);
  return g_string_free(list, FALSE);
}

#define OPTION "--([a-z][-a-z]*)"

static const struct {
  const char *file, *unlisted; /* options beyond those of --help */
  const char *option, *verb;
} listings[] = {
    {"man/saltus.1", "--version --origin", OPTION, "^\\\\fB([a-z]+)\\\\fR"},
    {"completion/saltus.bash", "--version --folder", OPTION,
     "(?:_saltus_words '(?=edit)|\\G(?!^) )([a-z]+)"},
    {"completion/saltus.zsh", "--version --folder", OPTION, "^  '([a-z]+):"},
    {"completion/saltus.fish", "--version --folder", "^complete .* -l ([-a-z]+)",
     "subcommand -a ([a-z]+)"},
};

static void assert_same_words(const char *text, const char *pattern, const char *help,
                              const char *help_pattern) {
  g_autofree char *found = dup_words(text, pattern), *expected = dup_words(help, help_pattern);
  ck_assert_str_eq(found, expected);
}

START_TEST(lists_the_verbs_and_options_of_the_help) {
  g_autoptr(TestRun) run = test_saltus(NULL, "--help");
  g_autofree char *help = g_strconcat(run->out, listings[_i].unlisted, NULL);
  g_autofree char *file = test_read_file(DATA, listings[_i].file);
  g_autoptr(GString) text = g_string_new(file);
  g_string_replace(text, "\\-", "-", 0);
  assert_same_words(text->str, listings[_i].option, help, OPTION);
  assert_same_words(text->str, listings[_i].verb, help, "^(?:usage:| {6}) saltus \\[?([a-z]+)");
  g_autoptr(GString) methods = g_string_new(NULL);
  for (const SalMethod *method = sal_methods; method->name; method++)
    g_string_append_printf(methods, "%s ", method->name);
  assert_same_words(text->str, "\\b([a-z]*qss\\d?|rk45|adams|bdf)\\b", methods->str, "(\\w+)");
}
END_TEST

static const struct {
  const char *words, *offered;
} completions[] = {
    {"sw", "sweep "},
    {"run m", "m.saltus "},
    {"atomic m", "m.block "},
    {"run 'a '", "a b.pdm "},
    {"run m.saltus --s", "--sample --seed --set --stats "},
    {"sweep m.saltus --s", "--seed --set --summary "},
    {"run m.saltus --method li", "liqss1 liqss2 liqss3 "},
    {"run m.saltus --method = b", "bdf bqss "},
    {"run m.saltus -o m.c", "m.csv "},
};

START_TEST(bash_completes_by_verb_and_option) {
  g_autofree char *folder = test_dup_scratch();
  g_autoptr(TestRun) run = test_spawn(
      folder, "bash",
      "-c 'touch m.{saltus,block,csv} \"a b.pdm\"; . \"$0\"; COMP_WORDS=(saltus \"$@\"); "
      "COMP_CWORD=$#; _saltus; printf \"%%s\\n\" \"${COMPREPLY[@]}\"' '%s' %s",
      DATA "/completion/saltus.bash", completions[_i].words);
  g_autofree char *offered = dup_words(run->out, "(.+)");
  ck_assert_str_eq(offered, completions[_i].offered);
}
END_TEST

START_TEST(the_entries_and_the_appstream_data_validate) {
  g_autoptr(TestRun) entries = test_spawn(
      BUILT, "desktop-file-validate", "org.saltus.Saltus.desktop org.saltus.AtomicEditor.desktop");
  ck_assert_msg(entries->status == 0 && !*entries->out, "%s", entries->out);
  g_autoptr(TestRun) data =
      test_spawn(BUILT, "appstreamcli", "validate --no-net org.saltus.Saltus.metainfo.xml");
  ck_assert_msg(data->status == 0, "%s", data->out);
}
END_TEST

START_TEST(the_desktop_knows_our_files) {
  g_autofree char *folder = test_dup_scratch();
  g_autofree char *types = test_read_file(BUILT, "org.saltus.Saltus.xml");
  test_write_file(folder, "mime/packages/saltus.xml", types);
  g_setenv("XDG_DATA_HOME", folder, TRUE);
  g_autoptr(TestRun) update = test_spawn(folder, "update-mime-database", "mime");
  assert_status(update, 0);
  const char *pairs[][2] = {{"a.saltus", "org.saltus.Saltus.desktop"},
                            {"a.pdm", "org.saltus.Saltus.desktop"},
                            {"a.block", "org.saltus.AtomicEditor.desktop"}};
  for (size_t i = 0; i < G_N_ELEMENTS(pairs); i++) {
    g_autofree char *type = g_content_type_guess(pairs[i][0], NULL, 0, NULL);
    g_autofree char *entry = test_read_file(BUILT, pairs[i][1]);
    assert_contains(entry, type);
  }
}
END_TEST

START_TEST(every_file_has_the_projects_version) {
  g_autofree char *changelog = test_read_file(TEST_SOURCE_ROOT, "debian/changelog");
  g_autofree char *data = test_read_file(BUILT, "org.saltus.Saltus.metainfo.xml");
  ck_assert(g_str_has_prefix(changelog, "saltus (" SAL_VERSION ")"));
  assert_contains(data, "<release version=\"" SAL_VERSION "\"");
}
END_TEST

Suite *test_suite(void) {
  Suite *suite = suite_create("desktop");
  TCase *tcase = test_case_new(suite, "desktop");
  test_add_each(tcase, lists_the_verbs_and_options_of_the_help, listings);
  test_add_each(tcase, bash_completes_by_verb_and_option, completions);
  tcase_add_test(tcase, the_entries_and_the_appstream_data_validate);
  tcase_add_test(tcase, the_desktop_knows_our_files);
  tcase_add_test(tcase, every_file_has_the_projects_version);
  return suite;
}
