/* Both agendas against a search through a plain list. */
#include "cases.h"
#include "kernel/event_agenda.h"
#include "kernel/step_agenda.h"

#include <glib.h>

static const int sizes[] = {1, 2, 5, 16, 17, 300};

START_TEST(the_first_due_is_the_earliest) {
  enum { FIRST_NODE = 7 };
  int size = sizes[_i];
  g_autoptr(GRand) random = g_rand_new_with_seed((guint32)size);
  g_autofree double *times = g_new(double, size);
  SalEventAgenda events = {0};
  SalStepAgenda steps = {0};
  ck_assert(sal_event_agenda_init(&events, FIRST_NODE, (size_t)size));
  ck_assert(sal_step_agenda_init(&steps, (size_t)size));
  for (int i = 0; i < size; i++)
    times[i] = INFINITY;
  for (int change = 0; change < 3000; change++) {
    int node = g_rand_int_range(random, 0, size);
    times[node] = change % 7 ? g_rand_double_range(random, -1, 30) : INFINITY;
    sal_set_event(&events, (uint32_t)node + FIRST_NODE, times[node]);
    sal_set_step(&steps, (uint32_t)node, times[node]);
    int first = 0;
    for (int i = 0; i < size; i++)
      first = times[i] < times[first] ? i : first;
    ck_assert(sal_next_event_time(&events) == times[first]);
    double late = sal_next_step_time(&steps) - fmin(times[first], SAL_NEVER);
    ck_assert(late >= 0 && late <= sal_step_resolution(&steps, times[first]));
    if (isfinite(times[first])) {
      ck_assert_int_eq(sal_next_event(&events), first + FIRST_NODE);
      ck_assert_int_eq(sal_next_step(&steps), first);
    }
    double rest = SAL_NEVER;
    for (int i = 0; i < size; i++)
      rest = i == node ? rest : fmin(rest, times[i]);
    SalStepKey runner_up = sal_runner_up(&steps, (uint32_t)node);
    late = sal_time_in_key(&steps, runner_up) - rest;
    ck_assert(late >= 0 && late <= sal_step_resolution(&steps, rest));
    ck_assert_int_eq(sal_state_in_key(&steps, sal_first_key(&steps, runner_up)),
                     sal_next_step(&steps));
  }
  free(events.keys);
  free(events.winners);
  free(steps.keys);
}
END_TEST

void add_agenda_cases(Suite *suite) {
  test_add_each(test_case_new(suite, "agendas"), the_first_due_is_the_earliest, sizes);
}
