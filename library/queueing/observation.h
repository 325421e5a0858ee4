/* What a block with the parameters `measure` and `warmup` takes from an event. */
#pragma once

#include "../common/events.h"

/* False if the event does not count. */
static inline bool observe(const Params *p, const SalBag *in, int event, double *x) {
  double now = sal_time(p->block);
  *x = p->measure == MEASURE_AGE ? now - sal_value(in, event) : sal_value(in, event);
  return has_happened(in, event) && now >= sal_start_time(p->block) + p->warmup;
}
