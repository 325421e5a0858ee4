/* The simulator around a generated model, through `saltus run`. The other files here use a toy. */
#include "stream.h"
#include "support/command.h"
#include "support/suite.h"

#include <math.h>

#define BALL "'" TEST_EXAMPLE("bouncing_ball") "'"

/* Until its first bounce. */
static double height_at(double time) { return 10 - 9.81 / 2 * time * time; }

START_TEST(samples_include_both_ends) {
  g_autoptr(TestRun) run =
      test_saltus(NULL, "run --realtime 100 " BALL " --from 1 --until=2 --sample 0.4");
  assert_status(run, 0);
  g_autoptr(TestTable) table = test_table_parse(run->out);
  static const double times[] = {1, 1.4, 1.8, 2};
  ck_assert_int_eq(table->rows, G_N_ELEMENTS(times));
  for (int row = 0; row < table->rows; row++) {
    ck_assert_double_eq(test_cell(table, row, 0), times[row]);
    ck_assert_double_eq_tol(test_cell(table, row, 1), height_at(times[row] - 1), 1e-12);
  }
}
END_TEST

START_TEST(the_curves_are_the_trajectory) {
  g_autofree char *folder = test_dup_scratch();
  g_autoptr(TestRun) run = test_saltus(folder, "run " BALL " --until 1 --curves curves --progress");
  ck_assert_str_eq(run->out, "");
  ck_assert(g_str_has_suffix(run->err, "progress: 1 1\n"));
  assert_file_contains(folder, "curves", "\nsignal\theight\t0\t0\tcontinuous\ndata\n");
  g_autoptr(GArray) records = dup_records(folder, "curves", 1);
  double height = NAN;
  for (guint i = 0; i < records->len; i++) {
    const Record *record = &g_array_index(records, Record, i);
    height = record->signal == 0 ? 0 : height;
    for (uint32_t k = 0; k < record->terms; k++)
      height += record->c[k] * pow(1 - record->time, k);
  }
  ck_assert_double_eq_tol(height, height_at(1), 1e-12);
}
END_TEST

START_TEST(the_shell_shows_a_fused_block) {
  g_autoptr(TestRun) run = test_shell(NULL, "printf 'until 1\\nshow height\\nstep\\nrun\\n' | "
                                            "\"$0\" run " BALL " --interactive --until 2");
  assert_status(run, 0);
  assert_contains(run->out, "state\theight\tx\t5.09");
  assert_contains(run->out, "change\t1.42784312292706");
  assert_contains(run->out, "\ndone\t2\t");
}
END_TEST

/* A ramp, in a run of 10 s that a block stops at t = 2. */
static void write_stopping_model(const char *folder) {
  test_write_file(folder, "stop.block",
                  "<block-type format='1' title='Stop'><atomic file='stop.c'/></block-type>");
  test_write_file(folder, "stop.c",
                  "typedef struct { char unused; } State;\n"
                  "static double time_advance(const State *s, const Params *p) { return 2; }\n"
                  "static void internal(State *s, const Params *p) { sal_stop(p->block); }\n");
  test_write_file(
      folder, "model.saltus",
      "<model format='1'><experiment until='10'/><block name='stop' type='stop'/>"
      "<block name='time' type='sources/time'/>"
      "<block name='mean' type='queueing/time-average'><param name='report'>true</param></block>"
      "<block name='kept' type='workspace/to-workspace'><param name='period'>0.5</param></block>"
      "<wire from='time.y' to='mean.u'/><wire from='time.y' to='kept.u1' label='ramp'/></model>");
}

START_TEST(results_end_where_a_block_stops_the_run) {
  g_autofree char *folder = test_dup_scratch();
  write_stopping_model(folder);
  g_autoptr(TestRun) run =
      test_saltus(folder, "run model.saltus --measure 'last=final(ramp)' --measure 'rows=numel(y)' "
                          "--measure 'part=mean(ramp, 1, 3)' --measure 'late=max(ramp, 5, 6)'");
  assert_status(run, 0);
  assert_contains(run->err, "time average 1\n");
  assert_contains(run->err, "measure: last = 2\nmeasure: rows = 5\n"
                            "measure: part = 1.5\nmeasure: late = nan\n");
  g_autoptr(TestRun) shell = test_shell(folder, "echo run | \"$0\" run model.saltus --interactive");
  assert_contains(shell->out, "\ndone\t2\t");
}
END_TEST

static const struct {
  const char *options, *message;
} refusals[] = {
    {"-o ./model.mo", "would replace the model"},
    {"-o kept --curves kept", "two outputs would be written"},
    {"-o kept --from 5 --until 1", "before the start time"},
    {"-o kept --plot a.jpg", "does not end in .png"},
};

START_TEST(bad_input_leaves_every_file_as_it_was) {
  static const char model[] = "model m output Real x; equation der(x) = 1; end m;\n";
  g_autofree char *folder = test_dup_scratch();
  test_write_file(folder, "model.mo", model);
  test_write_file(folder, "kept", model);
  g_autoptr(TestRun) run = test_saltus(folder, "run model.mo %s", refusals[_i].options);
  assert_status(run, 2);
  assert_contains(run->err, refusals[_i].message);
  assert_file_is(folder, "model.mo", model);
  assert_file_is(folder, "kept", model);
}
END_TEST

Suite *test_suite(void) {
  Suite *suite = suite_create("run");
  TCase *tests = test_case_new(suite, "run");
  tcase_add_test(tests, samples_include_both_ends);
  tcase_add_test(tests, the_curves_are_the_trajectory);
  tcase_add_test(tests, the_shell_shows_a_fused_block);
  tcase_add_test(tests, results_end_where_a_block_stops_the_run);
  test_add_each(tests, bad_input_leaves_every_file_as_it_was, refusals);
  return suite;
}
