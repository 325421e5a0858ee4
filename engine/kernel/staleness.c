/* How long a truncated Taylor expansion may be used. The first dropped term gives an estimate, but
 * one term can vanish by accident, so a step much longer than the last is checked against the
 * function itself. */
#include "kernel/internal.h"

/* A pulse that no expansion foresees is found if it lasts this share of the run. */
#define BLIND_SHARE (1.0 / 256)

double sal_longest_blind_step(const SalKernel *k) {
  double span = k->final_time - k->start_time;
  return BLIND_SHARE * (isfinite(span) && span > 0 ? span : 1 + k->now - k->start_time);
}

/* Whether nothing that the node reads moves noticeably within `step`, or before the end. */
bool sal_inputs_rest(const SalKernel *k, const Node *node, double step) {
  const SalTaskRow *row = node->task->row;
  if (node->task->shape_flags & SAL_SHAPE_USES_TIME)
    return false;
  step = sal_min(step, sal_min(k->final_time - k->now, DBL_MAX));
  for (int i = 0; i < row->slot_count; i++) {
    const SalSlotRow *slot = &k->row->slots[row->first_slot + i];
    if (slot->view > SAL_VALUE || k->row->variables[slot->variable].storage > SAL_SIGNAL)
      continue;
    const double *p = k->m + k->slots[node->slots + i];
    int degree = slot->view == SAL_VALUE ? SAL_SEGMENT_TERMS - 1 : k->order - (slot->view == SAL_Q);
    double motion = 0, age = k->now - p[0] + step;
    for (int j = degree; j >= 1; j--)
      motion = (motion + fabs(p[1 + j])) * age;
    if (motion > 0.01 * node->task->dqmin)
      return false;
  }
  return true;
}

/* An error e in the function becomes e times this in what is computed from it. */
static double weight(Accuracy accuracy, double step) {
  return accuracy.decay < 0 ? 1 : sal_min(step / (accuracy.terms + 1), 1 / accuracy.decay);
}

static double step_for_dropped_term(double dropped, Accuracy accuracy) {
  if (accuracy.decay < 0)
    return sal_rough_root(accuracy.tolerance, dropped, accuracy.terms);
  double step =
      sal_rough_root(accuracy.tolerance * (accuracy.terms + 1), dropped, accuracy.terms + 1);
  return sal_max(step,
                 sal_rough_root(accuracy.tolerance * accuracy.decay, dropped, accuracy.terms));
}

double sal_step_within(const SalExpansion *f, int degree, Accuracy accuracy) {
  double step = INFINITY;
  for (; accuracy.terms <= degree; accuracy.terms++) {
    if (f->c[accuracy.terms] != 0)
      step = sal_min(step, step_for_dropped_term(fabs(f->c[accuracy.terms]), accuracy));
    accuracy.tolerance /= 2;
  }
  return step;
}

static bool holds_at(const SalKernel *k, const Node *node, const SalExpansion *f, Accuracy accuracy,
                     double step) {
  SalExpansion later;
  evaluate(k, node, k->now + step, &later);
  double residual = fabs(later.c[0] - sal_evaluate(f->c, accuracy.terms - 1, step));
  return residual * weight(accuracy, step) <= 4 * accuracy.tolerance ||
         residual <= 1e-13 * fabs(later.c[0]);
}

double sal_trusted_step(SalKernel *k, Node *node, const SalExpansion *f, Accuracy accuracy,
                        double step) {
  double dropped = fabs(f->c[accuracy.terms]), shortest = 16 * sal_resolution(k->now) + DBL_MIN;
  if (dropped > 0)
    step = sal_min(step, sal_max(step_for_dropped_term(dropped, accuracy), shortest));
  if (step > node->trust) {
    if (sal_inputs_rest(k, node, step)) {
      node->trust = 0;
      return step;
    }
    step = sal_min(step, sal_longest_blind_step(k));
    /* The second point is at no simple fraction of the first, in case that is a whole period. */
    while (step > shortest && !(holds_at(k, node, f, accuracy, step) &&
                                (dropped > 0 || holds_at(k, node, f, accuracy, 0.382 * step))))
      step *= 0.4;
  }
  node->trust = sal_min(sal_max(4 * step, 0.9 * node->trust), sal_longest_blind_step(k));
  return step;
}
