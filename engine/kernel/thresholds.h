/* Most guards compare one state with a level. Such a guard gives the state a *clearance*, the
 * values of x at which it holds, and is left alone while x is sure to stay in there until the
 * state's next step. The state looks at every step and at every change of its derivative. */
#ifndef SAL_KERNEL_THRESHOLDS_H
#define SAL_KERNEL_THRESHOLDS_H

#include "kernel/internal.h"

SAL_INLINE Band *clearance_of(const SalKernel *k, uint32_t guard) {
  return &k->watches[guard - k->state_count].clearance;
}

/* The guards on a state are readers.nodes[range[0]] up to readers.nodes[range[1]]. */
SAL_INLINE const uint32_t *thresholds_of(const SalKernel *k, uint32_t state) {
  return &k->readers.starts[state_cell(state) + CELL_LEVEL];
}

/* Values that c stays between for `span`: the least and the greatest of its Bernstein coefficients.
 * An overflow leaves a bound that is not finite. */
SAL_INLINE Band range_of(const double *c, int degree, double span) {
  double sums[SAL_MAX_ORDER + 1] = {0}, weight = 1;
  span = sal_min(span, 1e75);
  SAL_UNROLLED
  for (int j = 1; j <= degree; j++) {
    weight *= span * ((double)j / (degree + 1 - j));
    sums[j] = c[j] * weight;
  }
  Band range = {0, 0};
  SAL_UNROLLED
  for (int done = 1; done <= degree; done++) {
    SAL_UNROLLED
    for (int j = degree; j >= done; j--)
      sums[j] += j > 1 ? sums[j - 1] : 0;
    range = (Band){sal_min(range.low, sums[done]), sal_max(range.high, sums[done])};
  }
  return (Band){c[0] + range.low, c[0] + range.high};
}

SAL_INLINE bool is_inside(Band inner, Band outer) {
  return inner.low > outer.low && inner.high < outer.high;
}

SAL_INLINE double time_to_step(const SalKernel *k, uint32_t state) {
  return sal_step_time_of(&k->step_agenda, state) - k->now;
}

/* For a state whose x refers to now. Wakes the guards that it may cross before its next step. */
SAL_INLINE void watch_thresholds(SalKernel *k, uint32_t state, int n) {
  const uint32_t *range = thresholds_of(k, state);
  Band course = range_of(state_of(k, state, n) + 1, n, time_to_step(k, state));
  for (uint32_t i = range[0]; i < range[1]; i++) {
    uint32_t guard = k->readers.nodes[i];
    if (is_inside(course, *clearance_of(k, guard)))
      sal_set_event(&k->agenda, guard, INFINITY);
    else
      enqueue(k, guard, false);
  }
}

SAL_INLINE double distance_to_level(const SalKernel *k, uint32_t state, double value) {
  const uint32_t *range = thresholds_of(k, state);
  double distance = INFINITY;
  for (uint32_t i = range[0]; i < range[1]; i++) {
    Band clearance = *clearance_of(k, k->readers.nodes[i]);
    distance =
        sal_min(sal_min(fabs(clearance.high - value), fabs(clearance.low - value)), distance);
  }
  return distance;
}

#endif
