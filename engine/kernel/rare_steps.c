/* What a state seldom needs, kept off the hot path. */
#include "devs/translate.h"
#include "kernel/derivative.h"
#include "kernel/requantize.h"

/* A function such as sqrt at 0 has a value but no expansion: go on at first order. */
bool sal_rescue_derivative(SalKernel *k, const Node *node, double x, SalExpansion *f) {
  char name[NAME_SIZE];
  if (!isfinite(x) || !isfinite(f->c[0])) {
    sal_kernel_fail(k, node,
                    isnan(x + f->c[0])
                        ? (isfinite(x) ? SAL_TEXT("the derivative of %s is not a number")
                                       : SAL_TEXT("the state %s is not a number"))
                        : (isfinite(x) ? SAL_TEXT("the derivative of %s is infinite")
                                       : SAL_TEXT("the state %s is infinite")),
                    sal_node_name(k, node, name));
    return false;
  }
  double quantum = k->m[node->target + quantum_at(k->order)];
  double step = sal_min(quantum / fabs(f->c[0]), 1e-6 * sal_longest_blind_step(k));
  *f = (SalExpansion){.c = {f->c[0]}, .horizon = sal_max(step, sal_resolution(k->now))};
  return true;
}

/* For mixed orders, BQSS and CQSS, and a diagonal that must be measured. */
void sal_adjust_unusual(SalKernel *k, uint32_t index, SalExpansion *f, double old_slope) {
  Node *node = &k->nodes[index];
  double *state = state_of(k, index, k->order);
  bool just_stepped = state[q_at(k->order)] == k->now;
  for (int j = node->task->order; j < k->order; j++)
    state[2 + j] = 0;
  if (k->estimates_diagonal && !node->task->reads_itself) {
    if (just_stepped && k->last_jumps[index] != 0 && f->c[0] != old_slope) {
      node->diagonal = sal_min((f->c[0] - old_slope) / k->last_jumps[index], 0);
      k->last_jumps[index] = 0;
    }
    f->diagonal = node->diagonal;
  }
  if (node->task->family >= SAL_BQSS &&
      (node->side == 0 ? f->c[0] != 0 : f->c[0] * node->side > 0)) {
    /* Moving away from q: hold still if q was only just chosen, and otherwise choose again. */
    if (just_stepped && node->side != 0)
      state[2] = 0;
    else
      state[quantum_at(k->order)] = 0;
  }
}

int sal_choose_unusual_q(SalKernel *k, uint32_t index, double quantum) {
  const Node *node = &k->nodes[index];
  double *state = state_of(k, index, k->order), *q = state + q_at(k->order) + 1, before = q[0];
  if (node->task->family >= SAL_BQSS) {
    /* A held state has lost its slope. */
    SalExpansion f;
    evaluate(k, node, k->now, &f);
    state[2] = f.c[0];
  }
  int side = choose_q(node->task->family, state + 1, q, node->diagonal, quantum, node->task->order);
  if (k->estimates_diagonal)
    k->last_jumps[index] = q[0] - before;
  return side;
}
