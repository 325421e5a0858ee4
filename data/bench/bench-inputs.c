/* `events` has, for each in order of time: its time, its output from 0, a count, and its values. A
 * count of 0 is one number, and any other is a struct of so many doubles. An infinity ends it. */
enum { TIME, OUTPUT, COUNT, VALUES };

typedef struct {
  const double *next;
} State;

static const double *after(const double *event) {
  return event + VALUES + (event[COUNT] > 0 ? (int)event[COUNT] : 1);
}

static void init(State *s, const Params *p) { s->next = p->events.values; }

static double time_advance(const State *s, const Params *p) {
  return fmax(s->next[TIME] - sal_time(p->block), 0);
}

static void output(const State *s, const Params *p, SalOutput *out) {
  for (const double *event = s->next; event[TIME] == s->next[TIME]; event = after(event)) {
    int port = PORT_OUT + (int)event[OUTPUT];
    if (event[COUNT] > 0)
      sal_send_bytes(out, port, event + VALUES, (size_t)event[COUNT] * sizeof *event);
    else
      sal_send(out, port, event[VALUES]);
  }
}

static void internal(State *s, const Params *p) {
  const double *first = s->next;
  while (s->next[TIME] == first[TIME])
    s->next = after(s->next);
}
