#include "devs/grow.h"

#include <limits.h>
#include <stdint.h>
#include <stdlib.h>

void *sal_grow(void *items, int *capacity, size_t needed, size_t item_size) {
  if (items && needed <= (size_t)*capacity)
    return items;
  if (needed > INT_MAX / 2 || needed > SIZE_MAX / 2 / item_size)
    return NULL;
  size_t larger = 2 * (size_t)*capacity;
  if (larger < needed)
    larger = needed;
  if (larger < 16)
    larger = 16;
  void *moved = realloc(items, larger * item_size);
  if (moved)
    *capacity = (int)larger;
  return moved;
}
