/* Serves up to `servers` jobs at a time, and says on `ready` whenever one of them is free. */
#include "../common/events.h"
#include "../common/job_heap.h"
#include "distribution.h"

typedef struct {
  JobHeap serving; /* by the time at which each is done */
  int shown_busy;
  Outbox outbox;
} State;

static void release_finished(State *s, const Params *p) {
  while (heap_is_due(&s->serving, p->block)) {
    outbox_post(&s->outbox, p->block, PORT_OUT, heap_pop(&s->serving));
    outbox_post(&s->outbox, p->block, PORT_READY, 1);
  }
}

static void admit(State *s, const Params *p, double job) {
  if (s->serving.count == p->servers) {
    outbox_post(&s->outbox, p->block, PORT_DROPPED, job);
    return;
  }
  double duration = draw_duration(p) * (p->scaled ? job : 1);
  if (duration >= 0)
    heap_push(&s->serving, p->block, sal_time(p->block) + duration, job);
  else
    sal_fail(p->block, "the job %g would take a service time of %g", job, duration);
}

static void show_busy(State *s, const Params *p) {
  if (s->serving.count != s->shown_busy)
    outbox_post(&s->outbox, p->block, PORT_BUSY, s->serving.count);
  s->shown_busy = s->serving.count;
}

static void init(State *s, const Params *p) {
  check_distribution(p);
  for (int i = 0; i < p->servers; i++)
    outbox_post(&s->outbox, p->block, PORT_READY, 1);
  outbox_post(&s->outbox, p->block, PORT_BUSY, 0);
}

static double time_advance(const State *s, const Params *p) {
  return s->outbox.count ? 0 : heap_wait(&s->serving, p->block);
}

static void output(const State *s, const Params *p, SalOutput *out) {
  outbox_send(&s->outbox, out);
}

static void internal(State *s, const Params *p) {
  s->outbox.count = 0;
  release_finished(s, p);
  show_busy(s, p);
}

static void external(State *s, const Params *p, double elapsed, const SalBag *in) {
  release_finished(s, p);
  for (int i = 0; i < sal_count(in); i++)
    if (has_happened(in, i))
      admit(s, p, sal_value(in, i));
  show_busy(s, p);
}

static void finish(State *s, const Params *p) {
  free(s->serving.jobs);
  free(s->outbox.letters);
}

static void inspect(const State *s, const Params *p) {
  sal_show(p->block, "busy", s->serving.count);
}
