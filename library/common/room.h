/* Growing arrays. They double, so a steady run soon stops allocating. */
#pragma once

#include <limits.h>
#include <saltus/block.h>
#include <stdlib.h>

/* Returns the array with room for an item at index `count`. If there is no memory, it fails the run
 * and leaves the array and *capacity as they were. */
static inline void *make_room(SalBlock *block, void *items, int count, int *capacity, size_t size) {
  if (count < *capacity)
    return items;
  void *larger = count < INT_MAX / 4 ? realloc(items, (2 * (size_t)count + 16) * size) : NULL;
  if (!larger) {
    sal_fail(block, "out of memory, with %d items held", count);
    return items;
  }
  *capacity = 2 * count + 16;
  return larger;
}
