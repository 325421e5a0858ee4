/* Jobs, with the lowest key first and equal keys in order of arrival: a binary heap. */
#pragma once

#include "room.h"

#include <float.h>

typedef struct {
  double key, value;
  uint64_t arrival;
} Job;

typedef struct {
  Job *jobs;
  int count, capacity;
  uint64_t arrivals;
} JobHeap;

static inline bool job_precedes(Job a, Job b) {
  return a.key < b.key || (a.key == b.key && a.arrival < b.arrival);
}

static inline void heap_push(JobHeap *heap, SalBlock *block, double key, double value) {
  heap->jobs = make_room(block, heap->jobs, heap->count, &heap->capacity, sizeof(Job));
  if (heap->count >= heap->capacity)
    return;
  Job job = {key, value, heap->arrivals++};
  int at = heap->count++;
  for (; at > 0 && job_precedes(job, heap->jobs[(at - 1) / 2]); at = (at - 1) / 2)
    heap->jobs[at] = heap->jobs[(at - 1) / 2];
  heap->jobs[at] = job;
}

/* Removes the first job and returns its value. */
static inline double heap_pop(JobHeap *heap) {
  Job *jobs = heap->jobs;
  double value = jobs[0].value;
  Job last = jobs[--heap->count];
  int at = 0;
  for (int child = 1; child < heap->count; child = 2 * at + 1) {
    child += child + 1 < heap->count && job_precedes(jobs[child + 1], jobs[child]);
    if (!job_precedes(jobs[child], last))
      break;
    jobs[at] = jobs[child];
    at = child;
  }
  jobs[at] = last;
  return value;
}

/* Where keys are times: how long until the first. A gap that is only rounding counts as none. */
static inline double heap_wait(const JobHeap *heap, const SalBlock *block) {
  if (heap->count == 0)
    return INFINITY;
  double now = sal_time(block), wait = heap->jobs[0].key - now;
  return wait > 8 * DBL_EPSILON * fabs(now) ? wait : 0;
}

static inline bool heap_is_due(const JobHeap *heap, const SalBlock *block) {
  return heap->count > 0 && heap_wait(heap, block) == 0;
}
