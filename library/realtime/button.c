#include "reading.h"

static void init(State *s, const Params *p) {
  *s = (State){p->up, true};
  sal_offer_button(p->block, p->latches);
}

static void external(State *s, const Params *p, double elapsed, const SalBag *in) {
  *s = (State){sal_value(in, 0) > 0 ? p->down : p->up, true};
}
