typedef struct {
  double clock; /* one period behind the time at which it sends */
} State;

static double time_advance(const State *s, const Params *p) { return p->period; }

static void output(const State *s, const Params *p, SalOutput *out) {
  sal_send(out, PORT_Y, p->amplitude * sin(p->omega * s->clock) + p->offset);
}

static void internal(State *s, const Params *p) { s->clock += p->period; }
