/* All of an input block but its init and `hang_up`. Each message is an event of its own round. */
#pragma once

#include <devs/translate.h>

#include "device.h"
#include "message.h"

typedef struct {
  Device device;
  bool takes_datagrams;
  char bytes[MOST_BYTES + 1];
  size_t start, end; /* of what is not yet decoded */
  bool skips_line;   /* the rest of one that was too long */
  double values[MOST_VALUES];
  bool has_message;
} State;

/* When a stream has ended. */
static void hang_up(State *s);

static void start_receiving(State *s, const Params *p) {
  if (s->device.is_open)
    sal_watch(p->block, s->device.descriptor);
}

static void take_message(State *s, const Params *p, size_t length) {
  char *bytes = s->bytes + s->start;
  s->start += length;
  const bool is_blank = p->format == FORMAT_TEXT && length > 0 && length <= 2 &&
                        (*bytes == '\r' || *bytes == '\n') && bytes[length - 1] == '\n';
  if (s->skips_line || is_blank) {
    s->skips_line = false;
    return;
  }
  const char *fault = decode_message(p->format, bytes, length, s->values, p->width);
  s->has_message = !fault;
  if (fault)
    device_drop(&s->device, fault);
}

/* 0 while the next one is not whole. */
static size_t next_length(const State *s, const Params *p) {
  const char *first = s->bytes + s->start;
  const size_t size = value_size(p->format) * p->width;
  if (size > 0)
    return s->end - s->start >= size ? size : 0;
  const char *last = memchr(first, '\n', s->end - s->start);
  return last ? (size_t)(last + 1 - first) : 0;
}

static void find_message(State *s, const Params *p) {
  for (size_t length; !s->has_message && (length = next_length(s, p)) > 0;)
    take_message(s, p, length);
}

static void make_room(State *s) {
  s->end -= s->start;
  memmove(s->bytes, s->bytes + s->start, s->end);
  s->start = 0;
  if (s->end < MOST_BYTES)
    return;
  if (!s->skips_line)
    device_drop(&s->device, SAL_TEXT("its line is too long"));
  s->skips_line = true;
  s->end = 0;
}

static void end_stream(State *s) {
  if (s->end > 0 && !s->skips_line)
    device_drop(&s->device, SAL_TEXT("its sender left in the middle of it"));
  s->end = 0;
  s->skips_line = false;
  hang_up(s);
}

static double time_advance(const State *s, const Params *p) {
  return s->has_message ? 0 : INFINITY;
}

static void output(const State *s, const Params *p, SalOutput *out) {
  for (int i = 0; i < p->width; i++)
    sal_send_element(out, PORT_Y, i, s->values[i]);
}

static void internal(State *s, const Params *p) {
  s->has_message = false;
  find_message(s, p);
}

static void external(State *s, const Params *p, double elapsed, const SalBag *in) {
  make_room(s);
  const ssize_t count = read(s->device.descriptor, s->bytes + s->end, MOST_BYTES - s->end);
  if (count < 0) {
    if (errno != EAGAIN && errno != EINTR)
      device_vanish(&s->device, errno);
  } else if (!s->takes_datagrams) {
    s->end += (size_t)count;
    if (count == 0)
      end_stream(s);
    find_message(s, p);
  } else if (count == MOST_BYTES) {
    device_drop(&s->device, SAL_TEXT("it is too long"));
  } else {
    s->end = (size_t)count;
    take_message(s, p, s->end);
  }
}

static void finish(State *s, const Params *p) { device_close(&s->device); }
