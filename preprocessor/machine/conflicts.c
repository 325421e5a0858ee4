/* Transitions that may be enabled together. Sorting keeps apart those with different triggers, and
 * those whose guards allow different values of one subject. Only the rest are tried in pairs, as
 * far as an allowance goes. */
#include "machine/behaviour.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_SORTINGS = 8 };

typedef struct {
  int trigger[3]; /* phase, priority and input */
  int index;
  SalLabel *label;
  SalSpan span;
} Entry;

static bool is_unbounded(const Entry *entry) {
  return entry->span.low == -INFINITY && entry->span.high == INFINITY;
}

static int by_trigger(const void *a, const void *b) {
  const Entry *x = a, *y = b;
  return memcmp(x->trigger, y->trigger, sizeof x->trigger);
}

static int by_index(const void *a, const void *b) {
  const Entry *x = a, *y = b;
  return x->index - y->index;
}

/* The unbounded come last. */
static int by_span(const void *a, const void *b) {
  const Entry *x = a, *y = b;
  if (is_unbounded(x) != is_unbounded(y))
    return is_unbounded(x) ? 1 : -1;
  return (x->span.low > y->span.low) - (x->span.low < y->span.low);
}

/* Notes the first of `others`, which are in order, that conflicts with each entry. */
static void try_pairs(const Entry *entries, size_t count, const Entry *others, size_t other_count,
                      size_t *allowance) {
  for (const Entry *entry = entries; entry < entries + count; entry++) {
    SalLabel *label = entry->label;
    for (size_t i = 0;
         i < other_count && others[i].index < (label->rival < 0 ? entry->index : label->rival);
         i++) {
      if (*allowance == 0) {
        label->is_untried = true;
        break;
      }
      --*allowance;
      if (sal_guards_may_overlap(others[i].label->guard, label->guard))
        label->rival = others[i].index;
    }
  }
}

/* How many of the sorted entries are joined to the first by spans that overlap. */
static size_t cluster_size(const Entry *entries, size_t count) {
  double high = entries[0].span.high;
  size_t size = 1;
  for (; size < count && entries[size].span.low <= high; size++)
    high = MAX(high, entries[size].span.high);
  return size;
}

static void settle(Entry *entries, size_t count, int sortings, size_t *allowance);

/* False if no comparison in `guard` keeps any of the entries apart. */
static bool settle_by(const SalFormula *guard, Entry *entries, size_t count, int sortings,
                      size_t *allowance) {
  if (!guard || guard->is_constant || !guard->symbol)
    return false;
  if (guard->binding != SAL_BINDS_RELATION)
    return guard->binding <= SAL_BINDS_AND &&
           (settle_by(guard->operands[0], entries, count, sortings, allowance) ||
            settle_by(guard->operands[1], entries, count, sortings, allowance));
  size_t bounded = 0;
  for (size_t i = 0; i < count; i++) {
    entries[i].span = sal_guard_span(entries[i].label->guard, guard);
    bounded += !is_unbounded(&entries[i]);
  }
  qsort(entries, count, sizeof *entries, by_span);
  if (bounded == 0 || cluster_size(entries, bounded) == bounded)
    return false;
  for (size_t first = 0, size = 0; first < bounded; first += size) {
    size = cluster_size(entries + first, bounded - first);
    settle(entries + first, size, sortings + 1, allowance);
  }
  settle(entries + bounded, count - bounded, sortings + 1, allowance);
  qsort(entries, bounded, sizeof *entries, by_index);
  qsort(entries + bounded, count - bounded, sizeof *entries, by_index);
  try_pairs(entries, bounded, entries + bounded, count - bounded, allowance);
  try_pairs(entries + bounded, count - bounded, entries, bounded, allowance);
  return true;
}

/* The guard in the middle is taken as typical, since a catch-all stands first or last. */
static void settle(Entry *entries, size_t count, int sortings, size_t *allowance) {
  if (count < 2 || (sortings < MOST_SORTINGS && settle_by(entries[count / 2].label->guard, entries,
                                                          count, sortings, allowance)))
    return;
  qsort(entries, count, sizeof *entries, by_index);
  try_pairs(entries, count, entries, count, allowance);
}

void sal_find_conflicts(SalBehaviour *behaviour) {
  const SalMachine *machine = behaviour->machine;
  g_autofree Entry *entries = g_new(Entry, machine->transition_count + 1);
  size_t count = 0;
  for (int i = 0; i < machine->transition_count; i++) {
    const SalTransition *transition = &machine->transitions[i];
    SalLabel *label = &behaviour->labels[i];
    label->rival = -1;
    if (!label->is_faulty)
      entries[count++] =
          (Entry){{transition->from, transition->priority, label->input}, i, label, {0, 0}};
  }
  qsort(entries, count, sizeof *entries, by_trigger);
  size_t allowance = SAL_MAX_GUARD_PAIRS;
  for (size_t first = 0, end = 0; first < count; first = end) {
    while (end < count && by_trigger(&entries[first], &entries[end]) == 0)
      end++;
    allowance += SAL_MORE_GUARD_PAIRS * (end - first);
    settle(entries + first, end - first, 0, &allowance);
  }
}
