/* Exported FMUs, called directly. */
#include "cases.h"
#include "fmi/post.h"
#include "host.h"

/* A lag, beside blocks that draw random numbers and allocate as they run. */
static const char plant[] =
    "<model format='1' name='plant'><workspace>tau = 2; rate = 1 / tau; A = [1, 2; 3, "
    "4]</workspace>"
    "<experiment until='10' dqrel='1e-7' dqmin='1e-9'/>"
    "<block name='u' type='structure/inport'/><block name='y' type='structure/outport'/>"
    "<block name='lag' type='continuous/equations'><param name='equations'>model Lag input Real u;"
    " output Real x(start = 1); output Real late; equation der(x) = rate * (u - x);"
    " late = A[2, 1] * delay(x, 1); end Lag;</param></block>"
    "<block name='jobs' type='queueing/generator'/>"
    "<block name='wait' type='queueing/delay'/>"
    "<block name='out' type='sinks/recorder'><param name='inputs'>2</param></block>"
    "<wire from='u.y' to='lag.u'/><wire from='lag.x' to='y.u'/>"
    "<wire from='jobs.out' to='wait.in'/><wire from='lag.late' to='out.u1' label='late'/>"
    "<wire from='wait.out' to='out.u2' label='job'/></model>";

static char *folder;

static void export_plant(void) {
  folder = test_dup_scratch();
  test_write_file(folder, "plant.saltus", plant);
  test_export(folder, "plant.saltus -o plant.fmu");
  test_export(folder, "plant.saltus --block wait -o wait.fmu");
}

static void forget_plant(void) { g_free(folder); }

START_TEST(steps_alone_run_a_hybrid_model) {
  g_autoptr(TestHost) host = test_host_open(folder, "plant.fmu");
  g_autoptr(TestTable) native = test_simulate_file(folder, "plant.saltus", "--sample 0.5");
  void *same = test_instantiate(host, false), *other = test_instantiate(host, false);
  const double rows[] = {0, 0, 5, 0};
  test_set(host, other, "tau", 4);
  test_set(host, other, "u", 3);
  assert_ok(host, FMI(host, SalFmiSet, SetFloat64)(other, test_reference(host, "A"), 1, rows, 4));
  test_initialise(host, same, 0);
  test_initialise(host, other, 100);
  ck_assert_double_eq(test_get(host, other, "rate"), 0.25);
  for (int row = 1; row < native->rows; row++) {
    const double time = test_step(host, same, 0.5 * (row - 1), 0.5 * row);
    test_step(host, other, 100 + time - 0.5, 100 + time);
    ck_assert_double_eq(test_get(host, same, "job"), test_cell(native, row, 2));
    ck_assert_double_eq_tol(test_get(host, same, "y"), exp(-time / 2), 1e-6);
    ck_assert_double_eq_tol(test_get(host, other, "y"), 3 - 2 * exp(-time / 4), 1e-6);
  }
  ck_assert_double_eq_tol(test_get(host, other, "late"), 5 * (3 - 2 * exp(-9.0 / 4)), 1e-5);
  FMI(host, SalFmiFree, FreeInstance)(same);
  FMI(host, SalFmiFree, FreeInstance)(other);
}

static double digest_of_run(TestHost *host, void *instance, double from, double push) {
  double digest = 0;
  test_set(host, instance, "u", push);
  for (int step = 0; step < 20; step++) {
    test_step(host, instance, from + step, from + step + 1);
    digest += test_get(host, instance, "late") + test_get(host, instance, "job");
  }
  return digest;
}

START_TEST(a_state_and_a_reset_give_the_same_future_again) {
  g_autoptr(TestHost) host = test_host_open(folder, "plant.fmu");
  ck_assert(host->description->interfaces[0].can_save);
  ck_assert(!host->description->interfaces[0].is_unique);
  void *instance = test_instantiate(host, false), *state = NULL;
  test_initialise(host, instance, 0);
  const double first = digest_of_run(host, instance, 0, 1);
  assert_ok(host, FMI(host, SalFmiKeepState, GetFMUState)(instance, &state));
  const double second = digest_of_run(host, instance, 20, 2);
  assert_ok(host, FMI(host, SalFmiSetState, SetFMUState)(instance, state));
  ck_assert_double_ne(digest_of_run(host, instance, 20, 7), second);

  assert_ok(host, FMI(host, SalFmiEnter, Reset)(instance));
  test_initialise(host, instance, 0);
  ck_assert_double_eq(digest_of_run(host, instance, 0, 1), first);
  assert_ok(host, FMI(host, SalFmiSetState, SetFMUState)(instance, state));
  assert_ok(host, FMI(host, SalFmiKeepState, FreeFMUState)(instance, &state));
  ck_assert_double_eq(digest_of_run(host, instance, 20, 2), second);
  FMI(host, SalFmiFree, FreeInstance)(instance);
}

