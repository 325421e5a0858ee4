typedef struct {
  double job;
  double sigma; /* the time left until it acts by itself */
} State;

static void init(State *s, const Params *p) {
  /* Passive, until a job comes. */
  s->sigma = INFINITY;
}

static double time_advance(const State *s, const Params *p) {
  /* It counts from the latest transition. */
  return s->sigma;
}

static void output(const State *s, const Params *p, SalOutput *out) {
  /* The state cannot change here. */
  sal_send(out, PORT_DONE, s->job);
}

static void internal(State *s, const Params *p) {
  /* The job has just been sent. */
  s->sigma = INFINITY;
}

static void external(State *s, const Params *p, double elapsed, const SalBag *in) {
  if (isinf(s->sigma)) {
    s->job = sal_value(in, 0);
    s->sigma = p->duration;
  } else {
    /* Busy: drop the job, and keep the time of the next event. */
    s->sigma -= elapsed;
  }
}

static void inspect(const State *s, const Params *p) {
  sal_show(p->block, "job", s->job);
  sal_show(p->block, "sigma", s->sigma);
}
