/* Vector parameters that give a value for each of several things, or one for all. */
#pragma once

#include <saltus/block.h>

static inline bool check_one_each(SalBlock *block, const char *name, SalArray array, int count) {
  bool fits = array.length == 1 || array.length == count;
  if (!fits)
    sal_fail(block, "parameter %s: it has %d values, but needs one, or %d", name, array.length,
             count);
  return fits;
}

static inline double value_for(SalArray array, int index) {
  return array.values[array.length == 1 ? 0 : index];
}

/* One of the values, each as likely as any other. */
static inline double draw_from(SalBlock *block, SalArray array) {
  return array.values[array.length == 1 ? 0 : (int)(sal_uniform(block) * array.length)];
}
