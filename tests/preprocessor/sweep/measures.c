/* What a sweep measures, and what it refuses. */
#include "cases.h"

#include <math.h>

#define BUCK "'" TEST_EXAMPLE("buck") "'"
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

char *folder;

static void set_up(void) {
  folder = test_dup_scratch();
  test_write_file(folder, "m.saltus", model);
  test_write_file(folder, "probe.block", probe_type);
  test_write_file(folder, "probe.c", probe_code);
}

static void tear_down(void) { g_free(folder); }

TCase *sweep_case_new(Suite *suite, const char *name) {
  TCase *tcase = test_case_new(suite, name);
  tcase_add_checked_fixture(tcase, set_up, tear_down);
  return tcase;
}

double cell(const TestTable *table, int row, const char *name) {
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
  int entries = test_count_files(folder, "saltus/builds");
  g_autoptr(TestTable) table =
      sweep("m.saltus --vary k=0.1:0.1:0.3 --vary 'a=[level, -1]' --measure 'last=final(x)' "
            "--measure 'top=max(wave)' --curves c.curves --plot p.svg");
  ck_assert_int_eq(test_count_files(folder, "saltus/builds"), entries);
  ck_assert_int_eq(table->rows, 6);
  for (int row = 0; row < 6; row++) {
    double k = (double[]){0.1, 0.2, 0.3}[row / 2], a = row % 2 ? -1 : 3;
    ck_assert_double_eq(cell(table, row, "k"), k);
    ck_assert_double_eq(cell(table, row, "a"), a);
    ck_assert_double_eq_tol(cell(table, row, "last"), exp(-2 * k), 1e-7);
    ck_assert_double_eq_tol(cell(table, row, "top"), 3 + fabs(a), 1e-7);
  }
  assert_file_contains(folder, "c.curves", "signal\ta=-1\t1\t1");
  assert_file_contains(folder, "p.svg", "a=-1");
}
END_TEST

START_TEST(rebuilds_for_a_value_that_changes_the_structure) {
  g_autoptr(TestTable) table = sweep("m.saltus --vary 'n=[1 3]' --measure 'sum=final(total)'");
  ck_assert_double_eq_tol(cell(table, 0, "sum"), 2, 1e-9);
  ck_assert_double_eq_tol(cell(table, 1, "sum"), 12, 1e-9);
}
END_TEST

START_TEST(replications_get_means_and_intervals) {
  g_autoptr(TestRun) run = test_saltus(folder, RANDOM_SWEEP "-o r.csv");
  g_autoptr(TestTable) table = test_table_read(folder, "r.csv");
  g_autoptr(TestTable) summary = test_table_read(folder, "r-summary.csv");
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
  assert_file_is(folder, "r.csv", "earlier");
  ck_assert(!test_exists(folder, "r.csv.partial"));
}
END_TEST

Suite *test_suite(void) {
  Suite *suite = suite_create("sweep");
  TCase *tcase = sweep_case_new(suite, "sweep");
  tcase_add_test(tcase, meets_the_papers_ripple);
  tcase_add_test(tcase, measures_the_trajectory_itself);
  tcase_add_test(tcase, runs_the_grid_in_order_and_compiles_once);
  tcase_add_test(tcase, rebuilds_for_a_value_that_changes_the_structure);
  tcase_add_test(tcase, replications_get_means_and_intervals);
  test_add_each(tcase, refuses_mistakes_and_writes_nothing, mistakes);
  add_job_tests(suite);
  return suite;
}
