/* What a session says on standard error. */
#ifndef SAL_SIMULATOR_MESSAGES_H
#define SAL_SIMULATOR_MESSAGES_H

#include "simulator/session.h"

/* The SalLogFunction of a session. It alone may be called while the pacer's ring is in use. */
void sal_take_log(void *data, const char *path, double time, const char *message);

/* Prints "FILE:LINE: " for the block at `path`, which may be NULL. */
void sal_start_message(SalSession *session, const char *path);
void sal_report_fault(SalSession *session, const SalFault *fault);
void sal_report_losses(SalSession *session);
void sal_print_statistics(const SalSession *session, double seconds);

#endif
