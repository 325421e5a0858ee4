/* Reading the events that a block received. A wrong request fails the run and reads as zero. */
#include "devs/simulator.h"

#include <string.h>

static bool has_event(const SalBag *in, int event) {
  if (event >= 0 && event < in->count)
    return true;
  sal_fail(in->block, "it asks for event %d of a bag that holds %d", event, in->count);
  return false;
}

static const SalEvent *event_at(const SalBag *in, int event) {
  static const SalEvent zero;
  return has_event(in, event) ? sal_event_in(in, event) : &zero;
}

static const char *payload_of(const SalBag *in, const SalEvent *event) {
  return in->block->simulator->payloads + event->offset;
}

int sal_count(const SalBag *in) { return in->count; }

int sal_find(const SalBag *in, int port) {
  for (int event = 0; event < in->count; event++)
    if (in->deliveries[event].port == port)
      return event;
  return -1;
}

int sal_port(const SalBag *in, int event) {
  return has_event(in, event) ? in->deliveries[event].port : 0;
}

int sal_element(const SalBag *in, int event) { return event_at(in, event)->element; }

SalEventKind sal_kind(const SalBag *in, int event) { return event_at(in, event)->kind; }

double sal_value(const SalBag *in, int event) {
  const SalEvent *found = event_at(in, event);
  return found->kind == SAL_EVENT_NUMBER ? found->number : sal_segment(in, event).c[0];
}

SalSegment sal_segment(const SalBag *in, int event) {
  const SalEvent *found = event_at(in, event);
  SalSegment segment = {{0}};
  if (found->kind == SAL_EVENT_NUMBER)
    segment.c[0] = found->number;
  else if (found->kind == SAL_EVENT_BYTES)
    sal_fail(in->block, "it reads a number, but %d bytes arrived on input %d", found->size,
             sal_port(in, event));
  else
    memcpy(&segment, payload_of(in, found), sizeof segment);
  return segment;
}

void *sal_note(const SalBag *in, int event) {
  const SalEvent *found = event_at(in, event);
  SalNotedSegment noted = {0};
  if (found->kind == SAL_EVENT_SEGMENT && found->size == sizeof noted)
    memcpy(&noted, payload_of(in, found), sizeof noted);
  return noted.note;
}

size_t sal_size(const SalBag *in, int event) {
  const SalEvent *found = event_at(in, event);
  if (found->kind == SAL_EVENT_BYTES)
    return found->size;
  sal_fail(in->block, "it reads bytes, but a number arrived on input %d", sal_port(in, event));
  return 0;
}

void sal_read_bytes(const SalBag *in, int event, void *into, size_t size) {
  const size_t arrived = sal_size(in, event);
  if (arrived != size) {
    sal_fail(in->block, "it reads %zu bytes, but %zu arrived on input %d", size, arrived,
             sal_port(in, event));
    if (size)
      memset(into, 0, size);
  } else if (size) {
    memcpy(into, payload_of(in, event_at(in, event)), size);
  }
}

SalSegment sal_segment_after(SalSegment segment, double elapsed) {
  /* Horner's scheme, repeated: each pass settles one more coefficient. */
  for (int settled = 0; settled < SAL_SEGMENT_TERMS - 1; settled++)
    for (int k = SAL_SEGMENT_TERMS - 2; k >= settled; k--)
      segment.c[k] += segment.c[k + 1] * elapsed;
  return segment;
}
