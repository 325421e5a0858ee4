/* FMUs as models and as blocks, against closed forms. */
#include "cases.h"
#include "samples.h"

#include <math.h>

static const struct {
  int version;
  const char *options;
  double tolerance;
} interfaces[] = {{3, "", 1e-10},
                  {2, "", 1e-10},
                  {3, "--method rk45 --dqrel 1e-9", 1e-6},
                  {2, "--method bdf --dqrel 1e-9", 1e-6}};

START_TEST(an_fmu_runs_by_itself) {
  g_autofree char *folder = test_dup_scratch();
  g_autofree char *options = g_strconcat("--sample 0.125 --set g=9 ", interfaces[_i].options, NULL);
  test_write_ball(folder, "ball.fmu", interfaces[_i].version);
  g_autoptr(TestTable) table = test_simulate_file(folder, "ball.fmu", options);
  g_autofree char *header = g_strjoinv(",", table->names);
  ck_assert_str_eq(header, "time,h,der(h),bounces,first_push,impact,rings");
  ck_assert_int_eq(table->rows, 19);
  for (int row = 0; row < table->rows; row++)
    ck_assert_double_eq_tol(test_cell(table, row, 1), test_ball_height(9, 0.125 * row),
                            interfaces[_i].tolerance);
  ck_assert_double_eq(test_last(table, test_column(table, "bounces")), 2);
}

static double first_time_with(const TestTable *table, const char *column, double value) {
  for (int row = 0; row < table->rows; row++)
    if (test_cell(table, row, test_column(table, column)) == value)
      return test_cell(table, row, 0);
  return NAN;
}

/* Pushed by 2 from the start, and by 6 from t = 0.3, which is between two communication points. */
static const char pushed[] =
    "<model format='1'><workspace>at = 0.3</workspace>"
    "<experiment until='2' dqrel='1e-9' dqmin='1e-9'/>"
    "<block name='push' type='math/expression'><param name='inputs'>0</param>"
    "<param name='formula'>if time >= at then 6 else 2</param></block>"
    "<block name='inner' type='structure/coupled'>"
    "<block name='u' type='structure/inport'/>"
    "<block name='ball' type='ball.fmu'>"
    "<param name='fmi_interface'>co-simulation</param></block>"
    "<block name='out' type='sinks/recorder'><param name='inputs'>3</param></block>"
    "<wire from='u.y' to='ball.push'/>"
    "<wire from='ball.bounces' to='out.u1' label='bounces'/>"
    "<wire from='ball.first_push' to='out.u2' label='first'/>"
    "<wire from='ball.rings' to='out.u3' label='rings'/>"
    "</block><wire from='push.y' to='inner.u'/></model>";

START_TEST(events_and_inputs_come_at_their_own_times) {
  g_autofree char *folder = test_dup_scratch();
  g_autoptr(GString) model = g_string_new(pushed);
  if (_i > 0)
    test_edit(model, "co-simulation", "model-exchange");
  test_write_ball(folder, "ball.fmu", _i == 2 ? 2 : 3);
  test_write_file(folder, "model.saltus", model->str);
  g_autoptr(TestTable) table = test_simulate_file(folder, "model.saltus", "");
  const double h = 5 - 4 * 0.3 * 0.3, v = -8 * 0.3;
  ck_assert_double_eq_tol(first_time_with(table, "bounces", 1), 0.3 + (v + sqrt(v * v + 8 * h)) / 4,
                          1e-7);
  ck_assert_double_eq(first_time_with(table, "rings", 1), 0.7);
  ck_assert_double_eq(test_value_at(table, test_column(table, "first"), 0), 2);
}

/* With neither early return nor a variable step, both are seen at the next point of the grid. */
START_TEST(a_fixed_step_is_kept_to) {
  g_autofree char *folder = test_dup_scratch();
  g_autoptr(GString) description = test_ball_description(3);
  test_edit(description, "canHandleVariableCommunicationStepSize='true'", "");
  test_write_fmu(folder, "ball.fmu", description, 3);
  test_write_file(folder, "model.saltus", pushed);
  g_autoptr(TestTable) table = test_simulate_file(folder, "model.saltus", "");
  const double h = 5 - 4 * 0.375 * 0.375, v = -8 * 0.375;
  ck_assert_double_eq(first_time_with(table, "bounces", 1),
                      0.125 * ceil((0.375 + (v + sqrt(v * v + 8 * h)) / 4) / 0.125));
  ck_assert_double_eq(first_time_with(table, "rings", 1), 0.75);
}

