/* The ways in which QSS codes are known to go wrong, and what Saltus does about each:
 * - A state sleeps because its top coefficient is 0, or a function keeps a stale expansion. The
 *   dropped Taylor terms limit the step, and a long step is checked against the function itself.
 * - Finite differences are noise at order 3. Derivatives come from Taylor arithmetic.
 * - A root with a tiny leading term, or a grazing one, is lost. Polynomials are split at their
 *   turning points and solved inside a bracket.
 * - A crossing at the start is missed. A relation on its bound takes the side of its first
 *   derivative that is not 0.
 * - A ball falls through the floor. Events that accumulate end the run with a message.
 * - A reset counts as a second crossing. The crossing detector sends once an instant.
 * - A jump of q flips a comparator. Relations read x.
 * - A stiff x rests a quantum from its equilibrium, and a diode chatters. Near a level that a
 *   relation compares it with, short steps keep x on the equilibrium.
 * - A switch magnifies the rounding of its own crossing, and flips back. A relation is on its
 *   bound while it is within the precision of the crossing's time.
 * - Time stops, since t + h = t. A stiff transient that time cannot resolve becomes a jump.
 *   Otherwise the quantum widens, with a note, and the run ends if that is not enough.
 * - The result depends on the order of simultaneous steps. All choose their q before any is told
 *   of another's. */
#include "cases.h"

static double cube_third(double t) { return t * t * t / 3; }
static double sixth_power(double t) { return pow(t, 6) / 6; }
static double bump(double t) { return 0.01 * sqrt(M_PI) * (1 + erf((t - 1.5) / 0.02)); }
static double gudermannian(double t) { return atan(sinh(t)); }

static const char *const sleepers =
    "model Sleepers output Real a, b, c, d, e, f; Real ramp; equation "
    "der(a) = cos(time); der(b) = time ^ 5; der(c) = exp(-((time - 1.5) / 0.02) ^ 2); "
    "der(ramp) = 1; der(d) = ramp * ramp; der(e) = cos(ramp); der(f) = cos(f); end Sleepers;";
static const char *const orders[] = {"qss2", "qss3", "qss4", "liqss3"};

START_TEST(no_state_sleeps_and_no_expansion_goes_stale) {
  g_autofree char *options =
      g_strdup_printf("--until 2 --sample 0.05 --method %s --dqrel 0 --dqmin 1e-8", orders[_i]);
  g_autoptr(TestTable) table = test_simulate(sleepers, options);
  double (*const exact[])(double) = {sin, sixth_power, bump, cube_third, sin};
  for (int column = 1; column <= 5; column++)
    ck_assert_double_lt(test_worst_error(table, column, exact[column - 1]), 2e-5);
}
END_TEST

/* Finite differences could not reach this. */
START_TEST(third_derivatives_hold_at_the_finest_quanta) {
  g_autoptr(TestTable) table =
      test_simulate(sleepers, "--until 1 --sample 0.05 --method qss3 --dqrel 0 --dqmin 1e-13");
  ck_assert_double_lt(test_worst_error(table, 6, gudermannian), 1e-10);
}
END_TEST

START_TEST(far_and_grazing_crossings_are_found) {
  const char *model = "model Roots discrete output Real far, peaks; equation "
                      "when 1 + time - 1e-7 * time ^ 2 < 0 then far = time; end when; "
                      "when sin(1e-5 * time) > 1 - 1e-10 then peaks = pre(peaks) + 1; end when; "
                      "end Roots;";
  g_autoptr(TestTable) table = test_simulate(model, "--until 2e7 --sample 2e7");
  ck_assert_double_eq_tol(test_last(table, 1), (1 + sqrt(1 + 4e-7)) / 2e-7, 1e-6);
  ck_assert_double_eq(test_last(table, 2), 32);
}
END_TEST

static const char *const ball =
    "model Ball parameter Real h0 = 1, v0 = 0; output Real h(start = h0); Real v(start = v0); "
    "equation der(h) = v; der(v) = -2; when h < 0 then reinit(v, -0.5 * pre(v)); end when; end "
    "Ball;";

