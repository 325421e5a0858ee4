/* One instant of a kernel: take what is due, then evaluate again whatever that disturbed. */
#include "kernel/internal.h"

bool sal_kernel_count_idle_event(SalKernel *k, const Node *node) {
  if (++k->idle_events <= k->context->max_events + 4 * (uint64_t)k->node_count)
    return true;
  sal_kernel_fail(k, node,
                  "more than %llu events with no progress in time: the model is illegitimate or "
                  "Zeno here. Give the switch some hysteresis, or stop the bounces at a small "
                  "speed; --max-events raises the limit",
                  (unsigned long long)k->context->max_events);
  return false;
}

void sal_kernel_update(SalKernel *k, uint32_t index, bool jumped) {
  SalTaskKind kind = k->nodes[index].task->kind;
  if (k->classic && sal_classic_update(k, index, jumped))
    return;
  if (kind == SAL_DERIVATIVE)
    sal_update_derivative(k, index, jumped);
  else if (kind < SAL_DELAY)
    sal_update_relay(k, index, jumped);
  else if (kind == SAL_DELAY)
    sal_update_delay(k, index, jumped);
  else if (kind < SAL_CLOCK)
    sal_update_guard(k, index, jumped);
  else
    sal_update_statement(k, index);
}

SAL_INLINE unsigned take_first(Queue *queue) {
  queue->count--;
  if (queue->ranks.top == 0) {
    uint64_t bits = queue->ranks.levels[0][0];
    queue->ranks.levels[0][0] = bits & (bits - 1);
    return (unsigned)__builtin_ctzll(bits);
  }
  unsigned rank = (unsigned)sal_due_first(&queue->ranks);
  sal_due_remove(&queue->ranks, rank);
  return rank;
}

SAL_INLINE void drain(SalKernel *k, Queue *queue) {
  while (queue->count > 0 && !k->failed) {
    unsigned rank = take_first(queue);
    uint32_t index = k->by_rank[rank];
    Node *node = &k->nodes[index];
    bool jumped = node->flags & NODE_JUMPED;
    node->flags &= (unsigned char)~(NODE_QUEUED | NODE_JUMPED | NODE_MOVED);
    if (!k->classic && node->task->kind >= SAL_ABOVE && node->task->kind < SAL_CLOCK)
      sal_update_guard(k, index, jumped); /* by far the commonest */
    else
      sal_kernel_update(k, index, jumped);
  }
}

/* Discrete passes come to rest before any derivative is evaluated, so derivatives see no glitch.
 * New derivatives in turn change the x that guards read. */
void sal_kernel_settle(SalKernel *k) {
  while (!k->failed) {
    if (k->queues[QUEUE_EVENTS].count > 0 || k->change_count > 0) {
      drain(k, &k->queues[QUEUE_EVENTS]);
      if (k->change_count > 0)
        sal_end_pass(k);
    } else if (k->queues[QUEUE_RELAYS].count > 0 || k->queues[QUEUE_DERIVATIVES].count > 0) {
      drain(k, &k->queues[QUEUE_RELAYS]);
      drain(k, &k->queues[QUEUE_DERIVATIVES]);
      if (k->due_count > 0)
        sal_requantize_due(k);
    } else {
      break;
    }
  }
}

static void take_due(SalKernel *k, uint32_t index) {
  const Node *node = &k->nodes[index];
  SalTaskKind kind = node->task->kind;
  if (kind == SAL_CLOCK) {
    sal_tick_clock(k, index);
  } else if (kind >= SAL_ABOVE && node->due_to != 0) {
    sal_cross_guard(k, index);
  } else {
    sal_agenda_set(&k->agenda, index, INFINITY);
    if (sal_kernel_count_event(k, node))
      enqueue(k, index, false);
  }
}

static void take_due_state(SalKernel *k, uint32_t index) {
  sal_set_step(&k->step_agenda, index, INFINITY);
  if (k->nodes[index].due_to != 0)
    k->due_states[k->due_count++] = index;
  else if (sal_kernel_count_event(k, &k->nodes[index]))
    enqueue(k, index, false);
}

void sal_kernel_instant(SalKernel *k) {
  while (sal_next_step_time(&k->step_agenda) <= k->now && !k->failed)
    take_due_state(k, sal_next_step(&k->step_agenda));
  while (sal_agenda_next_time(&k->agenda) <= k->now && !k->failed)
    take_due(k, sal_agenda_first(&k->agenda));
  if (k->due_count > 0)
    sal_requantize_due(k);
  sal_kernel_settle(k);
}
