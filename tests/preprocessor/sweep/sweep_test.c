#include "support/command.h"
#include "support/paths.h"
#include "support/suite.h"

#include <gio/gio.h>
#include <glib/gstdio.h>
#include <math.h>
#include <signal.h>
#include <stdbool.h>

#define BUCK "'" TEST_SOURCE_ROOT "/data/examples/buck.saltus'"
#define RIPPLE "--measure 'ripple=max(voltage,0.009,0.01)-min(voltage,0.009,0.01)'"

/* x = exp(-k t); wave = level + a sin(2 pi t); `probe` misbehaves on request. */
static const char model[] =
    "<model format='1'>"
    "<workspace>k = 1; a = 2; level = 3; n = 1; fault = 0; id = 0; draw = rand()</workspace>"
    "<experiment until='2' dqrel='1e-9' dqmin='1e-9'/>"
    "<block name='x' type='continuous/integrator'><param name='x0'>1</param></block>"
    "<block name='gain' type='continuous/gain'><param name='k'>-k</param></block>"
    "<block name='wave' type='continuous/equations'><param name='equations'>"
    "model W output Real y; output Real step; output Real total; Real part[n](each start = 0);"
    "equation y = level + a * sin(6.283185307179586 * time);"
    "step = if time >= 0.5 then 4 else 0; total = sum(part);"
    "for i in 1:n loop der(part[i]) = i; end for; end W;</param></block>"
    "<block name='probe' type='probe'><param name='fault'>fault</param>"
    "<param name='id'>id</param></block>"
    "<block name='log' type='sinks/recorder'><param name='inputs'>5</param></block>"
    "<wire from='x.y' to='gain.u'/><wire from='gain.y' to='x.u'/><wire from='x.y' to='log.u1'/>"
    "<wire from='wave.y' to='log.u2' label='wave'/><wire from='wave.step' to='log.u3'/>"
    "<wire from='wave.total' to='log.u4' label='total'/>"
    "<wire from='probe.y' to='log.u5' label='noise'/></model>";

static const char probe_type[] =
    "<block-type format='1' title='Probe'><output name='y'/>"
    "<param name='fault' type='integer' default='0' min='0'/>"
    "<param name='id' type='integer' default='0'/><atomic file='probe.c'/></block-type>";

/* Each run leaves its id in the file `started`, and waits while a file `hold-ID` exists. */
static const char probe_code[] =
    "#include <signal.h>\n#include <stdio.h>\n#include <poll.h>\n#include <unistd.h>\n"
    "typedef struct { double sigma, y; } State;\n"
    "static void init(State *s, const Params *p) {\n"
    "  char hold[32]; snprintf(hold, sizeof hold, \"hold-%d\", p->id);\n"
    "  FILE *log = fopen(\"started\", \"a\"); fprintf(log, \"%d\\n\", p->id); fclose(log);\n"
    "  for (int i = 0; i < 6000 && access(hold, F_OK) == 0; i++) poll(NULL, 0, 10);\n"
    "  if (p->fault == 1) sal_fail(p->block, \"as asked\");\n"
    "  if (p->fault == 2) raise(SIGKILL);\n"
    "  s->y = sal_normal(p->block);\n}\n"
    "static double time_advance(const State *s, const Params *p) { return s->sigma; }\n"
    "static void output(const State *s, const Params *p, SalOutput *out) {\n"
    "  sal_send(out, PORT_Y, s->y);\n}\n"
    "static void internal(State *s, const Params *p) { s->sigma = INFINITY; }\n";

static char *folder;

static void set_up(void) {
  folder = test_dup_scratch();
  test_write_file(folder, "m.saltus", model);
  test_write_file(folder, "probe.block", probe_type);
  test_write_file(folder, "probe.c", probe_code);
}

static void tear_down(void) { g_free(folder); }

static bool exists(const char *name) {
  g_autofree char *path = g_build_filename(folder, name, NULL);
  return g_file_test(path, G_FILE_TEST_EXISTS);
}

