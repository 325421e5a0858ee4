typedef struct {
  double sigma;
} State;

static void init(State *s, const Params *p) { s->sigma = 0.5; }

static double time_advance(const State *s, const Params *p) { return s->sigma; }

static void internal(State *s, const Params *p) {
  if (sal_exists(p->block, "hand")) {
    sal_remove(p->block, "hand");
    s->sigma = INFINITY;
    return;
  }
  sal_create(p->block, "hand", "divider", SAL_ARGUMENTS({"lateness", .value = 0}));
  sal_couple(p->block, ".tick", "hand.tick");
  sal_couple(p->block, "hand.out", ".out");
  s->sigma = 2;
}
