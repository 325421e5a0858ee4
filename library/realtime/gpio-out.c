#include <saltus/gpio.h>

typedef struct {
  SalGpio gpio;
  bool level, wanted;
} State;

static void init(State *s, const Params *p) {
  s->level = s->wanted = p->rests_high;
  sal_pace(p->block, (SalPace)p->pace);
  sal_gpio_open(p->block, &s->gpio,
                (SalGpioRequest){.chip = p->chip,
                                 .line = p->line,
                                 .is_output = true,
                                 .starts_high = p->rests_high,
                                 .is_active_low = p->active_low});
}

static double time_advance(const State *s, const Params *p) {
  return s->wanted != s->level ? 0 : INFINITY;
}

static void internal(State *s, const Params *p) {
  s->level = s->wanted;
  sal_gpio_set(p->block, &s->gpio, s->level);
}

static void external(State *s, const Params *p, double elapsed, const SalBag *in) {
  s->wanted = sal_value(in, sal_count(in) - 1) > 0;
}

static void finish(State *s, const Params *p) {
  sal_gpio_set(p->block, &s->gpio, p->rests_high);
  sal_gpio_close(&s->gpio);
}
