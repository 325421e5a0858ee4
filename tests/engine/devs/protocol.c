/* Driving a model from outside. */
#include "cases.h"
#include "probe.h"

#include <saltus/protocol.h>

static void connect_to_the_outside(Probe *probe) {
  const SalComponent atomic = add_probe(SAL_ROOT, "probe", probe);
  sal_connect(model, sal_input_of(SAL_ROOT, 0), sal_input_of(atomic, 0));
  sal_connect(model, sal_output_of(atomic, 0), sal_output_of(SAL_ROOT, 3));
  ck_assert_int_eq(sal_simulator_start(simulator, 0, 10), SAL_OK);
}

START_TEST(outputs_come_before_transitions) {
  Probe probe = {.period = 2, .send = send_one};
  connect_to_the_outside(&probe);
  ck_assert_int_eq(sal_simulator_compute_outputs(simulator, 2), SAL_OK);
  const SalBag *outputs = sal_simulator_outputs(simulator);
  ck_assert_int_eq(probe.ticks, 0);
  for (int i = 0; i < 1000; i++)
    sal_send(sal_simulator_inputs(simulator), 0, i);
  ck_assert_int_eq(sal_count(outputs), 1);
  ck_assert_int_eq(sal_port(outputs, 0), 3);
  ck_assert_double_eq(sal_value(outputs, 0), 1);
  ck_assert_int_eq(sal_simulator_apply_transitions(simulator), SAL_OK);
  ck_assert_int_eq(probe.ticks, 1);
  ck_assert_int_eq(probe.events, 1000);
  ck_assert_uint_eq(sal_simulator_transitions(simulator), 1);
  sal_simulator_finish(simulator);
}
END_TEST

static void add_up_times(void *sum, double time, const SalBag *outputs) { *(double *)sum += time; }

START_TEST(an_injected_input_follows_what_was_due_before) {
  Probe probe = {.period = 2, .send = send_one};
  double sum = 0;
  sal_simulator_listen(simulator, add_up_times, &sum);
  connect_to_the_outside(&probe);
  ck_assert_int_eq(sal_simulator_inject(simulator, 4.5, 0, 7), SAL_OK);
  ck_assert_int_eq(probe.ticks, 2);
  ck_assert_double_eq(probe.elapsed, 0.5);
  ck_assert_double_eq(sal_simulator_next_time(simulator), 6);
  ck_assert_int_eq(sal_simulator_iterate(simulator, 2), SAL_OK);
  ck_assert_double_eq(sum, 2 + 4 + 6 + 8);
  ck_assert_int_eq(sal_simulator_iterate(simulator, 100), SAL_OK);
  ck_assert_double_eq(sal_simulator_time(simulator), 10);
  sal_simulator_finish(simulator);
}
END_TEST

START_TEST(an_input_reaches_an_atomic_with_no_connection) {
  Probe probe = {.period = INFINITY};
  const SalComponent atomic = add_probe(SAL_ROOT, "probe", &probe);
  sal_simulator_set_semantics(simulator, (SalSemantics)_i);
  sal_simulator_start(simulator, 0, 10);
  sal_simulator_compute_outputs(simulator, 3);
  sal_send(sal_simulator_inputs_of(simulator, atomic), 5, 1);
  sal_send(sal_simulator_inputs_of(simulator, atomic), 5, 2);
  ck_assert_int_eq(sal_simulator_apply_transitions(simulator), SAL_OK);
  ck_assert_int_eq(probe.events, 2);
  ck_assert_int_eq(probe.bags, _i == SAL_CLASSIC_DEVS ? 2 : 1);
  sal_simulator_finish(simulator);
}
END_TEST

START_TEST(classic_devs_gives_a_whole_bag_to_a_block_that_asks) {
  SalAtomicType type = probe_type;
  type.takes_events_in_turn = true;
  Probe probe = {.period = INFINITY};
  const SalComponent atomic = sal_add_atomic(model, SAL_ROOT, "probe", &type, &probe);
  sal_simulator_set_semantics(simulator, SAL_CLASSIC_DEVS);
  sal_simulator_start(simulator, 0, 10);
  sal_simulator_compute_outputs(simulator, 3);
  sal_send(sal_simulator_inputs_of(simulator, atomic), 5, 1);
  sal_send(sal_simulator_inputs_of(simulator, atomic), 5, 2);
  ck_assert_int_eq(sal_simulator_apply_transitions(simulator), SAL_OK);
  ck_assert_int_eq(probe.events, 2);
  ck_assert_int_eq(probe.bags, 1);
  sal_simulator_finish(simulator);
}
END_TEST

static void skip_an_event(void) { sal_simulator_compute_outputs(simulator, 3); }
static void apply_twice(void) { sal_simulator_apply_transitions(simulator); }
static void send_between_rounds(void) { sal_send(sal_simulator_inputs(simulator), 0, 1); }
static void inject_at_no_port(void) { sal_simulator_inject(simulator, 1, 4, 0); }

static void go_back(void) {
  sal_simulator_inject(simulator, 1, 0, 0);
  sal_simulator_inject(simulator, 0.5, 0, 0);
}

static void run_in_an_open_round(void) {
  sal_simulator_compute_outputs(simulator, 1);
  sal_simulator_run(simulator, 5);
}

static const struct {
  void (*make)(void);
  const char *error;
} misuses[] = {
    {skip_an_event, "cannot be at t = 3: the latest was at 0, and the next is due at 2"},
    {go_back, "cannot be at t = 0.5: the latest was at 1"},
    {apply_twice, "no round is open"},
    {send_between_rounds, "while no round was open"},
    {inject_at_no_port, "at t = 1: the model has no input 4"},
    {run_in_an_open_round, "a round is open"},
};

START_TEST(a_misuse_is_an_error) {
  Probe probe = {.period = 2};
  connect_to_the_outside(&probe);
  misuses[_i].make();
  ck_assert_int_ne(sal_simulator_finish(simulator), SAL_OK);
  assert_contains(sal_simulator_error(simulator), misuses[_i].error);
  ck_assert_int_eq(probe.ticks, 0);
}
END_TEST

void add_protocol_cases(Suite *suite) {
  TCase *tcase = test_case_new(suite, "protocol");
  tcase_add_checked_fixture(tcase, probes_set_up, probes_tear_down);
  tcase_add_test(tcase, outputs_come_before_transitions);
  tcase_add_test(tcase, an_injected_input_follows_what_was_due_before);
  tcase_add_loop_test(tcase, an_input_reaches_an_atomic_with_no_connection, 0, 2);
  test_add_each(tcase, a_misuse_is_an_error, misuses);
  tcase_add_test(tcase, classic_devs_gives_a_whole_bag_to_a_block_that_asks);
}
