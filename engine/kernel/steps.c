/* The main loop, in which one state steps at a time. */
#include "kernel/derivative.h"
#include "kernel/requantize.h"

/* More than this many do not fit in the nearer caches. */
enum { CACHED_STATES = 20000 };

/* What the next step will most likely touch. Neighbours in an array tend to read each other. */
SAL_INLINE void prefetch_around(const SalKernel *k, uint32_t index, int n) {
  enum { LINE = 64 };
  uint32_t first = index - (index > 0), end = index + 1 + (index + 1 < k->state_count);
  for (const char *at = (const char *)state_of(k, first, n);
       at < (const char *)state_of(k, end, n) + LINE - 1; at += LINE)
    __builtin_prefetch(at);
  for (const char *at = (const char *)&k->nodes[first];
       at < (const char *)&k->nodes[end] + LINE - 1; at += LINE)
    __builtin_prefetch(at);
  __builtin_prefetch(&k->readers.starts[state_cell(index)]);
  /* Guesses, which are good where the states have about as many slots and readers each. */
  __builtin_prefetch(k->slots + (size_t)(k->slots_a_state * (float)index));
  __builtin_prefetch(k->readers.nodes + (size_t)(k->readers_a_state * (float)index));
  __builtin_prefetch(k->step_agenda.keys + k->step_agenda.first_leaf + index);
  __builtin_prefetch(k->step_agenda.keys + (k->step_agenda.first_leaf + index) / 4);
  __builtin_prefetch(k->step_agenda.keys + (k->step_agenda.first_leaf + index) / 16);
}

/* The common case, with no queue for the derivatives. Until its readers are told, nothing has
 * happened that another state due at this instant could notice. */
SAL_INLINE void step_alone(SalKernel *k, uint32_t index, Scheme scheme) {
  const int n = scheme.order;
  if (!scheme.is_explicit && steps_with_partner(k, index)) {
    sal_kernel_instant(k);
    return;
  }
  if (k->state_count > CACHED_STATES)
    prefetch_around(k, sal_runner_up(&k->step_agenda, index), n);
  requantize(k, index, false, scheme);
  if (k->nodes[index].task->refreshes)
    follow_derivative(k, index, OWN_STEP, scheme);
  else
    schedule(k, index, state_of(k, index, n), scheme);
  if (sal_next_step_time(&k->step_agenda) <= k->now) {
    notify_readers(k, state_cell(index) + CELL_Q, false);
    sal_kernel_instant(k);
    return;
  }
  const uint32_t *range = &k->readers.starts[state_cell(index) + CELL_Q];
  const uint32_t *reader = k->readers.nodes + range[0], *end = k->readers.nodes + range[1];
  for (; reader < end; reader++)
    if (*reader < k->state_count)
      follow_derivative(k, *reader, OTHER_STEP, scheme);
    else
      enqueue(k, *reader, false);
  if (k->queues[QUEUE_EVENTS].count + k->queues[QUEUE_RELAYS].count + k->due_count > 0)
    sal_kernel_settle(k);
}

SAL_INLINE void run(SalKernel *k, double limit, int most, Scheme scheme) {
  limit = sal_min(limit, SAL_NEVER);
  for (; most > 0 && k->message_count == 0 && !k->failed; most--) {
    double step = sal_next_step_time(&k->step_agenda), event = sal_next_event_time(&k->agenda);
    uint32_t index = sal_next_step(&k->step_agenda);
    if (!(sal_min(step, event) < limit))
      break;
    k->now = sal_min(step, event);
    if (step < event && k->nodes[index].due_to)
      step_alone(k, index, scheme);
    else
      sal_kernel_instant(k);
  }
}

void sal_kernel_run(SalKernel *k, double limit, int most) {
  FOR_ITS_SCHEME(k, run, k, limit, most);
}
