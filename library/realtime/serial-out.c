#include "sender.h"
#include "serial.h"

static void init(State *s, const Params *p) {
  if (start_sending(s, p, p->device))
    open_serial_port(&s->device, p, O_WRONLY);
}

static void greet(State *s, const Params *p) {}
