/* The Sweep and Console pages, in the real window. */
#include "editor/user.h"
#include "plot/recording.h"
#include "support/scratch.h"
#include "support/suite.h"
#include "support/table.h"

#define MODEL(workspace, more)                                                                     \
  "<model format='1' name='m'>" workspace                                                          \
  "<block name='c' type='sources/constant' at='40 40'><param name='value'>2 * k</param></block>"   \
  "<block name='store' type='workspace/to-workspace' at='240 40'/>"                                \
  "<wire from='c.y' to='store.u1'/>" more "</model>"

static EdWindow *start_on(const char *model) {
  g_autofree char *folder = test_dup_scratch(), *path = test_dup_file(folder, "m.saltus", model);
  return user_start(path);
}

START_TEST(sets_up_runs_and_plots_a_sweep) {
  EdWindow *window = start_on(MODEL("<workspace>k = 1</workspace>", ""));
  drive_click(drive_center_of("Sweep"));
  user_fill("vary-0", "k = 1:3");
  user_fill("measure-0", "k = max(c)");
  drive_await("Another row has this name");
  user_fill("measure-0", "top = max(d)");
  drive("key F7");
  drive_await("The sweep failed");
  user_fill("measure-0", "top = max(c)");
  ck_assert(user_sees(window, "<vary name=\"k\">1:3</vary>\n    <measure name=\"top\">max(c)<"));
  drive("key F7");
  drive_await("3 runs in");
  EdPlotPane *plots = ED_PLOT_PANE(drive_await("sweep-plots"));
  drive_until(!ed_plot_pane_is_busy(plots));

  g_autofree char *folder = test_dup_scratch(), *path = g_build_filename(folder, "p.csv", NULL);
  ck_assert(ed_plot_pane_export(plots, path, NULL));
  g_autoptr(TestTable) table = test_table_read(folder, "p.csv");
  for (int k = 1; k <= 3; k++)
    ck_assert_double_eq(test_value_at(table, 1, k), 2 * k);
  user_fill("vary-0", " ");
  ck_assert(!user_sees(window, "<vary"));
  user_finish();
}
END_TEST

static bool console_shows(const char *part) {
  GtkTextBuffer *buffer = gtk_text_view_get_buffer(GTK_TEXT_VIEW(drive_await("console-log")));
  g_autofree char *text = NULL;
  g_object_get(buffer, "text", &text, NULL);
  return strstr(text, part) != NULL;
}

static void ask(const char *statements, const char *answer) {
  drive("key F12");
  drive_type(statements);
  drive("key Return");
  drive_until(console_shows(answer));
}

#define COUNTER                                                                                    \
  "<block name='job' type='workspace/command' at='40 160'>"                                        \
  "<param name='at_end'>k = k + 1</param></block>"
#define FIRST_K "if ~exists('k') then k = 1; end</workspace>"

static const char *const counting[] = {
    MODEL("<workspace keep='true'>" FIRST_K, COUNTER),
    MODEL("<workspace language='scilab' keep='true'>" FIRST_K, COUNTER)};

START_TEST(the_console_shares_its_variables_with_the_runs) {
  bool is_scilab = _i == 1;
  EdWindow *window = start_on(counting[_i]);
  ask("k = 7 * 3", "21");
  drive("key F5");
  if (is_scilab)
    drive_click(drive_center_of("Trust and Run"));
  user_await_run(window, ED_END_DONE);
  drive_focus(window);
  ask("100 * k + max(y)", "2242");
  ask("2 * missing", is_scilab ? "Undefined variable: missing" : "is not defined");
  if (is_scilab) {
    ask("while %t, end", "while");
    ck_assert(gtk_widget_activate_action(GTK_WIDGET(window), "win.reset-workspace", NULL));
    drive_until(console_shows("without an answer to \"while %t, end\""));
    ask("exists('k') + 555", "555.");
  }
  user_finish();
}
END_TEST

Suite *test_suite(void) {
  Suite *suite = suite_create("window-experiments");
  TCase *tcase = test_case_new(suite, "experiments");
  bool has_scilab = test_is_installed("scilab-cli");
  tcase_add_test(tcase, sets_up_runs_and_plots_a_sweep);
  tcase_add_loop_test(tcase, the_console_shares_its_variables_with_the_runs, 0, 1 + has_scilab);
  return suite;
}
