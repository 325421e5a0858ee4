/* Making the two agendas, with nothing due. */
#include "kernel/event_agenda.h"
#include "kernel/pages.h"
#include "kernel/step_agenda.h"

#include <stdlib.h>

bool sal_event_agenda_init(SalEventAgenda *agenda, uint32_t first, size_t count) {
  size_t size = count > 2 ? count : 2;
  agenda->leaves = (ptrdiff_t)size - first;
  agenda->keys = malloc(2 * size * sizeof *agenda->keys);
  agenda->winners = calloc(2 * size, sizeof *agenda->winners);
  if (!agenda->keys || !agenda->winners)
    return false;
  for (size_t i = 0; i < 2 * size; i++)
    agenda->keys[i] = sal_key_of_time(INFINITY);
  for (size_t i = 0; i < count; i++)
    agenda->winners[size + i] = first + (uint32_t)i;
  return true;
}

/* The gaps between its levels are never touched. */
bool sal_step_agenda_init(SalStepAgenda *agenda, size_t count) {
  for (agenda->first_leaf = 4; agenda->first_leaf < count;)
    agenda->first_leaf *= 4;
  agenda->mask = agenda->first_leaf - 1;
  agenda->grain = (double)agenda->first_leaf * DBL_EPSILON;
  /* Aligned, so that four siblings share a cache line. */
  agenda->keys = sal_hot_lines(agenda->first_leaf + count + 4, sizeof *agenda->keys);
  for (size_t level = agenda->first_leaf; agenda->keys && level > 1; level /= 4) {
    count = count > 4 ? (count + 3) / 4 : 1;
    for (size_t i = 0; i < 4 * count; i++)
      agenda->keys[level + i] = SAL_NEVER;
    agenda->keys[1] = SAL_NEVER;
  }
  return agenda->keys != NULL;
}
