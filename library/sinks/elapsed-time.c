/* Reports how long the run took on the clock. */
#include "../common/files.h"

#include <time.h>

typedef struct {
  double started;
} State;

static double clock_seconds(void) {
  struct timespec now = {0};
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static void init(State *s, const Params *p) { s->started = clock_seconds(); }

static void finish(State *s, const Params *p) {
  report_number(p->block, p->file, round(1e6 * (clock_seconds() - s->started)) / 1e6, "seconds");
}
