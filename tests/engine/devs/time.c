/* Decimal time, progress, and blocks that run alone. */
#include "cases.h"
#include "devs/decimal_time.h"
#include "probe.h"

#include <glib.h>
#include <saltus/protocol.h>

static double nudge(double value, int units) {
  for (int i = 0; i < abs(units); i++)
    value = nextafter(value, units * HUGE_VAL);
  return value;
}

START_TEST(snapping_finds_the_decimal_within_four_units_and_no_further) {
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  for (int i = 0; i < 20000; i++) {
    const int digits = g_rand_int_range(random, 1, 15);
    char text[40];
    g_snprintf(text, sizeof text, "%.0fe%d",
               floor(g_rand_double_range(random, 1, pow(10, digits))) * (i % 2 ? 1 : -1),
               g_rand_int_range(random, -22, 15 - digits));
    const double decimal = g_ascii_strtod(text, NULL);
    int exponent;
    const int reach = fabs(frexp(decimal, &exponent)) == 0.5 ? 2 : 4; /* units differ below */
    const double near = nudge(decimal, g_rand_int_range(random, -reach, reach + 1));
    const double far = nudge(decimal, i % 4 < 2 ? 5 : -5);
    if (sal_snap_time(near) != decimal || sal_snap_time(far) != far)
      ck_abort_msg("%s: %.17g, %.17g", text, sal_snap_time(near), sal_snap_time(far));
  }
}
END_TEST

START_TEST(snapping_leaves_extremes_alone) {
  const double extremes[] = {0, 5e-324, 1e-300, 1e15 + 0.125, 1e308, INFINITY, -INFINITY};
  for (size_t i = 0; i < G_N_ELEMENTS(extremes); i++)
    ck_assert(sal_snap_time(extremes[i]) == extremes[i]);
  ck_assert(isnan(sal_snap_time(NAN)));
  ck_assert(sal_snap_sum(1000.1, -1000) == 0.1);
}
END_TEST

START_TEST(ticks_that_are_equal_in_decimal_stay_simultaneous) {
  Probe fast = {.period = 0.1, .send = send_one}, slow = {.period = 0.3};
  add_pair(&fast, &slow);
  ck_assert_int_eq(simulate(30000), SAL_OK);
  ck_assert_int_eq(slow.ticks, 100000);
  ck_assert_uint_eq(sal_simulator_transitions(simulator), 2 * 300000UL); /* each third confluent */
  ck_assert(sal_simulator_time(simulator) == 30000);
}
END_TEST

START_TEST(many_subtractions_of_elapsed_do_not_move_a_deadline) {
  Probe fast = {.period = 0.1, .send = send_one}, slow = {.period = 10000.1};
  add_pair(&fast, &slow);
  sal_simulator_start(simulator, 0, INFINITY);
  sal_simulator_run(simulator, 10000);
  ck_assert(slow.elapsed == 0.1);
  ck_assert_int_eq(slow.ticks, 0);
  sal_simulator_step(simulator);
  ck_assert_int_eq(slow.ticks, 1);
  ck_assert_int_eq(fast.ticks, 100001);
  sal_simulator_finish(simulator);
}
END_TEST

START_TEST(a_tiny_advance_is_not_snapped_back) {
  Probe probe = {.period = 1, .ratio = 0x1p-51};
  add_probe(SAL_ROOT, "probe", &probe);
  sal_simulator_start(simulator, 0, 2);
  sal_simulator_step(simulator);
  ck_assert(sal_simulator_next_time(simulator) == 1 + 0x1p-51);
  sal_simulator_finish(simulator);
}
END_TEST

static const struct {
  double period, ratio;
  const char *error;
} stalls[] = {
    {2.5, -1, "block \"plant/probe\" at t = 2.5: negative time advance (-2.5)"},
    {1, NAN, "at t = 1: its time advance is not a number"},
    {0, 0, "at t = 0: more than 500 events without progress in time"},
    {1, 0.5, "at t = 2: more than 500 events without progress in time"},
};

START_TEST(time_that_cannot_go_on_fails_with_the_path) {
  Probe probe = {.period = stalls[_i].period, .ratio = stalls[_i].ratio};
  add_probe(sal_add_coupled(model, SAL_ROOT, "plant"), "probe", &probe);
  sal_simulator_set_round_limit(simulator, 500);
  ck_assert_int_eq(simulate(10), SAL_FAILED);
  assert_contains(sal_simulator_error(simulator), stalls[_i].error);
  ck_assert_int_eq(probe.finishes, 1);
}
END_TEST

