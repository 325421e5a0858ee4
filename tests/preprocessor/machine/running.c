#include "cases.h"
#include "support/command.h"

#include <math.h>

#define EXAMPLES TEST_SOURCE_ROOT "/data/examples"

static const char buffer_descriptor[] =
    "<block-type format='1'><input name='job'/><input name='done'/><output name='out'/>"
    "<output name='left'/><atomic file='buffer.c'/></block-type>";

/* Written from the buffer's equations, with no phases. */
static const char buffer_code[] =
    "typedef struct { int queue; bool is_busy; } State;\n"
    "static double time_advance(const State *s, const Params *p) {\n"
    "  return s->queue > 0 && !s->is_busy ? 0 : INFINITY;\n}\n"
    "static void output(const State *s, const Params *p, SalOutput *out) {\n"
    "  sal_send(out, PORT_OUT, 1);\n  sal_send(out, PORT_LEFT, s->queue - 1);\n}\n"
    "static void internal(State *s, const Params *p) { s->queue--; s->is_busy = true; }\n"
    "static void external(State *s, const Params *p, double elapsed, const SalBag *in) {\n"
    "  for (int i = 0; i < sal_count(in); i++)\n"
    "    if (sal_port(in, i) == PORT_JOB) s->queue++; else s->is_busy = false;\n}\n";

/* Regular jobs make bags and confluent transitions, and the second worker loses some. */
static char *dup_trace(const char *folder, const char *semantics, const char *buffer,
                       const char *worker) {
  g_autofree char *model = g_strdup_printf(
      "<model format='1'><library path='" TEST_SOURCE_ROOT "/data'/>"
      "<experiment until='100' semantics='%s'/>"
      "<block name='random' type='queueing/generator'><param name='mean'>4</param></block>"
      "<block name='regular' type='queueing/generator'><param "
      "name='distribution'>constant</param></block>"
      "<block name='buffer' type='%s'/>"
      "<block name='processor' type='examples/machines/processor'><param "
      "name='service'>0.5</param></block>"
      "<block name='lossy' type='%s'><param name='duration'>2</param></block>"
      "<wire from='random.out' to='buffer.job'/><wire from='regular.out' to='buffer.job'/>"
      "<wire from='buffer.out' to='processor.job'/><wire from='processor.done' to='buffer.done'/>"
      "<wire from='processor.total' to='lossy.job'/></model>",
      semantics, buffer, worker);
  test_write_file(folder, "m.saltus", model);
  g_autoptr(TestRun) run = test_saltus(folder, "run m.saltus --trace --no-output");
  assert_status(run, 0);
  return g_steal_pointer(&run->err);
}

START_TEST(a_machine_and_the_same_block_in_c_give_one_trace) {
  const char *semantics = _i ? "classic" : "parallel";
  g_autofree char *folder = test_dup_scratch();
  test_write_file(folder, "buffer.block", buffer_descriptor);
  test_write_file(folder, "buffer.c", buffer_code);
  g_autofree char *drawn =
      dup_trace(folder, semantics, "examples/machines/buffer", "templates/6-machine");
  g_autofree char *written = dup_trace(folder, semantics, "buffer", "templates/1-worker");
  ck_assert_uint_gt(strlen(drawn), 20000);
  ck_assert(g_regex_match_simple("confluent\t[^\t]*\t(buffer|lossy)", drawn, 0, 0) == !_i);
  ck_assert_msg(g_str_equal(drawn, written), "the traces differ");
}
END_TEST

/* The lag's answer to a unit ramp that starts at 0. */
static double ramp_response(double t) { return t > 0 ? t - 1 + exp(-t) : 0; }

START_TEST(the_quantized_integrator_follows_the_closed_form) {
  g_autoptr(TestTable) table = test_simulate_file(EXAMPLES, "quantized_integrator.saltus",
                                                  "--sample 0.25 --set quantum=0.001");
  ck_assert_int_eq(table->rows, 65);
  for (int row = 0; row < table->rows; row++) {
    double t = test_cell(table, row, 0), x = ramp_response(t) / 2;
    for (int corner = 0; corner < 4; corner++)
      x += (corner % 2 ? 1 : -1) * ramp_response(t - 2 - 4 * corner);
    ck_assert_double_eq_tol(test_cell(table, row, 1), asin(sin(G_PI * t / 4)) / G_PI_2, 0.0011);
    ck_assert_double_eq_tol(test_cell(table, row, 2), x, 0.003);
  }
}
END_TEST

START_TEST(the_officer_comes_by_seeded_chance_and_stops_the_light) {
  g_autoptr(TestRun) first =
      test_saltus(EXAMPLES, "run traffic_light.saltus --until 250000 --seed 3");
  g_autoptr(TestRun) again =
      test_saltus(EXAMPLES, "run traffic_light.saltus --until 250000 --seed 3");
  g_autoptr(TestRun) other =
      test_saltus(EXAMPLES, "run traffic_light.saltus --until 250000 --seed 4");
  assert_status(first, 0);
  ck_assert(g_str_equal(first->out, again->out) && !g_str_equal(first->out, other->out));
  ck_assert(g_str_has_prefix(first->out, "time,colour,officer\n0,1,0\n60,3,0\n110,2,0\n120,1,0\n"));
  g_autoptr(TestTable) table = test_table_parse(first->out);
  int stays = 0;
  for (int row = 0; row < table->rows; row++) {
    ck_assert((test_cell(table, row, 1) == 0) == (test_cell(table, row, 2) == 1));
    stays += test_cell(table, row, 2) == 1;
  }
  /* A round of 200 s and half a stay of 100 s, so 1,000 rounds; the deviation is about 13. */
  ck_assert_double_eq_tol(stays, 500, 60);
}
END_TEST

