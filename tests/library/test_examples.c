/* Each example runs as shipped, and is compared with a closed form or a plain Runge-Kutta run. */
#include "support/command.h"
#include "support/suite.h"

#include <math.h>

static TestTable *run_example(const char *name, const char *options) {
  g_autofree char *folder = test_dup_scratch();
  g_autofree char *file = g_strdup_printf(TEST_SOURCE_ROOT "/data/examples/%s.saltus", name);
  TestTable *table = test_simulate_file(folder, file, options);
  ck_assert_int_gt(table->rows, 10);
  return table;
}

typedef struct {
  double min, max, mean;
} Summary;

static Summary summarize(const TestTable *table, const char *name, double from, double to) {
  Summary summary = {INFINITY, -INFINITY, 0};
  int column = test_column(table, name);
  int count = 0;
  for (int row = 0; row < table->rows; row++) {
    double time = test_cell(table, row, 0);
    if (time < from || time > to)
      continue;
    double value = test_cell(table, row, column);
    summary.min = fmin(summary.min, value);
    summary.max = fmax(summary.max, value);
    summary.mean += (value - summary.mean) / ++count;
  }
  ck_assert_int_gt(count, 0);
  return summary;
}

static void assert_near(const char *example, double time, double got, double wanted,
                        double tolerance) {
  ck_assert_msg(fabs(got - wanted) <= tolerance, "%s at t = %g: %.9g, not %.9g", example, time, got,
                wanted);
}

static double decay(double t) { return exp(-t / 2); }

static double ball(double t) {
  double speed = sqrt(2 * 9.81 * 10);
  t += speed / 9.81;
  while (t > 2 * speed / 9.81) {
    t -= 2 * speed / 9.81;
    speed *= 0.8;
  }
  return speed * t - 9.81 * t * t / 2;
}

static double room(double t) {
  double first = 600 * log(20.0 / 9);
  double half = 600 * log(11.0 / 9);
  if (t < first)
    return 30 - 20 * exp(-t / 600);
  t = fmod(t - first, 2 * half);
  return t < half ? 10 + 11 * exp(-t / 600) : 30 - 11 * exp((half - t) / 600);
}

static double dead_beat(double t) {
  return (1 - exp(-fmin(fmax(t - 1, 0), 0.5) / 2)) / (1 - exp(-0.25));
}

/* The far end is 100 coils and capacitors, or 1 s, from the source. */
static double line_end(double t) { return exp(-pow((t - 1.5) / 0.15, 2)); }

static double diode(double t) {
  double low = -3;
  double high = 1;
  while (high - low > 1e-12) {
    double v = (low + high) / 2;
    if ((2 * sin(100 * G_PI * t) - v) / 1000 > 1e-12 * (exp(v / 0.026) - 1))
      low = v;
    else
      high = v;
  }
  return low;
}

static const struct {
  const char *example, *options, *signal;
  double (*expected)(double time);
  double tolerance;
} closed_forms[] = {
    {"decay", "--sample 0.1", "x", decay, 2e-3},
    {"bouncing_ball", "--sample 0.05", "height", ball, 1e-3},
    {"thermostat", "--sample 10", "temperature", room, 0.05},
    {"digital_control", "--sample 0.1", "output", dead_beat, 3e-3},
    {"transmission_line", "--sample 0.02", "end", line_end, 0.05},
    {"diode_clipper", "--sample 0.0005", "diode", diode, 5e-3},
};

START_TEST(examples_match_closed_forms) {
  g_autoptr(TestTable) table = run_example(closed_forms[_i].example, closed_forms[_i].options);
  assert_follows(table, closed_forms[_i].signal, closed_forms[_i].expected,
                 closed_forms[_i].tolerance);
}
END_TEST

enum { STATES = 3 };
typedef struct {
  double x[STATES];
} State;
typedef State Rates(double time, const double *x);

static State van_der_pol(double t, const double *x) {
  return (State){{x[1], (1 - x[0] * x[0]) * x[1] - x[0]}};
}

static State robertson(double t, const double *x) {
  double a = -0.04 * x[0] + 1e4 * x[1] * x[2];
  double c = 3e7 * x[1] * x[1];
  return (State){{a, -a - c, c}};
}

static State lotka_volterra(double t, const double *x) {
  return (State){{x[0] * (1 - 0.1 * x[1]), x[1] * (0.02 * x[0] - 0.5)}};
}

static State pi_loop(double t, const double *x, double kb) {
  double error = (t >= 1) - x[0];
  double wish = 4 * error + x[2];
  double action = fmin(fmax(wish, -1.2), 1.2);
  return (State){{x[1], (action - 3.5 * x[1] - x[0]) / 1.5, 2 * error + kb * (action - wish)}};
}
static State wound_up(double t, const double *x) { return pi_loop(t, x, 0); }
static State protected(double t, const double *x) { return pi_loop(t, x, 2); }

/* The bridge is replaced by its mean voltage. */
static State drive(double t, const double *x) {
  double error = fmin(300 * t, 150) - x[0];
  double wish = 0.02 * error + x[2];
  double duty = fmin(fmax(wish, 0), 1);
  return (State){{(0.2 * x[1] - 2 * (t >= 1) - 1e-3 * x[0]) / 5e-3,
                  (48 * duty - 0.5 * x[1] - 0.2 * x[0]) / 4e-3, 0.4 * error + 20 * (duty - wish)}};
}

