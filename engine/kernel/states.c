/* The states at an instant at which more happens than one step. */
#include "kernel/derivative.h"
#include "kernel/requantize.h"

/* After a discontinuity the old q of an implicit method may be far from its equilibrium, and a
 * stiff x would shoot off towards a false crossing: choose q again before anything moves. */
SAL_INLINE void update_derivative(SalKernel *k, uint32_t state, bool jumped, Scheme scheme) {
  Node *node = &k->nodes[state];
  SalExpansion f;
  if (jumped && !(node->task->shape_flags & SAL_SHAPE_WHOLE))
    node->trust = 0;
  if (!jumped || k->phase != RUNNING || family_of(node->task, scheme) == SAL_QSS ||
      !node->task->reads_itself || k->estimates_diagonal ||
      !take_derivative(k, state, &f, scheme) || node->diagonal == 0) {
    follow_derivative(k, state, jumped && k->phase == RUNNING ? JUMP : SMOOTH_CHANGE, scheme);
  } else if (-node->diagonal * sal_step_resolution(&k->step_agenda, k->now) > 0.1) {
    sal_jump_to_rest(k, state);
  } else {
    step_now(k, state);
  }
}

/* All choose their q before any is told of another's, so their order does not matter. */
SAL_INLINE void requantize_together(SalKernel *k, Scheme scheme) {
  const int n = scheme.order;
  for (uint32_t i = 0; i < k->due_count; i++)
    if (!(k->nodes[k->due_states[i]].flags & (NODE_MOVED | NODE_DISTURBED)))
      steps_with_partner(k, k->due_states[i]);
  for (uint32_t i = 0; i < k->due_count; i++) {
    uint32_t index = k->due_states[i];
    Node *node = &k->nodes[index];
    bool is_disturbed = node->flags & NODE_DISTURBED;
    node->flags &= (unsigned char)~NODE_DISTURBED;
    if (node->flags & NODE_MOVED)
      continue;
    requantize(k, index, is_disturbed, scheme);
    notify_readers(k, state_cell(index) + CELL_Q, false);
    if (node->task->refreshes)
      enqueue(k, index, false);
    else
      schedule(k, index, state_of(k, index, n), scheme);
  }
  k->due_count = 0;
}

void sal_requantize_due(SalKernel *k) { FOR_ITS_SCHEME(k, requantize_together, k); }

/* No derivative queues another, so they can be taken 64 at a time. A state's rank is its number. */
SAL_INLINE void update_derivatives(SalKernel *k, Scheme scheme) {
  Queue *queue = &k->queues[QUEUE_DERIVATIVES];
  while (queue->count > 0 && !k->failed) {
    unsigned base;
    for (uint64_t bits = sal_due_take_word(&queue->ranks, &base); bits; bits &= bits - 1) {
      uint32_t state = base + (unsigned)__builtin_ctzll(bits);
      queue->count--;
      update_derivative(k, state, dequeue(&k->nodes[state]), scheme);
    }
  }
}

void sal_update_derivatives(SalKernel *k) {
  FOR_ITS_SCHEME(k, update_derivatives, k);
  if (k->due_count > 0)
    sal_requantize_due(k);
}

/* After a reset q is x. */
void sal_reinitialize(SalKernel *k, uint32_t state, double value, bool jumps) {
  int n = k->order;
  Node *node = &k->nodes[state];
  double *x = state_of(k, state, n) + 1, *q = x + q_at(n);
  sal_shift(x, n, k->now - x[-1]);
  x[-1] = q[-1] = k->now;
  x[0] = value;
  memcpy(q, x, node->task->order * sizeof *q);
  q[n] = sal_max(node->task->dqmin, node->task->dqrel * fabs(value));
  node->side = 0;
  node->trust = 0;
  enqueue(k, state, false);
  notify_readers(k, state_cell(state) + CELL_Q, jumps);
  notify_readers(k, state_cell(state) + CELL_X, jumps);
  notify_readers(k, state_cell(state) + CELL_LEVEL, jumps);
}
