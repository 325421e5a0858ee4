/* How a sweep's runs are made: side by side, under MPI, after a kill, and when some fail. */
#include "cases.h"
#include "support/paths.h"

#include <gio/gio.h>
#include <glib/gstdio.h>
#include <signal.h>

static void remove_file(const char *name) {
  g_autofree char *path = g_build_filename(folder, name, NULL);
  ck_assert_int_eq(g_remove(path), 0);
}

static void assert_same_files(const char *a, const char *b) {
  g_autofree char *first = test_read_file(folder, a);
  assert_file_is(folder, b, first);
}

START_TEST(gives_the_same_bytes_for_any_jobs) {
  g_autoptr(TestRun) one = test_saltus(folder, RANDOM_SWEEP "--jobs 1 -o one.csv");
  for (int jobs = 2; jobs <= 7; jobs += 5) {
    g_autoptr(TestRun) many = test_saltus(folder, RANDOM_SWEEP "--jobs %d -o many.csv", jobs);
    assert_status(many, 1);
    assert_same_files("one.csv", "many.csv");
    assert_same_files("one-summary.csv", "many-summary.csv");
    remove_file("many.csv");
    remove_file("many-summary.csv");
  }
}
END_TEST

#ifdef TEST_MPIRUN
/* On this machine alone: shared memory between the ranks, and loopback to the launcher. */
#define LOCAL_RANKS                                                                                \
  "-n 3 --oversubscribe --allow-run-as-root --bind-to none --mca pml ob1 --mca btl self,vader "    \
  "--mca oob_tcp_if_include lo --mca plm isolated "

static TestRun *under_mpi(const char *arguments) {
  g_autofree char *saltus = sal_dup_path(SAL_PATH_COMMAND);
  g_setenv("LSAN_OPTIONS", "detect_leaks=0", TRUE); /* Open MPI's own */
  return test_spawn(folder, TEST_MPIRUN, LOCAL_RANKS "'%s' %s", saltus, arguments);
}

START_TEST(gives_the_same_bytes_under_mpi) {
  g_autoptr(TestRun) one = test_saltus(folder, RANDOM_SWEEP "--jobs 1 -o one.csv");
  g_autofree char *started = test_read_file(folder, "started");
  remove_file("started");
  g_autoptr(TestRun) ranks = under_mpi(RANDOM_SWEEP "-o ranks.csv");
  assert_status(ranks, 1);
  assert_contains(ranks->err, "10 of 20 runs failed");
  assert_same_files("one.csv", "ranks.csv");
  assert_same_files("one-summary.csv", "ranks-summary.csv");
  assert_file_is(folder, "started", started);
}
END_TEST
#endif

static void wait_for_start(const char *id) {
  for (int i = 0;; i++) {
    ck_assert_msg(i < 12000, "run %s never started", id);
    g_autofree char *started =
        test_exists(folder, "started") ? test_read_file(folder, "started") : NULL;
    g_auto(GStrv) ids = g_strsplit(started ? started : "", "\n", -1);
    if (g_strv_contains((const char *const *)ids, id))
      return;
    g_usleep(10000);
  }
}

#define LONG_SWEEP "sweep m.saltus --vary id=1:6 --measure 'y=id*final(noise)' "

#ifdef TEST_MPIRUN
START_TEST(a_free_rank_takes_the_next_run) {
  g_autofree char *saltus = sal_dup_path(SAL_PATH_COMMAND);
  g_setenv("LSAN_OPTIONS", "detect_leaks=0", TRUE);
  test_write_file(folder, "hold-1", "");
  test_write_file(folder, "hold-2", "");
  g_autoptr(GSubprocess) process =
      test_start(folder, G_SUBPROCESS_FLAGS_STDERR_SILENCE, TEST_MPIRUN,
                 LOCAL_RANKS "'%s' " LONG_SWEEP "-o r.csv", saltus);
  /* Two ranks are held, so the third must make all the other runs. */
  for (const char *const *id = (const char *const[]){"1", "2", "3", "4", "5", "6", NULL}; *id; id++)
    wait_for_start(*id);
  remove_file("hold-1");
  remove_file("hold-2");
  ck_assert(g_subprocess_wait_check(process, NULL, NULL));
  g_autoptr(TestTable) table = test_table_read(folder, "r.csv");
  ck_assert_double_eq(cell(table, 5, "y"), 6 * cell(table, 0, "y"));
}
END_TEST
#endif

