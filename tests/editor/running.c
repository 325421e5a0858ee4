/* Runs in child processes: probes, a block by itself, several runs, and simulators that misbehave.
 */
#include "editor/cases.h"
#include "editor/sheets.h"

#include "devs/translate.h"
#include "edit/blocks.h"
#include "import/load.h"
#include "plot/recording.h"
#include "run/job.h"
#include "run/runner.h"
#include "run/sweeper.h"
#include "run/workroom.h"
#include "support/scratch.h"

#include <unistd.h>

#define await(condition)                                                                           \
  while (!(condition))                                                                             \
  g_main_context_iteration(NULL, TRUE)

static const EdRunStatus *run_to_end(EdRunner *runner, EdRunMode mode, const char *coupled) {
  const EdRunStatus *status = ed_runner_get_status(runner);
  ed_runner_start(runner, mode, coupled);
  await(status->end != ED_END_NONE);
  return status;
}

/* The header is text, so this reads it as far as the first zero byte of the data. */
static char *dup_header(const EdRunStatus *status) {
  char *bytes = NULL;
  g_autofree char *messages = sal_diagnostics_to_string(status->messages);
  ck_assert_msg(status->end == ED_END_DONE, "%s%s", messages, status->output->str);
  ck_assert(g_file_get_contents(status->curves->pdata[0], &bytes, NULL, NULL));
  return bytes;
}

START_TEST(a_block_runs_alone_with_a_probe) {
  g_autoptr(EdSheet) sheet = sheet_of_example("dc_drive.saltus");
  EdModel *model = ed_sheet_get_model(sheet);
  g_autoptr(EdRunner) runner = ed_runner_new(model);
  ed_model_toggle_probe(model, "motor/armature.y");
  g_autofree char *header = dup_header(run_to_end(runner, ED_RUN_SIMULATE, "motor"));
  assert_contains(header, "title\tmotor/armature.y\n");
  assert_contains(header, "title\tmotor.speed\n");
  ck_assert_ptr_null(strstr(header, "ammeter"));
  ck_assert(!ed_model_is_modified(model));
}
END_TEST

static void assert_probes(EdModel *model, const char *first, const char *second) {
  const GPtrArray *probes = ed_model_get_marks(model)->probes;
  ck_assert_int_eq(probes->len, 2);
  ck_assert_str_eq(probes->pdata[0], first);
  ck_assert_str_eq(probes->pdata[1], second);
}

START_TEST(probes_follow_a_rename_and_its_undoing) {
  g_autoptr(EdSheet) sheet = sheet_of_example("dc_drive.saltus");
  EdModel *model = ed_sheet_get_model(sheet);
  ed_model_toggle_probe(model, "motor/armature.y");
  ed_model_toggle_probe(model, "motor.speed");
  ed_rename_block(sheet, sheet_shape(sheet, "motor")->node, "m");
  assert_probes(model, "m/armature.y", "m.speed");
  ed_sheet_navigate(sheet, "m");
  ed_rename_block(sheet, sheet_shape(sheet, "speed")->node, "arm");
  ed_rename_block(sheet, sheet_shape(sheet, "arm")->node, "omega");
  assert_probes(model, "m/armature.y", "m.omega");
  for (int i = 0; i < 3; i++)
    ed_model_undo(model);
  assert_probes(model, "motor/armature.y", "motor.speed");
  ed_model_redo(model);
  assert_probes(model, "m/armature.y", "m.speed");
}
END_TEST

static void note_line(gpointer text, const char *line, bool is_error_stream) {
  g_string_append(text, line);
}

static void note_end(gpointer text, int status) { g_string_append_c(text, '.'); }

START_TEST(only_a_job_whose_lines_are_parsed_has_plain_tags) {
  const char *const arguments[] = {"printenv", SAL_PLAIN_TAGS_VARIABLE, NULL};
  g_autoptr(GString) text = g_string_new(NULL);
  EdJob *job = (_i ? ed_job_start_translated : ed_job_start)(
      arguments, NULL, (EdJobListener){note_line, note_end, text}, NULL);
  await(g_str_has_suffix(text->str, "."));
  ed_job_free(job);
  ck_assert_str_eq(text->str, _i ? "." : "1.");
}
END_TEST

START_TEST(runs_are_repeated_kept_and_checked) {
  g_autoptr(EdSheet) sheet = sheet_of_example("decay.saltus");
  EdModel *model = ed_sheet_get_model(sheet);
  g_autoptr(EdRunner) runner = ed_runner_new(model);
  run_to_end(runner, ED_RUN_SIMULATE, NULL);
  ed_model_set_text(model, "", &ed_model_get_document(model)->experiment.runs, "3");
  const EdRunStatus *status = run_to_end(runner, ED_RUN_SIMULATE, NULL);
  ck_assert(status->curves->len == 3 && status->previous->len == 1);
  run_to_end(runner, ED_RUN_ACCURACY, NULL);
  assert_contains(status->output->str, "estimated error");
  ed_set_param(sheet, sheet_shape(sheet, "x")->node, "x0", "nothing");
  run_to_end(runner, ED_RUN_SIMULATE, NULL);
  ck_assert(status->end == ED_END_FAILED && status->curves->len == 3);
  ck_assert_pstr_eq(((SalDiagnostic *)status->messages->items->pdata[0])->block, "x");
}
END_TEST

#define DICE                                                                                       \
  "<experiment until='1' runs='2'/>"                                                               \
  "<block name='c' type='sources/constant'><param name='value'>rand()</param></block>"             \
  "<block name='p' type='sinks/plot'/><wire from='c.y' to='p.u1' label='c'/>"

