/* What a guard's value means, under QSS and the classic solvers alike. */
#ifndef SAL_KERNEL_GUARDS_H
#define SAL_KERNEL_GUARDS_H

#include "kernel/internal.h"

typedef struct {
  double low, high;
} Bounds;

static inline double classify(const SalKernel *k, const Node *node, double g) {
  switch (node->task->kind) {
  case SAL_ABOVE: return g > 0;
  case SAL_AT_LEAST: return g >= 0;
  case SAL_FLOOR: return floor(g);
  default: break;
  }
  const double *points = k->m + k->slots[node->slots];
  uint32_t below = 0, above = k->slots[node->slots + 1];
  while (below < above) {
    uint32_t middle = (below + above) / 2;
    if (points[middle] <= g)
      below = middle + 1;
    else
      above = middle;
  }
  return below;
}

SAL_INLINE Bounds bounds_of(const SalKernel *k, const Node *node, double value) {
  if (node->task->kind < SAL_FLOOR)
    return value != 0 ? (Bounds){0, INFINITY} : (Bounds){-INFINITY, 0};
  if (node->task->kind == SAL_FLOOR)
    return (Bounds){value, value + 1};
  const double *points = k->m + k->slots[node->slots];
  uint32_t passed = (uint32_t)value;
  return (Bounds){passed > 0 ? points[passed - 1] : -INFINITY,
                  passed < k->slots[node->slots + 1] ? points[passed] : INFINITY};
}

static inline void set_value(SalKernel *k, const Node *node, double value) {
  if (value == k->m[node->target])
    return;
  if (k->phase == FIRST_SWEEP) {
    k->m[node->target] = k->m[node->target + DISCRETE_PRE] = value;
    return;
  }
  k->events++;
  if (k->context->trace)
    sal_kernel_trace(k, node, "crossed", value);
  if (sal_kernel_count_event(k, node))
    set_target(k, node, value);
}

#endif
