/* Where the linker cannot wrap, the build description renames malloc and its like with macros. */
#ifdef malloc
#undef malloc
#undef calloc
#undef realloc
#undef aligned_alloc
#undef free
#undef strdup
#undef strndup
#define __real_malloc malloc
#define __real_realloc realloc
#define __real_aligned_alloc aligned_alloc
#define __real_free free
#endif

#include "fmi_export/heap.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

void *__real_malloc(size_t size), *__wrap_malloc(size_t size);
void *__real_realloc(void *memory, size_t size), *__wrap_realloc(void *memory, size_t size);
void *__real_aligned_alloc(size_t unit, size_t size);
void *__wrap_aligned_alloc(size_t unit, size_t size);
void __real_free(void *memory), __wrap_free(void *memory);
void *__wrap_calloc(size_t count, size_t size);
char *__wrap_strdup(const char *text), *__wrap_strndup(const char *text, size_t most);

typedef struct Record {
  void *memory;
  size_t size;
  size_t holders; /* snapshots */
  bool is_live;
  struct Record *next;
} Record;

struct SalHeap {
  Record **buckets;
  size_t bucket_count, record_count;
  SalSnapshot *snapshots;
};

struct SalSnapshot {
  SalSnapshot *next;
  void *root;
  size_t count;
  Record *records[]; /* followed by their contents */
};

static _Thread_local SalHeap *current;

void sal_heap_use(SalHeap *heap) { current = heap; }

/* The link that holds its record, or the empty one at the end of its bucket. */
static Record **find(const SalHeap *heap, const void *memory) {
  const uint64_t hash = (uint64_t)(uintptr_t)memory * UINT64_C(0x9e3779b97f4a7c15) >> 32;
  Record **link = &heap->buckets[hash % heap->bucket_count];
  while (*link && (*link)->memory != memory)
    link = &(*link)->next;
  return link;
}

static bool spread(SalHeap *heap) {
  const SalHeap before = *heap;
  const size_t count = 2 * before.bucket_count + 61;
  Record **buckets = __real_malloc(count * sizeof(Record *));
  if (!buckets)
    return false;
  heap->buckets = memset(buckets, 0, count * sizeof(Record *));
  heap->bucket_count = count;
  for (size_t i = 0; i < before.bucket_count; i++)
    for (Record *record = before.buckets[i], *next; record; record = next) {
      next = record->next;
      record->next = NULL;
      *find(heap, record->memory) = record;
    }
  __real_free(before.buckets);
  return true;
}

static void *track(void *memory, size_t size) {
  SalHeap *heap = current;
  if (!memory || !heap)
    return memory;
  const bool has_room = heap->record_count < heap->bucket_count || spread(heap);
  Record *record = has_room ? __real_malloc(sizeof *record) : NULL;
  if (!record) {
    __real_free(memory);
    return NULL;
  }
  *record = (Record){.memory = memory, .size = size, .is_live = true};
  *find(heap, memory) = record;
  heap->record_count++;
  return memory;
}

static bool drop_if_unused(SalHeap *heap, Record **link) {
  Record *record = *link;
  if (!record || record->is_live || record->holders > 0)
    return false;
  *link = record->next;
  heap->record_count--;
  __real_free(record->memory);
  __real_free(record);
  return true;
}

void *__wrap_malloc(size_t size) { return track(__real_malloc(size ? size : 1), size); }

void *__wrap_aligned_alloc(size_t unit, size_t size) {
  return track(__real_aligned_alloc(unit, size), size);
}

void *__wrap_calloc(size_t count, size_t size) {
  void *memory = size && count > SIZE_MAX / size ? NULL : __wrap_malloc(count * size);
  return memory ? memset(memory, 0, count * size) : NULL;
}

char *__wrap_strndup(const char *text, size_t most) {
  const size_t length = strnlen(text, most);
  char *copy = __wrap_calloc(length + 1, 1);
  return copy ? memcpy(copy, text, length) : NULL;
}

char *__wrap_strdup(const char *text) { return __wrap_strndup(text, strlen(text)); }

/* What the C library allocated by itself has no record. */
void __wrap_free(void *memory) {
  Record **link = current ? find(current, memory) : NULL;
  if (!link || !*link) {
    __real_free(memory);
    return;
  }
  (*link)->is_live = false;
  drop_if_unused(current, link);
}

void *__wrap_realloc(void *memory, size_t size) {
  const Record *record = current ? *find(current, memory) : NULL;
  if (memory && !record)
    return __real_realloc(memory, size);
  void *moved = __wrap_malloc(size);
  if (moved && record) {
    memcpy(moved, record->memory, size < record->size ? size : record->size);
    __wrap_free(memory);
  }
  return moved;
}

SalHeap *sal_heap_new(void) {
  SalHeap *heap = __real_malloc(sizeof *heap);
  if (heap && spread(memset(heap, 0, sizeof *heap)))
    return heap;
  __real_free(heap);
  return NULL;
}

/* Frees all that no snapshot holds. */
static void release_all(SalHeap *heap) {
  for (size_t i = 0; i < heap->bucket_count; i++)
    for (Record **link = &heap->buckets[i]; *link;) {
      (*link)->is_live = false;
      if (!drop_if_unused(heap, link))
        link = &(*link)->next;
    }
}

void sal_heap_free(SalHeap *heap) {
  current = NULL;
  if (!heap)
    return;
  while (heap->snapshots)
    sal_heap_forget(heap, heap->snapshots);
  release_all(heap);
  __real_free(heap->buckets);
  __real_free(heap);
}

SalSnapshot *sal_heap_save(SalHeap *heap, void *root) {
  size_t count = 0, size = 0;
  for (size_t i = 0; i < heap->bucket_count; i++)
    for (const Record *record = heap->buckets[i]; record; record = record->next) {
      count += record->is_live;
      size += record->is_live ? record->size : 0;
    }
  SalSnapshot *snapshot = __real_malloc(sizeof *snapshot + count * sizeof(Record *) + size);
  if (!snapshot)
    return NULL;
  *snapshot = (SalSnapshot){.next = heap->snapshots, .root = root};
  char *contents = (char *)(snapshot->records + count);
  for (size_t i = 0; i < heap->bucket_count; i++)
    for (Record *record = heap->buckets[i]; record; record = record->next)
      if (record->is_live) {
        record->holders++;
        snapshot->records[snapshot->count++] = record;
        contents = (char *)memcpy(contents, record->memory, record->size) + record->size;
      }
  return heap->snapshots = snapshot;
}

static SalSnapshot **link_to(SalHeap *heap, const SalSnapshot *snapshot) {
  SalSnapshot **link = &heap->snapshots;
  while (*link && *link != snapshot)
    link = &(*link)->next;
  return link;
}

void *sal_heap_restore(SalHeap *heap, const SalSnapshot *snapshot) {
  if (!*link_to(heap, snapshot))
    return NULL;
  release_all(heap);
  const char *contents = (const char *)(snapshot->records + snapshot->count);
  for (size_t i = 0; i < snapshot->count; i++) {
    Record *record = snapshot->records[i];
    record->is_live = true;
    memcpy(record->memory, contents, record->size);
    contents += record->size;
  }
  return snapshot->root;
}

void sal_heap_forget(SalHeap *heap, SalSnapshot *snapshot) {
  SalSnapshot **link = link_to(heap, snapshot);
  if (!*link)
    return;
  *link = snapshot->next;
  for (size_t i = 0; i < snapshot->count; i++) {
    snapshot->records[i]->holders--;
    drop_if_unused(heap, find(heap, snapshot->records[i]->memory));
  }
  __real_free(snapshot);
}
