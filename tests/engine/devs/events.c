/* What events carry, and each block's random numbers. */
#include "cases.h"
#include "probe.h"

#include <glib.h>

enum { LONG_TEXT = 5000 };

static void send_each_kind(SalOutput *out) {
  char text[LONG_TEXT];
  memset(text, 'a', sizeof text);
  sal_send_element(out, 0, 3, 1.5);
  sal_send_bytes(out, 0, text, sizeof text);
  memset(text, 'b', sizeof text);
  sal_send_segment(out, 0, 0, (SalSegment){{1, 2, 3, 4, 5}});
  sal_send_update(out, 0, 1, (SalSegment){{6, 7}});
  sal_send_bytes(out, 0, NULL, 0);
  sal_send(out, 7, 0); /* not connected */
}

static void check_each_kind(Probe *probe, const SalBag *in) {
  ck_assert_int_eq(sal_find(in, 1), 0);
  ck_assert_int_eq(sal_find(in, 0), -1);
  ck_assert(sal_kind(in, 0) == SAL_EVENT_NUMBER && sal_element(in, 0) == 3);
  ck_assert(sal_segment(in, 0).c[0] == 1.5 && sal_segment(in, 0).c[1] == 0);
  char text[LONG_TEXT];
  sal_read_bytes(in, 1, text, sizeof text);
  ck_assert(text[0] == 'a' && text[LONG_TEXT - 1] == 'a');
  ck_assert(sal_kind(in, 2) == SAL_EVENT_SEGMENT && sal_segment(in, 2).c[4] == 5);
  ck_assert(sal_kind(in, 3) == SAL_EVENT_UPDATE && sal_value(in, 3) == 6);
  ck_assert_uint_eq(sal_size(in, 4), 0);
}

START_TEST(events_are_copies_and_arrive_as_sent) {
  Probe sender = {.period = 1, .send = send_each_kind};
  Probe receiver = {.period = INFINITY, .receive = check_each_kind};
  add_pair(&sender, &receiver);
  ck_assert_int_eq(simulate(2), SAL_OK);
  ck_assert_int_eq(receiver.bags, 2);
  ck_assert_int_eq(receiver.events, 10);
}
END_TEST

static void read_past_the_end(Probe *probe, const SalBag *in) { sal_value(in, 5); }
static void read_bytes_as_number(Probe *probe, const SalBag *in) { sal_value(in, 1); }
static void read_number_as_bytes(Probe *probe, const SalBag *in) { sal_size(in, 0); }
static void read_too_few_bytes(Probe *probe, const SalBag *in) {
  sal_read_bytes(in, 1, &probe->elapsed, sizeof probe->elapsed);
}
static void fail_twice(Probe *probe, const SalBag *in) {
  sal_fail(probe->block, "level %d", 1);
  sal_fail(probe->block, "level %d", 2);
}

static const struct {
  void (*receive)(Probe *probe, const SalBag *in);
  const char *error;
} misreadings[] = {
    {read_past_the_end, "block \"receiver\" at t = 1: it asks for event 5 of a bag that holds 5"},
    {read_bytes_as_number, "it reads a number, but 5000 bytes arrived on input 1"},
    {read_number_as_bytes, "it reads bytes, but a number arrived on input 1"},
    {read_too_few_bytes, "it reads 8 bytes, but 5000 arrived on input 1"},
    {fail_twice, "at t = 1: level 1"},
};

START_TEST(a_wrong_reading_ends_the_run_after_its_round) {
  Probe sender = {.period = 1, .send = send_each_kind};
  Probe receiver = {.period = INFINITY, .receive = misreadings[_i].receive};
  add_pair(&sender, &receiver);
  ck_assert_int_eq(simulate(2), SAL_FAILED);
  assert_contains(sal_simulator_error(simulator), misreadings[_i].error);
  ck_assert_int_eq(sender.ticks, 1);
}
END_TEST

START_TEST(a_shifted_segment_has_the_binomial_coefficients) {
  const SalSegment shifted = sal_segment_after((SalSegment){{0, 0, 0, 0, 1}}, 2);
  ck_assert_mem_eq(&shifted, (&(SalSegment){{16, 32, 24, 8, 1}}), sizeof shifted);
}
END_TEST

/* The first number of the probe called `name` in `group`, beside `others` earlier probes. */
static double first_draw(uint64_t seed, const char *group, const char *name, int others) {
  Probe probe = {.period = 1}, other = {.period = 1};
  probes_tear_down();
  probes_set_up();
  for (int i = 0; i < others; i++)
    add_probe(SAL_ROOT, "other", &other);
  add_probe(group ? sal_add_coupled(model, SAL_ROOT, group) : SAL_ROOT, name, &probe);
  sal_simulator_set_seed(simulator, seed);
  simulate(0);
  if (others)
    sal_uniform(other.block);
  return sal_uniform(probe.block);
}

START_TEST(a_stream_depends_on_the_seed_and_the_path_alone) {
  const double draw = first_draw(7, "a", "b", 0);
  ck_assert(first_draw(7, "a", "b", 3) == draw);
  ck_assert(first_draw(7, NULL, "a/b", 0) == draw);
  ck_assert(first_draw(8, "a", "b", 0) != draw);
  ck_assert(first_draw(7, "b", "a", 0) != draw);
}
END_TEST

/* A published result names its seed, so no release may change a stream. */
START_TEST(a_stream_is_as_it_was_released) {
  ck_assert(first_draw(7, "a", "b", 0) == 0x1.50ed8429ff975p-1);
}
END_TEST

static int compare_doubles(const void *a, const void *b) {
  return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* Each draw goes through its own distribution function, which should leave it uniform. */
START_TEST(draws_pass_kolmogorovs_test) {
  enum { DRAWS = 50000 };
  Probe probe = {.period = 1};
  add_probe(SAL_ROOT, "probe", &probe);
  simulate(0);
  g_autofree double *levels = g_new(double, DRAWS);
  for (int i = 0; i < DRAWS; i++)
    levels[i] = _i == 0   ? sal_uniform(probe.block)
                : _i == 1 ? erfc(-sal_normal(probe.block) / sqrt(2)) / 2
                          : 1 - exp(-sal_exponential(probe.block, 3) / 3);
  double correlation = 0, distance = 0;
  for (int i = 1; i < DRAWS; i++)
    correlation += 12 * (levels[i] - 0.5) * (levels[i - 1] - 0.5) / DRAWS;
  qsort(levels, DRAWS, sizeof *levels, compare_doubles);
  for (int i = 0; i < DRAWS; i++)
    distance = fmax(distance, fabs(levels[i] - (i + 0.5) / DRAWS));
  /* Both at a level of 0.1 %. */
  ck_assert_double_lt(distance * sqrt(DRAWS), 1.95);
  ck_assert_double_lt(fabs(correlation) * sqrt(DRAWS), 3.3);
}
END_TEST

void add_event_cases(Suite *suite) {
  TCase *tcase = test_case_new(suite, "events");
  tcase_add_checked_fixture(tcase, probes_set_up, probes_tear_down);
  tcase_add_test(tcase, events_are_copies_and_arrive_as_sent);
  test_add_each(tcase, a_wrong_reading_ends_the_run_after_its_round, misreadings);
  tcase_add_test(tcase, a_shifted_segment_has_the_binomial_coefficients);
  tcase_add_test(tcase, a_stream_depends_on_the_seed_and_the_path_alone);
  tcase_add_test(tcase, a_stream_is_as_it_was_released);
  tcase_add_loop_test(tcase, draws_pass_kolmogorovs_test, 0, 3);
}
