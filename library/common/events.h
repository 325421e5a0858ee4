/* Receiving jobs and tokens, and keeping a transition's events until the output function. */
#pragma once

#include "room.h"

/* A closer polynomial for a signal that simply goes on is not something that happened. */
static inline bool has_happened(const SalBag *in, int event) {
  return sal_kind(in, event) != SAL_EVENT_UPDATE;
}

static inline int count_happenings(const SalBag *in, int port) {
  int count = 0;
  for (int i = 0; i < sal_count(in); i++)
    count += sal_port(in, i) == port && has_happened(in, i);
  return count;
}

typedef struct {
  int port;
  double value;
} Letter;

/* While it holds letters, the block's time advance is 0; its internal transition empties it. */
typedef struct {
  Letter *letters;
  int count, capacity;
} Outbox;

static inline void outbox_post(Outbox *outbox, SalBlock *block, int port, double value) {
  outbox->letters =
      make_room(block, outbox->letters, outbox->count, &outbox->capacity, sizeof(Letter));
  if (outbox->count < outbox->capacity)
    outbox->letters[outbox->count++] = (Letter){port, value};
}

static inline void outbox_send(const Outbox *outbox, SalOutput *out) {
  for (int i = 0; i < outbox->count; i++)
    sal_send(out, outbox->letters[i].port, outbox->letters[i].value);
}
