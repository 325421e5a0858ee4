/* Cubics and quartics are split at their turning points, and the piece that leaves is solved by
 * Halley's method inside a bracket. No leading term is too small, and no near-tangent root lost. */
#include "kernel/roots.h"

#include "kernel/shape.h"

enum { MAX_ITERATIONS = 200 };

/* The root in [0, limit] of d, which rises there from d[0] <= 0. The method is of third order, so
 * a last correction of relative size `precision` leaves an error of about its cube. */
SAL_INLINE double rising_root(const double *d, int degree, double limit, double precision) {
  if (d[0] >= 0)
    return 0;
  double low = 0, high = limit, s = limit;
  SAL_UNROLLED
  for (int k = 1; k <= degree; k++)
    s = sal_min(s, sal_rough_root(-d[0], sal_max(d[k], 0), k));
  for (int i = 0; i < MAX_ITERATIONS; i++) {
    double value = d[degree], slope = 0, bend = 0;
    SAL_UNROLLED
    for (int k = degree - 1; k >= 0; k--) {
      bend = bend * s + slope;
      slope = slope * s + value;
      value = value * s + d[k];
    }
    double step = value * slope / (slope * slope - value * bend);
    if (fabs(step) <= precision * s && fabs(value * bend) < slope * slope)
      return s - step;
    *(value < 0 ? &low : &high) = s;
    s -= step;
    if (!(s > low && s < high))
      s = high > 8 * low && low > 0 ? 3 * low : 0.5 * (low + high);
    if (high - low <= DBL_EPSILON * low)
      break;
  }
  return s;
}

/* Where c, which is monotonic in `direction` from `from` to `to`, reaches `level`. */
SAL_INLINE double reach(const double *c, int degree, double from, double to, double level,
                        int direction, double precision) {
  double d[5];
  SAL_UNROLLED
  for (int k = 0; k <= degree; k++)
    d[k] = direction * (k ? c[k] : c[0] - level);
  sal_shift(d, degree, from);
  return from + rising_root(d, degree, to - from, precision);
}

/* The positive roots at which a + b s + c s^2 changes sign, in order. c is not 0. */
SAL_INLINE int parabola_roots(double a, double b, double c, double *roots) {
  double discriminant = b * b - 4 * a * c;
  if (!(discriminant > 0))
    return 0;
  double half = -0.5 * (b + copysign(sqrt(discriminant), b));
  double first = sal_min(half / c, a / half), second = sal_max(half / c, a / half);
  roots[0] = first > 0 ? first : second;
  roots[1] = second;
  return (first > 0) + (second > 0);
}

/* The same for a cubic. */
static int cubic_roots(const double *c, double *roots) {
  double turns[3] = {0};
  int turn_count = parabola_roots(c[1], 2 * c[2], 3 * c[3], turns), count = 0;
  double from = 0, before = c[0];
  for (int i = 0; i <= turn_count; i++) {
    double to = i < turn_count ? turns[i] : INFINITY;
    double after = i < turn_count ? sal_evaluate(c, 3, to) : c[3];
    if (before != 0 && (before < 0) != (after < 0))
      roots[count++] = reach(c, 3, from, to, 0, before < 0 ? 1 : -1, SAL_EVENT_PRECISION);
    from = to;
    before = after;
  }
  return count;
}

SAL_INLINE SalExit exit_past_turns(const double *c, int degree, const double *turns, int count,
                                   double low, double high, double precision) {
  double from = 0, to = INFINITY;
  int direction = c[degree] > 0 ? 1 : -1;
  for (int i = 0; i < count; i++) {
    double value = sal_evaluate(c, degree, turns[i]);
    if (value > high || value < low) {
      to = turns[i];
      direction = value > high ? 1 : -1;
      break;
    }
    from = turns[i];
  }
  double level = direction > 0 ? high : low;
  if (isinf(level) || isinf(from) || isinf(c[0]))
    return (SalExit){INFINITY, 0};
  return (SalExit){reach(c, degree, from, to, level, direction, precision), direction};
}

/* A carrier or a ramp usually dwarfs the rest of a guard. Direction 0 if not so here. */
SAL_INLINE SalExit nearly_straight_exit(const double *c, double low, double high) {
  double gap = c[0] - (c[1] > 0 ? high : low), s = -gap / c[1];
  if (!(s * (fabs(c[2]) + s * fabs(c[3])) < 0.05 * fabs(c[1])))
    return (SalExit){INFINITY, 0};
  for (int i = 0; i < 3; i++) {
    double bend = c[2] + 3 * s * c[3], slope = c[1] + s * (c[2] + bend);
    double value = gap + s * (c[1] + s * (c[2] + s * c[3]));
    double step = value * slope / (slope * slope - value * bend);
    s -= step;
    /* What Halley's method leaves is the cube of its step, times this over the slope squared. */
    double factor = bend * bend + fabs(c[3] * slope);
    if (fabs(step * step * step) * factor <= 1e-12 * s * slope * slope)
      break;
  }
  return (SalExit){s, c[1] > 0 ? 1 : -1};
}

