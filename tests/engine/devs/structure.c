/* Models that are wrongly built, very deep or very wide. */
#include "cases.h"
#include "probe.h"
#include "support/process.h"

static void connect_in_a_cycle(SalComponent group, SalComponent atomic) {
  sal_connect(model, sal_input_of(group, 0), sal_output_of(group, 0));
  sal_connect(model, sal_output_of(group, 0), sal_input_of(group, 0));
}

static void connect_backwards(SalComponent group, SalComponent atomic) {
  sal_connect(model, sal_input_of(atomic, 2), sal_output_of(group, 0));
}

static void connect_to_nothing(SalComponent group, SalComponent atomic) {
  sal_connect(model, sal_output_of(atomic, 0), sal_input_of(99, 0));
}

static void connect_a_negative_port(SalComponent group, SalComponent atomic) {
  sal_connect(model, sal_input_of(group, -1), sal_input_of(atomic, 0));
}

static void nest_in_an_atomic(SalComponent group, SalComponent atomic) {
  sal_add_coupled(model, atomic, "inner");
}

static void stage_a_group(SalComponent group, SalComponent atomic) {
  sal_set_stage(model, group, 1);
}

static const struct {
  void (*make)(SalComponent group, SalComponent atomic);
  const char *error;
} mistakes[] = {
    {connect_in_a_cycle, "block \"group\": input 0 is on a cycle"},
    {connect_backwards, "block \"group/probe\": input 2 cannot start a connection"},
    {connect_to_nothing, "component 99, which does not exist"},
    {connect_a_negative_port, "input -1 is out of range"},
    {nest_in_an_atomic, "block \"inner\": its parent is not a coupled model"},
    {stage_a_group, "is not an atomic"},
};

START_TEST(a_mistake_in_building_is_reported_at_the_start) {
  Probe probe = {.period = 1};
  const SalComponent group = sal_add_coupled(model, SAL_ROOT, "group");
  mistakes[_i].make(group, add_probe(group, "probe", &probe));
  ck_assert_int_eq(simulate(1), SAL_BAD_INPUT);
  assert_contains(sal_simulator_error(simulator), mistakes[_i].error);
  ck_assert_ptr_null(probe.block);
  ck_assert_int_eq(probe.finishes, 0);
}
END_TEST

START_TEST(an_empty_model_is_passive) {
  ck_assert_int_eq(sal_simulator_start(simulator, 0, 1), SAL_OK);
  ck_assert(sal_simulator_next_time(simulator) == INFINITY);
  ck_assert_int_eq(sal_simulator_step(simulator), SAL_OK);
  ck_assert_int_eq(sal_simulator_start(simulator, 0, 1), SAL_BAD_INPUT);
}
END_TEST

START_TEST(nesting_has_no_limit) {
  enum { DEPTH = 200000 };
  Probe sender = {.period = 1, .send = send_one}, receiver = {.period = INFINITY};
  SalPort port = sal_output_of(add_probe(SAL_ROOT, "sender", &sender), 0);
  SalComponent group = SAL_ROOT;
  for (int level = 0; level < DEPTH; level++) {
    group = sal_add_coupled(model, group, "g");
    sal_connect(model, port, sal_input_of(group, 0));
    port = sal_input_of(group, 0);
  }
  sal_connect(model, port, sal_input_of(add_probe(group, "receiver", &receiver), 0));
  ck_assert_int_eq(simulate(1), SAL_OK);
  ck_assert_int_eq(receiver.events, 1);
  ck_assert_uint_eq(strlen(sal_path(receiver.block)), 2UL * DEPTH + strlen("receiver"));
}
END_TEST

/* The counts are the benchmark's closed forms, with n = width - 1, m = depth - 1. */
START_TEST(devstone_makes_every_transition) {
  const int n = 29, m = 11, s = n * (n + 1) / 2;
  const char *const kinds[] = {"LI", "HI", "HO", "HOmod"};
  const int counts[] = {n * m + 1, s * m + 1, s * m + 1,
                        1 + m * n * n + (n + s) * (m + n * m * (m - 1) / 2)};
  g_autoptr(TestRun) run = test_spawn(NULL, TEST_BUILD_ROOT "/tests/bench/devstone", "%s %d %d",
                                      kinds[_i], n + 1, m + 1);
  g_autofree char *expected =
      g_strdup_printf("internal: %d\nexternal: %d\n", counts[_i], counts[_i]);
  assert_status(run, 0);
  assert_contains(run->out, expected);
}
END_TEST

void add_structure_cases(Suite *suite) {
  TCase *tcase = test_case_new(suite, "structure");
  tcase_add_checked_fixture(tcase, probes_set_up, probes_tear_down);
  test_add_each(tcase, a_mistake_in_building_is_reported_at_the_start, mistakes);
  tcase_add_test(tcase, an_empty_model_is_passive);
  tcase_add_test(tcase, nesting_has_no_limit);
  tcase_add_loop_test(tcase, devstone_makes_every_transition, 0, 4);
}
