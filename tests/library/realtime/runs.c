/* Whole runs in real time: their recording, their controls and the examples. */
#include "live_run.h"

#include <signal.h>
#include <unistd.h>

static const char *const sine_options[] = {"", "--realtime=0.5 --priority 1 --lock-memory",
                                           "--cpu 4000"};

START_TEST(the_sine_is_whole_and_never_early) {
  g_autofree char *folder = test_dup_scratch();
  g_autofree char *options = g_strconcat("--until 0.025 -o out.csv ", sine_options[_i], NULL);
  g_autoptr(LiveRun) run = live_start_file(folder, TEST_EXAMPLE("realtime_sine"), options);
  live_end(run, 0, 0);
  g_autoptr(TestTable) table = test_table_read(folder, "out.csv");
  ck_assert_int_eq(table->rows, 221);
  ck_assert_int_eq(live_statistic(run, "paced"), 221);
  for (int row = 0; row < table->rows; row++) {
    ck_assert_double_eq_tol(test_cell(table, row, 1), sin(2 * G_PI * row / 20), 1e-9);
    ck_assert_double_ge(test_cell(table, row, test_column(table, "lateness")), 0);
  }
  ck_assert_double_ge(live_statistic(run, "seconds"), _i == 1 ? 0.05 : 0.025);
  ck_assert_double_le(live_statistic(run, "median-lateness"), live_statistic(run, "p99-lateness"));
  ck_assert_double_le(live_statistic(run, "mean-lateness"), live_statistic(run, "max-lateness"));
  ck_assert_int_eq(strstr(run->said->str, "--cpu is refused") != NULL, _i == 2);
}
END_TEST

static const char *const recordings[] = {"", "--sample 0.01", "--no-fuse --trace"};

START_TEST(pacing_changes_no_result) {
  static const char ball[] = TEST_EXAMPLE("bouncing_ball");
  g_autoptr(TestRun) free_run = test_saltus(NULL, "run '%s' --until 2 %s", ball, recordings[_i]);
  g_autoptr(TestRun) paced =
      test_saltus(NULL, "run '%s' --until 2 --realtime 20 %s", ball, recordings[_i]);
  assert_status(paced, 0);
  ck_assert(g_str_equal(paced->out, free_run->out) && g_str_equal(paced->err, free_run->err));
}
END_TEST

START_TEST(ctrl_c_keeps_every_row) {
  g_autofree char *folder = test_dup_scratch();
  g_autoptr(LiveRun) run =
      live_start_file(folder, TEST_EXAMPLE("realtime_sine"), "--until 1000 -o out.csv");
  live_await_start(run);
  live_await_start(run);
  live_end(run, SIGINT, 1);
  g_autoptr(TestTable) table = test_table_read(folder, "out.csv");
  const double paced = live_statistic(run, "paced");
  ck_assert(paced > 0 && table->rows >= paced && table->rows <= paced + 1);
  for (int row = 0; row + 1 < table->rows; row++)
    if (fabs(test_cell(table, row, 0) - row / 8800.0) > 1e-12)
      ck_abort_msg("row %d is at t = %.17g", row, test_cell(table, row, 0));
}
END_TEST

START_TEST(an_overrun_can_stop_the_run) {
  g_autoptr(TestRun) run =
      test_saltus(NULL, "run '%s' --no-output --realtime=1e6 --until 100 --overrun stop",
                  TEST_EXAMPLE("realtime_sine"));
  assert_status(run, 1);
  assert_contains(run->err, "block \"wait\" at t = ");
  assert_contains(run->err, "overrun: ");
}
END_TEST

/* The CSV goes to a pipe that is not read until the run has sent its last message. */
START_TEST(a_stuck_reader_costs_rows_but_no_event) {
  g_autofree char *folder = test_dup_scratch();
  const int stuck = open_fifo(folder, "stuck"), out = open_fifo(folder, "output.fifo");
  g_autoptr(LiveRun) run =
      live_start(folder, "s sources/step start=0.2; out realtime/fifo-out; s.y > out.u; s.y >",
                 "--until 0.2 --sample 2e-6 --realtime --ring-size 0.125 -o stuck");
  expect_text(out, "0\n1\n");
  close(stuck);
  live_end(run, 0, 1);
  assert_contains(run->said->str, "the ring overflowed at t = ");
  ck_assert_int_gt(live_statistic(run, "lost-writes"), 0);
}
END_TEST

#define WITNESSED                                                                                  \
  "t sources/time; x continuous/integrator; s discrete/sample-hold period=1e-3;"                   \
  "wait realtime/wait; t.y > s.u; s.y > wait.u; wait.y > w.u; wait.y > x.u; x.y >; w witness"

