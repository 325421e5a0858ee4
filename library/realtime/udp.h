/* A UDP socket that is bound or connected to the block's address and port. */
#pragma once

#include "device.h"

#include <devs/translate.h>
#include <netdb.h>
#include <sys/socket.h>

static inline void open_udp(Device *device, const Params *p, bool listens) {
  const struct addrinfo hints = {.ai_socktype = SOCK_DGRAM, .ai_flags = AI_NUMERICSERV};
  struct addrinfo *found = NULL;
  char port[16];
  snprintf(port, sizeof port, "%d", p->port);
  const int error = getaddrinfo(p->address, port, &hints, &found);
  if (error) {
    sal_fail(p->block, "cannot find the address \"%s\": %s", p->address, gai_strerror(error));
    return;
  }
  if (device_adopt(device,
                   socket(found->ai_family, SOCK_DGRAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0)) &&
      (listens ? bind(device->descriptor, found->ai_addr, found->ai_addrlen)
               : connect(device->descriptor, found->ai_addr, found->ai_addrlen)) != 0)
    sal_fail(p->block,
             listens ? SAL_TEXT("cannot listen at port %d of %s: %s")
                     : SAL_TEXT("cannot send to port %d of %s: %s"),
             p->port, p->address, strerror(errno));
  freeaddrinfo(found);
}
