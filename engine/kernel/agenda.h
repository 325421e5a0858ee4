/* Which of a kernel's nodes is due first: a tournament tree. The path from a leaf to the root does
 * not depend on the times, so an update is a short run of conditional moves with no branch to
 * mispredict. Ties go either way. */
#ifndef SAL_KERNEL_AGENDA_H
#define SAL_KERNEL_AGENDA_H

#include "kernel/roots.h"

#include <stdbool.h>

/* Entry 1 is the root, entry i the winner of 2i and 2i + 1, and the leaves start at `size`. */
typedef struct {
  int64_t *keys;
  uint32_t *winners;
  size_t size;
} SalAgenda;

/* Doubles as integers of the same order. The map is its own inverse. */
SAL_INLINE int64_t sal_agenda_flip(int64_t bits) { return bits < 0 ? INT64_MIN - bits : bits; }

SAL_INLINE double sal_agenda_next_time(const SalAgenda *agenda) {
  int64_t bits = sal_agenda_flip(agenda->keys[1]);
  double time;
  memcpy(&time, &bits, sizeof time);
  return time;
}

SAL_INLINE int64_t sal_agenda_key(double time) {
  int64_t bits;
  memcpy(&bits, &time, sizeof bits);
  return sal_agenda_flip(bits);
}

SAL_INLINE uint32_t sal_agenda_first(const SalAgenda *agenda) { return agenda->winners[1]; }

/* Whether another node is due together with the first. */
SAL_INLINE bool sal_agenda_is_tied(const SalAgenda *agenda) {
  const int64_t *keys = agenda->keys;
  bool tied = false;
  for (size_t i = agenda->size + agenda->winners[1]; i > 1; i /= 2)
    tied |= keys[i ^ 1] == keys[1];
  return tied;
}

SAL_INLINE void sal_agenda_set(SalAgenda *agenda, uint32_t node, double time) {
  int64_t *keys = agenda->keys, key = sal_agenda_key(time);
  uint32_t *winners = agenda->winners;
  size_t i = agenda->size + node;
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