static State moved(State state, State rates, double step) {
  for (int i = 0; i < STATES; i++)
    state.x[i] += step * rates.x[i];
  return state;
}

static State midpoint_step(Rates *rates, State state, double time, double step) {
  State half = moved(state, rates(time, state.x), step / 2);
  return moved(state, rates(time + step / 2, half.x), step);
}

/* The signal is the first state. */
static const struct {
  const char *example, *options, *signal;
  Rates *rates;
  State start;
  double tolerance;
} integrated[] = {
    {"van_der_pol", "--sample 0.5", "x", van_der_pol, {{0.5}}, 0.02},
    {"robertson", "--sample 1", "a", robertson, {{1}}, 1e-3},
    {"lotka_volterra", "--sample 0.5", "prey", lotka_volterra, {{40, 5}}, 0.5},
    {"anti_windup", "--sample 0.5", "wound_up", wound_up, {{0}}, 5e-3},
    {"anti_windup", "--sample 0.5", "protected", protected, {{0}}, 5e-3},
    {"dc_drive", "--sample 0.02", "speed", drive, {{0}}, 0.3},
};

START_TEST(examples_match_runge_kutta) {
  enum { STEPS = 10000 };
  const char *example = integrated[_i].example;
  g_autoptr(TestTable) table = run_example(example, integrated[_i].options);
  int column = test_column(table, integrated[_i].signal);
  State state = integrated[_i].start;
  for (int row = 1; row < table->rows; row++) {
    double from = test_cell(table, row - 1, 0);
    double to = test_cell(table, row, 0);
    double step = (to - from) / STEPS;
    for (int i = 0; i < STEPS; i++)
      state = midpoint_step(integrated[_i].rates, state, from + i * step, step);
    assert_near(example, to, test_cell(table, row, column), state.x[0], integrated[_i].tolerance);
  }
}
END_TEST

/* From small fixed steps, with the current cut where it is not positive and the switch is open. */
static const struct {
  int frequency;
  double ripple;
} ripples[] = {{2000, 16.1665}, {10000, 1.61173}, {50000, 0.0753847}, {200000, 0.00468899}};

START_TEST(buck_has_the_ripple_of_ideal_switches) {
  g_autofree char *options = g_strdup_printf("--sample 2.5e-7 --set f=%d", ripples[_i].frequency);
  g_autoptr(TestTable) table = run_example("buck", options);
  Summary voltage = summarize(table, "voltage", 0.009, 0.01);
  ck_assert_double_eq_tol(voltage.max - voltage.min, ripples[_i].ripple, ripples[_i].ripple / 100);
  Summary current = summarize(table, "current", 0.009, 0.01);
  ck_assert_double_eq_tol(current.mean, voltage.mean / 10, 0.01);
}
END_TEST

/* Only before the chaos has magnified the errors. */
START_TEST(mackey_glass_matches_euler) {
  enum { RATE = 1000, DELAY = 17 * RATE, UNTIL = 150 };
  g_autoptr(TestTable) table = run_example("mackey_glass", "--sample 1");
  g_autofree double *x = g_new(double, UNTIL *RATE + 1);
  x[0] = 1.2;
  for (int i = 0; i < UNTIL * RATE; i++) {
    double past = x[MAX(i - DELAY, 0)];
    x[i + 1] = x[i] + (0.2 * past / (1 + pow(past, 10)) - 0.1 * x[i]) / RATE;
    if (i % RATE == 0)
      assert_near("mackey_glass", (double)i / RATE,
                  test_cell(table, i / RATE, test_column(table, "x")), x[i], 0.01);
  }
}
END_TEST

static State neuron(double t, const double *x) {
  return (State){
      {0.04 * x[0] * x[0] + 5 * x[0] + 140 - x[1] + 10 * (t >= 20), 0.02 * (0.2 * x[0] - x[1])}};
}

START_TEST(the_neuron_spikes_on_time) {
  g_autoptr(TestTable) table = run_example("spiking_neuron", "--sample 0.1");
  int recovery = test_column(table, "recovery");
  State state = {{-70, -14}};
  int spikes = 0;
  for (int i = 0; i < 295000; i++) {
    double time = i * 1e-3;
    state = midpoint_step(neuron, state, time, 1e-3);
    if (state.x[0] < 30)
      continue;
    assert_near("before a spike", time, test_value_at(table, recovery, time - 0.5), state.x[1],
                0.3);
    state = (State){{-65, state.x[1] + 8}};
    assert_near("after a spike", time, test_value_at(table, recovery, time + 0.5), state.x[1], 0.3);
    spikes++;
  }
  ck_assert_int_gt(spikes, 5);
}
END_TEST

Suite *test_suite(void) {
  Suite *suite = suite_create("examples");
  test_add_each(test_case_new(suite, "closed"), examples_match_closed_forms, closed_forms);
  test_add_each(test_case_new(suite, "integrated"), examples_match_runge_kutta, integrated);
  test_add_each(test_case_new(suite, "buck"), buck_has_the_ripple_of_ideal_switches, ripples);
  tcase_add_test(test_case_new(suite, "delay"), mackey_glass_matches_euler);
  tcase_add_test(test_case_new(suite, "neuron"), the_neuron_spikes_on_time);
  return suite;
}