static double last_value(const char *curves) {
  g_autoptr(EdRecording) recording = ed_recording_open(curves);
  double value = 0;
  EdRecord record;
  for (gsize offset = recording->data_start; ed_recording_read(recording, &offset, &record);)
    if (record.signal >= 0)
      value = record.piece.segment.c[0];
  return value;
}

START_TEST(repeated_runs_differ_where_the_model_names_no_seed) {
  g_autoptr(EdSheet) sheet = sheet_of(DICE);
  g_autoptr(EdRunner) runner = ed_runner_new(ed_sheet_get_model(sheet));
  const GPtrArray *curves = run_to_end(runner, ED_RUN_SIMULATE, NULL)->curves;
  ck_assert_uint_eq(curves->len, 2);
  ck_assert_double_ne(last_value(curves->pdata[0]), last_value(curves->pdata[1]));
}
END_TEST

/* There, a later editor removes what a killed one has left. */
START_TEST(a_sweeps_results_lie_with_those_of_the_runs) {
  g_autoptr(EdSheet) sheet = sheet_of(DICE "<sweep><measure name='top'>max(c)</measure></sweep>");
  g_autoptr(EdSweeper) sweeper = ed_sweeper_new(ed_sheet_get_model(sheet));
  const EdSweepStatus *status = ed_sweeper_get_status(sweeper);
  ed_sweeper_start(sweeper);
  await(!status->is_running);
  ck_assert_msg(status->curves, "%s", status->messages->str);
  assert_contains(status->curves, "/saltus-runs/");
  g_autofree char *folder = g_path_get_dirname(status->curves);
  ed_sweeper_clean_up(sweeper);
  ck_assert(!g_file_test(folder, G_FILE_TEST_EXISTS));
}
END_TEST

static const char rogue[] =
    "#include <signal.h>\n#include <stdio.h>\n#include <unistd.h>\n"
    "typedef struct { int unused; } State;\n"
    "static double time_advance(const State *s, const Params *p) { return 1; }\n"
    "static void internal(State *s, const Params *p) {\n"
    "  if (!p->hangs) raise(SIGSEGV);\n"
    "  puts(\"hanging\"); fflush(stdout);\n"
    "  for (;;) pause();\n"
    "}\n";

static const SalDiagnostic *first_message(const EdRunStatus *status) {
  ck_assert_msg(status->messages->items->len > 0, "%s", status->output->str);
  return status->messages->items->pdata[0];
}

START_TEST(a_crash_a_hang_and_bad_c_name_their_block) {
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  g_autofree char *folder = test_dup_scratch();
  g_autofree char *path =
      test_dup_file(folder, "m.saltus", "<model format='1'><block name='r' type='rogue'/></model>");
  test_write_file(
      folder, "rogue.block",
      "<block-type format='1' title='Rogue'>"
      "<param name='hangs' type='boolean' default='0'/><atomic file='rogue.c'/></block-type>");
  test_write_file(folder, "rogue.c", rogue);
  g_autoptr(EdModel) model = ed_model_new(sal_document_load(path, diagnostics));
  g_autoptr(EdSheet) sheet = ed_sheet_new(model, "");
  g_autoptr(EdRunner) runner = ed_runner_new(model);
  const EdRunStatus *status = run_to_end(runner, ED_RUN_SIMULATE, NULL);
  ck_assert_int_eq(status->end, ED_END_FAILED);
  ck_assert_pstr_eq(first_message(status)->block, "r");

  ed_set_param(sheet, sheet_shape(sheet, "r")->node, "hangs", "1");
  ed_runner_start(runner, ED_RUN_SIMULATE, NULL);
  await(strstr(status->output->str, "hanging"));
  ed_runner_stop(runner);
  await(status->end == ED_END_STOPPED);

  test_write_file(folder, "rogue.c", "typedef struct { int unused; } State;\nnot C\n");
  const SalDiagnostic *fault = first_message(run_to_end(runner, ED_RUN_SIMULATE, NULL));
  ck_assert_pstr_eq(fault->block, "r");
  ck_assert(g_str_has_suffix(fault->file, "rogue.c") && fault->line == 2);
}
END_TEST

START_TEST(only_abandoned_results_are_removed) {
  EdWorkroom living = {0}, killed = {0}, next = {0};
  ck_assert(ed_workroom_open(&living, NULL) && ed_workroom_open(&killed, NULL));
  test_write_file(killed.path, "1.curves", "");
  close(killed.lock);
  ck_assert(ed_workroom_open(&next, NULL));
  ck_assert(g_file_test(living.path, G_FILE_TEST_IS_DIR) &&
            !g_file_test(killed.path, G_FILE_TEST_EXISTS));
  g_free(killed.path);
  ed_workroom_close(&living);
  ed_workroom_close(&next);
}
END_TEST

void add_running_tests(Suite *suite) {
  TCase *tcase = test_case_new(suite, "running");
  tcase_add_test(tcase, a_block_runs_alone_with_a_probe);
  tcase_add_test(tcase, probes_follow_a_rename_and_its_undoing);
  tcase_add_loop_test(tcase, only_a_job_whose_lines_are_parsed_has_plain_tags, 0, 2);
  tcase_add_test(tcase, only_abandoned_results_are_removed);
  tcase_add_test(tcase, runs_are_repeated_kept_and_checked);
  tcase_add_test(tcase, repeated_runs_differ_where_the_model_names_no_seed);
  tcase_add_test(tcase, a_sweeps_results_lie_with_those_of_the_runs);
  tcase_add_test(tcase, a_crash_a_hang_and_bad_c_name_their_block);
}
