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

/* A bit for each of 16 elements that is not within -1 and 1. */
SAL_INLINE unsigned outside_bits(const Floats *y) {
#ifdef __SSE2__
  __m128i first = _mm_packs_epi32((__m128i)(y[0] * y[0] > 1), (__m128i)(y[1] * y[1] > 1));
  __m128i second = _mm_packs_epi32((__m128i)(y[2] * y[2] > 1), (__m128i)(y[3] * y[3] > 1));
  return (unsigned)_mm_movemask_epi8(_mm_packs_epi16(first, second));
#else
  unsigned bits = 0;
  for (int i = 0; i < 16; i++)
    bits |= (unsigned)(y[i / 4][i % 4] * y[i / 4][i % 4] > 1) << i;
  return bits;
#endif
}

/* About the least of (c[k] half / |p[k]|)^(1 / k), for c = 1.3, 0.23 and 0.01. A double's bits are
 * nearly its logarithm. */
SAL_INLINE double cell_for(const double *p, double half) {
  const int64_t octave = INT64_C(1) << 52, bits = (int64_t)sal_bits_of(half);
  int64_t by_slope = bits + 3 * (octave / 8) - (int64_t)sal_bits_of(fabs(p[1]));
  int64_t by_bend = (bits - 17 * (octave / 8) - (int64_t)sal_bits_of(fabs(p[2]))) >> 1;
  int64_t by_cube = (bits - 53 * (octave / 8) - (int64_t)sal_bits_of(fabs(p[3]))) / 3;
  int64_t least = by_slope < by_bend ? by_slope : by_bend;
  least = 1023 * octave + (least < by_cube ? least : by_cube);
  return sal_from_bits(least > 0 ? (uint64_t)least : 0);
}

/* No cubic stays in a band for longer than its coefficients, scaled, stay below those of
 * Chebyshev's 32 s^3 - 48 s^2 + 18 s - 1. That span is cut into 16 cells, and the cubic taken to be
 * straight in each, which is wrong by a few hundredths of the band. */
SAL_INLINE double cubic_time_in(Band band, const double *p) {
  static const Floats points[] = {{1, 2, 3, 4}, {5, 6, 7, 8}, {9, 10, 11, 12}, {13, 14, 15, 16}};
  double half = 0.5 * (band.high - band.low), scale = 1 / half, cell = cell_for(p, half);
  double square = cell * cell;
  float a0 = (float)((p[0] - band.low - half) * scale), a1 = (float)(p[1] * scale * cell);
  float a2 = (float)(p[2] * scale * square), a3 = (float)(p[3] * scale * cell * square);
  Floats values[4];
  SAL_UNROLLED
  for (int i = 0; i < 4; i++)
    values[i] = (a0 + a1 * points[i]) + (a2 + a3 * points[i]) * (points[i] * points[i]);
  _Alignas(Floats) float room[20];
  float *y = room + 3;
  y[0] = a0;
  memcpy(&y[1], values, sizeof values);
  unsigned first = (unsigned)__builtin_ctz(outside_bits(values) | 1U << 15);
  float rise = y[first + 1] - y[first], share = (copysignf(1, rise) - y[first]) / rise;
  return a0 * a0 > 1 ? 0 : cell * ((float)first + (share < 1 ? share : 1));
}

SAL_INLINE double time_in(Band band, const double *p, int degree) {
  if (degree == 2)
    return parabola_time_in(band, p);
  if (degree == 3)
    return cubic_time_in(band, p);
  if (!(p[0] >= band.low && p[0] <= band.high))
    return 0;
  return sal_exit(p, degree, band.low, band.high, SAL_STEP_PRECISION).after;
}

#endif
