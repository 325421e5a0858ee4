/* Each method's error and cost, against closed forms. */
#include "cases.h"

static TestTable *simulate_counting(const char *model, const char *options, int *steps) {
  g_autofree char *all = g_strconcat(options, " --stats", NULL);
  g_autoptr(TestRun) run = test_saltus_on("run", model, all);
  assert_status(run, 0);
  *steps = (int)test_figure(run->err, "steps: ");
  return test_table_parse(run->out);
}

static const char *const decay = "model Decay output Real x; equation der(x) = 1 - x; end Decay;";
static double rise(double t) { return 1 - exp(-t); }

/* A method that keeps x - q within a share of the quantum needs the integral of
 * |x^(n) / (n! share quantum)|^(1 / n) steps. */
static const struct {
  const char *name;
  int order;
  double share;
} methods[] = {{"qss1", 1, 1},     {"qss2", 2, 1},    {"qss3", 3, 1},    {"qss4", 4, 1},
               {"liqss1", 1, 1},   {"liqss2", 2, 1},  {"liqss3", 3, 1},  {"eliqss1", 1, 2},
               {"eliqss2", 2, 4},  {"eliqss3", 3, 8}, {"cheqss1", 1, 2}, {"cheqss2", 2, 8},
               {"cheqss3", 3, 32}, {"bqss", 1, 1},    {"cqss", 1, 1}};

START_TEST(takes_the_steps_that_theory_says) {
  int n = methods[_i].order, steps = 0;
  double quantum = n == 1 ? 1e-3 : 1e-7;
  g_autofree char *options = g_strdup_printf(
      "--until 5 --sample 0.01 --method %s --dqrel 0 --dqmin %g", methods[_i].name, quantum);
  g_autoptr(TestTable) table = simulate_counting(decay, options, &steps);
  double expected = n * rise(5.0 / n) / pow(tgamma(n + 1) * methods[_i].share * quantum, 1.0 / n);
  ck_assert_double_lt(test_worst_error(table, 1, rise), quantum);
  ck_assert_double_eq_tol(steps, expected, 0.1 * expected);
}
END_TEST

/* x' = -1e6 (x - cos t) - sin t, whose solution is cos t. */
static const char *const stiff_methods[] = {"liqss1",  "liqss2",  "liqss3",  "eliqss2",
                                            "eliqss3", "cheqss2", "cheqss3", "bqss"};

START_TEST(a_stiff_state_costs_no_more_than_its_slow_input) {
  const char *model = "model Stiff output Real x(start = 1); Real c(start = 1), s; equation "
                      "der(c) = -s; der(s) = c; der(x) = -1e6 * (x - c) - s; end Stiff;";
  g_autofree char *options = g_strdup_printf(
      "--until 3 --sample 0.01 --method %s --dqrel 0 --dqmin 1e-3", stiff_methods[_i]);
  int steps = 0;
  g_autoptr(TestTable) table = simulate_counting(model, options, &steps);
  ck_assert_double_lt(test_worst_error(table, 1, cos), 6e-3);
  ck_assert_int_lt(steps, 12000);
}
END_TEST

/* The two even out at once, to 2/3, and then decay together at the rate 0.1. */
static double evened(double t) { return t == 0 ? 1 : 2.0 / 3 * exp(-0.1 * t); }
static const char *const paired_methods[] = {"liqss1", "liqss2", "liqss3", "eliqss3", "cheqss2"};

START_TEST(a_stiff_pair_steps_together) {
  const char *model =
      "model Tanks output Real a(start = 1); Real b; equation "
      "der(a) = 1e5 * (b - a) - 0.1 * a; der(b) = 2e5 * (a - b) - 0.1 * b; end Tanks;";
  g_autofree char *options = g_strdup_printf(
      "--until 20 --sample 0.1 --method %s --dqrel 0 --dqmin 1e-3", paired_methods[_i]);
  int steps = 0;
  g_autoptr(TestTable) table = simulate_counting(model, options, &steps);
  ck_assert_double_lt(test_worst_error(table, 1, evened), 3e-3);
  ck_assert_int_lt(steps, 5000);
}
END_TEST

START_TEST(methods_share_a_model) {
  const char *model =
      "<model format='1'><experiment until='6' method='qss4' dqrel='0' dqmin='1e-8'/>"
      "<block name='c' type='continuous/integrator'><param name='x0'>1</param>"
      "<param name='method'>cheqss2</param></block>"
      "<block name='s' type='continuous/integrator'/>"
      "<block name='coarse' type='continuous/integrator'><param name='method'>qss1</param>"
      "<param name='dqmin'>0.1</param></block>"
      "<block name='again' type='continuous/integrator'/>"
      "<block name='minus' type='continuous/gain'><param name='k'>-1</param></block>"
      "<block name='r' type='sinks/recorder'><param name='inputs'>2</param></block>"
      "<wire from='c.y' to='s.u'/><wire from='s.y' to='minus.u'/><wire from='minus.y' to='c.u'/>"
      "<wire from='minus.y' to='coarse.u'/><wire from='coarse.y' to='again.u'/>"
      "<wire from='s.y' to='r.u1'/><wire from='again.y' to='r.u2'/></model>";
  g_autoptr(TestTable) table = test_simulate(model, "--sample 0.1");
  ck_assert_double_lt(test_worst_error(table, 1, sin), 1e-6);
  /* Only what reads the coarse integrator sees its quantum. */
  double error = fabs(test_value_at(table, 2, 3) - (sin(3) - 3));
  ck_assert(error > 0.01 && error < 0.5);
}
END_TEST

/* Enough states for the kernel to look ahead, each with a rate of its own. */
START_TEST(a_large_model_follows_its_closed_form) {
  const char *model = "model Many parameter Integer N = 21000; Real x[N]; output Real last = x[N]; "
                      "equation for i in 1:N loop der(x[i]) = (1 + i / N) / 2 * (1 - x[i]); "
                      "end for; end Many;";
  g_autoptr(TestTable) table =
      test_simulate(model, "--until 2 --sample 0.5 --method qss3 --dqrel 0 --dqmin 1e-2");
  ck_assert_double_lt(test_worst_error(table, 1, rise), 1e-2);
}
END_TEST

void add_method_cases(Suite *suite) {
  TCase *tcase = test_case_new(suite, "methods");
  test_add_each(tcase, takes_the_steps_that_theory_says, methods);
  test_add_each(tcase, a_stiff_state_costs_no_more_than_its_slow_input, stiff_methods);
  test_add_each(tcase, a_stiff_pair_steps_together, paired_methods);
  tcase_add_test(tcase, methods_share_a_model);
  tcase_add_test(tcase, a_large_model_follows_its_closed_form);
}
