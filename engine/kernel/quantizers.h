/* How each method chooses q. A state x of degree n, the order, has a companion q of degree n - 1,
 * from which derivatives are computed; relations and recorded signals read x. With p = x - q, the
 * quantum D, and s the time since the step:
 *
 *   qss      q is x, truncated               steps when |p| reaches D
 *   liqss    p = p0 (1 - s / h)^n            when x reaches q, or |p| passes D
 *   eliqss   the same                        when |p| passes D
 *   cheqss   p = p0 T_n(1 - 2 s / h)         when |p| passes D
 *   bqss     q is a quantum ahead of x       when x reaches q; x holds still if neither side fits
 *   cqss     q is half a quantum ahead       when |p| passes D / 2
 *
 * The linearly implicit ones use the local model x' = a q + u(t), where a <= 0 is the Jacobian's
 * exact diagonal, or an estimate under --no-fuse. Let r be the nth derivative that x would have if
 * q were x. If |r| < |a|^n D, p is the constant r / a^n: an equilibrium. Otherwise |p0| = D, and h
 * solves sum_k a^(n - k) p^(k)(0) = r. Two states that drive each other strongly step together,
 * with a 2 by 2 matrix for a and the longest h that keeps both within their quanta (mLIQSS). At
 * order 3 a step's time is found to a few hundredths of the quantum, and events to the precision of
 * time. Polynomials are Taylor coefficients. */
#ifndef SAL_KERNEL_QUANTIZERS_H
#define SAL_KERNEL_QUANTIZERS_H

#include "kernel/band.h"
#include "kernel/method.h"

/* The derivatives e[0] = x', e[1] = x'', ... that x would have if q were x itself. */
SAL_INLINE void unquantized_derivatives(const double *x, const double *q, double a, int n,
                                        double *e) {
  e[0] = x[1] + a * (x[0] - q[0]);
  if (n > 1)
    e[1] = 2 * x[2] + a * (e[0] - q[1]);
  if (n > 2)
    e[2] = 6 * x[3] + a * (e[1] - 2 * q[2]);
}

/* The positive z with c3 z^3 + c2 z^2 + c1 z = goal, where nothing is negative. */
SAL_INLINE double rising_cubic_root(double c3, double c2, double c1, double goal) {
  double z = sal_min(sal_rough_root(goal, c3, 3), sal_rough_root(goal, c1, 1));
  SAL_UNROLLED
  for (int i = 0; i < 2; i++) {
    double value = ((c3 * z + c2) * z + c1) * z - goal, slope = (3 * c3 * z + 2 * c2) * z + c1;
    z -= value * slope / (slope * slope - value * (3 * c3 * z + c2));
  }
  return z > 0 ? z : 0;
}

/* p(0), p'(0) and p''(0) over p(0), for a p that lasts 1 / z: (1 - z s)^n, or Chebyshev's T_n. */
SAL_INLINE void error_shape(bool chebyshev, double ratio, double a, int n, double *p) {
  if (n == 2) {
    p[1] = chebyshev ? -2 * (a + sqrt(ratio)) : -(a + sqrt(2 * ratio - a * a));
  } else if (n == 3) {
    double goal = ratio + a * a * a;
    double z = chebyshev ? rising_cubic_root(192, -96 * a, 18 * a * a, goal)
                         : rising_cubic_root(6, -6 * a, 3 * a * a, goal);
    p[1] = (chebyshev ? -18 : -3) * z;
    p[2] = (chebyshev ? 96 : 6) * z * z;
  }
}

/* Sets q, and returns the sign of p(0), or 0 on an equilibrium segment, where p is constant. */
SAL_INLINE int quantize_implicitly(bool chebyshev, const double *x, double *q, double a,
                                   double quantum, int n) {
  double e[3] = {0}, shape[3] = {1, 0, 0}, offset;
  unquantized_derivatives(x, q, a, n, e);
  double r = e[n - 1], a_to_n = n == 1 ? a : n == 2 ? a * a : a * a * a;
  int side = 0;
  if (fabs(r) <= fabs(a_to_n) * quantum) {
    offset = r == 0 ? 0 : r / a_to_n;
  } else {
    offset = copysign(quantum, n == 2 ? r : -r);
    side = offset > 0 ? 1 : -1;
    error_shape(chebyshev, fabs(r) / quantum, a, n, shape);
  }
  q[0] = x[0] - offset;
  if (n > 1)
    q[1] = e[0] - offset * (a + shape[1]);
  if (n > 2)
    q[2] = 0.5 * (e[1] + a * (q[1] - e[0]) - offset * shape[2]);
  return side;
}

/* BQSS puts q at the edge that x is moving towards, and CQSS half way there. */
SAL_INLINE int quantize_ahead(SalFamily family, const double *x, double *q, double a,
                              double quantum) {
  double slope = x[1] + a * (x[0] - q[0]);
  int side = (slope < 0) - (slope > 0);
  q[0] = x[0] - side * (family == SAL_BQSS ? quantum : 0.5 * quantum);
  return side;
}

/* In quanta, where p may go before the next requantization. The margin keeps a tangency from being
 * one. */
SAL_INLINE Band band_of(SalFamily family, int side) {
  double edge = family == SAL_QSS ? 1 : family == SAL_CQSS ? 0.5005 : 1.001;
  double reached = side * side < 9 ? 1e-4 : 0.05;
  if (family != SAL_LIQSS && family != SAL_BQSS && side * side < 4)
    return (Band){-edge, edge};
  return (Band){side > 0 ? reached : -edge, side < 0 ? -reached : edge};
}

#endif
