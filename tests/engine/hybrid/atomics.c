/* Hybrid atomics against closed forms, under each solver. */
#include "cases.h"

static double one(const Cell *cell) { return 1; }
static double decay(const Cell *cell) { return -cell->x[0]; }
static double input(const Cell *cell) { return sal_input(cell->block, 0); }
static double minus_input(const Cell *cell) { return -input(cell); }
static double twice_input(const Cell *cell) { return 2 * input(cell) + 1; }
static double below_half(const Cell *cell) { return 0.5 - cell->x[0]; }
static double above_one(const Cell *cell) { return cell->x[0] - 1; }
static void refill(Cell *cell) { cell->x[0] = 1; }

START_TEST(a_state_event_is_at_its_root) {
  Cell cell = {.x = {1}, .slope = decay, .condition = below_half, .react = refill};
  add_cell(SAL_ROOT, "cell", &cell);
  assert_simulates(solvers[_i], 10);
  ck_assert_int_eq(cell.events, 14);
  ck_assert_double_eq_tol(cell.event_time, 14 * log(2), 1e-6);
  ck_assert_double_eq_tol(cell.x[0], exp(14 * log(2) - 10), 1e-6);
}
END_TEST

/* In the reverse of their order of dependency, and longer than the wrapper recurses. */
START_TEST(feedthrough_is_evaluated_in_order) {
  enum { GAINS = 451 };
  g_autofree Cell *gains = g_new0(Cell, GAINS);
  Cell state = {.x = {1}, .slope = input};
  const SalComponent group = sal_add_coupled(model, SAL_ROOT, "group");
  const SalComponent integrator = add_cell(SAL_ROOT, "state", &state);
  SalComponent after = integrator;
  for (int i = 0; i < GAINS; i++) {
    gains[i].signal = minus_input;
    const SalComponent gain = add_cell(group, "gain", &gains[i]);
    feed(gain, after);
    after = gain;
  }
  feed(integrator, after);
  assert_simulates(solvers[_i], 1);
  ck_assert_double_eq_tol(state.x[0], exp(-1), 1e-7);
  ck_assert_str_eq(state.turns, "");
}
END_TEST

/* Each half of an oscillator has its own solver, so they exchange segments in a loop. */
START_TEST(two_solvers_work_in_one_loop) {
  Cell sine = {.slope = input}, cosine = {.x = {1}, .slope = minus_input};
  const SalComponent a = add_cell(SAL_ROOT, "sine", &sine),
                     b = add_cell(SAL_ROOT, "cosine", &cosine);
  feed(a, b);
  feed(b, a);
  sal_set_solver(model, b, solvers[(_i + 1) % 3], 1e-10, 1e-10);
  assert_simulates(solvers[_i], 1);
  ck_assert_double_eq_tol(sine.x[0], sin(1), 1e-5);
  ck_assert_double_eq_tol(cosine.x[0], cos(1), 1e-5);
}
END_TEST

/* All three at t = 1, or only the state event and the input. */
START_TEST(state_internal_and_external_events_have_an_order) {
  const bool has_internal = _i < 3;
  Cell cell = {.slope = one, .condition = above_one, .sigma = has_internal}, clock = {.sigma = 1};
  const SalComponent sender = add_cell(SAL_ROOT, "clock", &clock);
  sal_connect(model, sal_output_of(sender, 1), sal_input_of(add_cell(SAL_ROOT, "cell", &cell), 1));
  assert_simulates(solvers[_i % 3], 2);
  ck_assert_str_eq(cell.turns, has_internal ? "soie" : "se");
  ck_assert_double_eq_tol(cell.event_time, 1, 1e-12);
}
END_TEST

static double input_above_half(const Cell *cell) { return input(cell) - 0.5; }
static double past_one(const Cell *cell) { return sal_time(cell->block) - 1; }

START_TEST(a_jump_is_an_event_and_can_raise_a_condition) {
  Cell step = {.condition = past_one, .react = refill}, watcher = {.condition = input_above_half};
  const SalComponent source = add_cell(SAL_ROOT, "step", &step);
  const SalComponent receiver = add_cell(SAL_ROOT, "watcher", &watcher);
  feed(source, receiver);
  sal_set_solver(model, receiver, solvers[_i], 1e-6, 1e-6);
  assert_simulates(&sal_rk45, 2);
  ck_assert_int_eq(watcher.events, 1);
  ck_assert_double_eq(watcher.event_time, step.event_time);
  assert_contains(watcher.turns, "e");
}
END_TEST

static double near_a_peak(const Cell *cell) { return sin(100 * sal_time(cell->block)) - 0.999; }

/* Nothing in the states asks for short steps, and each pulse lasts 0.9 ms. */
START_TEST(brief_crossings_are_not_stepped_over) {
  Cell cell = {.slope = one, .condition = near_a_peak};
  add_cell(SAL_ROOT, "cell", &cell);
  assert_simulates(solvers[_i], 2 * G_PI);
  ck_assert_int_eq(cell.events, 100);
}
END_TEST

