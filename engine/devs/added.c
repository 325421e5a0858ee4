/* Ranks for the blocks that come after the start. A released one is used again with its inbox, so
 * memory follows the most blocks that were ever alive at once. */
#include "devs/grow.h"
#include "devs/simulator.h"

#include <stdlib.h>

static bool resize(int **ranks, int count) {
  int *larger = realloc(*ranks, count * sizeof *larger);
  if (larger)
    *ranks = larger;
  return larger != NULL;
}

static bool enlarge_due_set(SalDueSet *due, int count) {
  SalDueSet larger;
  if (!sal_due_init(&larger, count)) {
    sal_due_clear(&larger);
    return false;
  }
  while (!sal_due_is_empty(due)) {
    const int rank = sal_due_first(due);
    sal_due_remove(due, rank);
    sal_due_add(&larger, rank);
  }
  sal_due_clear(due);
  *due = larger;
  return true;
}

static bool make_room(SalSimulator *simulator, int rank) {
  if (rank < simulator->rank_capacity)
    return true;
  int count = simulator->rank_capacity;
  SalInbox *inboxes = sal_grow(simulator->inboxes, &count, rank + 1, sizeof *inboxes);
  if (!inboxes)
    return false;
  simulator->inboxes = inboxes;
  if (!resize(&simulator->imminent, count) || !resize(&simulator->receivers, count) ||
      !enlarge_due_set(&simulator->due, count) || !sal_agenda_enlarge(&simulator->agenda, count))
    return false;
  simulator->rank_capacity = count;
  return true;
}

static SalAddedBlock *new_rank(SalSimulator *simulator) {
  const int rank = simulator->block_count + 1 + simulator->added_count;
  SalAddedBlock **all = sal_grow(simulator->added, &simulator->added_capacity,
                                 simulator->added_count + 1, sizeof(SalAddedBlock *));
  if (all)
    simulator->added = all;
  SalAddedBlock *added = all && make_room(simulator, rank) ? calloc(1, sizeof *added) : NULL;
  if (!added)
    return NULL;
  added->rank = rank;
  simulator->inboxes[rank] = (SalInbox){0};
  return all[simulator->added_count++] = added;
}

SalAddedBlock *sal_add_block(SalSimulator *simulator) {
  SalAddedBlock *added = simulator->first_free ? simulator->first_free : new_rank(simulator);
  if (!added) {
    sal_fail(sal_environment(simulator), "out of memory for another block");
    return NULL;
  }
  simulator->first_free = added->next_free;
  *added =
      (SalAddedBlock){.block = {.last = simulator->now, .next = INFINITY, .simulator = simulator},
                      .rank = added->rank,
                      .order = ++simulator->additions};
  return added;
}

void sal_release_block(SalAddedBlock *added) {
  SalSimulator *simulator = added->block.simulator;
  sal_disable_block(&added->block);
  added->act = NULL;
  added->next_free = simulator->first_free;
  simulator->first_free = added;
}
