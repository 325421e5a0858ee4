#include "cases.h"
#include "simulator/envelope.h"
#include "simulator/orbit.h"

#include <glib.h>

enum { COLUMNS = 128 };

/* Noise over one second, of a run that is meant to last 1 s or 4,096 s. */
START_TEST(each_column_keeps_its_extremes) {
  enum { POINTS = 1 << 16 };
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  SalEnvelope *envelope = sal_envelope_new(0, _i ? 4096 : 1, COLUMNS);
  double low[COLUMNS] = {0}, high[COLUMNS] = {0};
  for (int i = 0; i < POINTS; i++) {
    const double value = g_rand_double_range(random, -1, 1);
    const int column = i / (POINTS / COLUMNS);
    sal_envelope_add_point(envelope, (double)i / POINTS, value);
    low[column] = fmin(low[column], value);
    high[column] = fmax(high[column], value);
  }
  const SalPlotPoint *points;
  const int count = sal_envelope_points(envelope, &points);
  ck_assert_int_le(count, 4L * COLUMNS);
  int extremes = 0;
  for (int i = 0; i < count; i++) {
    const int column = (int)(points[i].x * COLUMNS);
    extremes += points[i].y == low[column] || points[i].y == high[column];
    ck_assert(i == 0 || points[i].x > points[i - 1].x);
  }
  ck_assert_int_eq(extremes, 2L * COLUMNS);
  sal_envelope_free(envelope);
}
END_TEST

START_TEST(a_parabola_is_dense_and_clipped_and_its_jump_is_vertical) {
  SalEnvelope *envelope = sal_envelope_new(1, 3, COLUMNS);
  sal_envelope_add_piece(envelope, &(SalPiece){0, {{0, 0, 1}}}, 2.01);
  sal_envelope_add_piece(envelope, &(SalPiece){2.01, {{-1}}}, 50);
  const SalPlotPoint *points;
  const int count = sal_envelope_points(envelope, &points);
  ck_assert(points[0].x == 1);
  for (int i = 1; i < count - 2; i++) {
    ck_assert_double_eq_tol(points[i].y, points[i].x * points[i].x, 1e-14);
    ck_assert_double_le(points[i].x - points[i - 1].x, 2.0 / COLUMNS);
  }
  ck_assert(points[count - 3].x == 2.01 && points[count - 2].x == 2.01);
  ck_assert(points[count - 1].x == 3 && points[count - 1].y == -1);
  sal_envelope_free(envelope);
}
END_TEST

START_TEST(an_arc_within_one_column_keeps_its_peak) {
  SalEnvelope *envelope = sal_envelope_new(0, 1000, COLUMNS);
  sal_envelope_add_piece(envelope, &(SalPiece){900, {{0, 4, -4}}}, 901);
  const SalPlotPoint *points;
  ck_assert_int_eq(sal_envelope_points(envelope, &points), 3);
  ck_assert_double_eq_tol(points[1].y, 1, 1e-3);
  sal_envelope_free(envelope);
}
END_TEST

/* Dropping every other point would fill the circle with chords. */
START_TEST(many_laps_of_a_circle_still_draw_all_of_it_and_nothing_else) {
  enum { CAPACITY = 4096, SECTORS = 60 };
  const double step = 0.05;
  SalOrbit *orbit = sal_orbit_new(CAPACITY, (SalRange){0}, (SalRange){0});
  for (int i = 0; i < 20000; i++) {
    const double t = i * step, c = cos(t), s = sin(t);
    sal_orbit_add(orbit, &(SalPiece){t, {{c, -s, -c / 2, s / 6}}},
                  &(SalPiece){t, {{s, c, -s / 2, -c / 6}}}, t, t + step);
  }
  const SalPlotPoint *points;
  const int count = sal_orbit_points(orbit, &points);
  ck_assert_int_le(count, CAPACITY);
  uint64_t sectors = 0;
  double deepest = 1;
  for (int i = 1; i < count / 4; i++) { /* the part that has been thinned most often */
    const SalPlotPoint middle = {(points[i].x + points[i - 1].x) / 2,
                                 (points[i].y + points[i - 1].y) / 2};
    if (!sal_is_drawn(middle))
      continue;
    deepest = fmin(deepest, hypot(middle.x, middle.y));
    sectors |= UINT64_C(1) << (int)((atan2(middle.y, middle.x) / G_PI + 1) / 2 * SECTORS);
  }
  ck_assert_double_gt(deepest, 0.995);
  ck_assert_uint_eq(sectors, (UINT64_C(1) << SECTORS) - 1);
  sal_orbit_free(orbit);
}
END_TEST

void add_decimation_cases(Suite *suite) {
  TCase *tcase = test_case_new(suite, "decimation");
  tcase_add_loop_test(tcase, each_column_keeps_its_extremes, 0, 2);
  tcase_add_test(tcase, a_parabola_is_dense_and_clipped_and_its_jump_is_vertical);
  tcase_add_test(tcase, an_arc_within_one_column_keeps_its_peak);
  tcase_add_test(tcase, many_laps_of_a_circle_still_draw_all_of_it_and_nothing_else);
}