SalExit sal_cubic_exit(const double *c, double low, double high, double precision) {
  if (c[3] == 0)
    return sal_parabola_exit(c, low, high);
  SalExit exit = nearly_straight_exit(c, low, high);
  if (exit.direction != 0)
    return exit;
  double turns[2];
  int count = parabola_roots(c[1], 2 * c[2], 3 * c[3], turns);
  return exit_past_turns(c, 3, turns, count, low, high, precision);
}

SalExit sal_quartic_exit(const double *c, double low, double high, double precision) {
  if (c[4] == 0)
    return sal_cubic_exit(c, low, high, precision);
  const double slope[] = {c[1], 2 * c[2], 3 * c[3], 4 * c[4]};
  double turns[3];
  int count = cubic_roots(slope, turns);
  return exit_past_turns(c, 4, turns, count, low, high, precision);
}

/* How long the two last terms stay small beside one of those before them, the first of which
 * counts with its distance from the nearer bound. */
static double series_reach(const double *c, double margin) {
  const double share = 0.1;
  double reach_of[2] = {0, 0};
  for (int last = 4; last <= 5; last++)
    for (int k = 0; k <= 3; k++) {
      double size = share * (k ? fabs(c[k]) : margin);
      if (size > 0)
        reach_of[last - 4] =
            sal_max(reach_of[last - 4], sal_rough_root(size, fabs(c[last]), last - k));
    }
  double reach = sal_min(reach_of[0], reach_of[1]);
  return reach > 0 ? reach : sal_rough_root(share * fabs(c[4]), fabs(c[5]), 1);
}

/* The curve lies between its cubic plus and minus `doubt` s^4, and cannot leave before they do. */
SalExit sal_series_exit(const double *c, double low, double high, double resolution) {
  if ((c[4] == 0 && c[5] == 0) || isinf(c[0]))
    return sal_cubic_exit(c, low, high, SAL_EVENT_PRECISION);
  double margin = sal_min(c[0] - low, high - c[0]);
  double reach = series_reach(c, margin), doubt = 2 * (fabs(c[4]) + reach * fabs(c[5]));
  const double sizes[] = {0, fabs(c[1]), fabs(c[2]), fabs(c[3]), doubt};
  if (sal_evaluate(sizes, 4, reach) < margin)
    return (SalExit){reach, 0};
  if (margin == 0 && sal_heading(c, 3) == 0) {
    SalExit exit = sal_quartic_exit(c, low, high, SAL_EVENT_PRECISION);
    return exit.after < reach ? exit : (SalExit){reach, 0};
  }
  const double upper[] = {c[0], c[1], c[2], c[3], doubt};
  const double lower[] = {c[0], c[1], c[2], c[3], -doubt};
  double safe = sal_min(sal_quartic_exit(upper, -INFINITY, high, SAL_EVENT_PRECISION).after,
                        sal_quartic_exit(lower, low, INFINITY, SAL_EVENT_PRECISION).after);
  SalExit exit = sal_cubic_exit(c, low, high, SAL_EVENT_PRECISION);
  if (exit.after - safe <= resolution + 1e-14 * safe && exit.after < reach)
    return exit;
  return (SalExit){sal_max(sal_min(safe, reach), resolution), 0};
}

SAL_INLINE SalExit side_exit(const double *u, int degree, bool positive, double resolution) {
  double low = positive ? 0 : -INFINITY, high = positive ? INFINITY : 0;
  return degree == SAL_TAYLOR_TERMS - 1 ? sal_series_exit(u, low, high, resolution)
                                        : sal_exit(u, degree, low, high, SAL_EVENT_PRECISION);
}

/* A root closer than time can resolve has been passed. */
SAL_INLINE bool find_side(const double *u, int degree, double t, double *horizon) {
  double resolution = 4 * sal_resolution(t);
  bool positive = u[0] > 0;
  if (!isfinite(u[0]))
    return positive;
  SalExit exit = side_exit(u, degree, positive, resolution);
  if (exit.after <= resolution && exit.direction != 0) {
    double rest[SAL_TAYLOR_TERMS] = {0};
    memcpy(rest + 1, u + 1, (size_t)degree * sizeof *u);
    positive = sal_heading(rest, degree) > 0;
    exit = side_exit(rest, degree, positive, resolution);
  }
  *horizon = sal_min(*horizon, sal_max(exit.after, resolution));
  return positive;
}

bool sal_exact_kink(const double *u, int degree, double t, double *horizon) {
  return degree == 1 ? find_side(u, 1, t, horizon) : find_side(u, degree, t, horizon);
}

bool sal_near_kink(const double *u, int degree, double t, double soon, double *horizon) {
  double low = u[0] > 0 ? 0 : -INFINITY, high = u[0] > 0 ? INFINITY : 0;
  double clear = degree == 3 ? sal_time_within(u, 3, low, high, soon)
                             : sal_time_within(u, degree, low, high, soon);
  if (!(clear > 4 * sal_resolution(t)) || u[0] == 0)
    return sal_exact_kink(u, degree, t, horizon);
  *horizon = sal_min(*horizon, clear);
  return u[0] > 0;
}

bool sal_inexact_kink(const double *u, double t, double *horizon) {
  return find_side(u, SAL_TAYLOR_TERMS - 1, t, horizon);
}
