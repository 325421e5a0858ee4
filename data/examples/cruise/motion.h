/* What a vehicle tells the others. */
#pragma once

typedef struct {
  double x, v, a;
} Motion;

static inline Motion read_motion(const SalBag *in, int event) {
  Motion motion;
  sal_read_bytes(in, event, &motion, sizeof motion);
  return motion;
}
