#include "devs/due_set.h"

#include <stdlib.h>

bool sal_due_init(SalDueSet *set, int block_count) {
  *set = (SalDueSet){0};
  for (int words = block_count / 64 + 1;; words = (words + 63) / 64, set->top++) {
    set->levels[set->top] = calloc(words, sizeof(uint64_t));
    if (!set->levels[set->top])
      return false;
    if (words == 1)
      return true;
  }
}

void sal_due_clear(SalDueSet *set) {
  for (int level = 0; level < SAL_DUE_LEVELS; level++)
    free(set->levels[level]);
  *set = (SalDueSet){0};
}

int sal_due_take_below(SalDueSet *set, int end, int *ranks) {
  int count = 0;
  while (!sal_due_is_empty(set)) {
    const int first = sal_due_first(set);
    if (first >= end)
      break;
    const int word = first / 64;
    uint64_t bits = set->levels[0][word];
    if (end / 64 == word)
      bits &= (UINT64_C(1) << end % 64) - 1;
    sal_due_remove_bits(set, word, bits);
    for (; bits; bits &= bits - 1)
      ranks[count++] = word * 64 + __builtin_ctzll(bits);
  }
  return count;
}
