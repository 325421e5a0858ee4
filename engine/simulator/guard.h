/* Stands between a run and what would end its process with the results unwritten: Ctrl-C, SIGTERM,
 * and a crash, an endless loop or a call of exit in a user's block. Signals belong to the process,
 * so this is the engine's only global state, and only sal_main brings it into use. */
#ifndef SAL_SIMULATOR_GUARD_H
#define SAL_SIMULATOR_GUARD_H

#include <signal.h>
#include <stdbool.h>

/* Calls `body`. If that cannot go on, calls `rescue` with the reason and returns false;
 * after a call of exit, the process ends as `rescue` returns. */
bool sal_guard(void (*body)(void *data), void (*rescue)(void *data, const char *what), void *data);

/* SIGINT or SIGTERM if one came since the last call, or else 0. A body that does not ask within
 * two seconds of the signal is taken to be stuck, and is rescued. */
int sal_take_stop_signal(void);
/* Nonzero from such a signal until it is taken. */
volatile sig_atomic_t *sal_stop_flag(void);
/* Set when the process goes on after it was suspended, as by Ctrl-Z. */
volatile sig_atomic_t *sal_suspension_flag(void);
/* A body that is waiting for its user is not stuck. */
void sal_guard_set_waiting(bool is_waiting);

#endif
