/* Which node, of those that are not states, is due first: a tournament tree. The path from a leaf
 * to the root does not depend on the times, so an update is a short run of conditional moves with
 * no branch to mispredict. Ties go either way. */
#ifndef SAL_KERNEL_EVENT_AGENDA_H
#define SAL_KERNEL_EVENT_AGENDA_H

#include "kernel/roots.h"

#include <stddef.h>

/* Entry 1 is the root, entry i the winner of 2i and 2i + 1. */
typedef struct {
  int64_t *keys;
  uint32_t *winners;
  ptrdiff_t leaves; /* node n is entry leaves + n */
} SalEventAgenda;

/* For the nodes from `first` on. False if memory runs out. */
bool sal_event_agenda_init(SalEventAgenda *agenda, uint32_t first, size_t count);

/* Doubles as integers of the same order. The map is its own inverse. */
SAL_INLINE int64_t sal_flip_key(int64_t bits) { return bits < 0 ? INT64_MIN - bits : bits; }

SAL_INLINE double sal_time_of_key(int64_t key) {
  return sal_from_bits((uint64_t)sal_flip_key(key));
}

SAL_INLINE double sal_next_event_time(const SalEventAgenda *agenda) {
  return sal_time_of_key(agenda->keys[1]);
}

SAL_INLINE int64_t sal_key_of_time(double time) { return sal_flip_key((int64_t)sal_bits_of(time)); }

SAL_INLINE uint32_t sal_next_event(const SalEventAgenda *agenda) { return agenda->winners[1]; }

SAL_INLINE double sal_event_time_of(const SalEventAgenda *agenda, uint32_t node) {
  return sal_time_of_key(agenda->keys[agenda->leaves + node]);
}

SAL_INLINE void sal_set_event(SalEventAgenda *agenda, uint32_t node, double time) {
  int64_t *keys = agenda->keys, key = sal_key_of_time(time);
  uint32_t *winners = agenda->winners;
  size_t i = (size_t)(agenda->leaves + node);
  if (keys[i] == key)
    return;
  keys[i] = key;
  while (i > 1) {
    int64_t rival_key = keys[i ^ 1];
    uint32_t rival = winners[i ^ 1];
    node ^= (node ^ rival) & -(uint32_t)(rival_key < key);
    key = rival_key < key ? rival_key : key;
    i /= 2;
    keys[i] = key;
    winners[i] = node;
  }
}

#endif
