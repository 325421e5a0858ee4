/* A controller changes its coupled model, "line", as a test tells it to. */
#include "cases.h"
#include "probe.h"

#include <glib.h>

static void (*change)(SalBlock *block, int second);
static Probe made[8];

static void controller_init(SalBlock *block, void *state, void *params) {
  *(SalBlock **)state = block;
}

static double every_second(const void *state, const void *params) { return 1; }

static void controller_internal(void *state, const void *params) {
  SalBlock *block = *(SalBlock **)state;
  change(block, (int)sal_time(block));
}

static const SalAtomicType controller_type = {.state_size = sizeof(SalBlock *),
                                              .init = controller_init,
                                              .time_advance = every_second,
                                              .internal = controller_internal};

static const char *const in[] = {"in", NULL}, *const out[] = {"out", NULL};

static SalComponent add_made_probe(SalModel *part, SalComponent parent,
                                   const SalArgument *arguments) {
  Probe *probe = &made[(int)sal_argument(arguments, "index", 0)];
  *probe = (Probe){.period = sal_argument(arguments, "period", INFINITY), .send = send_one};
  const SalComponent atomic = sal_add_atomic(part, parent, "inner", &probe_type, probe);
  sal_set_ports(part, atomic, in, out);
  return atomic;
}

static void build_probe(SalModel *part, const SalArgument *arguments, void *data) {
  if (sal_argument(arguments, "period", 1) < 0)
    sal_model_reject(part, "its period is negative");
  add_made_probe(part, SAL_ROOT, arguments);
}

static void build_box(SalModel *part, const SalArgument *arguments, void *data) {
  const SalComponent box = sal_add_coupled(part, SAL_ROOT, "box");
  sal_set_ports(part, box, in, out);
  sal_connect(part, sal_input_of(box, 0), sal_input_of(add_made_probe(part, box, arguments), 0));
  sal_connect(part, sal_input_of(box, 0), sal_output_of(box, 0));
}

/* Outside the line: a source that ticks at 0.5, 1, 1.5, ... into it, and a sink after it. */
static Probe source, sink, fixed;

static SalStatus run_line(void (*how)(SalBlock *, int), double until) {
  change = how;
  source = (Probe){.period = 0.5, .send = send_one};
  sink = fixed = (Probe){.period = INFINITY};
  const SalComponent line = sal_add_coupled(model, SAL_ROOT, "line");
  sal_set_ports(model, line, in, out);
  sal_set_controller(model, sal_add_atomic(model, line, "control", &controller_type, NULL));
  const SalComponent resident = add_probe(line, "fixed", &fixed);
  sal_connect(model, sal_input_of(line, 0), sal_input_of(resident, 0));
  sal_connect(model, sal_output_of(add_probe(SAL_ROOT, "source", &source), 0),
              sal_input_of(line, 0));
  sal_connect(model, sal_output_of(line, 0), sal_input_of(add_probe(SAL_ROOT, "sink", &sink), 0));
  sal_define_type(model, "probe", build_probe, NULL);
  sal_define_type(model, "box", build_box, NULL);
  return simulate(until);
}

static void come_and_go(SalBlock *block, int second) {
  if (second == 1) {
    sal_create(block, "a", "probe", SAL_ARGUMENTS({"period", .value = 1}));
    sal_couple(block, ".in", "a.in");
    sal_couple(block, "a.out", ".out");
    ck_assert_ptr_null(made[0].block);
  } else if (second == 2) {
    ck_assert_str_eq(sal_path(made[0].block), "line/a");
  } else if (second == 3) {
    sal_remove(block, "a");
    ck_assert(!sal_exists(block, "a") && sal_exists(block, "fixed"));
    ck_assert_int_eq(made[0].finishes, 0);
  } else {
    ck_assert_int_eq(made[0].finishes, 1);
  }
}

/* It misses the event of the round that creates it, and takes part in the round that removes it. */
START_TEST(changes_take_effect_between_rounds) {
  ck_assert_int_eq(run_line(come_and_go, 6), SAL_OK);
  ck_assert_int_eq(made[0].events, 4);
  ck_assert_int_eq(made[0].ticks, 2);
  ck_assert_int_eq(sink.events, 2);
  ck_assert_int_eq(made[0].finishes, 1);
}
END_TEST

static void rewire(SalBlock *block, int second) {
  if (second == 1) {
    sal_create(block, "box", "box", NULL);
    sal_couple(block, ".in", "box.in");
    sal_couple(block, "box.out", ".out");
  } else if (second == 2) {
    ck_assert_str_eq(sal_path(made[0].block), "line/box/inner");
    sal_decouple(block, ".in", "fixed.0");
    ck_assert_int_eq(sal_create_input(block, "fixed.extra"), 1);
    sal_couple(block, "box.out", "fixed.extra");
  } else if (second == 3) {
    sal_remove_output(block, ".out");
  } else if (second == 4) {
    sal_remove(block, "fixed");
  } else if (second == 5) {
    sal_remove(block, "box");
    sal_remove(block, "self");
  } else {
    ck_abort_msg("the controller was removed");
  }
}

