#include "receiver.h"
#include "udp.h"

static void init(State *s, const Params *p) {
  s->device = (Device){.block = p->block, .name = p->address};
  s->takes_datagrams = true;
  if (!sal_is_offline(p->block))
    open_udp(&s->device, p, true);
  start_receiving(s, p);
}

/* Datagrams have no end. */
static void hang_up(State *s) {}
