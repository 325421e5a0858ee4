#include "realtime/clock.h"

#include <sys/timerfd.h>
#include <time.h>

enum { NANOSECONDS = 1000000000, FALLBACK_MILLISECONDS = 1 };

static int64_t read_monotonic(void *timer) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (int64_t)now.tv_sec * NANOSECONDS + now.tv_nsec;
}

/* poll's own timeout is relative, so a timer carries the deadline. */
static void sleep_watching(int *timer, struct timespec deadline, struct pollfd *watched,
                           int count) {
  if (*timer < 0)
    *timer = timerfd_create(CLOCK_MONOTONIC, TFD_CLOEXEC | TFD_NONBLOCK);
  const struct itimerspec once = {.it_value = deadline};
  const int failed = timerfd_settime(*timer, TFD_TIMER_ABSTIME, &once, NULL);
  watched[count] = (struct pollfd){*timer, POLLIN, 0};
  poll(watched, count + 1, failed ? FALLBACK_MILLISECONDS : -1);
}

static void sleep_monotonic(void *timer, int64_t deadline, struct pollfd *watched, int count) {
  const struct timespec time = {deadline / NANOSECONDS, deadline % NANOSECONDS};
  if (deadline == 0)
    poll(watched, count, 0);
  else if (count > 0)
    sleep_watching(timer, time, watched, count);
  else
    clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &time, NULL);
}

SalClock sal_system_clock(int *timer) { return (SalClock){read_monotonic, sleep_monotonic, timer}; }
