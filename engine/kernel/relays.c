/* Nodes whose result is a polynomial that others use: shared results, implicit functions, outputs,
 * delayed signals and recorded ones. */
#include "kernel/internal.h"

enum { MAX_NEWTON_STEPS = 100 };

/* How many coefficients it keeps. */
static int terms_of(const SalKernel *k, const Task *task) {
  if (task->kind == SAL_PROBE)
    return task->shape_flags & SAL_SHAPE_EXACT ? task->degree + 1 : SAL_SEGMENT_TERMS;
  return k->order + (task->kind >= SAL_X_RELAY);
}

/* Newton's method, with the step halved while the residual does not fall. */
static bool solve_value(SalKernel *k, const Node *node, SalExpansion *g) {
  double *y = &k->m[node->target + 1], tolerance = k->m[k->slots[node->slots + 1]];
  evaluate(k, node, k->now, g);
  for (int i = 0; i < MAX_NEWTON_STEPS; i++) {
    double from = *y, residual = fabs(g->c[0]), step = g->c[0] / g->diagonal;
    if (residual == 0)
      return true;
    if (!isfinite(step))
      step = 1e-3 * (1 + fabs(from));
    bool is_last = fabs(step) <= tolerance * sal_max(1, fabs(from)) && isfinite(1 / g->diagonal);
    for (int halvings = 0; halvings < 30; halvings++) {
      *y = from - ldexp(step, -halvings);
      evaluate(k, node, k->now, g);
      if (fabs(g->c[0]) < residual || is_last)
        break;
    }
    if (is_last)
      return true;
  }
  return false;
}

/* With the lower coefficients of y right, the residual's next one is linear in y's next one. */
bool sal_solve_implicit(SalKernel *k, const Node *node, int terms, SalExpansion *y) {
  double *signal = &k->m[node->target];
  double guess = k->phase == FIRST_SWEEP
                     ? k->m[k->slots[node->slots]]
                     : sal_evaluate(signal + 1, SAL_SEGMENT_TERMS - 1, k->now - signal[0]);
  memset(signal, 0, (1 + SAL_SEGMENT_TERMS) * sizeof *signal);
  signal[0] = k->now;
  signal[1] = guess;
  SalExpansion g;
  if (!solve_value(k, node, &g)) {
    sal_kernel_fail(k, node,
                    "the implicit function does not converge: from the guess %g, the residual is "
                    "still %g at %g",
                    guess, g.c[0], signal[1]);
    return false;
  }
  *y = (SalExpansion){.c = {signal[1]}};
  for (int j = 1; j <= terms; j++) {
    y->c[j] = g.c[j] == 0 ? 0 : -g.c[j] / g.diagonal;
    if (j < terms) {
      signal[1 + j] = y->c[j];
      evaluate(k, node, k->now, &g);
    }
  }
  y->horizon = g.horizon;
  return true;
}

static double lifetime(SalKernel *k, Node *node, SalExpansion *y, int terms) {
  const Task *task = node->task;
  bool is_solved = task->kind == SAL_Q_IMPLICIT || task->kind == SAL_X_IMPLICIT;
  if (task->shape_flags & SAL_SHAPE_EXACT && !is_solved)
    return y->horizon;
  double sum = 0;
  for (int j = 0; j <= terms; j++)
    sum += y->c[j];
  if (!isfinite(sum))
    *y = (SalExpansion){.c = {y->c[0]}, .horizon = y->horizon};
  if (!isfinite(y->c[0]))
    return sal_min(y->horizon, sal_longest_blind_step(k));
  Accuracy accuracy = {terms, sal_max(task->dqmin, task->dqrel * fabs(y->c[0])), -1};
  if (!is_solved)
    return sal_trusted_step(k, node, y, accuracy, y->horizon);
  /* Its shape gives a residual, so there is no function to check against: grow slowly. */
  double step = sal_min(sal_rough_root(accuracy.tolerance, fabs(y->c[terms]), terms), y->horizon);
  if (sal_inputs_rest(k, node, step))
    return y->horizon;
  double longest = sal_longest_blind_step(k);
  step = sal_min(step, sal_min(sal_max(4 * node->trust, 1e-5 * longest), longest));
  node->trust = step;
  return step;
}

static void publish(SalKernel *k, Node *node, const SalSegment *segment, bool jumped) {
  if (node->task->kind == SAL_PROBE) {
    k->context->follow(k->context->follow_data, (int)node->target, k->now, segment);
    return;
  }
  k->m[node->target] = k->now;
  memcpy(&k->m[node->target + 1], segment->c, sizeof segment->c);
  if (node->task->kind == SAL_HISTORY)
    sal_remember(k, node, jumped);
  if (node->task->kind == SAL_OUTPUT && k->phase == RUNNING) {
    bool restarts = jumped && node->flags & NODE_SENT;
    sal_kernel_send(k, node, restarts ? SAL_EVENT_SEGMENT : SAL_EVENT_UPDATE, *segment);
    node->flags |= NODE_SENT;
  }
  notify_readers(k, node->cell + CELL_VALUE, jumped);
}

static void refresh(SalKernel *k, uint32_t index, bool jumped) {
  Node *node = &k->nodes[index];
  int terms = terms_of(k, node->task);
  SalExpansion y;
  if (node->task->kind != SAL_Q_IMPLICIT && node->task->kind != SAL_X_IMPLICIT)
    evaluate(k, node, k->now, &y);
  else if (!sal_solve_implicit(k, node, terms, &y))
    return;
  if (jumped)
    node->trust = 0;
  sal_set_event(&k->agenda, index, time_after(k->now, lifetime(k, node, &y, terms)));
  SalSegment segment = {{0}};
  memcpy(segment.c, y.c, (size_t)terms * sizeof *y.c);
  publish(k, node, &segment, jumped);
}

void sal_update_relay(SalKernel *k, uint32_t index, bool jumped) {
  if (k->nodes[index].task->kind != SAL_PROBE) {
    refresh(k, index, jumped);
    return;
  }
  if (!k->context->follow)
    return;
  /* A row shows every signal, so those whose pieces are approximate start afresh with it. */
  refresh(k, index, jumped);
  if (k->probed_at == k->now)
    return;
  k->probed_at = k->now;
  for (uint32_t i = 0; i < k->probe_count; i++)
    if (k->probes[i] != index && !(k->nodes[k->probes[i]].task->shape_flags & SAL_SHAPE_EXACT))
      enqueue(k, k->probes[i], false);
}