typedef struct {
  SalFmiQualifier qualifier;
  double length;
} Interval;

static Interval end_instant(TestHost *host, void *instance) {
  bool flags[5];
  double next = 0;
  Interval interval = {0};
  assert_ok(host, FMI(host, SalFmiUpdate, UpdateDiscreteStates)(
                      instance, flags, flags + 1, flags + 2, flags + 3, flags + 4, &next));
  assert_ok(host,
            FMI(host, SalFmiGetInterval, GetIntervalDecimal)(
                instance, test_reference(host, "ta"), 1, &interval.length, &interval.qualifier));
  return interval;
}

static void activate(TestHost *host, void *instance, const char *clock) {
  assert_ok(host, FMI(host, SalFmiSetEach, SetClock)(instance, test_reference(host, clock), 1,
                                                     &(bool){true}));
}

static bool is_active(TestHost *host, void *instance, const char *clock) {
  bool value = false;
  assert_ok(host,
            FMI(host, SalFmiGetEach, GetClock)(instance, test_reference(host, clock), 1, &value));
  return value;
}

/* Ticks for as long as the time advance is 0. */
static Interval end_instants(TestHost *host, void *instance) {
  Interval interval = end_instant(host, instance);
  for (; interval.qualifier == SAL_FMI_CHANGED && interval.length == 0;
       interval = end_instant(host, instance))
    activate(host, instance, "ta");
  return interval;
}

static Interval send_bag(TestHost *host, void *instance, const char *bag) {
  activate(host, instance, "in");
  assert_ok(host, FMI(host, SalFmiSetBinary, SetBinary)(
                      instance, test_reference(host, "in_data"), 1, &(size_t){strlen(bag)},
                      &(const uint8_t *){(const uint8_t *)bag}, 1));
  return end_instants(host, instance);
}

static double step_between_events(TestHost *host, void *instance, double from, double to) {
  assert_ok(host, FMI(host, SalFmiEnter, EnterStepMode)(instance));
  const double reached = test_step(host, instance, from, to);
  assert_ok(host, FMI(host, SalFmiEnter, EnterEventMode)(instance));
  return reached;
}

/* The block delays each job by 1, and sends it a round after it is due. */
START_TEST(event_ports_follow_the_standard) {
  g_autoptr(TestHost) host = test_host_open(folder, "wait.fmu");
  void *instance = test_instantiate(host, true);
  test_initialise(host, instance, 5);
  ck_assert_int_eq(end_instants(host, instance).qualifier, SAL_FMI_NOT_YET_KNOWN);
  const Interval first = send_bag(host, instance, "\x07\x08");
  ck_assert(first.qualifier == SAL_FMI_CHANGED && first.length == 1);
  step_between_events(host, instance, 5, 5.25);
  ck_assert_int_eq(end_instant(host, instance).qualifier, SAL_FMI_UNCHANGED);
  ck_assert_double_eq(send_bag(host, instance, "\x09").length, 0.75);
  ck_assert_double_eq(step_between_events(host, instance, 5.25, 9), 6);

  activate(host, instance, "ta");
  ck_assert(!is_active(host, instance, "out"));
  ck_assert_double_eq(end_instant(host, instance).length, 0);
  activate(host, instance, "ta");
  ck_assert(is_active(host, instance, "out") && is_active(host, instance, "out"));
  const uint8_t *bag = NULL;
  size_t size = 0;
  SalPost post = {0};
  assert_ok(host, FMI(host, SalFmiGetBinary, GetBinary)(instance, test_reference(host, "out_data"),
                                                        1, &size, &bag, 1));
  ck_assert_ptr_null(sal_post_add_bag(&post, 0, bag, size));
  ck_assert_double_eq(post.letters[0].item.segment.c[0], 7);
  sal_post_clear(&post);
  end_instant(host, instance);
  ck_assert(!is_active(host, instance, "out"));
  FMI(host, SalFmiFree, FreeInstance)(instance);
}

