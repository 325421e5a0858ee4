#include "cases.h"
#include "draft/autosave.h"
#include "draft/create.h"
#include "draft/trial.h"
#include "machine/figure.h"

#include <signal.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#define MACHINES TEST_SOURCE_ROOT "/data/examples/machines/"

START_TEST(an_edit_keeps_what_the_forms_do_not_show) {
  g_autofree char *folder = test_dup_scratch();
  g_autofree char *path = test_dup_file(
      folder, "b.block",
      "<!-- mine -->\r\n<block-type format='1'>\r\n <input name='u' back='ack'>a &lt; b</input>\r\n"
      " <!-- why -->\r\n <atomic file='b.c' serial='true'/>\r\n</block-type>\r\n");
  test_write_file(folder, "b.c", "/* caf\xe9 */");
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  g_autoptr(AeDraft) draft = ae_draft_open(path, diagnostics);
  ck_assert(!ae_draft_is_modified(draft));
  ck_assert_ptr_null(ae_draft_set(draft, "input@name", "job"));
  ck_assert_ptr_null(ae_draft_set(draft, "summary", "Mine."));
  save(draft);
  g_autofree char *xml = test_read_file(folder, "b.block"), *code = test_read_file(folder, "b.c");
  ck_assert_str_eq(
      xml, "<!-- mine -->\r\n<block-type format=\"1\">\r\n  <summary>Mine.</summary>\r\n"
           "  <input name=\"job\" back=\"ack\"><![CDATA[a < b]]></input>\r\n  <!-- why -->\r\n"
           "  <atomic file=\"b.c\" serial=\"true\"/>\r\n</block-type>\r\n");
  ck_assert_str_eq(code, "/* caf\xe9 */");
  ck_assert(!ae_draft_is_stale(draft));
  test_write_file(folder, "b.c", "int changed;\n");
  ck_assert(ae_draft_is_stale(draft) && ae_draft_reload(draft, diagnostics));
  ck_assert_str_eq(ae_source_get(ae_draft_get_source(draft), AE_PANE_INCLUDES), "int changed;");
}
END_TEST

START_TEST(a_full_disk_leaves_the_block_and_the_edit) {
  g_autoptr(AeDraft) draft = open_copy(TEMPLATES "1-worker.block");
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  ck_assert_ptr_null(ae_draft_set(draft, "summary", "Mine."));
  ck_assert_ptr_null(ae_draft_commit(draft, NULL));
  struct rlimit usual;
  ck_assert(getrlimit(RLIMIT_FSIZE, &usual) == 0 && signal(SIGXFSZ, SIG_IGN) != SIG_ERR);
  setrlimit(RLIMIT_FSIZE, &(struct rlimit){20, usual.rlim_max});
  bool is_saved = ae_draft_save(draft, diagnostics);
  setrlimit(RLIMIT_FSIZE, &usual);
  ck_assert(!is_saved && diagnostics->error_count == 1);
  ck_assert(ae_draft_is_modified(draft) && !ae_draft_is_stale(draft));
  save(draft);
  ck_assert(!ae_draft_is_modified(draft));
}
END_TEST

START_TEST(a_dead_editors_changes_are_recovered) {
  g_autofree char *folder = test_dup_scratch();
  g_autofree char *path =
      test_dup_file(folder, "b.block", "<block-type format='1'><atomic file='b.c'/></block-type>");
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  g_autoptr(AeDraft) draft = ae_draft_open(path, diagnostics);
  if (fork() == 0) {
    EdAutosave *autosave = ae_autosave_new(draft);
    ae_draft_set(draft, "summary", "Mine.");
    ae_draft_set_code(draft, AE_PANE_INCLUDES, "#define MARK '\\n'\n// café");
    _exit(!ed_autosave_flush(autosave));
  }
  wait(NULL);
  EdOrphan *orphan = ae_find_orphan(draft);
  ck_assert_ptr_nonnull(orphan);
  ck_assert_ptr_null(ae_recover_orphan(draft, orphan));
  ed_orphan_remove_files(orphan);
  ed_orphan_free(orphan);
  ck_assert_ptr_null(ae_find_orphan(draft));
  ck_assert_str_eq(ae_draft_get_block(draft)->summary, "Mine.");
  save(draft);
  assert_file_contains(folder, "b.c", "#define MARK '\\n'\n// café");
}
END_TEST

static const char *const refused[][3] = {
    {"input@name", "2nd", "is not a name"},       {"input@name", "done", "is taken"},
    {"input@name", "Done", "only in case"},       {"input@name", "", "needs the attribute"},
    {"param@name", "default", "another meaning"}, {"param@min", "low", "must be a number"},
};

START_TEST(a_bad_entry_is_refused_and_changes_nothing) {
  g_autoptr(AeDraft) draft = open_copy(TEMPLATES "1-worker.block");
  const char *why = ae_draft_set(draft, refused[_i][0], refused[_i][1]);
  ck_assert_ptr_nonnull(why);
  assert_contains(why, refused[_i][2]);
  ck_assert_ptr_null(ae_draft_commit(draft, NULL));
  ck_assert(!ae_draft_is_modified(draft));
}
END_TEST

static char *dup_trial_output(AeDraft *draft) {
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  g_autofree char *folder = dup_folder_of(draft),
                  *model = g_build_filename(folder, "try.saltus", NULL);
  save(draft);
  ck_assert(ae_trial_write_model(ae_draft_get_block(draft), model, diagnostics));
  g_autoptr(TestRun) run = test_saltus(folder, "run try.saltus --until 40");
  assert_status(run, 0);
  ck_assert_uint_gt(strlen(run->out), 100);
  return g_steal_pointer(&run->out);
}