/* Jobs 1 and 2 come together at 0.5, and job 3 at 0.6 must not move the countdown. */
static const char timed[] =
    "<model format='1'><experiment until='1.6'/>"
    "<block name='jobs' type='continuous/equations'><param name='equations'>"
    "model Jobs output Real a; output Real b; equation "
    "when time >= 0.5 then send(a, 1); elsewhen time >= 0.6 then send(a, 3); end when;"
    "when time >= 0.5 then send(b, 2); end when; end Jobs;</param></block>"
    "<block name='timers' type='timers.fmu'><param "
    "name='fmi_interface'>co-simulation</param></block>"
    "<block name='out' type='sinks/recorder'><param name='inputs'>4</param></block>"
    "<wire from='jobs.a' to='timers.job'/><wire from='jobs.b' to='timers.job'/>"
    "<wire from='timers.ticks' to='out.u1' label='ticks'/>"
    "<wire from='timers.growths' to='out.u2' label='growths'/>"
    "<wire from='timers.done' to='out.u3' label='done'/>"
    "<wire from='timers.digits' to='out.u4' label='digits'/></model>";

START_TEST(clocks_tick_as_the_standard_says) {
  g_autofree char *folder = test_dup_scratch();
  g_autoptr(GString) description = test_timers_description();
  g_autoptr(GString) model = g_string_new(timed);
  if (_i == 1) {
    test_edit(description, "'constant' intervalDecimal='0.3' shiftDecimal='0.1'", "'fixed'");
    test_edit(model, "co-simulation", "model-exchange");
  }
  test_write_fmu(folder, "timers.fmu", description, 3);
  test_write_file(folder, "model.saltus", model->str);
  g_autoptr(TestTable) table = test_simulate_file(folder, "model.saltus", "");
  for (int tick = 1; tick <= 6; tick++)
    ck_assert_double_eq(first_time_with(table, "ticks", tick), (3 * tick - 2) / 10.0);
  ck_assert_double_eq(first_time_with(table, "growths", 1), 0.5);
  ck_assert_double_eq(first_time_with(table, "growths", 2), 1.5);
  ck_assert_double_eq_tol(first_time_with(table, "done", 1), 0.75, 1e-12);
  const double digits = test_last(table, test_column(table, "digits"));
  ck_assert_msg(digits == 123 || digits == 213, "the digits are %g", digits);
}

START_TEST(an_fmu_may_end_the_run) {
  g_autofree char *folder = test_dup_scratch();
  test_write_ball(folder, "ball.fmu", _i);
  g_autoptr(TestTable) table =
      test_simulate_file(folder, "ball.fmu", "--sample 0.125 --set stop_at=0.5");
  ck_assert_double_eq(test_last(table, 0), 0.5);
  ck_assert_double_eq_tol(test_last(table, 1), test_ball_height(10, 0.5), 1e-12);
}

START_TEST(a_built_simulator_takes_its_fmu_along) {
  g_autofree char *folder = test_dup_scratch();
  test_write_ball(folder, "ball.fmu", 3);
  g_autoptr(TestRun) built = test_saltus(folder, "build ball.fmu -o first --set h_start=4");
  assert_status(built, 0);
  g_autoptr(TestRun) moved = test_spawn(folder, "mv", "first second");
  g_autofree char *program = g_build_filename(folder, "second", "model", NULL);
  g_autoptr(TestRun) run = test_spawn(NULL, program, "--until 0.5 --sample 0.5");
  assert_status(run, 0);
  assert_contains(run->out, "\n0.5,2.75,-5,");
}

START_TEST(an_import_is_refused_where_the_model_could_not_name_its_fmu) {
  g_autofree char *folder = test_dup_scratch();
  test_write_file(folder, "a\xf1o/note", "");
  test_write_ball(folder, "caf\xe9.fmu", 3);
  test_write_ball(folder, "a\xf1o/ball.fmu", 3);
  const char *const archives[] = {"caf\xe9.fmu", "a\xf1o/ball.fmu"};
  for (size_t i = 0; i < G_N_ELEMENTS(archives); i++) {
    g_autoptr(TestRun) refused = test_saltus(folder, "import %s -o m.saltus", archives[i]);
    assert_status(refused, 2);
    assert_contains(refused->err, "whose path is not in UTF-8");
  }
  g_autoptr(TestRun) beside = test_saltus(folder, "import a\xf1o/ball.fmu -o a\xf1o/m.saltus");
  g_autoptr(TestRun) checked = test_saltus(folder, "check a\xf1o/m.saltus");
  assert_status(checked, 0);
}

void add_import_cases(Suite *suite) {
  TCase *tcase = test_case_new(suite, "import");
  test_add_each(tcase, an_fmu_runs_by_itself, interfaces);
  tcase_add_loop_test(tcase, events_and_inputs_come_at_their_own_times, 0, 3);
  tcase_add_test(tcase, a_fixed_step_is_kept_to);
  tcase_add_loop_test(tcase, clocks_tick_as_the_standard_says, 0, 2);
  tcase_add_loop_test(tcase, an_fmu_may_end_the_run, 2, 4);
  tcase_add_test(tcase, a_built_simulator_takes_its_fmu_along);
  tcase_add_test(tcase, an_import_is_refused_where_the_model_could_not_name_its_fmu);
}
