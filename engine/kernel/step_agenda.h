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
  double grain;  /* the share of a time that they are worth */
} SalStepAgenda;

/* False if memory runs out. */
bool sal_step_agenda_init(SalStepAgenda *agenda, size_t count);

/* Later than any run ends. An infinity has no bits to spare. */
#define SAL_NEVER 0x1p1000

/* An entry's bits. */
typedef uint64_t SalStepKey;

SAL_INLINE double sal_time_in_key(const SalStepAgenda *agenda, SalStepKey key) {
  return sal_from_bits(key & ~agenda->mask);
}

SAL_INLINE uint32_t sal_state_in_key(const SalStepAgenda *agenda, SalStepKey key) {
  return (uint32_t)(key & agenda->mask);
}

SAL_INLINE double sal_next_step_time(const SalStepAgenda *agenda) {
  return sal_time_in_key(agenda, sal_bits_of(agenda->keys[1]));
}

SAL_INLINE uint32_t sal_next_step(const SalStepAgenda *agenda) {
  return sal_state_in_key(agenda, sal_bits_of(agenda->keys[1]));
}

/* No earlier than the time that was set. */
SAL_INLINE double sal_step_time_of(const SalStepAgenda *agenda, uint32_t state) {
  return agenda->keys[agenda->first_leaf + state];
}

/* The shortest step that it can hold at time t. */
SAL_INLINE double sal_step_resolution(const SalStepAgenda *agenda, double t) {
  return agenda->grain * fabs(t);
}

/* Keeps the compiler from knowing where a number came from. */
SAL_INLINE uint64_t sal_opaque(uint64_t number) {
  __asm__("" : "+r"(number));
  return number;
}

/* The root. Where the guess is right, as the last runner-up mostly is, the processor goes ahead
 * with it and does not wait for the times that are still being computed. */
SAL_INLINE SalStepKey sal_first_key(const SalStepAgenda *agenda, SalStepKey guess) {
  SalStepKey root = sal_bits_of(agenda->keys[1]);
  if (sal_opaque(root ^ guess) == 0)
    return guess;
  __asm__ volatile(""); /* a conditional move would wait */
  return root;
}

/* The least of the three entries beside this one. Leaves `entry` at one of them. */
SAL_INLINE double sal_least_sibling(const double *keys, size_t *entry) {
  *entry = sal_opaque(*entry ^ 1);
  double least = keys[*entry];
  *entry = sal_opaque(*entry ^ 3);
  least = sal_min(least, keys[*entry]);
  *entry = sal_opaque(*entry ^ 1);
  return sal_min(least, keys[*entry]);
}

/* What is due first, but for this state. */
SAL_INLINE SalStepKey sal_runner_up(const SalStepAgenda *agenda, uint32_t state) {
  double key = SAL_NEVER;
  size_t i = agenda->first_leaf + state;
  do {
    key = sal_min(key, sal_least_sibling(agenda->keys, &i));
    i = sal_opaque(i / 4);
  } while (i > 1);
  return sal_bits_of(key);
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
    key = sal_min(key, sal_least_sibling(keys, &i));
    i = sal_opaque(i / 4);
  } while (i > 1);
  keys[1] = key;
}

#endif
