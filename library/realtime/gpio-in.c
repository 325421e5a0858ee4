#include <saltus/gpio.h>

typedef struct {
  SalGpio gpio;
  bool level, has_news;
} State;

static void init(State *s, const Params *p) {
  sal_gpio_open(p->block, &s->gpio,
                (SalGpioRequest){.chip = p->chip,
                                 .line = p->line,
                                 .is_active_low = p->active_low,
                                 .bias = (SalGpioBias)p->bias});
  s->level = sal_gpio_get(p->block, &s->gpio);
  s->has_news = p->edges == EDGES_BOTH;
}

static double time_advance(const State *s, const Params *p) { return s->has_news ? 0 : INFINITY; }

static void output(const State *s, const Params *p, SalOutput *out) {
  sal_send(out, PORT_Y, s->level);
}

static void internal(State *s, const Params *p) { s->has_news = false; }

static void external(State *s, const Params *p, double elapsed, const SalBag *in) {
  s->level = sal_gpio_take_edge(p->block, &s->gpio);
  s->has_news = p->edges == EDGES_BOTH || s->level == (p->edges == EDGES_RISING);
}

static void finish(State *s, const Params *p) { sal_gpio_close(&s->gpio); }
