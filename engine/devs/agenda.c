#include "devs/agenda.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

bool sal_agenda_enlarge(SalAgenda *agenda, int block_count) {
  SalAppointment *heap = realloc(agenda->heap, (block_count + 2) * sizeof *heap);
  if (heap)
    agenda->heap = heap;
  SalChainLink *chains = realloc(agenda->chains, (block_count + 1) * sizeof *chains);
  if (chains)
    agenda->chains = chains;
  return heap && chains;
}

bool sal_agenda_init(SalAgenda *agenda, int block_count) {
  *agenda = (SalAgenda){0};
  if (!sal_agenda_enlarge(agenda, block_count))
    return false;
  agenda->heap[0].time = -INFINITY;
  agenda->heap[1].time = INFINITY;
  for (int i = 0; i < 1 << SAL_AGENDA_HINT_BITS; i++)
    agenda->hints[i].time = INFINITY;
  return true;
}

void sal_agenda_clear(SalAgenda *agenda) {
  free(agenda->heap);
  free(agenda->chains);
}

static inline SalAppointment *hint_for(SalAgenda *agenda, double time) {
  uint64_t bits;
  memcpy(&bits, &time, sizeof bits);
  /* The shift drops the sign, so that -0 and 0 meet. */
  return &agenda->hints[(bits << 1) * UINT64_C(0x9e3779b97f4a7c15) >> (64 - SAL_AGENDA_HINT_BITS)];
}

static inline void put(SalAgenda *agenda, int place, SalAppointment appointment) {
  agenda->heap[place] = appointment;
  agenda->chains[appointment.rank].before = -place;
}

static inline void rise(SalAgenda *agenda, int place, SalAppointment appointment) {
  for (; appointment.time < agenda->heap[place / 2].time; place /= 2)
    put(agenda, place, agenda->heap[place / 2]);
  put(agenda, place, appointment);
}

/* The gap sinks all the way, with no branch to mispredict, and the last entry rises from there. */
static inline void close_gap(SalAgenda *agenda, int place) {
  SalAppointment *heap = agenda->heap;
  const SalAppointment last = heap[agenda->size];
  heap[agenda->size--].time = INFINITY;
  const int size = agenda->size;
  if (place > size)
    return;
  for (int child = 2 * place; child <= size; child = 2 * place) {
    if (child < size / 4) { /* a large heap waits on memory, so fetch two levels ahead */
      __builtin_prefetch(&heap[4L * child]);
      __builtin_prefetch(&heap[4L * child + 4]);
    }
    child += heap[child + 1].time < heap[child].time;
    put(agenda, place, heap[child]);
    place = child;
  }
  rise(agenda, place, last);
}

void sal_agenda_add(SalAgenda *agenda, int rank, double time) {
  SalChainLink *chains = agenda->chains;
  SalAppointment *hint = hint_for(agenda, time);
  if (hint->time == time) {
    const int after = chains[hint->rank].after;
    chains[rank] = (SalChainLink){hint->rank, after};
    chains[hint->rank].after = rank;
    if (after >= 0)
      chains[after].before = rank;
  } else {
    chains[rank].after = -1;
    agenda->heap[++agenda->size + 1].time = INFINITY;
    rise(agenda, agenda->size, (SalAppointment){time, rank});
  }
  *hint = (SalAppointment){time, rank};
}

void sal_agenda_remove(SalAgenda *agenda, int rank, double time) {
  const SalChainLink link = agenda->chains[rank];
  SalAppointment *hint = hint_for(agenda, time);
  if (hint->time == time && hint->rank == rank)
    *hint = (SalAppointment){link.before >= 0 ? time : INFINITY, link.before};
  if (link.after >= 0)
    agenda->chains[link.after].before = link.before;
  if (link.before >= 0)
    agenda->chains[link.before].after = link.after;
  else if (link.after >= 0)
    agenda->heap[-link.before].rank = link.after;
  else
    close_gap(agenda, -link.before);
}

void sal_agenda_take_first(SalAgenda *agenda, SalDueSet *due) {
  const double time = sal_agenda_first_time(agenda);
  hint_for(agenda, time)->time = INFINITY;
  do {
    for (int rank = agenda->heap[1].rank; rank >= 0; rank = agenda->chains[rank].after)
      sal_due_add(due, rank);
    close_gap(agenda, 1);
  } while (sal_agenda_first_time(agenda) == time);
}
