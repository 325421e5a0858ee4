#include "motion.h"
#include "pid.h"

typedef struct {
  double target, speed, command;
  Pid pid;
  bool has_news;
} State;

static double time_advance(const State *s, const Params *p) { return s->has_news ? 0 : INFINITY; }

static void output(const State *s, const Params *p, SalOutput *out) {
  sal_send(out, PORT_OUT, s->command);
}

static void internal(State *s, const Params *p) { s->has_news = false; }

static void external(State *s, const Params *p, double elapsed, const SalBag *in) {
  int ego = sal_find(in, PORT_EGO), ref = sal_find(in, PORT_REF);
  if (ego >= 0)
    s->speed = read_motion(in, ego).v;
  if (ref >= 0)
    s->target = sal_value(in, ref);
  if (sal_find(in, PORT_TICK) >= 0) {
    double wanted = pid_step(&s->pid, p, s->target - s->speed, elapsed);
    s->command = fmax(p->low, fmin(wanted, p->high));
    s->has_news = true;
  }
}

static void inspect(const State *s, const Params *p) {
  sal_show(p->block, "target", s->target);
  sal_show(p->block, "speed", s->speed);
  sal_show(p->block, "command", s->command);
}
