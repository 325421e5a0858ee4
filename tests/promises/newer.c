/* A file from a later release is refused by name, and left as it is. The window suites have the
 * same through both editors. */
#include "catalog/user_libraries.h"
#include "draft/autosave.h"
#include "promises/cases.h"

#define MODEL "<?xml version='1.0'?>\n<!-- later -->\n<model format='999'><novelty/></model>"
#define BLOCK "<block-type novelty='1' format='999'/>"
#define JOURNAL "saltus-sweep 999 novelty\n"

static const struct {
  const char *file, *text, *command;
} refusals[] = {
    {"new.saltus", MODEL, "check new.saltus"},
    {"new.saltus", MODEL, "run new.saltus -o result"},
    {"new.saltus", MODEL, "build new.saltus -o result"},
    {"new.saltus", MODEL, "sweep new.saltus --measure a=1 -o result"},
    {"new.saltus", MODEL, "fmu new.saltus -o result.fmu"},
    {"new.saltus", MODEL, "import new.saltus -o new.saltus"},
    {"new.saltus", MODEL, "import decay.mo -o new.saltus"},
    {"lag.block", BLOCK, "run plant.saltus -o result"},
    {"shelf/drives/amplifier.block", BLOCK, "run plant.saltus -o result"},
    {"home/data/saltus/library/mine/square.block", BLOCK, "run plant.saltus -o result"},
    /* The standard block of that name must not stand in for it. */
    {"continuous/gain.block", BLOCK, "run plant.saltus -o result"},
    {"result.partial", JOURNAL, "sweep decay.mo --measure a=1 -o result"},
};

START_TEST(the_command_refuses_it) {
  g_autofree char *folder = dup_release("release-0.1");
  test_write_file(folder, refusals[_i].file, refusals[_i].text);
  g_autoptr(TestRun) run = test_saltus(folder, "%s", refusals[_i].command);
  assert_status(run, 2);
  g_autofree char *name = g_regex_escape_string(refusals[_i].file, -1);
  g_autofree char *pattern = g_strconcat(name, ":.*newer Saltus", NULL);
  ck_assert_msg(g_regex_match_simple(pattern, run->err, 0, 0), "%s", run->err);
  assert_file_is(folder, refusals[_i].file, refusals[_i].text);
  ck_assert(!test_exists(folder, "result") && !test_exists(folder, "result.fmu"));
}
END_TEST

START_TEST(an_open_block_is_not_saved_over_it) {
  g_autofree char *folder = dup_release("release-0.1");
  g_autofree char *path = g_build_filename(folder, "ball.block", NULL);
  g_autofree char *code = test_read_file(folder, "ball.c");
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  g_autoptr(AeDraft) draft = ae_draft_open(path, diagnostics);
  ae_draft_set_code(draft, 0, "/* mine */");
  test_write_file(folder, "ball.block", BLOCK);
  ck_assert(!ae_draft_save(draft, diagnostics));
  g_autofree char *why = sal_diagnostics_to_string(diagnostics);
  assert_contains(why, "ball.block: the file is in format 999");
  assert_file_is(folder, "ball.block", BLOCK);
  assert_file_is(folder, "ball.c", code);
}
END_TEST

START_TEST(its_unsaved_block_is_not_recovered) {
  g_autofree char *folder = dup_release("release-0.1");
  g_autofree char *path = g_build_filename(folder, "ball.block", NULL);
  const char *copy = "home/state/saltus/recovery/block.draft";
  const char *text = "[Draft]\ndescriptor=" BLOCK "\ncode=\n";
  test_write_file(folder, copy, text);
  test_write_file(folder, "home/state/saltus/recovery/block.lock", path);
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  g_autoptr(AeDraft) draft = ae_draft_open(path, diagnostics);
  EdOrphan *orphan = ae_find_orphan(draft);
  const char *refusal = ae_recover_orphan(draft, orphan);
  ed_orphan_free(orphan);
  assert_contains(refusal, "format 999");
  ck_assert(!ae_draft_is_modified(draft));
  assert_file_is(folder, copy, text);
}
END_TEST

START_TEST(unknown_library_settings_are_kept) {
  g_autofree char *folder = dup_release("release-0.1");
  const char *file = "home/config/saltus/libraries.ini";
  test_write_file(folder, file, "[Libraries]\nnovelty=1\n");
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  ck_assert(sal_user_libraries_set(&(SalUserLibraries){(char *[]){"/a", NULL}, (char *[]){NULL}},
                                   diagnostics));
  assert_file_contains(folder, file, "novelty=1\nactive=/a;");
}
END_TEST

void add_newer_tests(Suite *suite) {
  TCase *tcase = test_case_new(suite, "newer");
  test_add_each(tcase, the_command_refuses_it, refusals);
  tcase_add_test(tcase, an_open_block_is_not_saved_over_it);
  tcase_add_test(tcase, its_unsaved_block_is_not_recovered);
  tcase_add_test(tcase, unknown_library_settings_are_kept);
}
