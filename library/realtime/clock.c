#include "reading.h"

static void external(State *s, const Params *p, double elapsed, const SalBag *in) {
  const double origin = p->reads == READS_LATENESS ? sal_time(p->block) : 0;
  *s = (State){sal_clock(p->block) - origin, true};
}
