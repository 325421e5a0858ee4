/* The main loop, in which one state steps at a time. */
#include "kernel/derivative.h"
#include "kernel/requantize.h"

/* More than this many do not fit in the nearer caches. */
enum { CACHED_STATES = 20000 };
enum { STEPS_A_LOOK_AHEAD = 32 };

typedef struct {
  const uint32_t *next, *end;
} ReadersLeft;

/* Starts on the next reader that is a state, and queues the others on the way. */
SAL_INLINE bool start_next(SalKernel *k, ReadersLeft *readers, Course *course, Scheme scheme) {
  while (readers->next < readers->end) {
    uint32_t reader = *readers->next++;
    if (reader < k->state_count)
      return start_course(k, course, reader, OTHER_STEP, scheme);
    enqueue(k, reader, false);
  }
  return false;
}

/* The common case, with no queue for the derivatives. Each stage of a course is one long chain of
 * arithmetic, so two states go through them side by side, and the processor overlaps the two. */
SAL_INLINE void step_alone(SalKernel *k, uint32_t index, Scheme scheme) {
  const uint32_t *range = &k->readers.starts[state_cell(index) + CELL_Q];
  ReadersLeft readers = {k->readers.nodes + range[0], k->readers.nodes + range[1]};
  SalExpansion derivatives[2];
  Course first = {.f = &derivatives[0]}, second = {.f = &derivatives[1]};
  requantize(k, index, false, scheme);
  bool is_own = k->nodes[index].task->refreshes;
  if (!is_own)
    schedule(k, index, state_of(k, index, scheme.order), scheme);
  else if (!start_course(k, &first, index, OWN_STEP, scheme))
    return;
  for (; is_own || start_next(k, &readers, &first, scheme); is_own = false) {
    bool has_second = start_next(k, &readers, &second, scheme);
    time_course(k, &first, scheme);
    if (has_second)
      time_course(k, &second, scheme);
    enter_course(k, &first, is_own ? OWN_STEP : OTHER_STEP, scheme);
    if (!has_second)
      break;
    enter_course(k, &second, OTHER_STEP, scheme);
  }
  if (k->queues[QUEUE_EVENTS].count + k->queues[QUEUE_RELAYS].count + k->due_count > 0)
    sal_kernel_settle(k);
}

SAL_INLINE void run(SalKernel *k, double limit, int most, Scheme scheme) {
  const SalStepAgenda *agenda = &k->step_agenda;
  SalStepKey runner_up = 0;
  limit = sal_min(limit, SAL_NEVER);
  for (; most > 0 && k->message_count == 0 && !k->failed; most--) {
    SalStepKey first = sal_first_key(agenda, runner_up);
    double step = sal_time_in_key(agenda, first), event = sal_next_event_time(&k->agenda);
    uint32_t index = sal_state_in_key(agenda, first);
    if (!(sal_min(step, event) < limit))
      break;
    k->now = sal_min(step, event);
    if (step < event && k->nodes[index].due_to) {
      runner_up = sal_runner_up(agenda, index);
      if (k->state_count > CACHED_STATES && k->steps % STEPS_A_LOOK_AHEAD == 0)
        sal_look_ahead(k);
      if (sal_time_in_key(agenda, runner_up) > step &&
          (scheme.is_explicit || !steps_with_partner(k, index))) {
        step_alone(k, index, scheme);
        continue;
      }
    }
    sal_kernel_instant(k);
  }
}

void sal_kernel_run(SalKernel *k, double limit, int most) {
  FOR_ITS_SCHEME(k, run, k, limit, most);
}