static const struct {
  const char *text;
  double value;
} formulas[] = {
    {"7 / 2", 3.5},
    {"1 - 2 - (3 - 4) * 2", 1},
    {"8 / (2 * 2) / 2", 1},
    {"-2^2 + 2^-1 + 2^3^2", 508.5},
    {"- -n + 010", 13},
    {"mod(-7, n) + mod(5.5, 2)", 3.5},
    {"floor(-1.5) + 10 * ceil(1.2) + 100 * round(2.5) + sign(-k)", 317},
    {"min(n, 2) * max(k, 1) + abs(-n)", 8},
    {"if n > 2 and not k > 3 or false then 1 else 2", 1},
    {"(if !true == false then 1 else 2) + (if n <> 3 then 10 else 20)", 21},
    {"if mode == \"high\" && mode ~= \"low\" then v(n - 1) + length(v) else 0", 7},
    {"4 * atan2(1, 1) - pi + exp(log(2)) + sqrt(16)", 6},
    {"3000000000 * n + switch", 9000000002},
    {"60 * 60 * 1000 * 1000 + (n + 1) * 1000000000", 7600000000},
    {"uniform(k, k) + normal(1, 0) + exponential(0)", 3.5},
};

START_TEST(formulas_have_their_values) {
  g_autofree char *folder = test_dup_scratch();
  g_autoptr(GString) label = g_string_new(NULL);
  for (size_t i = 0; i < G_N_ELEMENTS(formulas); i++)
    g_string_append_printf(label, "!y = %s, ", formulas[i].text);
  g_autofree char *descriptor = g_markup_printf_escaped(
      "<block-type format='1'><output name='y'/><param name='k' type='real' default='2.5'/>"
      "<param name='n' type='integer' default='3'/><param name='v' type='vector' default='[4 5]'/>"
      "<param name='mode' type='choice' choices='low high' default='high'/><machine>"
      "<variable name='switch' start='2'/><phase name='a' advance='1'/><phase name='c' "
      "advance='2'/>"
      "<transition from='a' to='c'>%s</transition>"
      "<transition from='c' to='c'>!y = v(round(e + time))</transition></machine></block-type>",
      label->str);
  test_write_file(folder, "m.block", descriptor);
  test_write_file(folder, "m.saltus", "<model format='1'><block name='m' type='m'/></model>");
  g_autoptr(TestRun) run = test_saltus(folder, "run m.saltus --trace --no-output");
  assert_status(run, 1);
  assert_contains(run->err, "block \"m\" at t = 3: v has no element 5: it has 2");
  g_auto(GStrv) lines = g_strsplit(run->err, "\n", -1);
  for (size_t i = 0; i < G_N_ELEMENTS(formulas); i++) {
    double value = g_ascii_strtod(lines[i] + strlen("send\t1\tm\ty\t"), NULL);
    ck_assert_msg(fabs(value - formulas[i].value) < 1e-12, "%s gives %s", formulas[i].text,
                  lines[i]);
  }
}
END_TEST

/* From the case study's equations alone: each part steps on what it heard an instant before. */
START_TEST(the_cruise_control_matches_a_plain_loop) {
  g_autoptr(TestTable) table =
      test_simulate_file(EXAMPLES, "cruise_control.saltus", "--sample 0.1");
  g_autofree char *header = g_strjoinv(",", table->names);
  ck_assert_str_eq(header,
                   "time,ego_x,ego_v,ego_a,lead_x,lead_v,lead_a,setpoint,controller_output");
  ck_assert_int_eq(table->rows, 801);
  double cars[2][3] = {{10, 20, 0}, {50, 25, 0}}, setpoint = 0, command = 0, speed_error = 0,
         gap_error = 0;
  for (int k = 1; k <= 800; k++) {
    double pushes[2] = {command, k > 1 ? 0.6 * sin(0.02 * (k - 2)) : 0};
    double error = k > 1 ? setpoint - cars[0][1] : 0,
           gap = k > 1 ? cars[1][0] - cars[0][0] - 10 - 1.4 * cars[0][1] : 0;
    command = CLAMP(4 * error + (error - speed_error) / 0.1, -3, 2);
    setpoint = k > 1 ? fmin(cars[0][1] + gap + 0.5 * (gap - gap_error), 30) : 30;
    speed_error = error;
    gap_error = gap;
    for (int car = 0; car < 2; car++) {
      cars[car][2] += 0.2 * (pushes[car] - cars[car][2]);
      cars[car][1] += 0.1 * cars[car][2];
      cars[car][0] += 0.1 * cars[car][1];
      for (int i = 0; i < 3; i++)
        ck_assert_double_eq_tol(test_cell(table, k, 1 + 3 * car + i), cars[car][i], 1e-8);
    }
    ck_assert_double_eq_tol(test_cell(table, k, 7), setpoint, 1e-8);
    ck_assert_double_eq_tol(test_cell(table, k, 8), command, 1e-8);
  }
}
END_TEST

void add_running_tests(Suite *suite) {
  TCase *tcase = test_case_new(suite, "running");
  tcase_add_loop_test(tcase, a_machine_and_the_same_block_in_c_give_one_trace, 0, 2);
  tcase_add_test(tcase, the_quantized_integrator_follows_the_closed_form);
  tcase_add_test(tcase, the_officer_comes_by_seeded_chance_and_stops_the_light);
  tcase_add_test(tcase, formulas_have_their_values);
  tcase_add_test(tcase, the_cruise_control_matches_a_plain_loop);
}
