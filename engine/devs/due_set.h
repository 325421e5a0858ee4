/* The blocks that are due at the present instant, as a bitmap with a summary above it, and so on up
 * to one word. Events that take no time pass through here alone, and come out in order of rank. */
#ifndef SAL_DEVS_DUE_SET_H
#define SAL_DEVS_DUE_SET_H

#include <stdbool.h>
#include <stdint.h>

enum { SAL_DUE_LEVELS = 6 }; /* 64^6 is more than any int */

typedef struct {
  uint64_t *levels[SAL_DUE_LEVELS]; /* a bit of level k + 1 says that a word of level k is not 0 */
  int top;
} SalDueSet;

bool sal_due_init(SalDueSet *set, int block_count);
void sal_due_clear(SalDueSet *set);

static inline bool sal_due_is_empty(const SalDueSet *set) { return !set->levels[set->top][0]; }

static inline void sal_due_add(SalDueSet *set, unsigned rank) {
  for (int level = 0;; level++, rank /= 64) {
    const uint64_t before = set->levels[level][rank / 64];
    set->levels[level][rank / 64] = before | UINT64_C(1) << rank % 64;
    if (before || level == set->top)
      return;
  }
}

/* Removes some of the 64 ranks that share a word. */
static inline void sal_due_remove_bits(SalDueSet *set, unsigned word, uint64_t bits) {
  for (int level = 0; !(set->levels[level][word] &= ~bits) && level < set->top; level++) {
    bits = UINT64_C(1) << word % 64;
    word /= 64;
  }
}

static inline void sal_due_remove(SalDueSet *set, unsigned rank) {
  sal_due_remove_bits(set, rank / 64, UINT64_C(1) << rank % 64);
}

/* The lowest rank in a set that is not empty. */
static inline int sal_due_first(const SalDueSet *set) {
  int rank = 0;
  for (int level = set->top; level >= 0; level--)
    rank = rank * 64 + __builtin_ctzll(set->levels[level][rank]);
  return rank;
}

/* The same, and removes it. */
static inline unsigned sal_due_take_first(SalDueSet *set) {
  if (set->top == 0) {
    const uint64_t bits = set->levels[0][0];
    set->levels[0][0] = bits & (bits - 1);
    return (unsigned)__builtin_ctzll(bits);
  }
  const unsigned rank = (unsigned)sal_due_first(set);
  sal_due_remove(set, rank);
  return rank;
}

/* Removes the lowest rank and all that share its word. They are `*base` plus the bits' places. */
static inline uint64_t sal_due_take_word(SalDueSet *set, unsigned *base) {
  const unsigned word = set->top == 0 ? 0 : (unsigned)sal_due_first(set) / 64;
  const uint64_t bits = set->levels[0][word];
  sal_due_remove_bits(set, word, bits);
  *base = 64 * word;
  return bits;
}

/* Moves the ranks below `end` to `ranks`, in ascending order, and returns how many they were. */
int sal_due_take_below(SalDueSet *set, int end, int *ranks);

#endif
