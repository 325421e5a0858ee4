/* A large model's steps land anywhere in its arrays, and would each miss the processor's table of
 * pages several times. */
#ifndef _DEFAULT_SOURCE
#define _DEFAULT_SOURCE /* for madvise */
#endif
#include "kernel/pages.h"

#include <stdint.h>

#ifdef __linux__
#include <sys/mman.h>
#endif

void *sal_prefer_huge_pages(void *memory, size_t bytes) {
#ifdef MADV_HUGEPAGE
  const size_t huge_page = 2 << 20, skipped = -(uintptr_t)memory % huge_page;
  if (memory && bytes >= 2 * huge_page)
    madvise((char *)memory + skipped, (bytes - skipped) / huge_page * huge_page, MADV_HUGEPAGE);
#endif
  return memory;
}