static void remove_file(const char *name) {
  g_autofree char *path = g_build_filename(folder, name, NULL);
  ck_assert_int_eq(g_remove(path), 0);
}

static TestTable *read_table(const char *name) {
  g_autofree char *text = test_read_file(folder, name);
  return test_table_parse(text);
}

static double cell(const TestTable *table, int row, const char *name) {
  return test_cell(table, row, test_column(table, name));
}

static TestTable *sweep(const char *arguments) {
  g_autoptr(TestRun) run = test_saltus(folder, "sweep %s", arguments);
  assert_status(run, 0);
  return test_table_parse(run->out);
}

START_TEST(meets_the_papers_ripple) {
  const double expected[][2] = {
      {2000, 16.1665}, {10000, 1.61173}, {50000, 0.0753847}, {200000, 0.00468899}};
  g_autoptr(TestTable) table = sweep(BUCK " --vary 'f=[2 10 50 200]*1e3' " RIPPLE);
  ck_assert_int_eq(table->rows, 4);
  for (int i = 0; i < 4; i++) {
    ck_assert_double_eq(cell(table, i, "f"), expected[i][0]);
    ck_assert_double_eq_tol(cell(table, i, "ripple") / expected[i][1], 1, 1e-3);
  }
  /* The example's own sweep measures the same, and --set pins what it varies. */
  g_autoptr(TestTable) saved = sweep(BUCK " --set f=10000");
  ck_assert_int_eq(saved->rows, 1);
  ck_assert_double_eq(cell(saved, 0, "ripple"), cell(table, 1, "ripple"));
}
END_TEST

static const struct {
  const char *expression;
  double value;
} closed_forms[] = {
    {"final(x)", 0.1353352832366127},
    {"mean(x)", 0.43233235838169365},
    {"rms(x, 0, 1)", 0.6575198539828996},
    {"min(x, 0.25, 0.5)", 0.6065306597126334},
    {"max(x, k / 4, 1)", 0.7788007830714049},
    {"mean(x, 1, 1)", 0.36787944117144233},
    {"max(wave) - min('wave')", 4},
    {"std(wave)", G_SQRT2},
    {"rms( wave )", 3.3166247903554},
    {"mean(wave, 0, 0.5)", 3 + 4 / G_PI},
    {"mean(wave.step)", 3},
    {"std(wave.step)", 1.7320508075688772},
    {"max(wave.step, 0, 0.49)", 0},
    {"min(wave.step, 0.5, 2)", 4},
    {"max(min(wave), level) + min([a, 5])", 5},
    {"2 * m0", 2 * 0.1353352832366127},
};

START_TEST(measures_the_trajectory_itself) {
  g_autoptr(GString) arguments = g_string_new("m.saltus");
  for (size_t i = 0; i < G_N_ELEMENTS(closed_forms); i++)
    g_string_append_printf(arguments, " --measure \"m%zu=%s\"", i, closed_forms[i].expression);
  g_autoptr(TestTable) table = sweep(arguments->str);
  for (int i = 0; i < (int)G_N_ELEMENTS(closed_forms); i++)
    ck_assert_msg(fabs(test_cell(table, 0, i) - closed_forms[i].value) < 1e-7, "%s is %.12g",
                  closed_forms[i].expression, test_cell(table, 0, i));
}
END_TEST

