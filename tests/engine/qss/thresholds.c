/* Relations between one state and a level, which sleep while the state is far from them. */
#include "cases.h"

/* x = sin t. Each relation has a twin that also reads the time, and so is never left asleep. */
static const char *const levels =
    "model Levels parameter Real zero = 0; discrete output Real n[4], twin[4], at[4], twin_at[4]; "
    "Real x, v(start = 1), y = x + zero * time; discrete Real gain(start = 2); equation "
    "der(x) = v; der(v) = -x; when sample(5, 10) then gain = -pre(gain); end when; "
    "when x > 0.9999 then n[1] = pre(n[1]) + 1; at[1] = time; end when; "
    "when y > 0.9999 then twin[1] = pre(twin[1]) + 1; twin_at[1] = time; end when; "
    "when gain * x > 1 then n[2] = pre(n[2]) + 1; at[2] = time; end when; "
    "when gain * y > 1 then twin[2] = pre(twin[2]) + 1; twin_at[2] = time; end when; "
    "when change(floor(0.5 - 3 * x)) then n[3] = pre(n[3]) + 1; at[3] = time; end when; "
    "when change(floor(0.5 - 3 * y)) then twin[3] = pre(twin[3]) + 1; twin_at[3] = time; end when; "
    "when (if gain > 0 then x else 0) < -0.5 then n[4] = pre(n[4]) + 1; at[4] = time; end when; "
    "when (if gain > 0 then y else 0) < -0.5 then twin[4] = pre(twin[4]) + 1; twin_at[4] = time; "
    "end when; end Levels;";
enum { RELATIONS = 4 };

static const char *const methods[] = {"qss1", "cheqss2", "qss3", "liqss3", "qss4"};

START_TEST(a_sleeping_relation_misses_no_crossing) {
  for (int fineness = 0; fineness < 3; fineness++) {
    double quantum = 0.1 / pow(13, fineness);
    g_autofree char *options = g_strdup_printf(
        "--until 20 --sample 1.25 --method %s --dqrel 0 --dqmin %g", methods[_i], quantum);
    g_autoptr(TestTable) table = test_simulate(levels, options);
    for (int row = 0; row < table->rows; row++)
      for (int i = 1; i <= RELATIONS; i++) {
        ck_assert_double_eq(test_cell(table, row, i), test_cell(table, row, RELATIONS + i));
        ck_assert_double_eq_tol(test_cell(table, row, 2 * RELATIONS + i),
                                test_cell(table, row, 3 * RELATIONS + i), 1e-7);
      }
    ck_assert_double_gt(test_last(table, 3), 20);
  }
}
END_TEST

START_TEST(levels_are_crossed_when_the_closed_form_says) {
  g_autoptr(TestTable) table =
      test_simulate(levels, "--until 20 --sample 20 --method qss3 --dqrel 0 --dqmin 1e-10");
  ck_assert_double_eq(test_last(table, 1), 3);
  ck_assert_double_eq_tol(test_last(table, 2 * RELATIONS + 1), 4 * M_PI + asin(0.9999), 1e-6);
  ck_assert_double_eq_tol(test_last(table, 2 * RELATIONS + 2), 6 * M_PI + asin(0.5), 1e-8);
}
END_TEST

/* A buck converter in discontinuous conduction. Once the diode has blocked, the current rests a
 * hundredth of a quantum from where it would conduct again. */
static const char *const buck =
    "model Buck discrete output Real conductions; Real i, u; discrete Real on(start = 1); "
    "Boolean conducts; Real rs = if on > 0.5 then 1e-5 else 1e5, "
    "rd = if pre(conducts) then 1e-5 else 1e5, node = rd * (24 - rs * i) / (rs + rd); equation "
    "der(i) = (node - u) / 1e-4; der(u) = (i - u / 10) / 1e-4; conducts = node < 0; "
    "when sample(1e-4, 1e-4) then on = 1; elsewhen sample(2e-5, 1e-4) then on = 0; end when; "
    "when conducts then conductions = pre(conductions) + 1; end when; end Buck;";
