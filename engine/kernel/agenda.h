/* Which node, of those that are not states, is due first: a tournament tree. The path from a leaf
 * to the root does not depend on the times, so an update is a short run of conditional moves with
 * no branch to mispredict. Ties go either way. */
#ifndef SAL_KERNEL_AGENDA_H
#define SAL_KERNEL_AGENDA_H

#include "kernel/roots.h"

#include <stddef.h>

/* Entry 1 is the root, entry i the winner of 2i and 2i + 1. */
typedef struct {
  int64_t *keys;
  uint32_t *winners;
  ptrdiff_t leaves; /* node n is entry leaves + n */
} SalAgenda;

/* For the nodes from `first` on. False if memory runs out. */
bool sal_agenda_init_nodes(SalAgenda *agenda, uint32_t first, size_t count);

/* Doubles as integers of the same order. The map is its own inverse. */
SAL_INLINE int64_t sal_agenda_flip(int64_t bits) { return bits < 0 ? INT64_MIN - bits : bits; }

SAL_INLINE double sal_agenda_time(int64_t key) {
  return sal_from_bits((uint64_t)sal_agenda_flip(key));
}

SAL_INLINE double sal_agenda_next_time(const SalAgenda *agenda) {
  return sal_agenda_time(agenda->keys[1]);
}

SAL_INLINE int64_t sal_agenda_key(double time) {
  return sal_agenda_flip((int64_t)sal_bits_of(time));
}

SAL_INLINE uint32_t sal_agenda_first(const SalAgenda *agenda) { return agenda->winners[1]; }

SAL_INLINE double sal_agenda_time_of(const SalAgenda *agenda, uint32_t node) {
  return sal_agenda_time(agenda->keys[agenda->leaves + node]);
}

SAL_INLINE void sal_agenda_set(SalAgenda *agenda, uint32_t node, double time) {
  int64_t *keys = agenda->keys, key = sal_agenda_key(time);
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