START_TEST(a_library_block_is_read_only_and_its_copy_stands_alone) {
  static const char server[] = TEST_SOURCE_ROOT "/library/queueing/server.block";
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  g_autoptr(AeDraft) original = ae_draft_open(server, diagnostics);
  ck_assert(ae_draft_is_read_only(original) && ae_draft_set(original, "@title", "Mine"));
  ae_draft_set_code(original, AE_PANE_STATE, "");
  ck_assert(!ae_draft_is_modified(original));

  g_autoptr(AeDraft) copy = open_copy(server);
  const SalBlockType *block = ae_draft_get_block(copy);
  g_autofree char *folder = dup_folder_of(copy), *csv = dup_trial_output(copy);
  ck_assert(!ae_draft_is_read_only(copy) && g_file_test(block->icon, G_FILE_TEST_EXISTS));
  ck_assert(g_str_has_prefix(block->icon, folder) &&
            g_str_has_prefix(*block->extra_sources, folder));
  ck_assert(g_str_has_prefix(csv, "time,out,ready,busy,dropped\n"));
  ck_assert_ptr_null(ae_copy_block_type(block, folder, "mine", NULL, diagnostics));
  ck_assert_ptr_null(ae_copy_block_type(block, folder, "../mine", NULL, diagnostics));
  ck_assert_int_eq(diagnostics->error_count, 2);
}
END_TEST

START_TEST(the_c_that_is_taken_over_behaves_as_the_drawing_did) {
  g_autoptr(AeDraft) draft = open_copy(MACHINES "triangular-wave.block");
  g_autofree char *drawn = dup_trial_output(draft);
  ck_assert_ptr_null(ae_draft_take_over(draft));
  assert_contains(ae_source_get(ae_draft_get_source(draft), pane_named("output")),
                  "sal_send(out, PORT_Y");
  g_autofree char *written = dup_trial_output(draft);
  ck_assert(g_str_equal(drawn, written));
  ae_draft_undo(draft, false);
  ck_assert(ae_draft_get_block(draft)->machine && !ae_draft_get_source(draft));
}
END_TEST

START_TEST(renaming_and_removing_keep_a_machine_whole) {
  g_autoptr(AeDraft) draft = open_copy(MACHINES "buffer.block");
  ae_draft_set(draft, "machine@initial", "busy");
  ae_draft_set(draft, "machine/variable@name", "n");
  ae_draft_set(draft, "input@name", "order");
  ae_draft_set(draft, "machine/phase:2@name", "held");
  assert_contains(ae_draft_get_xml(draft),
                  "<transition from=\"held\" to=\"held\">?order / n = n + 1<");
  ck_assert_int_eq(ae_draft_get_block(draft)->machine->initial, 2);
  ck_assert_ptr_null(ae_machine_remove(draft, (AeItem){AE_ITEM_PHASE, 2}));
  ck_assert_int_eq(ae_draft_get_block(draft)->machine->transition_count, 2);
  ck_assert_ptr_null(ae_machine_remove(draft, (AeItem){AE_ITEM_PHASE, 0}));
  ck_assert_ptr_nonnull(ae_machine_remove(draft, (AeItem){AE_ITEM_PHASE, 0}));
  for (int step = 0; step < 6; step++)
    ae_draft_undo(draft, false);
  ck_assert(!ae_draft_is_modified(draft));
  ae_draft_undo(draft, true);
  ck_assert_int_eq(ae_draft_get_block(draft)->machine->initial, 2);
}
END_TEST

static const char *const drawings[] = {"buffer",          "processor",     "quantized-integrator",
                                       "triangular-wave", "traffic-light", "police-officer"};

START_TEST(each_part_of_an_example_can_be_picked_by_its_text) {
  g_autofree char *path = g_strconcat(MACHINES, drawings[_i], ".block", NULL);
  g_autoptr(AeDraft) draft = open_copy(path);
  const SalMachine *machine = ae_draft_get_block(draft)->machine;
  g_autoptr(AeFigure) figure = ae_figure_new(machine, (AeItem){0}, (SalPoint){0});
  ck_assert_int_eq(figure->arrow_count, machine->transition_count);
  for (int i = 0; i < figure->arrow_count; i++) {
    const AeArrow *arrow = &figure->arrows[i];
    AeItem hit = ae_figure_hit(figure, ed_rect_center(arrow->label_box));
    AePoint tip = arrow->points[AE_CURVE_POINTS - 1];
    ck_assert(hit.kind == AE_ITEM_TRANSITION && hit.index == i);
    ck_assert(arrow->is_dashed == !strchr(arrow->label, '?'));
    ck_assert_int_eq(ae_figure_find_phase(figure, (SalPoint){(int)tip.x, (int)tip.y}),
                     machine->transitions[i].to);
    for (int other = 0; other < i; other++)
      ck_assert(!ed_rect_meets(arrow->label_box, figure->arrows[other].label_box));
  }
}
END_TEST

void add_draft_tests(Suite *suite) {
  TCase *tcase = test_case_new(suite, "drafts");
  tcase_add_test(tcase, an_edit_keeps_what_the_forms_do_not_show);
  tcase_add_test(tcase, a_full_disk_leaves_the_block_and_the_edit);
  tcase_add_test(tcase, a_dead_editors_changes_are_recovered);
  test_add_each(tcase, a_bad_entry_is_refused_and_changes_nothing, refused);
  tcase_add_test(tcase, a_library_block_is_read_only_and_its_copy_stands_alone);
  tcase_add_test(tcase, the_c_that_is_taken_over_behaves_as_the_drawing_did);
  tcase_add_test(tcase, renaming_and_removing_keep_a_machine_whole);
  test_add_each(tcase, each_part_of_an_example_can_be_picked_by_its_text, drawings);
}
