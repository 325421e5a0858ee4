/* Exits of polynomials that are built from known roots, or scanned point by point. */
#include "cases.h"
#include "kernel/thresholds.h"

#include <glib.h>

static double spread(GRand *random, double decades) {
  return pow(10, g_rand_double_range(random, -decades, decades)) *
         (g_rand_boolean(random) ? 1 : -1);
}

START_TEST(finds_the_first_root_over_twelve_decades) {
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  for (int trial = 0; trial < 20000; trial++) {
    int degree = 1 + trial % 4;
    double c[5] = {fabs(spread(random, 6))}, first = INFINITY, second = INFINITY;
    for (int r = 1; r <= degree; r++) {
      double root = spread(random, 6);
      for (int k = r; k >= 1; k--)
        c[k] -= c[k - 1] / root;
      second = root > 0 ? fmin(second, fmax(first, root)) : second;
      first = root > 0 ? fmin(first, root) : first;
    }
    if (second < 1.01 * first)
      continue;
    SalExit exit = sal_exit(c, degree, 0, INFINITY, SAL_EVENT_PRECISION);
    ck_assert_msg(exit.after == first || fabs(exit.after - first) < 1e-10 * first,
                  "trial %d: %.17g, not %.17g", trial, exit.after, first);
  }
}
END_TEST

/* (s - 2)^2 (s + 1) - depth dips below 0 only for a moment. */
START_TEST(keeps_a_nearly_tangent_root) {
  const double dips[] = {4 - 3e-12, 0, -3, 1}, clears[] = {4 + 3e-12, 0, -3, 1};
  ck_assert_double_eq_tol(sal_exit(dips, 3, 0, INFINITY, SAL_EVENT_PRECISION).after, 2 - 1e-6,
                          1e-8);
  ck_assert_double_infinite(sal_exit(clears, 3, 0, INFINITY, SAL_EVENT_PRECISION).after);
}
END_TEST

START_TEST(keeps_a_tiny_leading_term) {
  const double c[] = {1, 1, 0, -1e-30};
  ck_assert_double_eq_tol(sal_exit(c, 3, 0, INFINITY, SAL_EVENT_PRECISION).after, 1e15, 1e3);
}
END_TEST

static double farthest(const double *p, int degree, double until) {
  double reach = 0;
  for (int i = 0; i <= 200; i++)
    reach = fmax(reach, fabs(sal_evaluate(p, degree, until * i / 200)));
  return reach;
}

START_TEST(a_step_ends_near_the_edge_of_its_band) {
  g_autoptr(GRand) random = g_rand_new_with_seed(2);
  for (int trial = 0; trial < 8000; trial++) {
    int degree = 1 + trial % 4;
    double quantum = fabs(spread(random, 8)), rate = fabs(spread(random, 8));
    double p[5] = {quantum * g_rand_double_range(random, -1, 1)};
    for (int k = 1; k <= degree; k++)
      p[k] = quantum * pow(rate, k) * spread(random, 1);
    double step = time_in((Band){-quantum, quantum}, p, degree);
    ck_assert_double_le(farthest(p, degree, step), 1.12 * quantum);
    ck_assert_double_ge(fabs(sal_evaluate(p, degree, step)), 0.88 * quantum);
  }
}
END_TEST

START_TEST(what_is_said_to_stay_within_does) {
  g_autoptr(GRand) random = g_rand_new_with_seed(3);
  int stayed = 0;
  for (int trial = 0; trial < 5000; trial++) {
    double p[] = {g_rand_double_range(random, -1, 1), spread(random, 1), spread(random, 1),
                  spread(random, 1)};
    double span = fabs(spread(random, 1)) / 4;
    if (sal_stays_within(p, 3, -1, 1, span)) {
      ck_assert_double_le(farthest(p, 3, span), 1);
      stayed++;
    }
  }
  ck_assert_int_gt(stayed, 1000);
}
END_TEST

START_TEST(a_cube_is_stopped_just_short_of_its_quantum) {
  g_autoptr(GRand) random = g_rand_new_with_seed(4);
  for (int trial = 0; trial < 5000; trial++) {
    double quantum = fabs(spread(random, 30)), top = spread(random, 60);
    double reached = fabs(top) * pow(cube_time_to(quantum, top), 3) / quantum;
    ck_assert(reached > 0.96 && reached < 1 + 1e-12);
  }
}
END_TEST

START_TEST(a_polynomial_stays_in_its_range) {
  g_autoptr(GRand) random = g_rand_new_with_seed(5);
  for (int trial = 0; trial < 4000; trial++) {
    int degree = 1 + trial % 4;
    double p[5], span = fabs(spread(random, 1)), low = INFINITY, high = -INFINITY;
    for (int k = 0; k <= degree; k++)
      p[k] = spread(random, 1);
    for (int i = 0; i <= 50; i++) {
      low = fmin(low, sal_evaluate(p, degree, span * i / 50));
      high = fmax(high, sal_evaluate(p, degree, span * i / 50));
    }
    Band range = range_of(p, degree, span);
    ck_assert(range.low < low + 1e-9 && range.high > high - 1e-9);
    ck_assert_double_lt(range.high - range.low, 12 * (high - low));
  }
}
END_TEST

void add_root_cases(Suite *suite) {
  TCase *tcase = test_case_new(suite, "roots");
  tcase_add_test(tcase, finds_the_first_root_over_twelve_decades);
  tcase_add_test(tcase, keeps_a_nearly_tangent_root);
  tcase_add_test(tcase, keeps_a_tiny_leading_term);
  tcase_add_test(tcase, a_cube_is_stopped_just_short_of_its_quantum);
  tcase_add_test(tcase, a_polynomial_stays_in_its_range);
  tcase_add_test(tcase, a_step_ends_near_the_edge_of_its_band);
  tcase_add_test(tcase, what_is_said_to_stay_within_does);
}
