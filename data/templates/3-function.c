typedef struct {
  double a, b;
  bool must_answer;
} State;

static double time_advance(const State *s, const Params *p) {
  return s->must_answer ? 0 : INFINITY;
}

static void output(const State *s, const Params *p, SalOutput *out) {
  sal_send(out, PORT_Y, p->k * (s->a - s->b));
}

static void internal(State *s, const Params *p) { s->must_answer = false; }

static void external(State *s, const Params *p, double elapsed, const SalBag *in) {
  for (int i = 0; i < sal_count(in); i++) {
    if (sal_port(in, i) == PORT_A)
      s->a = sal_value(in, i);
    else
      s->b = sal_value(in, i);
  }
  s->must_answer = true;
}

static void inspect(const State *s, const Params *p) {
  sal_show(p->block, "a", s->a);
  sal_show(p->block, "b", s->b);
}
