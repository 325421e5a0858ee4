/* All of a block that sends each new value at once, but for how it comes by one. */
#pragma once

#include <saltus/realtime.h>

typedef struct {
  double value;
  bool is_new;
} State;

static double time_advance(const State *s, const Params *p) { return s->is_new ? 0 : INFINITY; }

static void output(const State *s, const Params *p, SalOutput *out) {
  sal_send(out, PORT_Y, s->value);
}

static void internal(State *s, const Params *p) { s->is_new = false; }

static void inspect(const State *s, const Params *p) { sal_show(p->block, "value", s->value); }
