/* The CSV files and the stream of curves. */
#include "cases.h"
#include "stream.h"
#include "support/process.h"
#include "support/scratch.h"
#include "support/table.h"

#include <math.h>

static void check_closed_form(const TestTable *table) {
  for (int row = 0; row < table->rows; row++) {
    const double time = test_cell(table, row, 0), s = time - floor(time);
    ck_assert_double_eq_tol(test_cell(table, row, 1), 4 * s * (1 - s), 1e-14);
    ck_assert_double_eq(test_cell(table, row, 2), floor(10 * time + 1e-9));
  }
}

START_TEST(there_is_a_row_for_each_instant_and_both_ends) {
  g_autoptr(TestRun) run = run_toy(NULL, "--stats");
  assert_status(run, 0);
  ck_assert(g_str_has_prefix(run->out, "time,height,\"count, \"\"n\"\"\",x,speed,bounces\n"
                                       "0,0,0,0,4,0\n0.1,"));
  g_autoptr(TestTable) table = test_table_parse(run->out);
  ck_assert_int_eq(table->rows, 22);
  ck_assert_double_eq(test_last(table, 0), 2.05);
  check_closed_form(table);
  assert_contains(run->err, "steps: 1\nevents: 40\nseconds: ");
}
END_TEST

static const struct {
  const char *options;
  int rows;
  double second, last;
} grids[] = {
    {"--sample 0.01 --until 2", 201, 0.01, 2},
    {"--sample 0.3", 8, 0.3, 2.05},
    {"--sample 0.3333333333 --until 1", 4, 0.3333333333, 1},
    {"--sample 5", 2, 2.05, 2.05},
};

START_TEST(samples_lie_on_the_decimal_grid_and_follow_the_events) {
  g_autoptr(TestRun) run = run_toy(NULL, "%s --stats", grids[_i].options);
  assert_status(run, 0);
  g_autoptr(TestTable) table = test_table_parse(run->out);
  ck_assert_int_eq(table->rows, grids[_i].rows);
  ck_assert_double_eq(test_cell(table, 1, 0), grids[_i].second);
  ck_assert_double_eq(test_last(table, 0), grids[_i].last);
  for (int row = 0; _i == 0 && row < table->rows; row++)
    ck_assert_double_eq(test_cell(table, row, 0), row / 100.0);
  check_closed_form(table);
  assert_contains(run->err, "steps: 0\n"); /* pieces were not asked for */
}
END_TEST

START_TEST(a_run_of_no_length_has_one_row) {
  g_autoptr(TestRun) run = run_toy(NULL, "--from -3 --until -3 %s", _i ? "--sample 1" : "");
  assert_status(run, 0);
  ck_assert_str_eq(strchr(run->out, '\n'), "\n-3,0,0,0,4,0\n");
}
END_TEST

START_TEST(a_recorder_writes_its_own_instants_over_an_older_file) {
  g_autofree char *folder = test_dup_scratch();
  g_autofree char *older = g_strnfill(1000, 'x');
  test_write_file(folder, "log.csv", older);
  g_autoptr(TestRun) silent = run_toy(folder, "--set file=log.csv --no-output");
  assert_status(silent, 0);
  assert_file_is(folder, "log.csv", older);
  ck_assert_str_eq(silent->out, "");

  g_autoptr(TestRun) run = run_toy(folder, "--set file=log.csv -o all.csv");
  assert_file_is(folder, "log.csv", "time,bounces\n0,0\n1,1\n2,2\n2.05,2\n");
  ck_assert_str_eq(run->out, "");
}
END_TEST

static const char *const refusals[][2] = {
    {"--set file=nowhere/log.csv",
     "toy:7: block \"log\": cannot write \"nowhere/log.csv\": No such"},
    {"--set file=./old.csv", "two outputs would be written to \"./old.csv\""},
    {"--from 3", "toy: cannot run from t = 3 until t = 2.05"},
    {"--sample 1e-20", "--sample 1e-20 is too short"},
    {"--plot plot.gif", "\"plot.gif\" does not end in .png, .svg or .pdf"},
    {"--plot plot.png --set styles='auto dots'", "block \"scope\": parameter styles: \"dots\""},
    {"--plot plot.png --set yrange=[2,1]", "parameter yrange must be [] or [low high]"},
    {"--interactive -o -", "--interactive needs standard output"},
};

START_TEST(bad_input_leaves_the_files_as_they_were) {
  g_autofree char *folder = test_dup_scratch();
  test_write_file(folder, "old.csv", "precious");
  g_autoptr(TestRun) run = run_toy(folder, "-o old.csv --curves new.bin %s", refusals[_i][0]);
  assert_status(run, 2);
  assert_contains(run->err, refusals[_i][1]);
  assert_file_is(folder, "old.csv", "precious");
  ck_assert_int_eq(test_count_files(folder, NULL), 1);
}
END_TEST

START_TEST(a_full_disk_ends_even_an_endless_run) {
  g_autoptr(TestRun) run = run_toy(NULL, "-o /dev/full --until 1e12");
  assert_status(run, 1);
  assert_contains(run->err, "toy: cannot write \"/dev/full\": No space left");
}
END_TEST

START_TEST(the_curves_stream_is_as_documented) {
  g_autofree char *folder = test_dup_scratch();
  g_autoptr(TestRun) run =
      run_toy(folder, "--curves c --progress --set 'title=a\tb' --set xrange=[0,1.5]");
  ck_assert_str_eq(run->out, "");
  ck_assert(g_str_has_suffix(run->err, "progress: 1 2.05\n"));
  g_autofree char *bytes = test_read_file(folder, "c");
  ck_assert(g_str_has_prefix(bytes, "saltus-curves\t1\nmodel\ttoy\t0\t2.05\nsink\tplot\tscope\n"
                                    "param\ttitle\ta\\tb\nparam\txrange\t0\t1.5\nsink\txy-plot\t"));
  assert_contains(bytes, "\nsignal\tbounces\t2\t0\tdiscrete\ndata\n");

  g_autoptr(GArray) records = dup_records(folder, "c", 2.05);
  int bounces = 0;
  for (guint i = 0; i < records->len; i++) {
    const Record *record = &g_array_index(records, Record, i);
    if (record->signal == 0)
      ck_assert(record->time == bounces++ && record->terms == 3 && record->c[2] == -4);
  }
  ck_assert_int_eq(bounces, 3);
}
END_TEST

void add_recording_cases(Suite *suite) {
  TCase *tcase = test_case_new(suite, "recording");
  tcase_add_test(tcase, there_is_a_row_for_each_instant_and_both_ends);
  test_add_each(tcase, samples_lie_on_the_decimal_grid_and_follow_the_events, grids);
  tcase_add_loop_test(tcase, a_run_of_no_length_has_one_row, 0, 2);
  tcase_add_test(tcase, a_recorder_writes_its_own_instants_over_an_older_file);
  test_add_each(tcase, bad_input_leaves_the_files_as_they_were, refusals);
  tcase_add_test(tcase, a_full_disk_ends_even_an_endless_run);
  tcase_add_test(tcase, the_curves_stream_is_as_documented);
}
