/* The mean of a signal over time, from the exact integral of its segments. */
#include <devs/translate.h>

typedef struct {
  SalSegment input; /* as seen from `since` */
  double since, area, average;
  bool has_news;
} State;

static double integral(SalSegment segment, double span) {
  double sum = 0;
  for (int k = SAL_SEGMENT_TERMS - 1; k >= 0; k--)
    sum = (sum + segment.c[k] / (k + 1)) * span;
  return sum;
}

static void catch_up(State *s, const Params *p) {
  double now = sal_time(p->block), begin = sal_start_time(p->block) + p->warmup;
  if (now > begin) {
    double from = fmax(s->since, begin);
    s->area += integral(sal_segment_after(s->input, from - s->since), now - from);
    s->average = s->area / (now - begin);
  }
  s->input = sal_segment_after(s->input, now - s->since);
  s->since = now;
}

static void init(State *s, const Params *p) {
  s->since = sal_time(p->block);
  s->has_news = true;
}

static double time_advance(const State *s, const Params *p) {
  double left = sal_final_time(p->block) - s->since;
  return s->has_news ? 0 : left > 0 ? left : INFINITY;
}

static void output(const State *s, const Params *p, SalOutput *out) {
  if (s->has_news)
    sal_send(out, PORT_Y, s->average);
}

static void internal(State *s, const Params *p) {
  s->has_news = !s->has_news; /* without news, this is the final time */
  catch_up(s, p);
}

static void external(State *s, const Params *p, double elapsed, const SalBag *in) {
  s->has_news = s->has_news || sal_time(p->block) > s->since;
  catch_up(s, p);
  s->input = sal_segment(in, sal_count(in) - 1);
}

static void finish(State *s, const Params *p) {
  catch_up(s, p);
  if (p->report)
    sal_log(p->block, sal_translate("time average %g"), s->average);
}

static void inspect(const State *s, const Params *p) { sal_show(p->block, "average", s->average); }
