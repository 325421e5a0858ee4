#include "motion.h"
#include "pid.h"

typedef struct {
  Motion ego, lead;
  bool knows_ego, knows_lead, is_due;
  Pid pid;
  double setpoint;
} State;

static double choose_speed(State *s, const Params *p, double step) {
  if (!s->knows_ego || !s->knows_lead)
    return p->vmax;
  double spare = (s->lead.x - s->ego.x) - (p->d0 + p->headway * s->ego.v);
  return fmin(s->ego.v + pid_step(&s->pid, p, spare, step), p->vmax);
}

static double time_advance(const State *s, const Params *p) { return s->is_due ? 0 : INFINITY; }

static void output(const State *s, const Params *p, SalOutput *out) {
  sal_send(out, PORT_OUT, s->setpoint);
}

static void internal(State *s, const Params *p) { s->is_due = false; }

static void external(State *s, const Params *p, double elapsed, const SalBag *in) {
  for (int i = 0; i < sal_count(in); i++) {
    if (sal_port(in, i) == PORT_EGO) {
      s->ego = read_motion(in, i);
      s->knows_ego = true;
    } else if (sal_port(in, i) == PORT_LEAD) {
      s->lead = read_motion(in, i);
      s->knows_lead = true;
    }
  }
  if (sal_find(in, PORT_TICK) >= 0) {
    s->setpoint = choose_speed(s, p, elapsed);
    s->is_due = true;
  }
}

static void inspect(const State *s, const Params *p) {
  sal_show(p->block, "gap", s->lead.x - s->ego.x);
  sal_show(p->block, "setpoint", s->setpoint);
}
