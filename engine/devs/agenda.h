/* The blocks that are due later. Blocks with equal times form a chain, of which only the first is
 * in a binary heap, so a tick that a million blocks share costs one heap operation. */
#ifndef SAL_DEVS_AGENDA_H
#define SAL_DEVS_AGENDA_H

#include "devs/due_set.h"

enum { SAL_AGENDA_HINT_BITS = 6 };

typedef struct {
  double time;
  int rank;
} SalAppointment;

typedef struct {
  int before; /* the previous rank in the chain, or for the first minus its place in the heap */
  int after;  /* the next rank, or -1 */
} SalChainLink;

typedef struct {
  SalAppointment *heap; /* from index 1, with INFINITY just past the end */
  int size;
  SalChainLink *chains; /* by rank */
  /* By a hash of the time: a block that is entered for it. A miss only starts a second chain. */
  SalAppointment hints[1 << SAL_AGENDA_HINT_BITS];
} SalAgenda;

bool sal_agenda_init(SalAgenda *agenda, int block_count);
bool sal_agenda_enlarge(SalAgenda *agenda, int block_count);
void sal_agenda_clear(SalAgenda *agenda);

/* INFINITY when the agenda is empty. */
static inline double sal_agenda_first_time(const SalAgenda *agenda) { return agenda->heap[1].time; }

/* `time` is finite, and is given again on removal. */
void sal_agenda_add(SalAgenda *agenda, int rank, double time);
void sal_agenda_remove(SalAgenda *agenda, int rank, double time);
/* Moves every block of the first time to `due`. The agenda must not be empty. */
void sal_agenda_take_first(SalAgenda *agenda, SalDueSet *due);

#endif
