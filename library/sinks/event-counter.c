/* Counts what arrives. */
#include "../common/events.h"
#include "../common/files.h"

typedef struct {
  double count;
  bool is_sent;
} State;

static double time_advance(const State *s, const Params *p) { return s->is_sent ? INFINITY : 0; }

static void output(const State *s, const Params *p, SalOutput *out) {
  sal_send(out, PORT_COUNT, s->count);
}

static void internal(State *s, const Params *p) { s->is_sent = true; }

static void external(State *s, const Params *p, double elapsed, const SalBag *in) {
  int events = p->updates ? sal_count(in) : count_happenings(in, PORT_U);
  s->count += events;
  s->is_sent = s->is_sent && events == 0;
}

static void finish(State *s, const Params *p) {
  report_number(p->block, p->file, s->count, "events");
}

static void inspect(const State *s, const Params *p) { sal_show(p->block, "count", s->count); }
