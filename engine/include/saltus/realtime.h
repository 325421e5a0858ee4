/* What an atomic may use to keep time with the world. To read a device, open it in init unless
 * sal_is_offline, and sal_watch it; then read it in external when sal_find gives an event on
 * SAL_PORT_INTERRUPT. Write to a device in internal, which follows the wait. Plain fopen and
 * printf may block the paced thread. The standard realtime/ blocks are examples. */
#ifndef SALTUS_REALTIME_H
#define SALTUS_REALTIME_H

#include <saltus/block.h>
#include <stdio.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
  SAL_UNPACED, /* does not wait */
  SAL_NORMAL,  /* sleeps */
  SAL_PRECISE, /* sleeps, then spins for a calibrated margin */
} SalPace;

/* Marks the block's output events, from the next one on: its output function is not called before
 * the clock has reached their time. The first call must be from init. In a model with precise
 * events, unmarked work may start up to one margin early, so mark whatever touches the world. */
void sal_pace(SalBlock *block, SalPace pace);

/* The simulated time that the monotonic clock has reached. */
double sal_clock(SalBlock *block);
/* Each returns false if an interrupt or Ctrl-C ended the wait. `time` is a simulated time, and
 * `seconds` are the clock's own at any speed. */
bool sal_wait_until(SalBlock *block, double time, SalPace pace);
bool sal_wait_for(SalBlock *block, double seconds, SalPace pace);
/* Sets the clock to the simulated time, after a delay that the run should not make up for. */
void sal_reset_clock(SalBlock *block);

/* True under --no-realtime, in a sweep and in an FMU. Nothing then waits or is interrupted, and a
 * block should leave its device alone. */
bool sal_is_offline(const SalBlock *block);
/* True from Ctrl-C on, for a block that waits in a way of its own. */
bool sal_is_stopping(const SalBlock *block);

/* Where interrupts reach a block's external function. */
enum { SAL_PORT_INTERRUPT = 1 << 30 };

/* From init. The event's value is the descriptor, and it recurs while that is readable or hung up.
 * Unwatch a descriptor before closing it, except in finish. */
void sal_watch(SalBlock *block, int descriptor);
void sal_unwatch(SalBlock *block, int descriptor);
/* From init: SIGUSR1, SIGUSR2, SIGHUP, SIGIO or a real-time signal. The event's value is its
 * number. */
void sal_watch_signal(SalBlock *block, int number);
/* Counts a message that a device lost or garbled, for --stats. */
void sal_count_drop(SalBlock *block);

/* As fopen, from init, with the mode "w" or "a". In real time another thread does the writing,
 * and the stream cannot seek until finish. An error shows in a later write, or in fclose. */
FILE *sal_open_output(SalBlock *block, const char *path, const char *mode);
/* As fopen for reading, from init. In real time the file is loaded before the clock starts. */
FILE *sal_open_input(SalBlock *block, const char *path);

/* From init: a control that the user works during the run. Its values arrive as interrupts. */
void sal_offer_knob(SalBlock *block, double value, double lowest, double highest);
void sal_offer_button(SalBlock *block, bool latches); /* 1 while it is down, and then 0 */
/* From init: shows `width` signals to the user. Each follows the segment that was last given. */
void sal_offer_display(SalBlock *block, int width);
void sal_display(SalBlock *block, int element, SalSegment segment);

#ifdef __cplusplus
}
#endif
#endif