START_TEST(a_crossing_at_the_start_counts) {
  g_autoptr(TestTable) table =
      test_simulate(ball, "--until 0.5 --sample 0.5 --set h0=0 --set v0=-2");
  ck_assert_double_eq_tol(test_last(table, 1), 0.25, 1e-12);
}
END_TEST

/* The bounces last 1, 1/2, 1/4, ... after a fall of 1. */
START_TEST(accumulating_events_end_in_a_message) {
  g_autofree char *options = g_strdup_printf("--until 4 --method %s", orders[_i]);
  g_autoptr(TestRun) run = test_saltus_on("run", ball, options);
  assert_status(run, 1);
  assert_contains(run->err, "Zeno");
  g_autoptr(TestTable) table = test_table_parse(run->out);
  ck_assert_double_eq_tol(test_last(table, 0), 3, 1e-4);
  for (int row = 0; row < table->rows; row++)
    ck_assert_double_gt(test_cell(table, row, 1), -1e-9);
}
END_TEST

START_TEST(a_reset_is_no_second_crossing) {
  const char *model =
      "<model format='1'><experiment until='10.5'/>"
      "<block name='one' type='sources/constant'/>"
      "<block name='x' type='continuous/integrator'><param name='resettable'>1</param></block>"
      "<block name='top' type='discontinuous/crossing-detector'><param name='level'>1</param>"
      "<param name='value'>0</param></block>"
      "<block name='count' type='continuous/equations'><param name='equations'>model C input Real "
      "u; "
      "discrete output Real n; equation when event(u) then n = pre(n) + 1; end when; end C;"
      "</param></block><block name='r' type='sinks/recorder'/>"
      "<wire from='one.y' to='x.u'/><wire from='x.y' to='top.u'/><wire from='top.y' to='x.reset'/>"
      "<wire from='top.y' to='count.u'/><wire from='count.n' to='r.u1'/></model>";
  g_autoptr(TestTable) table = test_simulate(model, _i ? "--no-fuse" : "");
  ck_assert_double_eq(test_last(table, 1), 10);
}
END_TEST

/* q is a whole quantum ahead of x, and jumps back and forth across the level. */
START_TEST(a_jump_of_q_flips_no_relation) {
  const char *model =
      "model Level output Real x; discrete output Real flips; equation der(x) = 1 - x; "
      "when {x > 0.55, x <= 0.55} then flips = pre(flips) + 1; end when; end Level;";
  g_autoptr(TestTable) table = test_simulate(model, "--method cheqss2 --dqrel 0 --dqmin 0.1");
  ck_assert_double_eq(test_last(table, 2), 1);
  int row = 0;
  while (test_cell(table, row, 2) == 0)
    row++;
  ck_assert_double_eq_tol(test_cell(table, row, 1), 0.55, 1e-12);
}
END_TEST

static const char *const late =
    "model Late parameter Real rate = 1, square = 0; output Real x(start = 1); equation "
    "der(x) = rate * ((if time > 1e9 + 1 then 2 else 1) - x) + square * x * x; end Late;";
static const struct {
  const char *options;
  int status;
} late_runs[] = {{"--set rate=1e4 --dqrel 1e-9", 0},
                 {"--set rate=1e9", 0},
                 {"--set rate=1e9 --method qss3", 1},
                 {"--set rate=0 --set square=1", 1}};

START_TEST(time_moves_on_or_the_run_says_why_not) {
  g_autofree char *options =
      g_strconcat("--from 1e9 --until 1000000003 --sample 3 ", late_runs[_i].options, NULL);
  g_autoptr(TestRun) run = test_saltus_on("run", late, options);
  assert_status(run, late_runs[_i].status);
  g_autoptr(TestTable) table = test_table_parse(run->out);
  if (run->status == 0)
    ck_assert_double_eq_tol(test_last(table, 1), 2, 1e-4);
  else
    assert_contains(run->err, "shorter than time can resolve");
}
END_TEST

