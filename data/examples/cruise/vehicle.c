#include "motion.h"

typedef struct {
  Motion motion;
  double command;
  bool has_moved;
} State;

static void init(State *s, const Params *p) { s->motion = (Motion){p->x0, p->v0, p->a0}; }

static double time_advance(const State *s, const Params *p) { return s->has_moved ? 0 : INFINITY; }

static void output(const State *s, const Params *p, SalOutput *out) {
  sal_send_bytes(out, PORT_STATE, &s->motion, sizeof s->motion);
}

static void internal(State *s, const Params *p) { s->has_moved = false; }

/* A command that comes with a tick acts only at the next. */
static void external(State *s, const Params *p, double elapsed, const SalBag *in) {
  if (sal_find(in, PORT_TICK) >= 0) {
    s->motion.a += elapsed / p->lag * (s->command - s->motion.a);
    s->motion.v += elapsed * s->motion.a;
    s->motion.x += elapsed * s->motion.v;
    s->has_moved = true;
  }
  int command = sal_find(in, PORT_CMD);
  if (command >= 0)
    s->command = sal_value(in, command);
}

static void inspect(const State *s, const Params *p) {
  sal_show(p->block, "x", s->motion.x);
  sal_show(p->block, "v", s->motion.v);
  sal_show(p->block, "a", s->motion.a);
  sal_show(p->block, "command", s->command);
}
