/* Passes each job to one of its outputs. */
#include "../common/arrays.h"
#include "../common/events.h"

typedef struct {
  int turn;
  double total_weight;
  SalSegment select;
  double selected_at;
  bool awaits_select; /* its jobs stay in the outbox, with no port yet */
  Outbox outbox;
} State;

static int draw_output(const State *s, const Params *p) {
  double left = s->total_weight * sal_uniform(p->block);
  int chosen = 0;
  for (int i = 0; i < p->outputs && left >= 0; i++) {
    chosen = value_for(p->weights, i) > 0 ? i : chosen;
    left -= value_for(p->weights, i);
  }
  return chosen;
}

static int numbered_output(const Params *p, double number) {
  if (round(number) >= 1 && round(number) <= p->outputs)
    return (int)round(number) - 1;
  sal_fail(p->block, "there is no output %g: they are numbered from 1 to %d", number, p->outputs);
  return 0;
}

static int choose_output(State *s, const Params *p, double job) {
  switch (p->policy) {
  case POLICY_RANDOM: return draw_output(s, p);
  case POLICY_VALUE: return numbered_output(p, job);
  case POLICY_SELECT:
    return numbered_output(p,
                           sal_segment_after(s->select, sal_time(p->block) - s->selected_at).c[0]);
  default: s->turn = (s->turn + 1) % p->outputs; return s->turn;
  }
}

static void init(State *s, const Params *p) {
  s->turn = -1;
  s->awaits_select = p->policy == POLICY_SELECT;
  if (p->policy != POLICY_RANDOM || !check_one_each(p->block, "weights", p->weights, p->outputs))
    return;
  for (int i = 0; i < p->outputs; i++)
    s->total_weight += value_for(p->weights, i);
  if (!(s->total_weight > 0 && s->total_weight < INFINITY))
    sal_fail(p->block, "parameter weights: their sum must be finite and above 0");
}

static double time_advance(const State *s, const Params *p) {
  return s->outbox.count && !s->awaits_select ? 0 : INFINITY;
}

static void output(const State *s, const Params *p, SalOutput *out) {
  outbox_send(&s->outbox, out);
}

static void internal(State *s, const Params *p) { s->outbox.count = 0; }

static void external(State *s, const Params *p, double elapsed, const SalBag *in) {
  int undecided = s->awaits_select ? 0 : s->outbox.count;
  for (int i = 0; i < sal_count(in); i++) {
    if (sal_port(in, i) == PORT_SELECT) {
      s->select = sal_segment(in, i);
      s->selected_at = sal_time(p->block);
      s->awaits_select = false;
    } else if (has_happened(in, i)) {
      outbox_post(&s->outbox, p->block, PORT_OUT, sal_value(in, i));
    }
  }
  for (int i = undecided; i < s->outbox.count && !s->awaits_select; i++)
    s->outbox.letters[i].port += choose_output(s, p, s->outbox.letters[i].value);
}

static void finish(State *s, const Params *p) {
  if (s->awaits_select && s->outbox.count > 0)
    sal_fail(p->block, "no job could leave, because select never had a value");
  free(s->outbox.letters);
}
