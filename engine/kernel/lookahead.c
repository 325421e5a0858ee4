/* A large model's steps land anywhere in memory. A fetch holds the processor up until its address
 * is translated, but many translations go on at once, so the next states are fetched in batches. */
#include "kernel/internal.h"
#include "kernel/pages.h"

/* The agenda is searched down to the level that starts at this entry, which it must have. That much
 * is in the cache, and two of the next states seldom hide behind one entry. */
enum { SEARCHED_ENTRIES = 4096, MOST_FOUND = 128 };

SAL_INLINE void fetch_range(const void *first, const void *end) {
  for (const char *at = first; at < (const char *)end; at += SAL_CACHE_LINE)
    __builtin_prefetch(at);
  __builtin_prefetch((const char *)end - 1);
}

/* What its step will most likely touch. Neighbours in an array tend to read each other. */
SAL_INLINE void fetch_around(const SalKernel *k, uint32_t state) {
  const SalStepAgenda *agenda = &k->step_agenda;
  uint32_t first = state - (state > 0), end = state + 1 + (state + 1 < k->state_count);
  fetch_range(state_of(k, first - (first > 0), k->order) + q_at(k->order),
              state_of(k, end + (end < k->state_count), k->order));
  fetch_range(&k->nodes[first], &k->nodes[end]);
  __builtin_prefetch(&k->readers.starts[state_cell(state)]);
  __builtin_prefetch(agenda->keys + agenda->first_leaf + first);
  for (size_t entry = agenda->first_leaf + end - 1; entry / 4 >= SEARCHED_ENTRIES; entry /= 4)
    __builtin_prefetch(agenda->keys + entry);
}

/* What those point to. */
SAL_INLINE void fetch_links(const SalKernel *k, uint32_t state) {
  __builtin_prefetch(k->readers.nodes + k->readers.starts[state_cell(state)]);
  __builtin_prefetch(k->slots + k->nodes[state - (state > 0)].slots);
  __builtin_prefetch(k->slots + k->nodes[state + (state + 1 < k->state_count)].slots + 1);
}

/* Lists those of the entries' children that are due before `horizon`. */
static size_t descend(const double *keys, const size_t *entries, size_t count, double horizon,
                      size_t *children) {
  size_t found = 0;
  for (size_t i = 0; i < count && found < MOST_FOUND; i++) {
    SAL_UNROLLED
    for (size_t child = 0; child < 4; child++) {
      children[found] = 4 * entries[i] + child;
      found += keys[4 * entries[i] + child] < horizon;
    }
  }
  return found;
}

void sal_look_ahead(SalKernel *k) {
  const SalStepAgenda *agenda = &k->step_agenda;
  const double horizon = sal_min(k->now + 1.75 * (k->now - k->looked_ahead_at), SAL_NEVER);
  size_t lists[2][MOST_FOUND + 4], count = 1, side = 0;
  lists[0][0] = 1;
  for (size_t level = 1; level < SEARCHED_ENTRIES; level *= 4, side ^= 1)
    count = descend(agenda->keys, lists[side], count, horizon, lists[side ^ 1]);
  uint32_t states[MOST_FOUND + 4];
  size_t fresh = 0;
  for (size_t i = 0; i < count; i++) {
    double key = agenda->keys[lists[side][i]];
    states[fresh] = sal_state_in_key(agenda, sal_bits_of(key));
    fresh += key >= k->fetched_until;
  }
  for (size_t i = 0; i < fresh; i++)
    fetch_around(k, states[i]);
  for (size_t i = 0; i < fresh; i++)
    fetch_links(k, states[i]);
  k->looked_ahead_at = k->now;
  k->fetched_until = horizon;
}
