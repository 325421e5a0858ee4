typedef struct {
  int ticks;
} State;

static double time_advance(const State *s, const Params *p) { return p->period; }

static void output(const State *s, const Params *p, SalOutput *out) { sal_send(out, PORT_TICK, 1); }

static void internal(State *s, const Params *p) { s->ticks++; }

static void inspect(const State *s, const Params *p) { sal_show(p->block, "ticks", s->ticks); }
