/* Sends the value of a workspace expression. It is evaluated in a round of its own, so that it sees
 * what the commands of the same event, or of the start, have done. */
#include "../common/events.h"

#include <saltus/workspace.h>

typedef enum { PASSIVE, EVALUATING, SENDING } Step;

typedef struct {
  Step step;
  bool is_stale; /* an event came while it was sending */
  double input;
  double *values;
} State;

static void init(State *s, const Params *p) {
  s->step = EVALUATING;
  s->values = calloc(p->width, sizeof *s->values);
  if (!s->values)
    sal_fail(p->block, "out of memory");
}

static double time_advance(const State *s, const Params *p) {
  return s->step == PASSIVE ? INFINITY : 0;
}

static void output(const State *s, const Params *p, SalOutput *out) {
  for (int i = 0; s->step == SENDING && i < p->width; i++)
    sal_send_element(out, PORT_Y, i, s->values[i]);
}

static void evaluate(State *s, const Params *p) {
  if (*p->variable)
    sal_workspace_set_number(p->block, p->variable, s->input);
  if (*p->time_variable)
    sal_workspace_set_number(p->block, p->time_variable, sal_time(p->block));
  SalArray result = sal_workspace_matrix(p->block, p->expression);
  if (result.length == p->width)
    memcpy(s->values, result.values, p->width * sizeof *s->values);
  else
    sal_fail(p->block, "\"%s\" gives %d numbers, but width is %d", p->expression, result.length,
             p->width);
}

static void internal(State *s, const Params *p) {
  if (s->step == EVALUATING)
    evaluate(s, p);
  s->step = s->step == EVALUATING ? SENDING : s->is_stale ? EVALUATING : PASSIVE;
  s->is_stale = false;
}

static void external(State *s, const Params *p, double elapsed, const SalBag *in) {
  for (int i = 0; i < sal_count(in); i++) {
    if (!has_happened(in, i))
      continue;
    s->input = *p->variable ? sal_value(in, i) : 0;
    s->is_stale = s->step == SENDING;
    s->step = s->is_stale ? SENDING : EVALUATING;
  }
}

/* An event that meets a pending evaluation joins it, so the expression is not evaluated twice. */
static void confluent(State *s, const Params *p, const SalBag *in) {
  external(s, p, 0, in);
  internal(s, p);
}

static void finish(State *s, const Params *p) { free(s->values); }
