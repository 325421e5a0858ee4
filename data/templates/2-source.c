typedef struct {
  int count;
} State;

static double time_advance(const State *s, const Params *p) {
  /* For random times, draw sal_exponential(p->block, mean) in a transition. */
  return p->period;
}

static void output(const State *s, const Params *p, SalOutput *out) {
  sal_send(out, PORT_Y, s->count + 1);
}

static void internal(State *s, const Params *p) { s->count++; }

static void inspect(const State *s, const Params *p) { sal_show(p->block, "count", s->count); }
