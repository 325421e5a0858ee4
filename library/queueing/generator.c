/* Sends jobs at constant or random intervals. */
#include "distribution.h"

typedef struct {
  double wait, job, sent;
} State;

static double next_job(const State *s, const Params *p) {
  switch (p->sends) {
  case SENDS_TIME: return sal_time(p->block) + s->wait;
  case SENDS_COUNT: return s->sent + 1;
  default: return draw_from(p->block, p->values);
  }
}

static void plan(State *s, const Params *p, double wait) {
  s->wait = s->sent + 1 <= p->limit ? wait : INFINITY;
  s->job = next_job(s, p);
}

static void init(State *s, const Params *p) {
  s->wait = INFINITY;
  if (p->values.length == 0)
    sal_fail(p->block, "parameter values: it needs at least one value");
  else if (check_distribution(p))
    plan(s, p, p->after + (p->at_once ? 0 : draw_duration(p)));
}

static double time_advance(const State *s, const Params *p) { return s->wait; }

static void output(const State *s, const Params *p, SalOutput *out) {
  sal_send(out, PORT_OUT, s->job);
}

static void internal(State *s, const Params *p) {
  s->sent++;
  plan(s, p, draw_duration(p));
}

static void inspect(const State *s, const Params *p) { sal_show(p->block, "sent", s->sent); }
