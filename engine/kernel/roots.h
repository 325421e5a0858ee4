/* When a polynomial first leaves an interval: the one question behind requantizations, guards
 * and kinks. Polynomials are coefficients c[0] ... c[degree], in the time from now. */
#ifndef SAL_KERNEL_ROOTS_H
#define SAL_KERNEL_ROOTS_H

#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#define SAL_INLINE static inline __attribute__((always_inline))
#define SAL_RARE __attribute__((cold, noinline))
#define SAL_SELDOM(condition) __builtin_expect(!!(condition), 0)
#define SAL_UNROLLED _Pragma("GCC unroll 6")

typedef struct {
  double after;  /* INFINITY if it never leaves */
  int direction; /* 1 through the top, -1 through the bottom */
} SalExit;

/* Relative precision of an exit. A requantization may come a little early or late; an event not. */
#define SAL_STEP_PRECISION 1e-2
#define SAL_EVENT_PRECISION 1e-9

/* About one unit in the last place of t. */
SAL_INLINE double sal_resolution(double t) { return fabs(t) * DBL_EPSILON; }

SAL_INLINE double sal_min(double a, double b) { return a < b ? a : b; }
SAL_INLINE double sal_max(double a, double b) { return a > b ? a : b; }

SAL_INLINE uint64_t sal_bits_of(double number) {
  uint64_t bits;
  memcpy(&bits, &number, sizeof bits);
  return bits;
}

SAL_INLINE double sal_from_bits(uint64_t bits) {
  double number;
  memcpy(&number, &bits, sizeof number);
  return number;
}

SAL_INLINE double sal_evaluate(const double *c, int degree, double s) {
  double value = c[degree];
  SAL_UNROLLED
  for (int k = degree - 1; k >= 0; k--)
    value = value * s + c[k];
  return value;
}

/* Moves the origin to s. */
SAL_INLINE void sal_shift(double *c, int degree, double s) {
  SAL_UNROLLED
  for (int done = 0; done < degree; done++) {
    SAL_UNROLLED
    for (int k = degree - 1; k >= done; k--)
      c[k] += s * c[k + 1];
  }
}

/* The sign of the first derivative that is not 0. */
SAL_INLINE int sal_heading(const double *c, int degree) {
  for (int k = 1; k <= degree; k++)
    if (c[k] != 0)
      return c[k] > 0 ? 1 : -1;
  return 0;
}

/* (a / b)^(1 / k) within 10 %, for positive a and b: a double's bits are nearly its logarithm. */
SAL_INLINE double sal_rough_root(double a, double b, int k) {
  const int64_t one = 0x3FF0000000000000, limit = 0x3FE0000000000000;
  int64_t bits = ((int64_t)sal_bits_of(a) - (int64_t)sal_bits_of(b)) / k;
  return sal_from_bits((uint64_t)(one + (bits > limit ? limit : bits < -limit ? -limit : bits)));
}

/* Whether c, which moves, is sure to stay within its bounds for `span`. Far cheaper than a root. */
SAL_INLINE bool sal_stays_within(const double *c, int degree, double low, double high,
                                 double span) {
  double swerve = 0;
  SAL_UNROLLED
  for (int k = degree; k >= 2; k--)
    swerve = (swerve + fabs(c[k])) * span;
  double up = span * (swerve + c[1]), down = span * (swerve - c[1]);
  return sal_max(up - (high - c[0]), down - (c[0] - low)) < 0 && sal_max(up, down) > 0;
}

/* `span` or a part of it, for which c is sure to stay within its bounds; or 0. */
SAL_INLINE double sal_time_within(const double *c, int degree, double low, double high,
                                  double span) {
  if (sal_stays_within(c, degree, low, high, span))
    return span;
  return sal_stays_within(c, degree, low, high, 0.25 * span) ? 0.25 * span : 0;
}

SAL_INLINE SalExit sal_line_exit(const double *c, double low, double high) {
  double after = ((c[1] > 0 ? high : low) - c[0]) / c[1];
  return (SalExit){c[1] != 0 && after >= 0 ? after : INFINITY, c[1] > 0 ? 1 : -1};
}

/* Mirrored to open upwards, it leaves through the bottom or else through the top: one square root,
 * in the form that does not cancel. */
SAL_INLINE SalExit sal_parabola_exit(const double *c, double low, double high) {
  int sign = signbit(c[2]) ? -1 : 1;
  double a = fabs(c[2]), b = sign * c[1];
  double up = sign > 0 ? high - c[0] : c[0] - low, down = sign > 0 ? c[0] - low : high - c[0];
  double dip = b * b - 4 * a * down;
  if (b < 0 && dip > 0)
    return (SalExit){2 * down / (sqrt(dip) - b), -sign};
  double root = sqrt(b * b + 4 * a * up);
  double after = b > 0 ? 2 * up / (b + root) : (root - b) / (2 * a);
  return (SalExit){after >= 0 ? after : INFINITY, sign};
}

SalExit sal_cubic_exit(const double *c, double low, double high, double precision);
SalExit sal_quartic_exit(const double *c, double low, double high, double precision);

/* For low <= c[0] <= high, where either may be infinite. Touching a bound is not leaving. */
SAL_INLINE SalExit sal_exit(const double *c, int degree, double low, double high,
                            double precision) {
  switch (degree) {
  case 0: return (SalExit){INFINITY, 0};
  case 1: return sal_line_exit(c, low, high);
  case 2: return sal_parabola_exit(c, low, high);
  case 3: return sal_cubic_exit(c, low, high, precision);
  default: return sal_quartic_exit(c, low, high, precision);
  }
}

/* For the first six terms of a longer series. Unless the exit is certain to within `resolution`,
 * gives an earlier time at which to look again, with direction 0. */
SalExit sal_series_exit(const double *c, double low, double high, double resolution);

#endif
