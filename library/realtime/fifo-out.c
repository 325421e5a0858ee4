#include "fifo.h"
#include "sender.h"

#include <devs/translate.h>
#include <poll.h>

/* A FIFO opens for writing only while it has a reader, so the block is one for a moment. */
static void init(State *s, const Params *p) {
  if (!start_sending(s, p, p->file) || !find_fifo(&s->device, p->create))
    return;
  s->device.must_stay = p->required;
  int descriptor = open(p->file, O_WRONLY | FIFO_FLAGS);
  const int reader = descriptor < 0 && errno == ENXIO ? open(p->file, O_RDONLY | FIFO_FLAGS) : -1;
  if (reader >= 0)
    descriptor = open(p->file, O_WRONLY | FIFO_FLAGS);
  device_adopt(&s->device, descriptor);
  if (reader >= 0)
    close(reader);
}

static bool has_reader(const State *s) {
  struct pollfd polled = {s->device.descriptor, POLLOUT, 0};
  return poll(&polled, 1, 0) >= 0 && !(polled.revents & POLLERR);
}

static void greet(State *s, const Params *p) {
  enum { PAUSE_MILLISECONDS = 1 };
  if (p->patience == 0 || has_reader(s))
    return;
  sal_log(p->block, sal_translate("waiting up to %g s for a reader of \"%s\""), p->patience,
          p->file);
  for (long pauses = 0; !has_reader(s); pauses++) {
    double waited = 1e-3 * PAUSE_MILLISECONDS * (double)pauses;
    if (waited >= p->patience)
      sal_fail(p->block, "nothing opened \"%s\" for reading within %g s", p->file, p->patience);
    if (waited >= p->patience || sal_is_stopping(p->block))
      break;
    poll(NULL, 0, PAUSE_MILLISECONDS);
  }
  sal_reset_clock(p->block);
}