START_TEST(couplings_ports_and_coupled_models_change) {
  ck_assert_int_eq(run_line(rewire, 8), SAL_OK);
  ck_assert_int_eq(sink.events, 4);
  ck_assert_int_eq(fixed.events, 8);
  ck_assert_int_eq(made[0].events, 8);
  ck_assert_int_eq(fixed.finishes, 1);
  ck_assert_int_eq(made[0].finishes, 1);
}
END_TEST

static GString *turns;

static void note_turn(Probe *probe, const SalBag *bag) {
  for (int i = 0; i < sal_count(bag); i++)
    g_string_append_printf(turns, "%d", sal_port(bag, i));
}

/* "c" takes the rank that "a" left, which is before that of "b". */
static void replace_the_first(SalBlock *block, int second) {
  static const char *const names[] = {"a", "b", "c"};
  if (second > 3)
    return;
  g_autofree char *from = g_strdup_printf("%s.out", names[second - 1]);
  g_autofree char *to = g_strdup_printf("fixed.%d", second);
  sal_create(block, names[second - 1], "probe",
             SAL_ARGUMENTS({"index", .value = second}, {"period", .value = 10 - second}));
  sal_couple(block, from, to);
  if (second == 2) {
    sal_remove(block, "a");
    sal_decouple(block, ".in", "fixed.0");
  }
  fixed.receive = second == 3 ? note_turn : NULL;
}

START_TEST(created_blocks_take_turns_in_order_of_creation) {
  turns = g_string_new(NULL);
  sal_simulator_set_semantics(simulator, (SalSemantics)_i);
  ck_assert_int_eq(run_line(replace_the_first, 10), SAL_OK);
  ck_assert_str_eq(turns->str, "23");
  g_string_free(turns, TRUE);
}
END_TEST

static void remove_nothing(SalBlock *block, int second) { sal_remove(block, "ghost"); }
static void couple_no_port(SalBlock *block, int second) { sal_couple(block, ".on", "fixed.0"); }
static void couple_no_block(SalBlock *block, int second) { sal_couple(block, ".in", "ghost.in"); }
static void couple_twice(SalBlock *block, int second) { sal_couple(block, ".in", "fixed.0"); }
static void couple_no_dot(SalBlock *block, int second) { sal_couple(block, "in", "fixed.0"); }
static void decouple_nothing(SalBlock *block, int second) { sal_decouple(block, ".in", ".out"); }
static void remove_no_port(SalBlock *block, int second) { sal_remove_input(block, ".out"); }
static void create_no_type(SalBlock *block, int second) { sal_create(block, "a", "what", NULL); }
static void create_twice(SalBlock *block, int second) { sal_create(block, "fixed", "probe", NULL); }
static void overstep(SalBlock *block, int second) { sal_remove(fixed.block, "control"); }

static void create_badly(SalBlock *block, int second) {
  sal_create(block, "a", "probe", SAL_ARGUMENTS({"period", .value = -1}));
}

static void close_a_cycle(SalBlock *block, int second) {
  sal_create(block, "box", "box", NULL);
  sal_couple(block, "box.out", "box.in");
}

static const struct {
  void (*make)(SalBlock *block, int second);
  const char *error;
} mistakes[] = {
    {remove_nothing, "block \"line/control\" at t = 1: cannot remove \"ghost\": there is no "
                     "component \"line/ghost\""},
    {couple_no_port, "at t = 1: cannot couple \".on\": \"line\" has no input \"on\""},
    {couple_no_block, "there is no component \"line/ghost\""},
    {couple_twice, "they are coupled already"},
    {couple_no_dot, "write \"component.port\""},
    {decouple_nothing, "they are not coupled"},
    {remove_no_port, "\"line\" has no input \"out\""},
    {create_no_type, "\"what\" is not among the types"},
    {create_twice, "the name is taken"},
    {create_badly, "cannot create \"a\": its period is negative"},
    {close_a_cycle, "a cycle with no atomic in it"},
    {overstep, "block \"line/fixed\" at t = 1: only the controller"},
};

START_TEST(a_mistake_ends_the_run_with_the_path_and_the_time) {
  ck_assert_int_eq(run_line(mistakes[_i].make, 5), SAL_FAILED);
  assert_contains(sal_simulator_error(simulator), mistakes[_i].error);
  ck_assert_int_eq(fixed.finishes, 1);
}
END_TEST

void add_change_cases(Suite *suite) {
  TCase *tcase = test_case_new(suite, "changes");
  tcase_add_checked_fixture(tcase, probes_set_up, probes_tear_down);
  tcase_add_test(tcase, changes_take_effect_between_rounds);
  tcase_add_test(tcase, couplings_ports_and_coupled_models_change);
  tcase_add_loop_test(tcase, created_blocks_take_turns_in_order_of_creation, 0, 2);
  test_add_each(tcase, a_mistake_ends_the_run_with_the_path_and_the_time, mistakes);
}
