/* Counts a signal, or the bytes that arrive at a FIFO or a device. */
#include "fifo.h"

#include <signal.h>

typedef struct {
  Device device;
  bool is_fifo;
  double count, sent;
} State;

static int signal_of(const Params *p) {
  return p->source == SOURCE_USR1   ? SIGUSR1
         : p->source == SOURCE_USR2 ? SIGUSR2
                                    : SIGRTMIN + p->offset;
}

static void init(State *s, const Params *p) {
  s->device = (Device){.block = p->block, .name = p->file};
  if (p->source != SOURCE_FILE) {
    sal_watch_signal(p->block, signal_of(p));
    return;
  }
  struct stat status;
  if (sal_is_offline(p->block))
    return;
  s->is_fifo = stat(p->file, &status) != 0 || !S_ISCHR(status.st_mode);
  if ((!s->is_fifo || find_fifo(&s->device, p->create)) &&
      device_adopt(&s->device, open(p->file, O_RDONLY | FIFO_FLAGS)))
    sal_watch(p->block, s->device.descriptor);
}

static double time_advance(const State *s, const Params *p) {
  return s->sent < s->count ? 0 : INFINITY;
}

static void output(const State *s, const Params *p, SalOutput *out) {
  sal_send(out, PORT_COUNT, s->sent + 1);
}

static void internal(State *s, const Params *p) { s->sent++; }

static void external(State *s, const Params *p, double elapsed, const SalBag *in) {
  char bytes[MOST_BYTES];
  const ssize_t count =
      s->device.is_open ? read(s->device.descriptor, bytes, sizeof bytes) : sal_count(in);
  if (count > 0)
    s->count += (double)count;
  else if (count == 0 && s->is_fifo)
    await_next_writer(&s->device);
  else if (count == 0 || (errno != EAGAIN && errno != EINTR))
    device_vanish(&s->device, count == 0 ? 0 : errno);
}

static void finish(State *s, const Params *p) { device_close(&s->device); }

static void inspect(const State *s, const Params *p) { sal_show(p->block, "count", s->count); }
