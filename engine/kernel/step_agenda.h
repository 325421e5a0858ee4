/* Which state is due first. Unlike an event, a step may come a few units in the last place late, so
 * each time carries its state's number in its lowest bits. The tree then holds nothing but minima,
 * four to a parent, and an update is a handful of instructions a level with no branch on the data.
 */
#ifndef SAL_KERNEL_STEP_AGENDA_H
#define SAL_KERNEL_STEP_AGENDA_H

#include "kernel/roots.h"

#include <stddef.h>

/* Entry 1 is the root, and entry i the least of 4i to 4i + 3. */
typedef struct {
  double *keys;
  size_t first_leaf;
  uint64_t mask; /* the bits that hold the state */
} SalStepAgenda;

/* False if memory runs out. */
bool sal_step_agenda_init(SalStepAgenda *agenda, size_t count);

/* Later than any run ends. An infinity has no bits to spare. */
#define SAL_NEVER 0x1p1000

SAL_INLINE double sal_next_step_time(const SalStepAgenda *agenda) {
  return sal_from_bits(sal_bits_of(agenda->keys[1]) & ~agenda->mask);
}

SAL_INLINE uint32_t sal_next_step(const SalStepAgenda *agenda) {
  return (uint32_t)(sal_bits_of(agenda->keys[1]) & agenda->mask);
}

/* No earlier than the time that was set. */
SAL_INLINE double sal_step_time_of(const SalStepAgenda *agenda, uint32_t state) {
  return agenda->keys[agenda->first_leaf + state];
}

/* The shortest step that it can hold at time t. */
SAL_INLINE double sal_step_resolution(const SalStepAgenda *agenda, double t) {
  return (double)(int64_t)(agenda->mask + 1) * sal_resolution(t);
}

/* Keeps the compiler from working each entry out afresh, in a register of its own. */
SAL_INLINE size_t sal_opaque(size_t entry) {
  __asm__("" : "+r"(entry));
  return entry;
}

/* The state due first, but for this one. */
SAL_INLINE uint32_t sal_runner_up(const SalStepAgenda *agenda, uint32_t state) {
  const double *keys = agenda->keys;
  double key = SAL_NEVER;
  for (size_t i = agenda->first_leaf + state; i > 1; i /= 4)
    key = sal_min(key, sal_min(keys[i ^ 1], sal_min(keys[i ^ 2], keys[i ^ 3])));
  return (uint32_t)(sal_bits_of(key) & agenda->mask);
}

/* Rounds the time up. */
SAL_INLINE void sal_set_step(const SalStepAgenda *agenda, uint32_t state, double time) {
  double *keys = agenda->keys;
  uint64_t bits = sal_bits_of(time), mask = agenda->mask;
  if (SAL_SELDOM(bits > sal_bits_of(SAL_NEVER)))
    bits = time <= 0 ? bits : sal_bits_of(SAL_NEVER);
  else
    bits += mask;
  double key = sal_from_bits((bits & ~mask) | state);
  size_t i = agenda->first_leaf + state;
  do {
    keys[i] = key;
    SAL_UNROLLED
    for (int sibling = 0; sibling < 3; sibling++) {
      i = sal_opaque(i ^ (sibling == 1 ? 3 : 1));
      key = sal_min(key, keys[i]);
    }
    i = sal_opaque(i / 4);
  } while (i > 1);
  keys[1] = key;
}

#endif
