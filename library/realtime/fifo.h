/* Named pipes, whose ends may come and go in any order. */
#pragma once

#include "device.h"

#include <devs/translate.h>
#include <sys/stat.h>

enum { FIFO_FLAGS = O_NONBLOCK | O_CLOEXEC | O_NOCTTY };

static inline bool find_fifo(const Device *device, bool creates) {
  struct stat status;
  if (creates && mkfifo(device->name, 0600) != 0 && errno != EEXIST)
    sal_fail(device->block, "cannot make the FIFO \"%s\": %s", device->name, strerror(errno));
  else if (stat(device->name, &status) != 0)
    sal_fail(device->block, "cannot open \"%s\": %s", device->name, strerror(errno));
  else if (!S_ISFIFO(status.st_mode))
    sal_fail(device->block, "\"%s\" is not a FIFO", device->name);
  else
    return true;
  return false;
}

/* Once its writer has left, a FIFO reads as ended until it is opened afresh. */
static inline void await_next_writer(Device *device) {
  if (device->must_stay) {
    device_vanish(device, 0);
    return;
  }
  if (!device->has_lost_peer)
    sal_log(device->block, sal_translate("\"%s\" has lost its writer, and waits for another"),
            device->name);
  device->has_lost_peer = true;
  if (!find_fifo(device, false))
    return;
  const int fresh = open(device->name, O_RDONLY | FIFO_FLAGS);
  if (fresh < 0 || dup2(fresh, device->descriptor) < 0)
    device_vanish(device, errno);
  fcntl(device->descriptor, F_SETFD, FD_CLOEXEC);
  if (fresh >= 0)
    close(fresh);
}