START_TEST(runs_the_grid_in_order_and_compiles_once) {
  g_setenv("XDG_CACHE_HOME", folder, TRUE);
  g_autoptr(TestTable) warm = sweep("m.saltus --measure 'end=final(x)'");
  g_autofree char *cache = g_build_filename(folder, "saltus", NULL);
  g_autoptr(TestRun) before = test_spawn(cache, "find", ". -type f");
  g_autoptr(TestTable) table =
      sweep("m.saltus --vary k=0.1:0.1:0.3 --vary 'a=[level, -1]' --measure 'last=final(x)' "
            "--measure 'top=max(wave)' --curves c.curves --plot p.svg");
  g_autoptr(TestRun) after = test_spawn(cache, "find", ". -type f");
  ck_assert_uint_eq(strlen(before->out), strlen(after->out));
  ck_assert_int_eq(table->rows, 6);
  for (int row = 0; row < 6; row++) {
    double k = (double[]){0.1, 0.2, 0.3}[row / 2], a = row % 2 ? -1 : 3;
    ck_assert_double_eq(cell(table, row, "k"), k);
    ck_assert_double_eq(cell(table, row, "a"), a);
    ck_assert_double_eq_tol(cell(table, row, "last"), exp(-2 * k), 1e-7);
    ck_assert_double_eq_tol(cell(table, row, "top"), 3 + fabs(a), 1e-7);
  }
  g_autofree char *curves = test_read_file(folder, "c.curves");
  g_autofree char *plot = test_read_file(folder, "p.svg");
  assert_contains(curves, "signal\ta=-1\t1\t1");
  assert_contains(plot, "a=-1");
}
END_TEST

START_TEST(rebuilds_for_a_value_that_changes_the_structure) {
  g_autoptr(TestTable) table = sweep("m.saltus --vary 'n=[1 3]' --measure 'sum=final(total)'");
  ck_assert_double_eq_tol(cell(table, 0, "sum"), 2, 1e-9);
  ck_assert_double_eq_tol(cell(table, 1, "sum"), 12, 1e-9);
}
END_TEST

#define RANDOM_SWEEP                                                                               \
  "sweep m.saltus --vary k=1:2 --vary fault=0:1 --runs 5 --seed 7 --measure 'y=k+final(noise)' "   \
  "--measure d=draw "

START_TEST(replications_get_means_and_intervals) {
  g_autoptr(TestRun) run = test_saltus(folder, RANDOM_SWEEP "-o r.csv");
  g_autoptr(TestTable) table = read_table("r.csv");
  g_autoptr(TestTable) summary = read_table("r-summary.csv");
  double sum = 0, squares = 0;
  for (int row = 0; row < 5; row++) {
    ck_assert_double_eq(cell(table, row, "seed"), 7 + row);
    for (int other = 0; other < row; other++)
      ck_assert(cell(table, row, "y") != cell(table, other, "y") &&
                cell(table, row, "d") != cell(table, other, "d"));
    sum += cell(table, row, "y");
    squares += pow(cell(table, row, "y"), 2);
  }
  double mean = sum / 5, deviation = sqrt((squares - 5 * mean * mean) / 4);
  ck_assert_int_eq(summary->rows, 4);
  ck_assert_double_eq_tol(cell(summary, 0, "y_mean"), mean, 1e-12);
  ck_assert_double_eq_tol(cell(summary, 0, "y_std"), deviation, 1e-12);
  ck_assert_double_eq_tol(cell(summary, 0, "y_high"), mean + 2.776445 * deviation / sqrt(5), 1e-6);
  ck_assert_double_eq_tol(cell(summary, 0, "y_low"), mean - 2.776445 * deviation / sqrt(5), 1e-6);
  ck_assert_double_eq(cell(summary, 0, "runs"), 5);
  ck_assert_double_eq(cell(summary, 1, "runs"), 0);

  /* Any row can be had again from `saltus run`. */
  g_autoptr(TestTable) again = test_simulate_file(folder, "m.saltus", "--seed 9 --sample 2");
  ck_assert_double_eq(1 + cell(again, 1, "noise"), cell(table, 2, "y"));
}
END_TEST

static void assert_same_files(const char *a, const char *b) {
  g_autofree char *first = test_read_file(folder, a), *second = test_read_file(folder, b);
  ck_assert_str_eq(first, second);
}

