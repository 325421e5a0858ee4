/* The controller of the furnace line. */
#include "report.h"

#include <stdio.h>

enum { MOST_AT_ONCE = 64, NAME_SIZE = 48 };

typedef struct {
  int made, inside;
  double stays[MOST_AT_ONCE]; /* of those that have just left */
  int leaving;
  bool has_news;
} State;

static const char *name_of(char name[NAME_SIZE], int number, const char *port) {
  snprintf(name, NAME_SIZE, "piece%d%s", number, port);
  return name;
}

static void load(State *s, const Params *p, double mass) {
  char name[NAME_SIZE];
  const int number = ++s->made;
  sal_create(p->block, name_of(name, number, ""), "furnace/workpiece",
             SAL_ARGUMENTS({"number", .value = number}, {"mass", .value = mass},
                           {"target", .value = p->target}));
  sal_couple(p->block, ".heat", name_of(name, number, ".furnace"));
  sal_couple(p->block, name_of(name, number, ".hot"), "self.hot");
  s->inside++;
}

static void unload(State *s, const Params *p, Report report) {
  char name[NAME_SIZE];
  sal_remove(p->block, name_of(name, report.number, ""));
  s->inside--;
  if (s->leaving < MOST_AT_ONCE)
    s->stays[s->leaving++] = report.stay;
  else
    sal_fail(p->block, "more than %d workpieces leave at once", MOST_AT_ONCE);
}

static void external(State *s, const Params *p, double elapsed, const SalBag *in) {
  for (int i = 0; i < sal_count(in); i++) {
    Report report;
    if (sal_port(in, i) == PORT_ORDER) {
      load(s, p, sal_value(in, i));
    } else {
      sal_read_bytes(in, i, &report, sizeof report);
      unload(s, p, report);
    }
  }
  s->has_news = true;
}

static double time_advance(const State *s, const Params *p) { return s->has_news ? 0 : INFINITY; }

static void output(const State *s, const Params *p, SalOutput *out) {
  for (int i = 0; i < s->leaving; i++)
    sal_send(out, PORT_STAY, s->stays[i]);
  sal_send(out, PORT_INSIDE, s->inside);
}

static void internal(State *s, const Params *p) {
  s->leaving = 0;
  s->has_news = false;
}