static const char *const stiff_methods[] = {"liqss2", "liqss3", "eliqss3", "cheqss2"};

START_TEST(a_blocking_diode_does_not_chatter) {
  g_autofree char *options = g_strdup_printf(
      "--until 0.01 --sample 0.01 --dqrel 1e-3 --dqmin 1e-2 --method %s", stiff_methods[_i]);
  g_autoptr(TestTable) table = test_simulate(buck, options);
  ck_assert_double_eq(test_last(table, 1), 100);
}
END_TEST

/* While it blocks, a quantum of its current is worth a hundred volts. */
static const char *const rectifier =
    "model Rectifier output Real u; discrete output Real blockings; Real i; Boolean on; "
    "equation on = i > 0; when not on then blockings = pre(blockings) + 1; end when; "
    "der(i) = (100 * sin(314 * time) - (if pre(on) then 1e-5 else 1e5) * i - u) / 1e-3; "
    "der(u) = (i - u / 10) / 1e-3; end Rectifier;";

static double ideal_rectifier(double until) {
  enum { STEPS = 200000 };
  double h = until / STEPS, i = 0, u = 0;
  for (int step = 0; step < STEPS; step++) {
    i = fmax(0, i + h * (100 * sin(314 * h * step) - u) / 1e-3);
    u += h * (i - u / 10) / 1e-3;
  }
  return u;
}

START_TEST(a_diode_conducts_in_time) {
  g_autofree char *options = g_strdup_printf(
      "--until 0.2 --sample 0.2 --dqrel 1e-3 --dqmin 1e-3 --method %s", stiff_methods[_i]);
  g_autoptr(TestTable) table = test_simulate(rectifier, options);
  ck_assert_double_eq_tol(test_last(table, 1), ideal_rectifier(0.2), 0.1);
  ck_assert_double_eq(test_last(table, 2), 10);
}
END_TEST

/* The level is one quantum below the crests. */
static const char *const tracker =
    "model Tracker discrete output Real crests; Real x; equation der(x) = -1e4 * (x - sin(time)); "
    "when x > 0.99 then crests = pre(crests) + 1; end when; end Tracker;";

START_TEST(a_stiff_state_crosses_only_where_its_equilibrium_does) {
  g_autofree char *options = g_strdup_printf(
      "--until 60 --sample 60 --dqrel 1e-2 --dqmin 1e-2 --method %s", stiff_methods[_i]);
  g_autoptr(TestTable) table = test_simulate(tracker, options);
  ck_assert_double_eq(test_last(table, 1), 10);
}
END_TEST

/* A parabola follows sin t to a quarter of a quantum for about (1.5 quantum)^(1/3). */
START_TEST(a_stiff_state_does_not_stick_at_the_edge_of_its_band) {
  g_autoptr(TestRun) run = test_saltus_on(
      "run", tracker, "--until 60 --no-output --stats --dqrel 1e-4 --dqmin 1e-4 --method eliqss3");
  assert_status(run, 0);
  ck_assert_double_lt(test_figure(run->err, "steps: "), 3 * 60 / cbrt(1.5e-4));
}
END_TEST

void add_threshold_cases(Suite *suite) {
  TCase *tcase = test_case_new(suite, "thresholds");
  test_add_each(tcase, a_sleeping_relation_misses_no_crossing, methods);
  tcase_add_test(tcase, levels_are_crossed_when_the_closed_form_says);
  test_add_each(tcase, a_blocking_diode_does_not_chatter, stiff_methods);
  test_add_each(tcase, a_diode_conducts_in_time, stiff_methods);
  test_add_each(tcase, a_stiff_state_crosses_only_where_its_equilibrium_does, stiff_methods);
  tcase_add_test(tcase, a_stiff_state_does_not_stick_at_the_edge_of_its_band);
}
