/* --interactive: commands from standard input that step a run and look into it. */
#ifndef SAL_SIMULATOR_SHELL_H
#define SAL_SIMULATOR_SHELL_H

#include "simulator/session.h"

/* Returns on `quit`, at the end of the input, or on SIGTERM. */
void sal_shell(SalSession *session);

#endif
