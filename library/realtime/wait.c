/* Passes events on at the same simulated time, but not before the clock has reached it. */
#include <saltus/realtime.h>
#include <stdlib.h>

/* The room is fixed, since nothing may be allocated in real time. */
enum { SPARE_EVENTS = 1024, MOST_BYTES = 1 << 16 };

typedef struct {
  SalEventKind kind;
  int element;
  SalSegment segment;
  size_t offset, size; /* of its bytes */
} Held;

typedef struct {
  Held *held;
  int count, capacity;
  char bytes[MOST_BYTES];
  size_t used;
} State;

static void init(State *s, const Params *p) {
  sal_pace(p->block, p->pace == PACE_PRECISE ? SAL_PRECISE : SAL_NORMAL);
  s->capacity = 2 * p->u_width + SPARE_EVENTS;
  s->held = calloc(s->capacity, sizeof *s->held);
  if (!s->held)
    sal_fail(p->block, "out of memory");
}

static double time_advance(const State *s, const Params *p) { return s->count ? 0 : INFINITY; }

static void output(const State *s, const Params *p, SalOutput *out) {
  for (const Held *event = s->held; event < s->held + s->count; event++)
    if (event->kind == SAL_EVENT_NUMBER)
      sal_send_element(out, PORT_Y, event->element, event->segment.c[0]);
    else if (event->kind == SAL_EVENT_SEGMENT)
      sal_send_segment(out, PORT_Y, event->element, event->segment);
    else if (event->kind == SAL_EVENT_UPDATE)
      sal_send_update(out, PORT_Y, event->element, event->segment);
    else
      sal_send_bytes(out, PORT_Y, s->bytes + event->offset, event->size);
}

static void internal(State *s, const Params *p) { s->used = s->count = 0; }

static void external(State *s, const Params *p, double elapsed, const SalBag *in) {
  for (int i = 0; i < sal_count(in); i++) {
    Held event = {.kind = sal_kind(in, i), .element = sal_element(in, i), .offset = s->used};
    event.size = event.kind == SAL_EVENT_BYTES ? sal_size(in, i) : 0;
    if (s->count == s->capacity || event.size > MOST_BYTES - s->used) {
      sal_fail(p->block, "it can hold only %d events and %d bytes at once", s->capacity,
               MOST_BYTES);
      return;
    }
    if (event.kind == SAL_EVENT_BYTES)
      sal_read_bytes(in, i, s->bytes + s->used, event.size);
    else
      event.segment = sal_segment(in, i);
    s->used += event.size;
    s->held[s->count++] = event;
  }
}

static void finish(State *s, const Params *p) { free(s->held); }
