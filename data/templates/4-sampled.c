typedef struct {
  SalSegment error; /* as it was at the latest transition */
  double integral;
  double sigma; /* the time left until the next sample */
} State;

static double sampled(const State *s) { return sal_segment_after(s->error, s->sigma).c[0]; }

static void init(State *s, const Params *p) { s->sigma = p->period; }

static double time_advance(const State *s, const Params *p) { return s->sigma; }

static void output(const State *s, const Params *p, SalOutput *out) {
  sal_send(out, PORT_COMMAND, p->kp * sampled(s) + p->ki * s->integral);
}

static void internal(State *s, const Params *p) {
  s->integral += p->period * sampled(s);
  s->error = sal_segment_after(s->error, s->sigma);
  s->sigma = p->period;
}

static void external(State *s, const Params *p, double elapsed, const SalBag *in) {
  s->error = sal_segment(in, sal_count(in) - 1);
  s->sigma -= elapsed;
}

static void inspect(const State *s, const Params *p) {
  sal_show(p->block, "error", s->error.c[0]);
  sal_show(p->block, "integral", s->integral);
}
