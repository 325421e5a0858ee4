/* A linearly implicit method lets x lie up to a quantum from where it belongs. Beside a level that
 * a relation compares x with, that is too much, and at the band's edge it leaves no room. */
#include "kernel/requantize.h"

/* Whether x - q matters beside the distance to a level. An x that has crossed one just ahead of q
 * is better left there, and so is one whose q rests on a level. */
static bool blurs_a_level(const SalKernel *k, uint32_t state, double x, double q, double slope) {
  const uint32_t *range = thresholds_of(k, state);
  for (uint32_t i = range[0]; i < range[1]; i++) {
    Band clearance = *clearance_of(k, k->readers.nodes[i]);
    if ((q < clearance.low && slope >= 0) || (q > clearance.high && slope <= 0))
      return false;
  }
  double distance = distance_to_level(k, state, q);
  return fabs(x - q) > 0.25 * distance && fabs(x - q) < 1000 * distance;
}

/* On an equilibrium segment q is the equilibrium, and x keeps whatever distance it has. Near a
 * level that makes false crossings, as of a diode that has just blocked. So x is first brought to
 * q, by a step whose quantum is a little less than that distance. Returns the side. */
int sal_land(SalKernel *k, uint32_t index) {
  const Node *node = &k->nodes[index];
  const int n = k->order == 1 ? 1 : k->order == 2 ? 2 : 3; /* the linearly implicit orders */
  double *state = state_of(k, index, n), *x = state + 1, *q = state + q_at(n) + 1;
  double a = node->diagonal, quantum = 0.9 * fabs(x[0] - q[0]);
  if (-a * sal_step_resolution(&k->step_agenda, k->now) > 0.01 || quantum < 1e-9 * fabs(x[0]))
    return 0;
  /* The derivatives that the new q gives x, from which it can be chosen again. */
  double follows[SAL_MAX_ORDER + 1] = {x[0]};
  for (int j = 1; j < n; j++)
    follows[j] = q[j];
  state[quantum_at(n)] = quantum;
  return 3 * quantize_implicitly(false, follows, q, a, quantum, n);
}

int sal_heed_levels(SalKernel *k, uint32_t index, int side, double true_slope, bool jumped) {
  int n = k->order;
  double *state = state_of(k, index, n), *x = state + 1, *q = state + q_at(n) + 1;
  if (side == 0 && blurs_a_level(k, index, x[0], q[0], n > 1 ? q[1] : 0))
    side = sal_land(k, index);
  /* Sent the wrong way from a level that it has just crossed, x would switch for ever. */
  double offset = x[0] - q[0], slope = true_slope - k->nodes[index].diagonal * offset;
  if (!jumped || !(slope * true_slope < 0) ||
      !(distance_to_level(k, index, x[0]) < 1e-3 * fabs(offset)))
    return side;
  state[quantum_at(n)] = fabs(offset);
  q[0] = x[0];
  if (n > 1)
    q[1] = true_slope;
  if (n > 2)
    q[2] = 0;
  return 0;
}

/* A stiff x follows an equilibrium that was worked out a while ago, so it may reach a level which
 * the true one has not. Its derivative, as it would be if q were x, tells. */
bool sal_refutes_crossing(SalKernel *k, uint32_t index) {
  const Node *node = &k->nodes[index];
  const int n = k->order;
  const double *state = state_of(k, index, n), *q = state + q_at(n);
  double age = k->now - q[0], x[SAL_MAX_ORDER + 1];
  if (!node->task || !is_implicit(node->task) || !(age > 0))
    return false;
  memcpy(x, state + 1, ((size_t)n + 1) * sizeof *x);
  sal_shift(x, n, k->now - state[0]);
  SalExpansion f;
  evaluate(k, node, k->now, &f);
  return x[1] * (f.c[0] + node->diagonal * (x[0] - sal_evaluate(q + 1, n - 1, age))) < 0;
}