static double squared(const Cell *cell) { return cell->x[0] * cell->x[0]; }
static double root_of_time_left(const Cell *cell) { return sqrt(1 - sal_time(cell->block)); }
static double towards_zero(const Cell *cell) { return cell->x[1] == 0 ? -1 : 1; }
static double across_zero(const Cell *cell) { return cell->x[1] == 0 ? -cell->x[0] : cell->x[0]; }
static void turn(Cell *cell) { cell->x[1] = !cell->x[1]; }

static const struct {
  Cell cell;
  const char *error;
} failures[] = {
    {{.x = {1}, .slope = squared}, "x[0]"},
    {{.slope = root_of_time_left}, "the derivative of x[0] is not finite"},
    {{.x = {1}, .slope = towards_zero, .condition = across_zero, .react = turn}, "Zeno"},
};

START_TEST(a_failure_has_its_path_and_time) {
  Cell cell = failures[_i / 3].cell;
  add_cell(sal_add_coupled(model, SAL_ROOT, "plant"), "cell", &cell);
  sal_simulator_set_round_limit(simulator, 1000);
  ck_assert_int_eq(simulate(solvers[_i % 3], 2), SAL_FAILED);
  assert_contains(sal_simulator_error(simulator), "block \"plant/cell\" at t = ");
  assert_contains(sal_simulator_error(simulator), failures[_i / 3].error);
  ck_assert_double_eq_tol(sal_simulator_time(simulator), 1, 1e-3);
}
END_TEST

START_TEST(an_algebraic_loop_is_refused) {
  Cell a = {.signal = twice_input}, b = {.signal = input};
  const SalComponent first = add_cell(SAL_ROOT, "a", &a), second = add_cell(SAL_ROOT, "b", &b);
  feed(first, second);
  feed(second, first);
  ck_assert_int_eq(simulate(&sal_rk45, 1), SAL_FAILED);
  assert_contains(sal_simulator_error(simulator), "an algebraic loop");
}
END_TEST

START_TEST(a_hybrid_needs_a_solver) {
  Cell cell = {.slope = one};
  add_cell(SAL_ROOT, "cell", &cell);
  ck_assert_int_eq(simulate(NULL, 1), SAL_FAILED);
  assert_contains(sal_simulator_error(simulator), "needs a solver");
}
END_TEST

static void compare_with_decay(void *worst, double time, const SalBag *outputs) {
  const SalSegment segment = sal_segment(outputs, sal_count(outputs) - 1);
  *(double *)worst = fmax(*(double *)worst, fabs(segment.c[0] - exp(-time)));
}

START_TEST(a_driven_model_holds_inputs_and_gives_segments) {
  Cell cell = {.x = {1}, .slope = decay}, tank = {.slope = input};
  double worst = NAN;
  sal_connect(model, sal_output_of(add_cell(SAL_ROOT, "cell", &cell), 0),
              sal_output_of(SAL_ROOT, 0));
  sal_connect(model, sal_input_of(SAL_ROOT, 0), sal_input_of(add_cell(SAL_ROOT, "tank", &tank), 0));
  sal_set_solver(model, SAL_ROOT, solvers[_i], 1e-10, 1e-10);
  sal_simulator_listen(simulator, compare_with_decay, &worst);
  sal_simulator_start(simulator, 0, 4);
  sal_simulator_inject(simulator, 1, 0, 2);
  sal_simulator_inject(simulator, 2.5, 0, -1);
  sal_simulator_run(simulator, 4);
  ck_assert_int_eq(sal_simulator_finish(simulator), SAL_OK);
  ck_assert_double_eq_tol(tank.x[0], 1.5, 1e-8);
  ck_assert_double_lt(worst, 1e-7);
}
END_TEST

void add_atomic_cases(Suite *suite) {
  TCase *tcase = hybrid_case_new(suite, "atomics");
  test_add_each(tcase, a_state_event_is_at_its_root, solvers);
  test_add_each(tcase, feedthrough_is_evaluated_in_order, solvers);
  test_add_each(tcase, two_solvers_work_in_one_loop, solvers);
  tcase_add_loop_test(tcase, state_internal_and_external_events_have_an_order, 0, 6);
  test_add_each(tcase, a_jump_is_an_event_and_can_raise_a_condition, solvers);
  test_add_each(tcase, brief_crossings_are_not_stepped_over, solvers);
  tcase_add_loop_test(tcase, a_failure_has_its_path_and_time, 0, 3 * G_N_ELEMENTS(failures));
  tcase_add_test(tcase, an_algebraic_loop_is_refused);
  tcase_add_test(tcase, a_hybrid_needs_a_solver);
  test_add_each(tcase, a_driven_model_holds_inputs_and_gives_segments, solvers);
}