START_TEST(gives_the_same_bytes_for_any_jobs) {
  g_autoptr(TestRun) one = test_saltus(folder, RANDOM_SWEEP "--jobs 1 -o one.csv");
  for (int jobs = 2; jobs <= 7; jobs += 5) {
    g_autoptr(TestRun) many = test_saltus(folder, RANDOM_SWEEP "--jobs %d -o many.csv", jobs);
    assert_status(many, 1);
    assert_same_files("one.csv", "many.csv");
    assert_same_files("one-summary.csv", "many-summary.csv");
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
  g_autofree char *started_by_ranks = test_read_file(folder, "started");
  ck_assert_str_eq(started, started_by_ranks);
}
END_TEST
#endif

static void wait_for_start(const char *id) {
  for (int i = 0;; i++) {
    ck_assert_msg(i < 12000, "run %s never started", id);
    g_autofree char *started = exists("started") ? test_read_file(folder, "started") : NULL;
    g_auto(GStrv) ids = g_strsplit(started ? started : "", "\n", -1);
    if (g_strv_contains((const char *const *)ids, id))
      return;
    g_usleep(10000);
  }
}

static GSubprocess *start(const char *program, const char *arguments) {
  g_autofree char *line = g_strdup_printf("'%s' %s", program, arguments);
  g_auto(GStrv) command = NULL;
  ck_assert(g_shell_parse_argv(line, NULL, &command, NULL));
  g_autoptr(GSubprocessLauncher) launcher =
      g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_STDERR_SILENCE);
  g_subprocess_launcher_set_cwd(launcher, folder);
  return g_subprocess_launcher_spawnv(launcher, (const char *const *)command, NULL);
}

#define LONG_SWEEP "sweep m.saltus --vary id=1:6 --measure 'y=id*final(noise)' "

#ifdef TEST_MPIRUN
START_TEST(a_free_rank_takes_the_next_run) {
  g_autofree char *saltus = sal_dup_path(SAL_PATH_COMMAND);
  g_autofree char *arguments = g_strdup_printf(LOCAL_RANKS "'%s' " LONG_SWEEP "-o r.csv", saltus);
  g_setenv("LSAN_OPTIONS", "detect_leaks=0", TRUE);
  test_write_file(folder, "hold-1", "");
  test_write_file(folder, "hold-2", "");
  g_autoptr(GSubprocess) process = start(TEST_MPIRUN, arguments);
  /* Two ranks are held, so the third must make all the other runs. */
  for (const char *const *id = (const char *const[]){"1", "2", "3", "4", "5", "6", NULL}; *id; id++)
    wait_for_start(*id);
  remove_file("hold-1");
  remove_file("hold-2");
  ck_assert(g_subprocess_wait_check(process, NULL, NULL));
  g_autoptr(TestTable) table = read_table("r.csv");
  ck_assert_double_eq(cell(table, 5, "y"), 6 * cell(table, 0, "y"));
}
END_TEST
#endif

/* Leaves three runs done. */
static void interrupt(int signal) {
  g_autofree char *saltus = sal_dup_path(SAL_PATH_COMMAND);
  test_write_file(folder, "hold-4", "");
  g_autoptr(GSubprocess) process = start(saltus, LONG_SWEEP "--jobs 1 -o r.csv");
  wait_for_start("4");
  g_autoptr(TestRun) second = test_saltus(folder, LONG_SWEEP "-o r.csv");
  assert_status(second, 2);
  assert_contains(second->err, "another sweep is writing it");
  g_subprocess_send_signal(process, signal);
  ck_assert(g_subprocess_wait(process, NULL, NULL));
  if (signal != SIGKILL)
    ck_assert_int_eq(g_subprocess_get_exit_status(process), 1);
  ck_assert(!exists("r.csv"));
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
  g_autofree char *started = test_read_file(folder, "started");
  ck_assert_str_eq(started, "4\n5\n6\n");
  ck_assert(!exists("r.csv.partial"));
  g_autoptr(TestRun) whole = test_saltus(folder, LONG_SWEEP "-o whole.csv");
  assert_same_files("r.csv", "whole.csv");
}
END_TEST

