typedef struct {
  double x[2], sigma;
  int bounces;
} State;

static void init(State *s, const Params *p) {
  *s = (State){.x = {7.2, 0}, .sigma = INFINITY};
  sal_declare_states(p->block, s->x, 2);
  sal_declare_conditions(p->block, 1);
}

static void derivatives(const State *s, const Params *p, double *dx) {
  dx[0] = s->x[1];
  dx[1] = -10;
}

static void continuous_output(const State *s, const Params *p, SalSignals *out) {
  sal_set(out, PORT_HEIGHT, s->x[0]);
}

static void event_conditions(const State *s, const Params *p, double *g) { g[0] = -s->x[0]; }

static void state_event(State *s, const Params *p, double elapsed, int condition) {
  *s = (State){.x = {0, fabs(s->x[1])}, .sigma = 0, .bounces = s->bounces + 1};
}

static double time_advance(const State *s, const Params *p) { return s->sigma; }

static void output(const State *s, const Params *p, SalOutput *out) {
  sal_send(out, PORT_BOUNCES, s->bounces);
}

static void internal(State *s, const Params *p) { s->sigma = INFINITY; }
