#include "reading.h"

static void init(State *s, const Params *p) {
  if (!(p->lower < p->upper && isfinite(p->upper - p->lower)))
    sal_fail(p->block, "lower must be below upper, and both finite");
  else if (p->value < p->lower || p->value > p->upper)
    sal_fail(p->block, "parameter value: %g is not from %g to %g", p->value, p->lower, p->upper);
  *s = (State){p->value, true};
  sal_offer_knob(p->block, p->value, p->lower, p->upper);
}

static void external(State *s, const Params *p, double elapsed, const SalBag *in) {
  *s = (State){sal_value(in, 0), true};
}
