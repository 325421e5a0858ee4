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

/* Any node but a derivative under QSS. */
SAL_INLINE void update(SalKernel *k, uint32_t index, bool jumped) {
  SalTaskKind kind = k->nodes[index].task->kind;
  if (k->classic && sal_classic_update(k, index, jumped))
    return;
  if (kind >= SAL_CLOCK)
    sal_update_statement(k, index);
  else if (kind > SAL_DELAY)
    sal_update_guard(k, index, jumped);
  else if (kind == SAL_DELAY)
    sal_update_delay(k, index, jumped);
  else
    sal_update_relay(k, index, jumped);
}

void sal_kernel_update(SalKernel *k, uint32_t index, bool jumped) { update(k, index, jumped); }

SAL_INLINE void drain(SalKernel *k, Queue *queue) {
  while (queue->count > 0 && !k->failed) {
    queue->count--;
    uint32_t index = k->by_rank[sal_due_take_first(&queue->ranks)];
    update(k, index, dequeue(&k->nodes[index]));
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
    } else if (k->queues[QUEUE_RELAYS].count + k->queues[QUEUE_DERIVATIVES].count + k->due_count >
               0) {
      drain(k, &k->queues[QUEUE_RELAYS]);
      if (k->classic)
        drain(k, &k->queues[QUEUE_DERIVATIVES]);
      else
        sal_update_derivatives(k);
    } else if (k->put_off_count > 0) {
      sal_resume_guards(k);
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
    sal_set_event(&k->agenda, index, INFINITY);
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
  while (sal_next_event_time(&k->agenda) <= k->now && !k->failed)
    take_due(k, sal_next_event(&k->agenda));
  if (k->due_count > 0)
    sal_requantize_due(k);
  sal_kernel_settle(k);
}
