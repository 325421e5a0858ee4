#ifndef SAL_KERNEL_PAGES_H
#define SAL_KERNEL_PAGES_H

#include <stdlib.h>

enum { SAL_CACHE_LINE = 64 };

/* A hint, for memory that is not yet touched, or NULL. Returns `memory`. */
void *sal_prefer_huge_pages(void *memory, size_t bytes);

/* As calloc, for an array that every step reads. */
static inline void *sal_hot_array(size_t count, size_t size) {
  return sal_prefer_huge_pages(calloc(count, size), count * size);
}

/* The same, but starting on a cache line, and not cleared. */
static inline void *sal_hot_lines(size_t count, size_t size) {
  const size_t bytes = (count * size / SAL_CACHE_LINE + 1) * SAL_CACHE_LINE;
  return sal_prefer_huge_pages(aligned_alloc(SAL_CACHE_LINE, bytes), bytes);
}

#endif
