/* When x - q leaves its band. This is asked several times a step and need not be answered exactly,
 * so it is answered without a branch: the processor can then work on several states at once. */
#ifndef SAL_KERNEL_BAND_H
#define SAL_KERNEL_BAND_H

#include "kernel/roots.h"

#ifdef __SSE2__
#include <emmintrin.h>
#endif

typedef struct {
  double low, high;
} Band;

/* When speed s + bend s^2 reaches `distance`: negative if it is past, and infinite if never. */
SAL_INLINE double time_to_cover(double distance, double speed, double bend) {
  return 2 * distance / sal_max(speed + sqrt(speed * speed + 4 * bend * distance), 0);
}

/* The margin keeps the far root from cancelling where p starts on an edge. */
SAL_INLINE double parabola_time_in(Band band, const double *p) {
  double margin = 1e-9 * (band.high - band.low);
  return sal_max(sal_min(time_to_cover(band.high + margin - p[0], p[1], p[2]),
                         time_to_cover(p[0] + margin - band.low, -p[1], -p[2])),
                 0);
}

typedef float Floats __attribute__((vector_size(16)));

/* The lowest 8 bits say which of 8 elements are not within -1 and 1. The next 8 may repeat them. */
SAL_INLINE unsigned outside_bits(const Floats *y) {
#ifdef __SSE2__
  /* Truncated, just the values within are 0. */
  __m128i whole = _mm_packs_epi32(_mm_cvttps_epi32(y[0]), _mm_cvttps_epi32(y[1]));
  __m128i within = _mm_cmpeq_epi8(_mm_packs_epi16(whole, whole), _mm_setzero_si128());
  return (unsigned)_mm_movemask_epi8(within) ^ 0xFFFF;
#else
  unsigned bits = 0;
  for (int i = 0; i < 8; i++)
    bits |= (unsigned)!(fabsf(y[i / 4][i % 4]) < 1) << i;
  return bits;
#endif
}

/* Puts the cubic's values at the points in y, and says which are outside. */
SAL_INLINE unsigned sample_eight(const float *a, const Floats *points, float *y) {
  Floats values[2];
  SAL_UNROLLED
  for (int i = 0; i < 2; i++)
    values[i] = (a[0] + a[1] * points[i] + a[2] * (points[i] * points[i])) +
                a[3] * (points[i] * points[i] * points[i]);
  memcpy(y, values, sizeof values);
  return outside_bits(values);
}

/* A double's bits are nearly the logarithm of its size. This many of them make a factor of 2.
 * sal_rough_root does the same for one root; these let several share their logarithms. */
enum { OCTAVE = 1 << 20 };
SAL_INLINE int64_t logarithm(double number) { return (int64_t)(sal_bits_of(number) << 1 >> 33); }
SAL_INLINE int64_t third(int64_t logarithm) { return logarithm * 0x55555555 >> 32; }

SAL_INLINE double exponential(int64_t logarithm) {
  logarithm += 1023 * (int64_t)OCTAVE;
  return sal_from_bits(logarithm > 0 ? (uint64_t)logarithm << 32 : 0);
}

/* About the least of (c[k] half / |p[k]|)^(1 / k), for c = 1.3, 0.23 and 0.01. */
SAL_INLINE double cell_for(const double *p, double half) {
  const int64_t size = logarithm(half), eighth = OCTAVE / 8;
  int64_t by_slope = size + 3 * eighth - logarithm(p[1]);
  int64_t by_bend = (size - 17 * eighth - logarithm(p[2])) >> 1;
  int64_t by_cube = third(size - 53 * eighth - logarithm(p[3]));
  int64_t least = by_cube < by_bend ? by_cube : by_bend;
  return exponential(least < by_slope ? least : by_slope);
}

/* When the cubic p leaves -half to half. None stays for longer than its coefficients, scaled, stay
 * below those of Chebyshev's 32 s^3 - 48 s^2 + 18 s - 1. That span is cut into 16 cells, and the
 * cubic taken to be straight in each, which is wrong by a few hundredths of the band. Most leave in
 * the first 8. */
SAL_INLINE double cubic_time_in(double half, const double *p) {
  static const Floats points[] = {{1, 2, 3, 4}, {5, 6, 7, 8}, {9, 10, 11, 12}, {13, 14, 15, 16}};
  double scale = 1 / half, cell = cell_for(p, half);
  double square = cell * cell;
  float a0 = (float)(p[0] * scale), a1 = (float)(p[1] * scale * cell);
  float a2 = (float)(p[2] * scale * square), a3 = (float)(p[3] * scale * cell * square);
  if (a0 * a0 > 1)
    return 0;
  _Alignas(Floats) float room[20];
  float *y = room + 3;
  y[0] = a0;
  const float a[] = {a0, a1, a2, a3};
  unsigned outside = sample_eight(a, points, y + 1);
  if (!outside)
    outside = sample_eight(a, points + 2, y + 9) << 8;
  if (!outside)
    return 16 * cell;
  const int first = __builtin_ctz(outside);
  const float *ends = y + (unsigned)first;
  float share = (copysignf(1, ends[1]) - ends[0]) / (ends[1] - ends[0]);
  return cell * ((float)first + (share < 1 ? share : 1));
}

/* When `top` s^3 reaches `distance`, a little early: one Newton step from a rough root. */
SAL_INLINE double cube_time_to(double distance, double top) {
  double s = exponential(third(logarithm(distance) - logarithm(top)) - OCTAVE / 32);
  return s * (4.0 / 3 - fabs(top) / (3 * distance) * s * (s * s));
}

SAL_INLINE double time_in(Band band, const double *p, int degree) {
  if (degree == 2)
    return parabola_time_in(band, p);
  if (degree == 3)
    return cubic_time_in(0.5 * (band.high - band.low),
                         (double[]){p[0] - 0.5 * (band.high + band.low), p[1], p[2], p[3]});
  if (!(p[0] >= band.low && p[0] <= band.high))
    return 0;
  return sal_exit(p, degree, band.low, band.high, SAL_STEP_PRECISION).after;
}

#endif
