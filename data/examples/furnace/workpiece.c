/* A hybrid atomic: one continuous state, and a state event when it reaches the target. */
#include "report.h"

typedef struct {
  SalPhase phase;
  double temperature, entered_at;
} State;

static void init(State *s, const Params *p) {
  s->temperature = p->cold;
  s->entered_at = sal_time(p->block);
  sal_declare_states(p->block, &s->temperature, 1);
  sal_declare_conditions(p->block, 1);
  sal_passivate_in(&s->phase, "heating");
}

static void derivatives(const State *s, const Params *p, double *dx) {
  dx[0] = (sal_input(p->block, PORT_FURNACE) - s->temperature) / (p->lag * p->mass);
}

static void continuous_output(const State *s, const Params *p, SalSignals *out) {
  sal_set(out, PORT_TEMPERATURE, s->temperature);
}

static void event_conditions(const State *s, const Params *p, double *g) {
  g[0] = s->temperature - p->target;
}

static void state_event(State *s, const Params *p, double elapsed, int condition) {
  sal_hold_in(&s->phase, "hot", 0);
}

static double time_advance(const State *s, const Params *p) { return s->phase.sigma; }

static void output(const State *s, const Params *p, SalOutput *out) {
  const Report report = {p->number, sal_time(p->block) - s->entered_at};
  sal_send_bytes(out, PORT_HOT, &report, sizeof report);
}

static void internal(State *s, const Params *p) { sal_passivate(&s->phase); }

static void inspect(const State *s, const Params *p) {
  sal_show(p->block, "temperature", s->temperature);
}