/* Any order among the three would break their symmetry by a good part of a quantum. */
START_TEST(states_due_together_step_together) {
  const char *model = "model Ring output Real x[3](each start = 1); equation "
                      "der(x[1]) = -x[1] - 0.9 * x[3]; der(x[2]) = -x[2] - 0.9 * x[1]; "
                      "der(x[3]) = -x[3] - 0.9 * x[2]; end Ring;";
  g_autoptr(TestTable) table =
      test_simulate(model, "--until 3 --sample 0.01 --method liqss2 --dqrel 0 --dqmin 1e-2");
  for (int row = 0; row < table->rows; row++) {
    ck_assert_double_eq_tol(test_cell(table, row, 1), exp(-1.9 * test_cell(table, row, 0)), 2e-2);
    ck_assert_double_eq_tol(test_cell(table, row, 1), test_cell(table, row, 2), 1e-12);
    ck_assert_double_eq_tol(test_cell(table, row, 1), test_cell(table, row, 3), 1e-12);
  }
}
END_TEST

static double wave(double t) { return cos(10 * t); }

START_TEST(checking_accuracy_finds_the_true_error) {
  const char *model = "model Wave output Real c(start = 1); Real s; equation "
                      "der(c) = -10 * s; der(s) = 10 * c; end Wave;";
  const char *quanta = _i ? "--dqrel 0 --dqmin 1e-6" : "--dqrel 0 --dqmin 1e-2";
  g_autofree char *options = g_strconcat(quanta, " --check-accuracy --sample 0.001 -o -", NULL);
  g_autoptr(TestRun) run = test_saltus_on("run", model, options);
  assert_status(run, 0);
  assert_contains(run->err, _i ? "every signal agrees" : "too coarse");
  assert_contains(run->err, "accuracy: c: ");
  g_autoptr(TestTable) table = test_table_parse(run->out);
  double estimate = test_figure(run->err, "at most ");
  ck_assert_double_eq_tol(estimate / test_worst_error(table, 1, wave), 1, 0.1);
}
END_TEST

START_TEST(two_events_at_one_input_are_both_seen) {
  g_autofree char *folder = test_dup_scratch();
  test_write_file(folder, "blip.block",
                  "<block-type format='1'><output name='y'/><atomic file='blip.c'/></block-type>");
  test_write_file(folder, "blip.c",
                  "typedef struct { int unused; } State;\n"
                  "static double time_advance(const State *s, const Params *p) { return 1; }\n"
                  "static void output(const State *s, const Params *p, SalOutput *out) {\n"
                  "  sal_send(out, PORT_Y, 1);\n  sal_send(out, PORT_Y, 0);\n}\n");
  g_autofree char *model = g_strdup_printf(
      "<model format='1'><experiment semantics='%s'/><block name='blip' type='blip'/>"
      "<block name='count' type='continuous/equations'><param name='equations'>model Count "
      "input Real u; discrete output Real n; equation when 2 * u > 1 then n = pre(n) + 1; end "
      "when; "
      "end Count;</param></block><block name='out' type='sinks/recorder'/>"
      "<wire from='blip.y' to='count.u'/><wire from='count.n' to='out.u1'/></model>",
      _i ? "classic" : "parallel");
  test_write_file(folder, "blips.saltus", model);
  g_autoptr(TestTable) table =
      test_simulate_file(folder, "blips.saltus", "--until 3.5 --sample 3.5");
  ck_assert_double_eq(test_last(table, 1), 3);
}
END_TEST

void add_fault_cases(Suite *suite) {
  TCase *tcase = test_case_new(suite, "faults");
  test_add_each(tcase, no_state_sleeps_and_no_expansion_goes_stale, orders);
  tcase_add_test(tcase, third_derivatives_hold_at_the_finest_quanta);
  tcase_add_test(tcase, far_and_grazing_crossings_are_found);
  tcase_add_test(tcase, a_crossing_at_the_start_counts);
  tcase_add_loop_test(tcase, accumulating_events_end_in_a_message, 0, 2);
  tcase_add_loop_test(tcase, a_reset_is_no_second_crossing, 0, 2);
  tcase_add_test(tcase, a_jump_of_q_flips_no_relation);
  test_add_each(tcase, time_moves_on_or_the_run_says_why_not, late_runs);
  tcase_add_test(tcase, states_due_together_step_together);
  tcase_add_loop_test(tcase, two_events_at_one_input_are_both_seen, 0, 2);
  tcase_add_loop_test(tcase, checking_accuracy_finds_the_true_error, 0, 2);
}
