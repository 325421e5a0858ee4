#include "simulator/reduction.h"
#include "support/suite.h"
#include "sweep/results.h"

/* From the usual printed table. */
static const double quantiles[][2] = {{1, 12.7062}, {2, 4.3027},  {3, 3.1824},   {4, 2.7764},
                                      {9, 2.2622},  {30, 2.0423}, {100, 1.9840}, {1e5, 1.9600}};

START_TEST(students_t_matches_the_table) {
  ck_assert_double_eq_tol(sal_student_95((int)quantiles[_i][0]), quantiles[_i][1], 6e-5);
}
END_TEST

enum { PIECES = 4, SAMPLES = 20000 };

static double reduce(SalReductionKind kind, const SalPiece *pieces, double from, double until) {
  SalReduction reduction = {.kind = kind, .from = from, .until = until};
  for (int i = 0; i < PIECES; i++)
    sal_reduction_add(&reduction, &pieces[i], i + 1, i == PIECES - 1);
  return sal_reduction_result(&reduction);
}

START_TEST(reductions_match_dense_samples) {
  g_autoptr(GRand) random = g_rand_new_with_seed(_i);
  SalPiece pieces[PIECES] = {{0}};
  for (int i = 0; i < PIECES; i++) {
    pieces[i].start = i;
    for (int k = g_rand_int_range(random, 0, SAL_SEGMENT_TERMS); k >= 0; k--)
      pieces[i].segment.c[k] = g_rand_double_range(random, -1, 1) * (1 + k * (4 - k));
  }
  double from = g_rand_double_range(random, 0, 2), until = g_rand_double_range(random, 2.1, 4);
  double low = INFINITY, high = -INFINITY, sum = 0, squares = 0;
  for (int i = 0; i < SAMPLES; i++) {
    double time = from + (until - from) * (i + 0.5) / SAMPLES;
    double value = sal_piece_value(&pieces[(int)time], time);
    low = fmin(low, value);
    high = fmax(high, value);
    sum += value / SAMPLES;
    squares += value * value / SAMPLES;
  }
  const double sampled[] = {[SAL_FINAL] = sal_piece_value(&pieces[(int)until], until),
                            [SAL_MIN] = low,
                            [SAL_MAX] = high,
                            [SAL_MEAN] = sum,
                            [SAL_RMS] = sqrt(squares),
                            [SAL_STD] = sqrt(fmax(0, squares - sum * sum))};
  for (SalReductionKind kind = SAL_FINAL; kind <= SAL_STD; kind++)
    ck_assert_double_eq_tol(reduce(kind, pieces, from, until), sampled[kind], 6e-3);
}
END_TEST

START_TEST(a_small_ripple_on_a_large_level_keeps_its_digits) {
  SalPiece saw[PIECES];
  for (int i = 0; i < PIECES; i++)
    saw[i] = (SalPiece){i, {{1e6, 1e-6}}};
  ck_assert_double_eq_tol(reduce(SAL_STD, saw, 0, PIECES), 1e-6 / sqrt(12), 1e-15);
}
END_TEST

START_TEST(finds_all_three_turns_of_a_quartic) {
  double turns[SAL_SEGMENT_TERMS - 2];
  /* Its slope is 4 (s - 1)(s - 2)(s - 3). */
  ck_assert_int_eq(sal_turning_points(&(SalSegment){{0, -24, 22, -8, 1}}, 10, turns), 3);
  for (int i = 0; i < 3; i++)
    ck_assert_double_eq_tol(turns[i], i + 1, 1e-9);
}
END_TEST

Suite *test_suite(void) {
  Suite *suite = suite_create("sweep-statistics");
  TCase *tcase = test_case_new(suite, "statistics");
  test_add_each(tcase, students_t_matches_the_table, quantiles);
  tcase_add_loop_test(tcase, reductions_match_dense_samples, 0, 30);
  tcase_add_test(tcase, a_small_ripple_on_a_large_level_keeps_its_digits);
  tcase_add_test(tcase, finds_all_three_turns_of_a_quartic);
  return suite;
}
