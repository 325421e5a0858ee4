/* Fires once for each event that arrives. */
#include "../common/events.h"

typedef struct {
  int firings;
} State;

static double time_advance(const State *s, const Params *p) { return s->firings ? 0 : INFINITY; }

static void output(const State *s, const Params *p, SalOutput *out) {
  for (int i = 0; i < s->firings; i++)
    sal_send(out, PORT_OUT, 1);
}

static void internal(State *s, const Params *p) { s->firings = 0; }

static void external(State *s, const Params *p, double elapsed, const SalBag *in) {
  s->firings += count_happenings(in, PORT_TRIGGER);
}
