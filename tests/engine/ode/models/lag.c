typedef struct {
  double x;
} State;

static void init(State *s, const Params *p) { sal_declare_states(p->block, &s->x, 1); }

static void derivatives(const State *s, const Params *p, double *dx) {
  dx[0] = sal_input(p->block, PORT_U) - s->x;
}

static void continuous_output(const State *s, const Params *p, SalSignals *out) {
  sal_set(out, PORT_Y, s->x);
  sal_set(out, PORT_ERROR, sal_input(p->block, PORT_U) - s->x);
}