START_TEST(a_wrong_call_is_an_error_that_says_why) {
  g_autoptr(TestHost) host = test_host_open(folder, "plant.fmu");
  void *instance = test_instantiate(host, false);
  ck_assert_int_eq(FMI(host, SalFmiEnter, EnterEventMode)(instance), SAL_FMI_ERROR);
  assert_contains(host->log->str, "fmi3EnterEventMode may not be called before initialization");
  assert_ok(host, FMI(host, SalFmiEnter, Reset)(instance));
  test_initialise(host, instance, 0);
  ck_assert_int_eq(
      FMI(host, SalFmiSet, SetFloat64)(instance, test_reference(host, "tau"), 1, &(double){3}, 1),
      SAL_FMI_ERROR);
  assert_contains(host->log->str, "the parameter tau is fixed");
  ck_assert_int_eq(FMI(host, SalFmiGet, GetFloat64)(instance, &(uint32_t){99}, 1, &(double){0}, 1),
                   SAL_FMI_ERROR);
  assert_contains(host->log->str, "value reference 99");
  FMI(host, SalFmiFree, FreeInstance)(instance);
}

START_TEST(an_export_runs_again_as_a_model) {
  g_autoptr(TestTable) native =
      test_simulate_file(folder, "plant.saltus", "--sample 0.37 --set tau=3");
  g_autoptr(TestTable) back = test_simulate_file(folder, "plant.fmu", "--sample 0.37 --set tau=3");
  ck_assert_int_eq(back->rows, native->rows);
  for (int row = 0; row < back->rows; row++) {
    ck_assert_double_eq_tol(test_cell(back, row, 1), exp(-test_cell(back, row, 0) / 3), 1e-6);
    ck_assert_double_eq(test_cell(back, row, 3), test_cell(native, row, 2));
  }
}

static const struct {
  const char *code;
  bool can_save, is_unique;
} blocks[] = {
    {"static int calls;\nstatic void init(State *s, const Params *p) { s->n = ++calls; }", false,
     true},
    {"#include <stdio.h>\nstatic void init(State *s, const Params *p) { s->n = remove(\"\"); }",
     false, false},
};

START_TEST(only_what_holds_is_declared) {
  g_autofree char *own = test_dup_scratch();
  g_autofree char *code = g_strconcat("typedef struct { int n; } State;\n", blocks[_i].code, NULL);
  test_write_file(own, "odd.c", code);
  test_write_file(own, "odd.block", "<block-type format='1'><atomic file='odd.c'/></block-type>");
  test_write_file(own, "odd.saltus", "<model format='1'><block name='odd' type='odd'/></model>");
  test_export(own, "odd.saltus -o odd.fmu");
  g_autoptr(TestHost) host = test_host_open(own, "odd.fmu");
  ck_assert_int_eq(host->description->interfaces[0].can_save, blocks[_i].can_save);
  ck_assert_int_eq(host->description->interfaces[0].is_unique, blocks[_i].is_unique);
  void *instance = test_instantiate(host, false), *state = NULL;
  ck_assert_int_eq(FMI(host, SalFmiKeepState, GetFMUState)(instance, &state), SAL_FMI_ERROR);
  ck_assert_int_eq(FMI(host, SalFmiEnter, Reset)(instance) != SAL_FMI_OK, blocks[_i].is_unique);
  FMI(host, SalFmiFree, FreeInstance)(instance);
}

void add_export_cases(Suite *suite) {
  TCase *tcase = test_case_new(suite, "export");
  tcase_add_unchecked_fixture(tcase, export_plant, forget_plant);
  tcase_add_test(tcase, steps_alone_run_a_hybrid_model);
  tcase_add_test(tcase, a_state_and_a_reset_give_the_same_future_again);
  tcase_add_test(tcase, event_ports_follow_the_standard);
  tcase_add_test(tcase, a_wrong_call_is_an_error_that_says_why);
  tcase_add_test(tcase, an_export_runs_again_as_a_model);
  test_add_each(tcase, only_what_holds_is_declared, blocks);
}