START_TEST(the_paced_thread_neither_allocates_nor_writes) {
  g_autofree char *folder = test_dup_scratch();
  for (int i = 0; i < 2; i++) {
    const char *name = i ? "witness.c" : "witness.block";
    g_autofree char *text = test_read_file(TEST_SOURCE_ROOT "/tests/library/realtime", name);
    test_write_file(folder, name, text);
  }
  sketch_write(folder, WITNESSED, false);
  g_autoptr(TestRun) paced =
      test_saltus(folder, "run model.saltus --until 0.3 --curves curves -o -");
  assert_contains(paced->err, ": 0 allocations, 0 writes");
  g_autofree char *written = test_read_file(folder, "witness.txt");
  ck_assert(g_str_has_prefix(written, "0\n0.001\n") && g_str_has_suffix(written, "0.299\n0.3\n"));
  sketch_write(folder, WITNESSED " allocates=true", false);
  g_autoptr(TestRun) control = test_saltus(folder, "run model.saltus --until 3 --no-realtime");
  ck_assert_double_ge(test_figure(control->err, "at t = 3: "), 2999);
  ck_assert_double_gt(test_figure(control->err, " allocations, "), 0);
}
END_TEST

START_TEST(a_sound_is_written_and_played_in_real_time) {
  g_autofree char *folder = test_dup_scratch();
  test_table_free(sketch_simulate(
      folder, "s sources/sine frequency=50 amplitude=0.5; w sinks/wav file=a.wav; s.y > w.u",
      "--until 0.5 --realtime=10"));
  sketch_write(folder, "w sources/wav file=a.wav; w.y >", false);
  g_autoptr(LiveRun) run =
      live_start_file(folder, "model.saltus", "--until 0.4 --sample 0.001 --realtime -o out.csv");
  live_await_start(run);
  g_autofree char *path = g_build_filename(folder, "a.wav", NULL);
  ck_assert_int_eq(truncate(path, 0), 0); /* it is in memory by now */
  live_end(run, 0, 0);
  g_autoptr(TestTable) table = test_table_read(folder, "out.csv");
  ck_assert_int_eq(table->rows, 401);
  for (int row = 0; row < table->rows; row++)
    ck_assert_double_eq_tol(test_cell(table, row, 1), 0.5 * sin(2 * G_PI * 50 * row / 1000), 0.01);
}
END_TEST

START_TEST(controls_are_worked_through_standard_input) {
  g_autofree char *folder = test_dup_scratch();
  g_autoptr(LiveRun) run =
      live_start(folder,
                 "k realtime/knob value=2 upper=10; b realtime/button down=5; sum math/sum; d "
                 "realtime/display;"
                 "n sinks/event-counter; k.y > sum.u1; b.y > sum.u2; sum.y > d.u; b.y > n.u",
                 "--until 1000 --no-output --live");
  live_await(run, "knob\tk\t2\t0\t10\n");
  live_await(run, "button\tb\t0\t0\t1\n");
  live_await(run, "display\td\t2\n");
  live_type(run, "k 3.5\nb 1\nb 0\nb\t1\n");
  live_await(run, "display\td\t8.5\n");
  live_type(run, "k\nk nan\nsum 1\n\nk 99\n");
  live_await(run, "\"k nan\" is not a block's path and a number");
  live_await(run, "\"sum\" is not a knob or a button");
  live_await(run, "display\td\t15\n");
  live_end(run, SIGINT, 1);
  assert_contains(run->said->str, ": 4 events");
}
END_TEST

/* How well it regulates depends on the machine's load, so this asserts only what cannot. */
START_TEST(the_controller_and_the_motor_close_the_loop) {
  g_autofree char *folder = test_dup_scratch();
  g_autoptr(LiveRun) motor =
      live_start_file(folder, TEST_EXAMPLE("realtime_motor"), "--until 1000 -o motor.csv");
  g_autoptr(LiveRun) controller = live_start_file(folder, TEST_EXAMPLE("realtime_controller"),
                                                  "--until 1000 --live --no-output --trace");
  live_await(controller, "\tencoder\tcount\t300\n");
  live_end(controller, SIGINT, 1);
  live_end(motor, SIGINT, 1);
  g_autoptr(TestTable) table = test_table_read(folder, "motor.csv");
  double angle = 0;
  for (int row = 1; row < table->rows; row++)
    angle += (test_cell(table, row, 0) - test_cell(table, row - 1, 0)) *
             (test_cell(table, row, 1) + test_cell(table, row - 1, 1)) / 2;
  const double pulses = live_statistic(motor, "paced");
  ck_assert_double_ge(pulses, 299);
  ck_assert_double_eq_tol(angle * 50 / (2 * G_PI), pulses, 2 + 0.02 * pulses);
}
END_TEST

void add_run_tests(Suite *suite) {
  TCase *tests = test_case_new(suite, "runs");
  test_add_each(tests, the_sine_is_whole_and_never_early, sine_options);
  test_add_each(tests, pacing_changes_no_result, recordings);
  tcase_add_test(tests, ctrl_c_keeps_every_row);
  tcase_add_test(tests, an_overrun_can_stop_the_run);
  tcase_add_test(tests, a_stuck_reader_costs_rows_but_no_event);
  tcase_add_test(tests, the_paced_thread_neither_allocates_nor_writes);
  tcase_add_test(tests, a_sound_is_written_and_played_in_real_time);
  tcase_add_test(tests, controls_are_worked_through_standard_input);
  tcase_add_test(tests, the_controller_and_the_motor_close_the_loop);
}
