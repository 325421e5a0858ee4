/* A serial port in raw mode, with no flow control. */
#pragma once

#include "device.h"

#include <termios.h>

#define BAUD(rate)                                                                                 \
  { rate, B##rate }

static inline speed_t speed_of(int baud) {
  static const struct {
    int baud;
    speed_t speed;
  } speeds[] = {BAUD(300),     BAUD(600),     BAUD(1200),    BAUD(2400),   BAUD(4800),
                BAUD(9600),    BAUD(19200),   BAUD(38400),   BAUD(57600),  BAUD(115200),
                BAUD(230400),  BAUD(460800),  BAUD(500000),  BAUD(921600), BAUD(1000000),
                BAUD(1500000), BAUD(2000000), BAUD(3000000), BAUD(4000000)};
  for (size_t i = 0; i < sizeof speeds / sizeof *speeds; i++)
    if (speeds[i].baud == baud)
      return speeds[i].speed;
  return B0;
}

static inline void open_serial_port(Device *device, const Params *p, int access) {
  static const tcflag_t framings[] = {[FRAMING_8N1] = CS8,
                                      [FRAMING_8E1] = CS8 | PARENB,
                                      [FRAMING_8O1] = CS8 | PARENB | PARODD,
                                      [FRAMING_8N2] = CS8 | CSTOPB,
                                      [FRAMING_7E1] = CS7 | PARENB,
                                      [FRAMING_7O1] = CS7 | PARENB | PARODD};
  const speed_t speed = speed_of(p->baud);
  if (speed == B0) {
    sal_fail(p->block, "parameter baud: %d is not a standard rate, such as 9600 or 115200",
             p->baud);
    return;
  }
  device->must_stay = true;
  if (!device_adopt(device, open(p->device, access | O_NONBLOCK | O_NOCTTY | O_CLOEXEC)))
    return;
  /* A byte with a framing or parity error reads as 0, which spoils its line of text. */
  struct termios raw = {.c_iflag = INPCK | IGNBRK,
                        .c_cflag = framings[p->framing] | CREAD | CLOCAL,
                        .c_cc = {[VMIN] = 1}};
  if (!isatty(device->descriptor))
    sal_fail(p->block, "\"%s\" is not a serial port", p->device);
  else if (cfsetispeed(&raw, speed) != 0 || cfsetospeed(&raw, speed) != 0 ||
           tcsetattr(device->descriptor, TCSANOW, &raw) != 0)
    sal_fail(p->block, "cannot set up \"%s\": %s", p->device, strerror(errno));
}
