#include "fifo.h"
#include "receiver.h"

static void init(State *s, const Params *p) {
  s->device = (Device){.block = p->block, .name = p->file, .must_stay = p->required};
  if (!sal_is_offline(p->block) && find_fifo(&s->device, p->create))
    device_adopt(&s->device, open(p->file, O_RDONLY | FIFO_FLAGS));
  start_receiving(s, p);
}

static void hang_up(State *s) { await_next_writer(&s->device); }
