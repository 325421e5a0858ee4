/* Holds a new normal draw for each period. */
#include "../common/arrays.h"

typedef struct {
  double wait;
} State;

static void init(State *s, const Params *p) {
  check_one_each(p->block, "mean", p->mean, p->width);
  check_one_each(p->block, "variance", p->variance, p->width);
}

static double time_advance(const State *s, const Params *p) { return s->wait; }

static void output(const State *s, const Params *p, SalOutput *out) {
  for (int i = 0; i < p->width; i++) {
    double spread = sqrt(value_for(p->variance, i)) * sal_normal(p->block);
    sal_send_element(out, PORT_Y, i, value_for(p->mean, i) + spread);
  }
}

static void internal(State *s, const Params *p) { s->wait = p->period; }