START_TEST(starts_again_if_the_model_has_changed) {
  interrupt(SIGTERM);
  g_autoptr(GString) changed = g_string_new(model);
  g_string_replace(changed, "k = 1", "k = 2", 1);
  test_write_file(folder, "m.saltus", changed->str);
  g_autoptr(TestRun) run = test_saltus(folder, LONG_SWEEP "--jobs 1 -o r.csv");
  assert_contains(run->err, "so it starts again");
  g_autofree char *started = test_read_file(folder, "started");
  ck_assert_str_eq(started, "1\n2\n3\n4\n5\n6\n");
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

static const struct {
  const char *arguments, *message;
} mistakes[] = {
    {"--vary k=1:3", "needs a --measure"},
    {"--vary k --measure y=1", "--vary needs NAME=EXPR"},
    {"--vary levl=1:3 --measure y=1", "--vary levl: the model has no such variable"},
    {"--vary k=3:1 --measure y=1", "must give a vector"},
    {"--vary k=1:m --measure y=1", "--vary k: in \"1:m\": \"m\" is not defined"},
    {"--vary k=1:2 --measure k=1", "two columns"},
    {"--vary k=1:1e4 --vary a=1:1e4 --measure y=1", "100000000 runs"},
    {"--runs 0 --measure y=1", "--runs needs a whole number"},
    {"--jobs 0 --measure y=1", "--jobs needs a whole number"},
    {"--sample 1 --measure y=1", "does not take --sample"},
    {"--measure y=1 -o m.saltus", "is the model"},
    {"--measure y=1 -o nowhere/r.csv", "cannot write"},
    {"--vary k=1:3 --measure 'y=max(wav)'", "did you mean \"wave\"?"},
    {"--measure 'y=final(speed)'", "those are x, wave, wave.step, total, noise"},
    {"--measure 'y=max(x, 1)'", "expected max(x)"},
    {"--measure 'y=max(x) +'", "--measure y: in \"max(x) +\""},
    {"--measure 'y=[1 2]'", "it must be one number"},
};

START_TEST(refuses_mistakes_and_writes_nothing) {
  test_write_file(folder, "r.csv", "earlier");
  g_autoptr(TestRun) run =
      test_saltus(folder, "sweep m.saltus -o r.csv %s", mistakes[_i].arguments);
  assert_status(run, 2);
  assert_contains(run->err, mistakes[_i].message);
  g_autofree char *kept = test_read_file(folder, "r.csv");
  ck_assert_str_eq(kept, "earlier");
  ck_assert(!exists("r.csv.partial"));
}
END_TEST

Suite *test_suite(void) {
  Suite *suite = suite_create("sweep");
  TCase *tcase = test_case_new(suite, "sweep");
  tcase_add_checked_fixture(tcase, set_up, tear_down);
  tcase_add_test(tcase, meets_the_papers_ripple);
  tcase_add_test(tcase, measures_the_trajectory_itself);
  tcase_add_test(tcase, runs_the_grid_in_order_and_compiles_once);
  tcase_add_test(tcase, rebuilds_for_a_value_that_changes_the_structure);
  tcase_add_test(tcase, replications_get_means_and_intervals);
  tcase_add_test(tcase, gives_the_same_bytes_for_any_jobs);
  test_add_each(tcase, resumes_after_a_kill, signals);
  tcase_add_test(tcase, starts_again_if_the_model_has_changed);
  tcase_add_test(tcase, marks_failed_runs_and_goes_on);
  test_add_each(tcase, refuses_mistakes_and_writes_nothing, mistakes);
#ifdef TEST_MPIRUN
  TCase *mpi = test_case_new(suite, "mpi");
  tcase_add_checked_fixture(mpi, set_up, tear_down);
  tcase_add_test(mpi, gives_the_same_bytes_under_mpi);
  tcase_add_test(mpi, a_free_rank_takes_the_next_run);
#endif
  return suite;
}
