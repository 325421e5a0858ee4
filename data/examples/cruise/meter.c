#include "motion.h"

typedef struct {
  Motion motion;
  bool is_fresh;
} State;

static double time_advance(const State *s, const Params *p) { return s->is_fresh ? 0 : INFINITY; }

static void output(const State *s, const Params *p, SalOutput *out) {
  sal_send(out, PORT_X, s->motion.x);
  sal_send(out, PORT_V, s->motion.v);
  sal_send(out, PORT_A, s->motion.a);
}

static void internal(State *s, const Params *p) { s->is_fresh = false; }

static void external(State *s, const Params *p, double elapsed, const SalBag *in) {
  *s = (State){read_motion(in, sal_count(in) - 1), true};
}