START_TEST(the_round_limit_leaves_a_round_for_each_atomic) {
  Probe probes[50];
  for (int i = 0; i < 50; i++) {
    probes[i] = (Probe){.period = 1};
    add_probe(SAL_ROOT, "probe", &probes[i]);
  }
  sal_simulator_set_semantics(simulator, SAL_CLASSIC_DEVS);
  sal_simulator_set_round_limit(simulator, 1);
  ck_assert_int_eq(simulate(3), SAL_OK);
  ck_assert_uint_eq(sal_simulator_transitions(simulator), 150);
}
END_TEST

/* Steps every quarter of a second, and has something to send at t = 2. */
static struct {
  int steps, steps_alone;
  double limit;
} racer;

static double racer_next_time(const void *state, const void *params) {
  return (racer.steps + 1) / 4.0;
}

static void racer_internal(void *state, const void *params) { racer.steps++; }

static double racer_run_alone(void *state, const void *params, double limit) {
  double last = NAN;
  racer.limit = limit;
  for (double next; (next = racer_next_time(state, params)) < limit && next != 2; racer.steps++) {
    last = next;
    racer.steps_alone++;
  }
  return last;
}

START_TEST(a_block_runs_alone_up_to_the_next_other_event) {
  static const SalAtomicType type = {
      .next_time = racer_next_time, .internal = racer_internal, .run_alone = racer_run_alone};
  Probe other = {.period = 3};
  sal_add_atomic(model, SAL_ROOT, "racer", &type, NULL);
  sal_set_stage(model, add_probe(SAL_ROOT, "other", &other), 1);
  sal_simulator_start(simulator, 0, 10);

  sal_simulator_step(simulator);
  ck_assert_int_eq(racer.steps, 1);
  sal_simulator_run(simulator, 1.1);
  ck_assert(racer.limit == nextafter(1.1, 2));
  ck_assert(sal_simulator_time(simulator) == 1);
  sal_simulator_run(simulator, 3);
  ck_assert(racer.limit == 3);
  ck_assert_int_eq(racer.steps, 12);
  ck_assert_int_eq(racer.steps_alone, 10); /* not at t = 2, nor at 3 with the other block */
  ck_assert_int_eq(other.ticks, 1);
  sal_simulator_finish(simulator);
}
END_TEST

static void stop_the_run(Probe *probe, const SalBag *in) { sal_stop(probe->block); }

START_TEST(no_block_runs_alone_past_a_stop) {
  static const SalAtomicType type = {
      .next_time = racer_next_time, .internal = racer_internal, .run_alone = racer_run_alone};
  Probe sender = {.period = 0.5, .ratio = 100, .send = send_one},
        receiver = {.period = INFINITY, .receive = stop_the_run};
  add_pair(&sender, &receiver);
  racer.steps = 0;
  sal_set_stage(model, sal_add_atomic(model, SAL_ROOT, "racer", &type, NULL), 1);
  sal_simulator_start(simulator, 0, 10);
  ck_assert_int_eq(sal_simulator_run(simulator, 10), SAL_OK);
  ck_assert_int_eq(sal_simulator_iterate(simulator, UINT64_MAX), SAL_OK);
  ck_assert_double_eq(sal_simulator_time(simulator), 0.5);
  ck_assert_int_eq(racer.steps, 2);
  sal_simulator_finish(simulator);
}
END_TEST

START_TEST(a_block_that_waits_for_the_end_meets_it) {
  const double end = nextafter(2.1, 0);
  Probe probe = {.period = end};
  add_probe(SAL_ROOT, "probe", &probe);
  sal_simulator_start(simulator, 0, end);
  sal_simulator_run(simulator, end);
  ck_assert_int_eq(probe.ticks, 1);
  sal_simulator_finish(simulator);
}
END_TEST

void add_time_cases(Suite *suite) {
  TCase *tcase = test_case_new(suite, "time");
  tcase_add_checked_fixture(tcase, probes_set_up, probes_tear_down);
  tcase_add_test(tcase, snapping_finds_the_decimal_within_four_units_and_no_further);
  tcase_add_test(tcase, snapping_leaves_extremes_alone);
  tcase_add_test(tcase, ticks_that_are_equal_in_decimal_stay_simultaneous);
  tcase_add_test(tcase, many_subtractions_of_elapsed_do_not_move_a_deadline);
  tcase_add_test(tcase, a_tiny_advance_is_not_snapped_back);
  test_add_each(tcase, time_that_cannot_go_on_fails_with_the_path, stalls);
  tcase_add_test(tcase, the_round_limit_leaves_a_round_for_each_atomic);
  tcase_add_test(tcase, a_block_runs_alone_up_to_the_next_other_event);
  tcase_add_test(tcase, no_block_runs_alone_past_a_stop);
  tcase_add_test(tcase, a_block_that_waits_for_the_end_meets_it);
}
