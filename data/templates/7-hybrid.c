typedef struct {
  double level; /* the solver keeps it up to date */
  bool has_fired;
} State;

static void init(State *s, const Params *p) {
  sal_declare_states(p->block, &s->level, 1);
  sal_declare_conditions(p->block, 1);
}

static double time_advance(const State *s, const Params *p) { return s->has_fired ? 0 : INFINITY; }

static void output(const State *s, const Params *p, SalOutput *out) {
  sal_send(out, PORT_FIRED, 1);
}

static void internal(State *s, const Params *p) { s->has_fired = false; }

static void inspect(const State *s, const Params *p) { sal_show(p->block, "level", s->level); }

static void derivatives(const State *s, const Params *p, double *dx) {
  dx[0] = sal_input(p->block, PORT_U);
}

static void continuous_output(const State *s, const Params *p, SalSignals *out) {
  sal_set(out, PORT_LEVEL, s->level);
}

static void event_conditions(const State *s, const Params *p, double *g) {
  g[0] = s->level - p->threshold;
}

static void state_event(State *s, const Params *p, double elapsed, int condition) {
  s->level = 0;
  s->has_fired = true;
}
