/* A state's step: its new quantum and its new q. */
#ifndef SAL_KERNEL_REQUANTIZE_H
#define SAL_KERNEL_REQUANTIZE_H

#include "kernel/quantizers.h"
#include "kernel/scheme.h"
#include "kernel/thresholds.h"

SAL_RARE int sal_choose_unusual_q(SalKernel *k, uint32_t index, double quantum);
/* landing.c: these may choose q again, and return the side. `true_slope` is x' if q were x. */
int sal_land(SalKernel *k, uint32_t index);
int sal_heed_levels(SalKernel *k, uint32_t index, int side, double true_slope, bool jumped);

SAL_INLINE int choose_q(SalFamily family, const double *x, double *q, double a, double quantum,
                        int order) {
  if (family >= SAL_BQSS)
    return quantize_ahead(family, x, q, a, quantum);
  if (family != SAL_QSS && order <= 3)
    return quantize_implicitly(family == SAL_CHEQSS, x, q, a, quantum, order);
  SAL_UNROLLED
  for (int j = 0; j < order; j++)
    q[j] = x[j];
  return 0;
}

SAL_INLINE bool is_at_edge(const double *state, int n) {
  return fabs(state[1] - state[q_at(n) + 1]) > 0.95 * state[quantum_at(n)];
}

/* Whether the step that ends now began on an equilibrium with x at the edge of its band, and
 * nothing disturbed it. The terms that x leaves out then push it over at once, again and again. */
SAL_INLINE bool is_pinned(const Node *node, const double *state, double last_step, int n) {
  return n > 1 && node->side == 0 && state[0] == state[q_at(n)] && is_at_edge(state, n) &&
         -node->diagonal * last_step > 2 && is_implicit(node->task);
}

/* Gives the state a new q, and tells nobody yet. */
SAL_INLINE void requantize(SalKernel *k, uint32_t index, bool jumped, Scheme scheme) {
  const int n = scheme.order;
  Node *node = &k->nodes[index];
  const Task *task = node->task;
  double *state = state_of(k, index, n), *x = state + 1, *q = state + q_at(n) + 1;
  double last_step = k->now - q[-1];
  bool was_pinned = !scheme.is_explicit && !jumped && is_pinned(node, state, last_step, n);
  sal_shift(x, n, k->now - x[-1]);
  if (family_of(task, scheme) != SAL_QSS || is_unusual(task, scheme))
    sal_shift(q, n - 1, last_step);
  x[-1] = q[-1] = k->now;
  double quantum = sal_max(task->dqmin, task->dqrel * fabs(x[0]));
  if (last_step <= sal_step_resolution(&k->step_agenda, k->now) && !jumped)
    quantum = sal_widened_quantum(k, node, quantum, state[quantum_at(n)]);
  state[quantum_at(n)] = quantum;
  /* Chebyshev's swing past q would take a stiff x across levels that it never reaches. */
  SalFamily family = family_of(task, scheme);
  if (family == SAL_CHEQSS && node->has_thresholds && -node->diagonal * last_step > STIFF)
    family = SAL_ELIQSS;
  double true_slope = x[1] + node->diagonal * (x[0] - q[0]);
  int side = is_unusual(task, scheme) ? sal_choose_unusual_q(k, index, quantum)
                                      : choose_q(family, x, q, node->diagonal, quantum, n);
  if (family != SAL_QSS && node->has_thresholds && is_implicit(task))
    side = sal_heed_levels(k, index, side, true_slope, jumped);
  if (was_pinned && side == 0 && is_at_edge(state, n))
    side = sal_land(k, index);
  node->side = (signed char)side;
  node->bustle = node->bustle > CHANGES_A_STEP ? node->bustle - CHANGES_A_STEP : 0;
  k->steps++;
  if (k->context->trace)
    sal_kernel_trace(k, node, "requantized", x[0]);
}

#endif
