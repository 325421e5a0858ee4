/* All of an output block but its init and `greet`. Messages are composed as the input changes, and
 * written by the internal transition, which is the paced one. A write never waits. */
#pragma once

#include <devs/translate.h>

#include "device.h"
#include "message.h"

enum { QUEUE_BYTES = 4 * MOST_BYTES, QUEUE_LENGTH = 256 };
static const double retry_seconds = 1e-3;

typedef struct {
  Device device;
  bool has_greeted;
  SalSegment segments[MOST_VALUES];
  double latest; /* the time from which the segments count */
  char queue[QUEUE_BYTES];
  size_t ends[QUEUE_LENGTH + 1]; /* message i runs from ends[i] to ends[i + 1] */
  int queued;
  char unsent[MOST_BYTES]; /* the end of a message that the device took only in part */
  size_t unsent_length;
} State;

/* At the first instant, once every block has opened its device. */
static void greet(State *s, const Params *p);

/* False if the device is to be left alone. */
static bool start_sending(State *s, const Params *p, const char *name) {
  s->device = (Device){.block = p->block, .name = name};
  if (p->u_width > MOST_VALUES)
    sal_fail(p->block, "its input has %d elements, but a message holds at most %d", p->u_width,
             MOST_VALUES);
  sal_pace(p->block, (SalPace)p->pace);
  return p->u_width <= MOST_VALUES && !sal_is_offline(p->block);
}

static void compose(State *s, const Params *p) {
  double values[MOST_VALUES];
  for (int i = 0; i < p->u_width; i++)
    values[i] = s->segments[i].c[0];
  const size_t start = s->ends[s->queued];
  if (s->queued == QUEUE_LENGTH || start + MOST_BYTES > QUEUE_BYTES)
    device_drop(&s->device, SAL_TEXT("too many came at once"));
  else
    s->ends[++s->queued] = start + encode_message(p->format, values, p->u_width, s->queue + start);
}

static void keep_unsent(State *s, const char *bytes, size_t length, size_t written) {
  s->unsent_length = length - written;
  memmove(s->unsent, bytes + written, s->unsent_length);
}

static void retry(State *s) {
  const ssize_t count = write(s->device.descriptor, s->unsent, s->unsent_length);
  if (count >= 0)
    keep_unsent(s, s->unsent, s->unsent_length, (size_t)count);
  else if (errno != EAGAIN && errno != EINTR)
    device_vanish(&s->device, errno);
}

static void transmit(State *s, const char *bytes, size_t length) {
  Device *device = &s->device;
  errno = EAGAIN;
  const ssize_t count = s->unsent_length > 0 ? -1 : write(device->descriptor, bytes, length);
  if (count >= 0)
    keep_unsent(s, bytes, length, (size_t)count);
  else if (errno == EAGAIN || errno == EINTR || errno == ENOBUFS)
    device_drop(device, SAL_TEXT("the device takes no more for now"));
  else if (device->must_stay)
    device_vanish(device, errno);
  else
    device_drop(device, errno == EPIPE || errno == ECONNREFUSED
                            ? SAL_TEXT("nothing is there to receive it")
                            : strerror(errno));
}

static double time_advance(const State *s, const Params *p) {
  if (!s->device.is_open)
    return INFINITY;
  return s->queued > 0 || !s->has_greeted ? 0 : s->unsent_length > 0 ? retry_seconds : INFINITY;
}

static void internal(State *s, const Params *p) {
  if (!s->has_greeted)
    greet(s, p);
  s->has_greeted = true;
  if (s->unsent_length > 0)
    retry(s);
  for (int i = 0; i < s->queued; i++)
    transmit(s, s->queue + s->ends[i], s->ends[i + 1] - s->ends[i]);
  s->queued = 0;
}

/* A second event at one element starts a second message. */
static void external(State *s, const Params *p, double elapsed, const SalBag *in) {
  if (!s->device.is_open)
    return;
  bool is_new[MOST_VALUES] = {false};
  for (int i = 0; i < p->u_width; i++)
    s->segments[i] = sal_segment_after(s->segments[i], sal_time(p->block) - s->latest);
  s->latest = sal_time(p->block);
  for (int i = 0; i < sal_count(in); i++) {
    const int element = sal_element(in, i);
    if (element >= p->u_width)
      continue;
    if (is_new[element]) {
      compose(s, p);
      memset(is_new, 0, sizeof is_new);
    }
    is_new[element] = true;
    s->segments[element] = sal_segment(in, i);
  }
  compose(s, p);
}

static void finish(State *s, const Params *p) {
  if (s->unsent_length > 0)
    retry(s);
  if (s->unsent_length > 0)
    device_drop(&s->device, SAL_TEXT("the run ended in the middle of it"));
  device_close(&s->device);
}
