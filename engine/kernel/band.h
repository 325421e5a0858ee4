/* When x - q leaves its band. This is asked several times a step and need not be answered exactly,
 * so it is answered without a branch: the processor can then work on several states at once. */
#ifndef SAL_KERNEL_BAND_H
#define SAL_KERNEL_BAND_H

#include "kernel/roots.h"

#ifdef __SSE__
#include <xmmintrin.h>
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

/* A bit for each element that is not within -1 and 1. */
SAL_INLINE unsigned outside_bits(Floats y) {
#ifdef __SSE__
  return (unsigned)_mm_movemask_ps((Floats)(y * y > 1));
#else
  return (y[0] * y[0] > 1) | (y[1] * y[1] > 1) << 1 | (y[2] * y[2] > 1) << 2 |
         (y[3] * y[3] > 1) << 3;
#endif
}

/* No cubic stays in a band for longer than its coefficients, scaled, stay below those of
 * Chebyshev's 32 s^3 - 48 s^2 + 18 s - 1. That span is cut into 16 cells, and the cubic taken to be
 * straight in each, which is wrong by a few hundredths of the band. */
SAL_INLINE double cubic_time_in(Band band, const double *p) {
  static const Floats points[] = {{1, 2, 3, 4}, {5, 6, 7, 8}, {9, 10, 11, 12}, {13, 14, 15, 16}};
  double half = 0.5 * (band.high - band.low), scale = 1 / half;
  double cell = sal_min(sal_rough_root(1.3 * half, fabs(p[1]), 1),
                        sal_min(sal_rough_root(0.23 * half, fabs(p[2]), 2),
                                sal_rough_root(0.0098 * half, fabs(p[3]), 3)));
  float a0 = (float)((p[0] - band.low - half) * scale), a1 = (float)(p[1] * scale * cell);
  float a2 = (float)(p[2] * scale * cell * cell), a3 = (float)(p[3] * scale * cell * cell * cell);
  float y[17];
  unsigned outside = 1U << 15;
  y[0] = a0;
  SAL_UNROLLED
  for (int i = 0; i < 4; i++) {
    Floats s = points[i], values = (a0 + a1 * s) + (a2 * (s * s) + a3 * (s * s * s));
    memcpy(&y[1 + 4 * i], &values, sizeof values);
    outside |= outside_bits(values) << 4 * i;
  }
  int first = __builtin_ctz(outside);
  double share = (copysignf(1, y[first + 1] - y[first]) - y[first]) / (y[first + 1] - y[first]);
  return a0 * a0 > 1 ? 0 : cell * (first + sal_min(share, 1));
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
