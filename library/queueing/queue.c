/* Holds jobs, and lets one go for each event on `ready`. */
#include "../common/events.h"
#include "../common/job_heap.h"

typedef struct {
  JobHeap waiting;
  double permits; /* how many jobs may leave now */
  Outbox outbox;
} State;

static double key_of(const State *s, const Params *p, const SalBag *in, int event) {
  switch (p->order) {
  case ORDER_LIFO: return -(double)s->waiting.arrivals;
  case ORDER_PORT: return sal_port(in, event);
  case ORDER_LOWEST: return sal_value(in, event);
  case ORDER_HIGHEST: return -sal_value(in, event);
  default: return 0;
  }
}

static void init(State *s, const Params *p) {
  s->permits = p->permits;
  outbox_post(&s->outbox, p->block, PORT_LENGTH, 0);
}

static double time_advance(const State *s, const Params *p) {
  return s->outbox.count ? 0 : INFINITY;
}

static void output(const State *s, const Params *p, SalOutput *out) {
  outbox_send(&s->outbox, out);
}

static void internal(State *s, const Params *p) { s->outbox.count = 0; }

static void external(State *s, const Params *p, double elapsed, const SalBag *in) {
  int length = s->waiting.count;
  s->permits += count_happenings(in, PORT_READY);
  for (int i = 0; i < sal_count(in); i++) {
    if (sal_port(in, i) == PORT_READY || !has_happened(in, i))
      continue;
    if (s->waiting.count + 1 <= p->capacity + s->permits)
      heap_push(&s->waiting, p->block, key_of(s, p, in, i), sal_value(in, i));
    else
      outbox_post(&s->outbox, p->block, PORT_DROPPED, sal_value(in, i));
  }
  while (s->permits >= 1 && s->waiting.count > 0) {
    s->permits--;
    outbox_post(&s->outbox, p->block, PORT_OUT, heap_pop(&s->waiting));
  }
  if (s->waiting.count != length)
    outbox_post(&s->outbox, p->block, PORT_LENGTH, s->waiting.count);
}

static void finish(State *s, const Params *p) {
  free(s->waiting.jobs);
  free(s->outbox.letters);
}

static void inspect(const State *s, const Params *p) {
  sal_show(p->block, "length", s->waiting.count);
  sal_show(p->block, "permits", s->permits);
}
