/* Counts events in bins. */
#include <devs/translate.h>

#include "../common/files.h"
#include "observation.h"

typedef struct {
  double *counts;
  int first_changed, last_changed; /* the bins still to be sent, if first <= last */
} State;

/* From 0, or -1 outside the edges. The last bin includes its upper edge. */
static int bin_of(SalArray edges, double x) {
  int low = 0, high = edges.length - 1;
  if (!(x >= edges.values[low] && x <= edges.values[high]))
    return -1;
  while (high - low > 1) {
    int middle = low + (high - low) / 2;
    *(x < edges.values[middle] ? &high : &low) = middle;
  }
  return low;
}

static void init(State *s, const Params *p) {
  bool ascends = p->edges.length >= 2;
  for (int i = 1; i < p->edges.length; i++)
    ascends = ascends && p->edges.values[i - 1] < p->edges.values[i];
  s->counts = ascends ? calloc(p->edges.length - 1, sizeof *s->counts) : NULL;
  s->last_changed = s->counts ? p->edges.length - 2 : -1;
  if (!s->counts)
    sal_fail(p->block, ascends ? SAL_TEXT("out of memory")
                               : SAL_TEXT("parameter edges: it needs two or more, ascending"));
}

static double time_advance(const State *s, const Params *p) {
  return s->first_changed <= s->last_changed ? 0 : INFINITY;
}

static void output(const State *s, const Params *p, SalOutput *out) {
  for (int bin = s->first_changed; bin <= s->last_changed; bin++)
    sal_send_element(out, PORT_COUNTS, bin, s->counts[bin]);
}

static void internal(State *s, const Params *p) {
  s->first_changed = p->edges.length;
  s->last_changed = -1;
}

static void external(State *s, const Params *p, double elapsed, const SalBag *in) {
  double x = 0;
  for (int i = 0; i < sal_count(in); i++) {
    int bin = observe(p, in, i, &x) ? bin_of(p->edges, x) : -1;
    if (bin < 0)
      continue;
    s->counts[bin]++;
    s->first_changed = bin < s->first_changed ? bin : s->first_changed;
    s->last_changed = bin > s->last_changed ? bin : s->last_changed;
  }
}

static void finish(State *s, const Params *p) {
  FILE *file = s->counts && *p->file ? open_file(p->block, p->file, "w") : NULL;
  if (file) {
    fputs("from,to,count\n", file);
    const double *edges = p->edges.values;
    for (int bin = 0; bin + 1 < p->edges.length; bin++) {
      write_number(file, edges[bin], ',');
      write_number(file, edges[bin + 1], ',');
      write_number(file, s->counts[bin], '\n');
    }
    close_written_file(p->block, file, p->file);
  }
  free(s->counts);
}
