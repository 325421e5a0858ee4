/* Unchanged equations under rk45, adams and bdf, against closed forms. */
#include "cases.h"

static const char *const methods[] = {"rk45", "adams", "bdf"};

/* One of each kind of node, in one model so that it is compiled once. */
static const char medley[] =
    "model Medley\n"
    "  output Real h(start = 5), lagged, echo, root, steps, fed(start = 1), again;\n"
    "  output Integer pulses(start = 0);\n"
    "  output discrete Real held;\n"
    "  Real v, ramp, square;\n"
    "equation\n"
    "  der(h) = v; der(v) = -10;\n"
    "  when h < 0 then reinit(v, -pre(v)); end when;\n"
    "  der(ramp) = 1;\n"
    "  lagged = delay(sin(ramp), 0.7);\n"
    "  square = if time >= 1 then 1 else 0;\n"
    "  der(echo) = delay(square, 0.5);\n"
    "  der(fed) = -delay(fed, 2);\n"
    "  again = square + delay(again, 0.75) / 2;\n"
    "  root = solve(root^3 - ramp - 1, 1, 1e-12);\n"
    "  der(steps) = floor(ramp * ramp / 8);\n"
    "  when sin(200 * time) > 0.99 then pulses = pre(pulses) + 1; end when;\n"
    "  when sample(0, 0.5) then held = ramp; end when;\n"
    "end Medley;\n";

static double ball(double t) { return 5 - 5 * pow(fmod(t + 1, 2) - 1, 2); }
static double lagged(double t) { return sin(fmax(t - 0.7, 0)); }
static double echo(double t) { return fmax(t - 1.5, 0); }
static double fed(double t) { return 1 - t + pow(fmax(t - 2, 0), 2) / 2; }
static double again(double t) { return t < 1 ? 0 : 2 - pow(0.5, floor((t - 1) / 0.75)); }
static double root(double t) { return cbrt(t + 1); }
static double steps(double t) { return fmax(t - sqrt(8), 0); }
static double held(double t) { return floor(2 * t) / 2; }
static double pulses(double t) { return floor((200 * t - asin(0.99)) / (2 * G_PI) + 1 + 1e-9); }

START_TEST(every_kind_of_equation_runs) {
  g_autofree char *options =
      g_strdup_printf("--until 3.9 --method %s --dqrel 1e-10 --dqmin 1e-10 %s", methods[_i % 3],
                      _i < 3 ? "--sample 0.1" : "");
  g_autoptr(TestTable) table = test_simulate(medley, options);
  assert_follows(table, "h", ball, 1e-6);
  assert_follows(table, "lagged", lagged, 1e-7);
  assert_follows(table, "echo", echo, 1e-7);
  assert_follows(table, "fed", fed, 1e-6);
  assert_follows(table, "again", again, 1e-9);
  assert_follows(table, "root", root, 1e-7);
  assert_follows(table, "steps", steps, 1e-6);
  assert_follows(table, "held", held, 1e-7);
  assert_follows(table, "pulses", pulses, 0);
}
END_TEST

static const char troubles[] = "model Troubles\n"
                               "  parameter Real growth = 0, bounce = 1, tau = 1;\n"
                               "  output Real x(start = 1), h(start = 5), late;\n"
                               "  Real v;\n"
                               "equation\n"
                               "  der(x) = growth * x * x;\n"
                               "  der(h) = v; der(v) = -10;\n"
                               "  when h < 0 then reinit(v, -bounce * pre(v)); end when;\n"
                               "  late = delay(h, tau);\n"
                               "end Troubles;\n";

static const struct {
  const char *options, *error;
  double time;
} failures[] = {
    {"--method bdf --set growth=1", " x", 1},
    {"--method rk45 --set growth=1", " x", 1},
    {"--method rk45 --set bounce=0.5 --max-events 500", "Zeno", 3},
    {"--method bdf --set bounce=0.5 --max-events 500", "Zeno", 3},
    {"--method adams --set tau=0", "adams cannot run a delay of 0", 0},
    {"--method bdf --dqrel 0 --dqmin 1e-30", "more digits than a double has", 0},
};

START_TEST(a_failure_names_its_block_and_keeps_the_results) {
  g_autofree char *options = g_strdup_printf("--until 5 -o - %s", failures[_i].options);
  g_autoptr(TestRun) run = test_saltus_on("run", troubles, options);
  assert_status(run, 1);
  assert_contains(run->err, "block \"Troubles\" at t = ");
  assert_contains(run->err, failures[_i].error);
  g_autoptr(TestTable) table = test_table_parse(run->out);
  ck_assert_double_eq_tol(test_last(table, 0), failures[_i].time, 1e-2);
}
END_TEST

/* A dense Jacobian of this size would not fit in memory. */
START_TEST(a_large_system_gets_a_sparse_jacobian) {
  static const char rod[] = "model Rod\n"
                            "  constant Integer n = 60000;\n"
                            "  Real x[n](each start = 1);\n"
                            "  output Real middle;\n"
                            "equation\n"
                            "  der(x[1]) = 1e6 * (x[2] - x[1]) - x[1];\n"
                            "  for i in 2:n - 1 loop\n"
                            "    der(x[i]) = 1e6 * (x[i - 1] - 2 * x[i] + x[i + 1]) - x[i];\n"
                            "  end for;\n"
                            "  der(x[n]) = 1e6 * (x[n - 1] - x[n]) - x[n];\n"
                            "  middle = x[30000];\n"
                            "end Rod;\n";
  g_autoptr(TestTable) table = test_simulate(rod, "--method bdf --until 1 --sample 1");
  ck_assert_double_eq_tol(test_last(table, 1), exp(-1), 1e-4);
}
END_TEST

START_TEST(sundials_is_linked_only_where_it_is_used) {
  g_autofree char *folder = test_dup_scratch();
  const char *example = TEST_EXAMPLE("decay");
  g_autoptr(TestRun) built =
      test_saltus(folder, "build '%s' -o . %s", example, _i ? "--method rk45" : "");
  assert_status(built, 0);
  g_autofree char *program = g_build_filename(folder, "model", NULL);
  g_autoptr(TestRun) libraries = test_spawn(folder, "ldd", "model");
  g_autoptr(TestRun) run = test_spawn(folder, program, "--method bdf --no-output");
  g_autofree char *makefile = test_read_file(folder, "Makefile");
  ck_assert_int_eq(strstr(libraries->out, "sundials") != NULL, _i);
  ck_assert_int_eq(strstr(makefile, "sundials") != NULL, _i);
  assert_status(run, _i ? 0 : 2);
  if (_i)
    ck_assert_str_eq(run->err, "");
  else
    assert_contains(run->err, "give --method bdf to saltus build");
}
END_TEST

void add_equation_cases(Suite *suite) {
  TCase *tcase = test_case_new(suite, "equations");
  tcase_add_loop_test(tcase, every_kind_of_equation_runs, 0, 6);
  test_add_each(tcase, a_failure_names_its_block_and_keeps_the_results, failures);
  tcase_add_test(tcase, a_large_system_gets_a_sparse_jacobian);
  tcase_add_loop_test(tcase, sundials_is_linked_only_where_it_is_used, 0, 2);
}
