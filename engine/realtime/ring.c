#include "realtime/ring.h"

#include <errno.h>
#include <signal.h>
#include <stdalign.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { CACHE_LINE = 64, THREAD_STACK_SIZE = 1 << 19 };
/* Waking the thread would cost the giver a system call, so it looks by itself. */
static const struct timespec idle_pause = {.tv_nsec = 5000000}, drain_pause = {.tv_nsec = 500000};

/* Its bytes follow it. One with no chore fills the end of the ring, where the next did not fit. */
typedef struct {
  alignas(32) SalChore *chore;
  void *target;
  size_t size;
} Entry;

struct SalRing {
  Entry *entries;
  size_t capacity; /* a power of two; it and the counts are in entries */
  pthread_t thread;
  atomic_bool is_ending;
  alignas(CACHE_LINE) atomic_size_t given;
  alignas(CACHE_LINE) atomic_size_t done;
};

static size_t length_of(size_t size) { return 1 + (size + sizeof(Entry) - 1) / sizeof(Entry); }

static void *do_chores(void *data) {
  SalRing *ring = data;
  for (size_t done = 0;;) {
    const bool is_ending = atomic_load(&ring->is_ending);
    const size_t given = atomic_load_explicit(&ring->given, memory_order_acquire);
    const bool is_busy = given - done > ring->capacity / 64;
    while (done != given) {
      const Entry *entry = &ring->entries[done & (ring->capacity - 1)];
      if (entry->chore)
        entry->chore(entry->target, entry + 1, entry->size);
      done += length_of(entry->size);
      atomic_store_explicit(&ring->done, done, memory_order_release);
    }
    if (is_ending)
      return NULL;
    if (!is_busy)
      nanosleep(&idle_pause, NULL);
  }
}

static int start_thread(SalRing *ring) {
  sigset_t all, former;
  pthread_attr_t attributes;
  sigfillset(&all);
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, THREAD_STACK_SIZE); /* it may have to be locked */
  pthread_sigmask(SIG_SETMASK, &all, &former);
  const int error = pthread_create(&ring->thread, &attributes, do_chores, ring);
  pthread_sigmask(SIG_SETMASK, &former, NULL);
  pthread_attr_destroy(&attributes);
  return error;
}

SalRing *sal_ring_new(size_t size) {
  size_t capacity = CACHE_LINE;
  while (capacity < size / sizeof(Entry))
    capacity *= 2;
  SalRing *ring = aligned_alloc(CACHE_LINE, sizeof *ring);
  Entry *entries = aligned_alloc(CACHE_LINE, capacity * sizeof *entries);
  int error = ENOMEM;
  if (ring && entries) {
    memset(entries, 0xff, capacity * sizeof *entries); /* so that no page faults later */
    *ring = (SalRing){.entries = entries, .capacity = capacity};
    error = start_thread(ring);
  }
  if (!error)
    return ring;
  free(entries);
  free(ring);
  errno = error;
  return NULL;
}

pthread_t sal_ring_thread(const SalRing *ring) { return ring->thread; }

bool sal_ring_can_hold(const SalRing *ring, size_t size) {
  return length_of(size) <= ring->capacity / 2;
}

bool sal_ring_put(SalRing *ring, SalChore *chore, void *target, const void *bytes, size_t size) {
  const size_t given = atomic_load_explicit(&ring->given, memory_order_relaxed);
  const size_t at = given & (ring->capacity - 1), length = length_of(size);
  const size_t skipped = at + length > ring->capacity ? ring->capacity - at : 0;
  const size_t used = given - atomic_load_explicit(&ring->done, memory_order_acquire);
  if (used + skipped + length > ring->capacity)
    return false;
  if (skipped)
    ring->entries[at] = (Entry){.size = (skipped - 1) * sizeof(Entry)};
  Entry *entry = &ring->entries[skipped ? 0 : at];
  *entry = (Entry){chore, target, size};
  if (size)
    memcpy(entry + 1, bytes, size);
  atomic_store_explicit(&ring->given, given + skipped + length, memory_order_release);
  return true;
}

void sal_ring_drain(const SalRing *ring) {
  while (atomic_load(&ring->done) != atomic_load(&ring->given))
    nanosleep(&drain_pause, NULL);
}

void sal_ring_free(SalRing *ring) {
  if (!ring)
    return;
  atomic_store(&ring->is_ending, true);
  pthread_join(ring->thread, NULL);
  free(ring->entries);
  free(ring);
}
