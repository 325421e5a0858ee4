/* The ring and the statistics. */
#include "stage.h"

#include <stdatomic.h>
#include <stdlib.h>

typedef struct {
  pthread_t giver;
  int count, faults;
  atomic_bool is_held;
} Taker;

static size_t size_of(int number) { return (size_t)number * 7919 % 700; }

static void take(void *target, const void *bytes, size_t size) {
  Taker *taker = target;
  while (taker->is_held)
    g_usleep(100);
  taker->faults += size != size_of(taker->count) || pthread_equal(pthread_self(), taker->giver);
  for (size_t i = 0; i < size; i++)
    taker->faults += ((const unsigned char *)bytes)[i] != (unsigned char)(taker->count + i);
  taker->count++;
}

static bool give(SalRing *ring, Taker *taker, int number) {
  unsigned char bytes[700];
  for (size_t i = 0; i < sizeof bytes; i++)
    bytes[i] = (unsigned char)(number + i);
  return sal_ring_put(ring, take, taker, bytes, size_of(number));
}

START_TEST(chores_are_done_whole_and_in_order_on_another_thread) {
  enum { COUNT = 5000 };
  Taker taker = {.giver = pthread_self()};
  SalRing *ring = sal_ring_new(1 << 16);
  for (int i = 0; i < COUNT; i++)
    while (!give(ring, &taker, i))
      g_usleep(50);
  sal_ring_free(ring);
  ck_assert_int_eq(taker.count, COUNT);
  ck_assert_int_eq(taker.faults, 0);
}
END_TEST

START_TEST(a_full_ring_refuses_and_spoils_nothing) {
  Taker taker = {.giver = pthread_self(), .is_held = true};
  SalRing *ring = sal_ring_new(1 << 14);
  int given = 0;
  size_t bytes = 0;
  while (give(ring, &taker, given))
    bytes += size_of(given++);
  ck_assert(bytes > 1 << 13 && bytes <= 1 << 14);
  taker.is_held = false;
  sal_ring_drain(ring);
  ck_assert_int_eq(taker.count, given);
  ck_assert(give(ring, &taker, given));
  sal_ring_free(ring);
  ck_assert_int_eq(taker.faults, 0);
}
END_TEST

static int compare(const void *a, const void *b) {
  return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

START_TEST(quantiles_agree_with_sorting) {
  enum { COUNT = 1000 };
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  g_autofree SalLateness *lateness = g_new0(SalLateness, 1);
  double values[COUNT];
  for (int i = 0; i < COUNT; i++)
    sal_lateness_add(lateness, values[i] = pow(10, g_rand_double_range(random, -10, 2)));
  qsort(values, COUNT, sizeof *values, compare);
  for (int i = 0; i < COUNT; i += 9)
    ck_assert_double_eq_tol(sal_lateness_quantile(lateness, (i + 0.5) / COUNT), values[i],
                            1e-9 + 0.01 * values[i]);
  ck_assert(lateness->most == values[COUNT - 1]);
}
END_TEST

static void add_part_cases(Suite *suite) {
  TCase *parts = test_case_new(suite, "parts");
  tcase_add_test(parts, chores_are_done_whole_and_in_order_on_another_thread);
  tcase_add_test(parts, a_full_ring_refuses_and_spoils_nothing);
  tcase_add_test(parts, quantiles_agree_with_sorting);
}

Suite *test_suite(void) {
  Suite *suite = suite_create("pacer");
  add_ordering_cases(suite);
  add_part_cases(suite);
  return suite;
}
