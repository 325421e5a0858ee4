/* Creates a block of equations and a diagram at t = 1, and replaces the former at t = 2. */
typedef struct {
  int second;
} State;

static double time_advance(const State *s, const Params *p) { return 1; }

static void internal(State *s, const Params *p) {
  if (++s->second == 1) {
    sal_create(p->block, "x", "continuous/integrator", SAL_ARGUMENTS({"x0", .text = "2 + 3"}));
    sal_create(p->block, "f", "filter", SAL_ARGUMENTS({"gain", .value = 3}));
    sal_couple(p->block, ".in", "x.u");
    sal_couple(p->block, ".in", "f.u");
    sal_couple(p->block, "x.y", ".ramp");
    sal_couple(p->block, "f.y", ".settled");
  } else if (s->second == 2) {
    sal_remove(p->block, "x");
    sal_create(p->block, "x", "continuous/integrator", SAL_ARGUMENTS({"x0", .value = -1}));
    sal_couple(p->block, "x.y", ".ramp");
  } else if (p->mistake == 1) {
    sal_couple(p->block, "f.z", ".settled");
  } else if (p->mistake == 2) {
    sal_create(p->block, "g", "filter", SAL_ARGUMENTS({"gain", .value = -1}));
  } else if (p->mistake == 3) {
    sal_create(p->block, "g", "filter", SAL_ARGUMENTS({"grain", .value = 1}));
  }
}