/* Leaves three runs done. */
static void interrupt(int signal) {
  g_autofree char *saltus = sal_dup_path(SAL_PATH_COMMAND);
  test_write_file(folder, "hold-4", "");
  g_autoptr(GSubprocess) process =
      test_start(folder, G_SUBPROCESS_FLAGS_STDERR_SILENCE, saltus, LONG_SWEEP "--jobs 1 -o r.csv");
  wait_for_start("4");
  g_autoptr(TestRun) second = test_saltus(folder, LONG_SWEEP "-o r.csv");
  assert_status(second, 2);
  assert_contains(second->err, "another sweep is writing it");
  g_subprocess_send_signal(process, signal);
  ck_assert(g_subprocess_wait(process, NULL, NULL));
  if (signal != SIGKILL)
    ck_assert_int_eq(g_subprocess_get_exit_status(process), 1);
  ck_assert(!test_exists(folder, "r.csv"));
  remove_file("hold-4");
  remove_file("started");
}

static const int signals[] = {SIGKILL, SIGTERM};

START_TEST(resumes_after_a_kill) {
  interrupt(signals[_i]);
  g_autofree char *journal = test_read_file(folder, "r.csv.partial");
  g_autofree char *torn = g_strconcat(journal, "3 12", NULL);
  test_write_file(folder, "r.csv.partial", torn);

  g_autoptr(TestRun) resumed = test_saltus(folder, LONG_SWEEP "--jobs 1 -o r.csv --progress");
  assert_status(resumed, 0);
  assert_contains(resumed->err, "resuming, with 3 of 6 runs done\nprogress: 0.5000 3 6\n");
  assert_contains(resumed->err, "progress: 1.0000 6 6\n");
  assert_file_is(folder, "started", "4\n5\n6\n");
  ck_assert(!test_exists(folder, "r.csv.partial"));
  g_autoptr(TestRun) whole = test_saltus(folder, LONG_SWEEP "-o whole.csv");
  assert_same_files("r.csv", "whole.csv");
}
END_TEST

START_TEST(starts_again_if_the_model_has_changed) {
  interrupt(SIGTERM);
  g_autofree char *model = test_read_file(folder, "m.saltus");
  g_autoptr(GString) changed = g_string_new(model);
  test_edit(changed, "k = 1", "k = 2");
  test_write_file(folder, "m.saltus", changed->str);
  g_autoptr(TestRun) run = test_saltus(folder, LONG_SWEEP "--jobs 1 -o r.csv");
  assert_contains(run->err, "so it starts again");
  assert_file_is(folder, "started", "1\n2\n3\n4\n5\n6\n");
}
END_TEST

START_TEST(marks_failed_runs_and_goes_on) {
  g_autoptr(TestRun) run =
      test_saltus(folder, "sweep m.saltus --vary 'fault=[-1 1 2 0]' --measure 'y=final(x)'");
  assert_status(run, 1);
  ck_assert(g_str_has_prefix(run->out, "fault,y,failed\n-1,nan,1\n1,nan,1\n2,nan,1\n0,0.13533"));
  assert_contains(run->err, "at least 0, not -1\nsaltus: run 1 (fault=-1, seed 1) failed");
  assert_contains(run->err, "as asked\nsaltus: run 2 (fault=1, seed 1) failed");
  assert_contains(run->err, "Killed\nsaltus: run 3");

  test_write_file(folder, "hold-0", "");
  g_autoptr(TestRun) slow = test_saltus(folder, "sweep m.saltus --measure y=1 --timeout 0.2");
  assert_status(slow, 1);
  assert_contains(slow->err, "stopped after 0.2 s");
  remove_file("hold-0");
}
END_TEST

void add_job_tests(Suite *suite) {
  TCase *tcase = sweep_case_new(suite, "jobs");
  tcase_add_test(tcase, gives_the_same_bytes_for_any_jobs);
  test_add_each(tcase, resumes_after_a_kill, signals);
  tcase_add_test(tcase, starts_again_if_the_model_has_changed);
  tcase_add_test(tcase, marks_failed_runs_and_goes_on);
#ifdef TEST_MPIRUN
  TCase *mpi = sweep_case_new(suite, "mpi");
  tcase_add_test(mpi, gives_the_same_bytes_under_mpi);
  tcase_add_test(mpi, a_free_rank_takes_the_next_run);
#endif
}
