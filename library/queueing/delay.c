/* Holds each job for a time of its own, however many there are. */
#include "../common/events.h"
#include "../common/job_heap.h"
#include "distribution.h"

typedef struct {
  JobHeap held; /* by the time at which each leaves */
  Outbox outbox;
} State;

static void init(State *s, const Params *p) {
  check_distribution(p);
  outbox_post(&s->outbox, p->block, PORT_HELD, 0);
}

static double time_advance(const State *s, const Params *p) {
  return s->outbox.count ? 0 : heap_wait(&s->held, p->block);
}

static void output(const State *s, const Params *p, SalOutput *out) {
  outbox_send(&s->outbox, out);
}

static void internal(State *s, const Params *p) {
  s->outbox.count = 0;
  while (heap_is_due(&s->held, p->block))
    outbox_post(&s->outbox, p->block, PORT_OUT, heap_pop(&s->held));
  if (s->outbox.count)
    outbox_post(&s->outbox, p->block, PORT_HELD, s->held.count);
}

static void external(State *s, const Params *p, double elapsed, const SalBag *in) {
  int before = s->held.count;
  for (int i = 0; i < sal_count(in); i++)
    if (has_happened(in, i))
      heap_push(&s->held, p->block, sal_time(p->block) + draw_duration(p), sal_value(in, i));
  if (s->held.count != before)
    outbox_post(&s->outbox, p->block, PORT_HELD, s->held.count);
}

static void finish(State *s, const Params *p) {
  free(s->held.jobs);
  free(s->outbox.letters);
}

static void inspect(const State *s, const Params *p) { sal_show(p->block, "held", s->held.count); }
