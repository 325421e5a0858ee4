/* Sends a value at the times of a Poisson process. */
typedef struct {
  double wait;
} State;

static void internal(State *s, const Params *p) {
  s->wait = sal_exponential(p->block, 1 / p->rate);
}

static void init(State *s, const Params *p) { internal(s, p); }

static double time_advance(const State *s, const Params *p) { return s->wait; }

static void output(const State *s, const Params *p, SalOutput *out) {
  sal_send(out, PORT_Y, p->value);
}
