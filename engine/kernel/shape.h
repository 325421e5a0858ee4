/* What generated equation code is made of. A shape is one right-hand side with its variables left
 * open: every equation of that form shares the function and brings its own slots. */
#ifndef SAL_KERNEL_SHAPE_H
#define SAL_KERNEL_SHAPE_H

#include "kernel/roots.h"

#include <stdbool.h>

/* Up to a quartic, and the first term beyond it. */
enum { SAL_TAYLOR_TERMS = 6 };

typedef struct {
  double c[SAL_TAYLOR_TERMS]; /* Taylor coefficients at t, or plain values */
  double diagonal;            /* the derivative by the variable being defined, or a threshold's x */
  double horizon;             /* how long every min, max and abs keeps its side, at least */
  double soon;                /* given to the shape: a horizon need not reach further; or 0 */
} SalExpansion;

/* `m` is the kernel's memory, and `slot` says where in it this equation's variables are. */
typedef void SalShapeFunction(const double *m, const uint32_t *slot, double t, SalExpansion *out);
#define SAL_SHAPE(name)                                                                            \
  static void name(const double *m, const uint32_t *slot, double t, SalExpansion *out)

enum {
  SAL_SHAPE_EXACT = 1,      /* no Taylor term was dropped */
  SAL_SHAPE_KINKED = 2,     /* it has a min, max or abs, and so a finite horizon */
  SAL_SHAPE_USES_TIME = 4,  /* it reads t itself */
  SAL_SHAPE_TIMER = 8,      /* a straight line in t, so its crossings can be found exactly */
  SAL_SHAPE_WHOLE = 16,     /* a polynomial of which every term is given, the dropped ones too */
  SAL_SHAPE_THRESHOLD = 32, /* a guard that is a straight line in one state's x, and moves by it */
};

typedef struct {
  SalShapeFunction *evaluate;
  unsigned char degree; /* coefficients beyond it are 0, or were dropped */
  unsigned char flags;
} SalShape;

/* A model with a great deal of code calls these helpers, where any other has them inlined. */
#ifdef SAL_COMPACT
#define SAL_HELPER static __attribute__((noinline, unused))
#else
#define SAL_HELPER SAL_INLINE
#endif

/* A stored polynomial is the time it refers to and then its coefficients. Each of these gives the
 * coefficients at t of one of its degree. */
SAL_HELPER void sal_read1(double *c, const double *p, double t) {
  c[0] = p[1] + (t - p[0]) * p[2];
  c[1] = p[2];
}

SAL_HELPER void sal_read2(double *c, const double *p, double t) {
  c[0] = p[1], c[1] = p[2], c[2] = p[3];
  sal_shift(c, 2, t - p[0]);
}

SAL_HELPER void sal_read3(double *c, const double *p, double t) {
  c[0] = p[1], c[1] = p[2], c[2] = p[3], c[3] = p[4];
  /* A guard mostly reads an x that has only just changed. */
  if (t != p[0])
    sal_shift(c, 3, t - p[0]);
}

SAL_HELPER void sal_read4(double *c, const double *p, double t) {
  c[0] = p[1], c[1] = p[2], c[2] = p[3], c[3] = p[4], c[4] = p[5];
  sal_shift(c, 4, t - p[0]);
}

/* Whether the polynomial `u` is positive just after t. Lowers *horizon to when that may change. An
 * inexact `u` has all SAL_TAYLOR_TERMS coefficients. */
bool sal_exact_kink(const double *u, int degree, double t, double *horizon);
/* The same, but content with a part of `soon` if that saves finding a root. */
bool sal_near_kink(const double *u, int degree, double t, double soon, double *horizon);
bool sal_inexact_kink(const double *u, double t, double *horizon);

SAL_HELPER bool sal_kink(const double *u, int degree, double t, double soon, double *horizon) {
  if (degree == 1) {
    double root = -u[0] / u[1];
    if (SAL_SELDOM(!(fabs(root) > 4 * sal_resolution(t))))
      return sal_exact_kink(u, degree, t, horizon);
    /* A root in the past becomes infinite. */
    *horizon = sal_min(*horizon, sal_max(root, root * -INFINITY));
    return u[0] > 0;
  }
  /* How far it can fall towards 0 within `soon`, at most. Unlike sal_stays_within, this asks
   * nothing of signs, which come and go. */
  double swerve = fabs(u[degree]) * soon;
  SAL_UNROLLED
  for (int k = degree - 1; k >= 1; k--)
    swerve = (swerve + fabs(u[k])) * soon;
  if (SAL_SELDOM(!(swerve < fabs(u[0]) && swerve > 0 && soon > 4 * sal_resolution(t))))
    return sal_near_kink(u, degree, t, soon, horizon);
  *horizon = sal_min(*horizon, soon);
  return u[0] > 0;
}

/* y = f(u), each with `terms` coefficients. */
typedef void SalTaylorFunction(double *y, const double *u, int terms);
SalTaylorFunction sal_taylor_exp, sal_taylor_log, sal_taylor_log10, sal_taylor_sqrt, sal_taylor_sin,
    sal_taylor_cos, sal_taylor_tan, sal_taylor_asin, sal_taylor_acos, sal_taylor_atan,
    sal_taylor_sinh, sal_taylor_cosh, sal_taylor_tanh;
void sal_taylor_pow(double *y, const double *u, double exponent, int terms);
void sal_taylor_power(double *y, const double *u, const double *exponent, int terms);
void sal_taylor_atan2(double *y, const double *u, const double *v, int terms);

#endif
