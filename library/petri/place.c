/* A place of a timed Petri net. It tells the transitions after it how many tokens are available,
 * and they take theirs back along the same wires. */
#include "../common/arrays.h"
#include "../common/events.h"
#include "../common/job_heap.h"

typedef struct {
  JobHeap maturing; /* batches of tokens, by the time at which they become available */
  double available;
  bool has_changed, was_asked;
} State;

static void mature(State *s, const Params *p) {
  while (heap_is_due(&s->maturing, p->block)) {
    s->available += heap_pop(&s->maturing);
    s->has_changed = true;
  }
}

static void add_tokens(State *s, const Params *p, double tokens) {
  if (tokens > 0)
    heap_push(&s->maturing, p->block, sal_time(p->block) + p->delay, tokens);
}

static void take_tokens(State *s, const Params *p, double tokens) {
  s->available -= tokens;
  *(tokens > 0 ? &s->has_changed : &s->was_asked) = true;
}

static void init(State *s, const Params *p) {
  check_one_each(p->block, "weights", p->weights, p->inputs);
  add_tokens(s, p, p->tokens);
  mature(s, p);
  s->has_changed = true;
}

static double time_advance(const State *s, const Params *p) {
  return s->has_changed || s->was_asked ? 0 : heap_wait(&s->maturing, p->block);
}

static void output(const State *s, const Params *p, SalOutput *out) {
  if (s->has_changed)
    sal_send(out, PORT_OUT, s->available);
  if (s->was_asked)
    sal_send_update(out, PORT_OUT, 0, (SalSegment){{s->available}});
}

static void internal(State *s, const Params *p) {
  s->has_changed = s->was_asked = false;
  mature(s, p);
}

static void external(State *s, const Params *p, double elapsed, const SalBag *in) {
  for (int i = 0; i < sal_count(in); i++) {
    if (sal_port(in, i) == PORT_TAKEN)
      take_tokens(s, p, sal_value(in, i));
    else if (has_happened(in, i))
      add_tokens(s, p, value_for(p->weights, sal_port(in, i) - PORT_IN));
  }
  mature(s, p);
}

static void finish(State *s, const Params *p) { free(s->maturing.jobs); }

static void inspect(const State *s, const Params *p) {
  sal_show(p->block, "available", s->available);
}
