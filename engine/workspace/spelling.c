#include "workspace/workspace.h"

#include <stdlib.h>
#include <string.h>

enum { LONGEST_NAME = 63, CASE_COST = 1, EDIT_COST = 4, PERFECT_SCORE = 1000 };

static int lower(char c) { return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c; }

static int least(int a, int b) { return a < b ? a : b; }

static int replacement_cost(char a, char b) {
  if (a == b)
    return 0;
  return lower(a) == lower(b) ? CASE_COST : EDIT_COST;
}

/* The cheapest way from a to b by insertions, deletions, replacements and swaps of neighbours. */
static int distance(const char *a, int a_length, const char *b, int b_length) {
  int cost[LONGEST_NAME + 1][LONGEST_NAME + 1];
  for (int i = 0; i <= a_length; i++) {
    for (int j = 0; j <= b_length; j++) {
      if (i == 0 || j == 0) {
        cost[i][j] = (i + j) * EDIT_COST;
        continue;
      }
      int best = least(cost[i - 1][j], cost[i][j - 1]) + EDIT_COST;
      best = least(best, cost[i - 1][j - 1] + replacement_cost(a[i - 1], b[j - 1]));
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
        best = least(best, cost[i - 2][j - 2] + EDIT_COST);
      cost[i][j] = best;
    }
  }
  return cost[a_length][b_length];
}

bool sal_is_closer_name(const char *name, const char *candidate, int *best) {
  size_t name_length = strlen(name), candidate_length = strlen(candidate);
  if (name_length > LONGEST_NAME || candidate_length > LONGEST_NAME)
    return false;
  /* One slip in three letters is believable; a single letter can only have the wrong case. */
  int slips = ((int)name_length + 1) / 3;
  if (abs((int)name_length - (int)candidate_length) > slips)
    return false;
  int cost = distance(name, (int)name_length, candidate, (int)candidate_length);
  if (cost >= (slips + 1) * EDIT_COST || PERFECT_SCORE - cost <= *best)
    return false;
  *best = PERFECT_SCORE - cost;
  return true;
}
