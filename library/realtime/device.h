/* What the blocks that read and write a descriptor share. */
#pragma once

#include <devs/translate.h>
#include <errno.h>
#include <fcntl.h>
#include <saltus/realtime.h>
#include <unistd.h>

/* The longest message fits in a pipe's atomic write. */
enum { MOST_VALUES = 128, MOST_BYTES = 4096 };

typedef struct {
  SalBlock *block;
  const char *name;
  int descriptor;
  bool is_open, has_lost_peer;
  bool must_stay; /* the run fails when the other end leaves */
  double drops;
} Device;

/* From the result of open or socket. */
static inline bool device_adopt(Device *device, int descriptor) {
  if (descriptor < 0)
    sal_fail(device->block, "cannot open \"%s\": %s", device->name, strerror(errno));
  device->descriptor = descriptor;
  return device->is_open = descriptor >= 0;
}

/* Only the first is told at once, since a faulty device may send thousands. */
static inline void device_drop(Device *device, const char *why) {
  sal_count_drop(device->block);
  if (device->drops++ == 0)
    sal_log(device->block, sal_translate("\"%s\": a message is dropped: %s"), device->name,
            sal_translate(why));
}

/* `error` is 0 for the end of the input. */
static inline void device_vanish(Device *device, int error) {
  sal_fail(device->block, "\"%s\" has gone: %s", device->name,
           error && error != EPIPE ? strerror(error) : sal_translate("the other end was closed"));
}

static inline void device_close(Device *device) {
  if (device->drops > 1)
    sal_log(device->block, sal_translate("\"%s\": %.0f messages were dropped in all"), device->name,
            device->drops);
  if (device->is_open)
    close(device->descriptor);
}
