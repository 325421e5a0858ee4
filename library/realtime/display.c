#include <saltus/realtime.h>

typedef struct {
  char unused;
} State;

static void init(State *s, const Params *p) { sal_offer_display(p->block, p->u_width); }

static void external(State *s, const Params *p, double elapsed, const SalBag *in) {
  for (int i = 0; i < sal_count(in); i++)
    sal_display(p->block, sal_element(in, i), sal_segment(in, i));
}
