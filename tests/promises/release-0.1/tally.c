#include "bias.h"

#include <saltus/workspace.h>

/* These names are the block's to use, as long as Saltus includes no header that declares them. */
enum { remove, div, read, link, time, signal, open, gettext };

typedef struct {
  SalPhase phase;
  double total, bias;
} State;

static void init(State *s, const Params *p) {
  if (p->job_count != p->weights.length || p->extra_width != 2)
    sal_fail(p->block, "the ports are wrong");
  s->bias = read_bias(p->bias);
  sal_passivate(&s->phase);
}

static double time_advance(const State *s, const Params *p) { return s->phase.sigma; }

static void output(const State *s, const Params *p, SalOutput *out) {
  sal_send(out, PORT_TOTAL, s->total + s->bias);
  sal_send_element(out, PORT_EXTRA, 0,
                   p->half + p->whole + p->flag + p->table.values[1] + strlen(p->word) +
                       strlen(p->script));
  sal_send_segment(out, PORT_EXTRA, 1, (SalSegment){{-sal_time(p->block), -1}});
}

static void internal(State *s, const Params *p) { sal_passivate(&s->phase); }

static void external(State *s, const Params *p, double elapsed, const SalBag *in) {
  if (p->mode != MODE_SUM)
    s->total = 0;
  for (int i = 0; i < sal_count(in); i++)
    s->total += sal_value(in, i) * p->weights.values[sal_port(in, i) - PORT_JOB];
  sal_hold_in(&s->phase, "telling", 0);
}

static void confluent(State *s, const Params *p, const SalBag *in) { external(s, p, 0, in); }

static void inspect(const State *s, const Params *p) { sal_show(p->block, "total", s->total); }

static void finish(State *s, const Params *p) {
  sal_workspace_set_number(p->block, "tallied", s->total + sal_workspace_number(p->block, "K"));
}
