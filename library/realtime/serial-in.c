#include "receiver.h"
#include "serial.h"

static void init(State *s, const Params *p) {
  s->device = (Device){.block = p->block, .name = p->device};
  if (!sal_is_offline(p->block))
    open_serial_port(&s->device, p, O_RDONLY);
  if (s->device.is_open)
    tcflush(s->device.descriptor, TCIFLUSH); /* what came before the run is stale */
  start_receiving(s, p);
}

static void hang_up(State *s) { device_vanish(&s->device, 0); }
