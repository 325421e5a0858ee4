/* A transition of a timed Petri net. It is serial: it acts only when every place has caught up with
 * the firings before it, so two transitions never take the same token.
 *
 * Several wires may come from one place, which must then hold enough for all of them. To find out,
 * it starts by taking no tokens through each input in turn, and sees on which inputs the place
 * answers. The answer is an update, which other blocks do not take for an event. */
#include "../common/arrays.h"

#include <stdlib.h>

typedef struct {
  double available, needed;
  int answers; /* to its own question */
} Arc;

typedef struct {
  Arc *arcs;
  int asked;        /* inputs so far; once it is past them all, no answer is awaited */
  double remaining; /* until it fires; INFINITY while it is not enabled */
} State;

static bool is_asking(const State *s, const Params *p) { return s->asked <= p->inputs; }

static void update_timer(State *s, const Params *p) {
  bool is_enabled = !is_asking(s, p);
  for (int i = 0; i < p->inputs; i++)
    is_enabled = is_enabled && s->arcs[i].available >= s->arcs[i].needed;
  s->remaining = is_enabled ? fmin(s->remaining, p->delay) : INFINITY;
}

static void note_answer(State *s, const Params *p, int input) {
  int asked = s->asked - 1;
  if (input != asked)
    s->arcs[input].needed += value_for(p->weights, asked);
  else if (++s->arcs[input].answers > 1)
    sal_fail(p->block, "several places feed in%d; give each an input of its own", input + 1);
}

static void init(State *s, const Params *p) {
  s->remaining = INFINITY;
  s->arcs = calloc(p->inputs + 1, sizeof *s->arcs);
  if (!s->arcs)
    sal_fail(p->block, "out of memory");
  else if (p->inputs == 0 && p->delay == 0)
    sal_fail(p->block, "with no inputs it needs a delay above 0, or it would fire without end");
  else if (check_one_each(p->block, "weights", p->weights, p->inputs))
    for (int i = 0; i < p->inputs; i++)
      s->arcs[i].needed = value_for(p->weights, i);
}

static double time_advance(const State *s, const Params *p) {
  return is_asking(s, p) ? 0 : s->remaining;
}

static void output(const State *s, const Params *p, SalOutput *out) {
  if (s->asked < p->inputs)
    sal_send(out, PORT_TAKE + s->asked, 0);
  if (is_asking(s, p))
    return;
  for (int i = 0; i < p->inputs; i++)
    sal_send(out, PORT_TAKE + i, value_for(p->weights, i));
  sal_send(out, PORT_OUT, 1);
}

static void internal(State *s, const Params *p) {
  s->asked += is_asking(s, p);
  s->remaining = INFINITY;
  update_timer(s, p);
}

static void external(State *s, const Params *p, double elapsed, const SalBag *in) {
  s->remaining -= elapsed;
  for (int i = 0; i < sal_count(in); i++) {
    int input = sal_port(in, i) - PORT_IN;
    s->arcs[input].available = sal_value(in, i);
    if (s->asked > 0 && is_asking(s, p) && sal_kind(in, i) == SAL_EVENT_UPDATE)
      note_answer(s, p, input);
  }
  update_timer(s, p);
}

static void finish(State *s, const Params *p) { free(s->arcs); }

static void inspect(const State *s, const Params *p) {
  sal_show(p->block, "remaining", s->remaining);
}
