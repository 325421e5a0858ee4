/* Running statistics of events, by Welford's update, which does not lose digits to a large mean. */
#include <devs/translate.h>

#include "observation.h"

typedef struct {
  double count, mean, squares, min, max;
  bool has_news;
} State;

static double deviation(const State *s) {
  return s->count > 1 ? sqrt(s->squares / (s->count - 1)) : 0;
}

static void add(State *s, double x) {
  double gap = x - s->mean;
  s->count++;
  s->mean += gap / s->count;
  s->squares += gap * (x - s->mean);
  s->min = s->count > 1 ? fmin(s->min, x) : x;
  s->max = s->count > 1 ? fmax(s->max, x) : x;
  s->has_news = true;
}

static void init(State *s, const Params *p) { s->has_news = true; }

static double time_advance(const State *s, const Params *p) { return s->has_news ? 0 : INFINITY; }

static void output(const State *s, const Params *p, SalOutput *out) {
  sal_send(out, PORT_COUNT, s->count);
  sal_send(out, PORT_MEAN, s->mean);
  sal_send(out, PORT_DEVIATION, deviation(s));
  sal_send(out, PORT_MIN, s->min);
  sal_send(out, PORT_MAX, s->max);
}

static void internal(State *s, const Params *p) { s->has_news = false; }

static void external(State *s, const Params *p, double elapsed, const SalBag *in) {
  double x = 0;
  for (int i = 0; i < sal_count(in); i++)
    if (observe(p, in, i, &x))
      add(s, x);
}

static void finish(State *s, const Params *p) {
  if (p->report)
    sal_log(p->block, sal_translate("count %.0f, mean %g, deviation %g, min %g, max %g"), s->count,
            s->mean, deviation(s), s->min, s->max);
}

static void inspect(const State *s, const Params *p) {
  sal_show(p->block, "count", s->count);
  sal_show(p->block, "mean", s->mean);
}
