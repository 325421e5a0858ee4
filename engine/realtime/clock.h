/* All that pacing asks of the system, so that a test can stand in for it. */
#ifndef SAL_REALTIME_CLOCK_H
#define SAL_REALTIME_CLOCK_H

#include <poll.h>
#include <stdint.h>

typedef struct {
  int64_t (*now)(void *data); /* in nanoseconds */
  /* Returns at the deadline, on a signal, or with `revents` set when a descriptor is ready. A
   * deadline of 0 only looks. `watched` has room for one more than `count`. */
  void (*sleep)(void *data, int64_t deadline, struct pollfd *watched, int count);
  void *data;
} SalClock;

/* CLOCK_MONOTONIC. `timer` starts as -1, and is the caller's to close once it is not. */
SalClock sal_system_clock(int *timer);

#endif
