#include "sender.h"
#include "udp.h"

static void init(State *s, const Params *p) {
  if (start_sending(s, p, p->address))
    open_udp(&s->device, p, false);
}

static void greet(State *s, const Params *p) {}
