/* Simulating, stepping and following messages, in the real window. */
#include "editor/cases.h"
#include "editor/user.h"
#include "support/process.h"
#include "support/scratch.h"
#include "support/table.h"

static void build_decay(EdWindow *window) {
  user_drag_in(window, "continuous/integrator", 300, 120);
  user_fill("x0", "1");
  user_drag_in(window, "continuous/gain", 300, 260);
  drive("key ctrl+h");
  user_fill("k", "-1");
  user_drag_in(window, "sinks/plot", 520, 120);
  user_wire(window, "integrator.y", "gain.u");
  user_wire(window, "gain.y", "integrator.u");
  user_wire(window, "plot.u1", "integrator.y");
}

static void assert_decay_numbers(EdWindow *window) {
  g_autofree char *folder = test_dup_scratch(), *path = g_build_filename(folder, "x.csv", NULL);
  ck_assert(ed_plot_pane_export(window->plots, path, NULL));
  g_autoptr(TestTable) table = test_table_read(folder, "x.csv");
  ck_assert_int_gt(table->rows, 20);
  ck_assert_double_eq(test_last(table, 0), 10);
  for (int row = 0; row < table->rows; row++)
    ck_assert_double_eq_tol(test_cell(table, row, 1), exp(-test_cell(table, row, 0)), 1e-4);
}

static void assert_pictures(EdWindow *window) {
  static const char *const formats[][2] = {
      {"p.png", "\x89PNG"}, {"p.svg", "<?xml"}, {"p.pdf", "%PDF"}, {"p.gp", "# "}};
  g_autofree char *folder = test_dup_scratch();
  for (size_t i = 0; i < G_N_ELEMENTS(formats); i++) {
    g_autofree char *path = g_build_filename(folder, formats[i][0], NULL);
    ck_assert(ed_plot_pane_export(window->plots, path, NULL));
    g_autofree char *bytes = test_read_file(folder, formats[i][0]);
    ck_assert(g_str_has_prefix(bytes, formats[i][1]));
  }
  g_autoptr(TestRun) gnuplot = test_spawn(folder, "gnuplot", "p.gp");
  assert_status(gnuplot, 0);
  assert_contains(gnuplot->out, ">integrator<");
}

START_TEST(builds_and_plots_a_decay) {
  EdWindow *window = user_start(NULL);
  build_decay(window);
  drive("key F5");
  user_await_run(window, ED_END_DONE);
  ck_assert(ED_IS_CANVAS(gtk_window_get_focus(GTK_WINDOW(window))));
  assert_decay_numbers(window);
  assert_pictures(window);
  examine_decay_plot();
  user_finish();
}
END_TEST

static const char looped[] =
    "<model format='1' name='looped'>"
    "<block name='jobs' type='queueing/generator' at='40 40'><param "
    "name='distribution'>constant</param></block>"
    "<block name='scope' type='sinks/plot' at='240 40'/>"
    "<wire from='jobs.out' to='scope.u1'/>"
    "<block name='inner' type='structure/coupled' at='40 160'>"
    "<block name='a' type='continuous/gain'/><block name='b' type='continuous/gain'/>"
    "<wire from='a.y' to='b.u'/><wire from='b.y' to='a.u'/></block></model>";

static bool is_paused_at(EdWindow *window, double time) {
  const EdRunStatus *status = ed_runner_get_status(window->runner);
  return status->state == ED_RUN_PAUSED && status->time == time;
}

START_TEST(follows_a_message_and_steps) {
  g_autofree char *folder = test_dup_scratch(), *path = test_dup_file(folder, "m.saltus", looped);
  EdWindow *window = user_start(path);
  const EdMarks *marks = ed_model_get_marks(window->model);
  drive("key F5");
  user_await_run(window, ED_END_FAILED);
  drive_until(GPOINTER_TO_INT(g_hash_table_lookup(marks->problems, "inner/b")) == ED_MARK_LOOP);
  drive_click(drive_center_of("inner/"));
  drive_until(g_str_equal(ed_sheet_get_path(ed_window_get_sheet(window)), "inner"));
  ck_assert_ptr_nonnull(ed_window_get_shape(window));
  drive("key Escape ctrl+slash");
  drive_until(marks->messages->items->len == 0);

  const EdRunStatus *status = ed_runner_get_status(window->runner);
  do {
    drive("key F4");
    drive_until(status->state == ED_RUN_PAUSED);
  } while (status->time == 0);
  ck_assert(is_paused_at(window, 1));
  ck_assert(g_hash_table_contains(marks->active, "jobs"));
  GtkWidget *value = gtk_widget_get_next_sibling(drive_await("sent"));
  drive_until(g_str_equal(gtk_label_get_text(GTK_LABEL(value)), "2"));
  user_fill("step time", "4.5");
  drive_click(drive_center_of("Run to Time"));
  drive_until(is_paused_at(window, 4.5));
  drive("key shift+F5");
  user_await_run(window, ED_END_STOPPED);
  user_finish();
}
END_TEST

void add_window_simulating_tests(Suite *suite) {
  tcase_add_test(test_case_new(suite, "simulating"), builds_and_plots_a_decay);
  tcase_add_test(test_case_new(suite, "stepping"), follows_a_message_and_steps);
}
