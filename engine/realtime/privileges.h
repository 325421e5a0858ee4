/* What the system can do for the paced thread. */
#ifndef SAL_REALTIME_PRIVILEGES_H
#define SAL_REALTIME_PRIVILEGES_H

#include "realtime/ring.h"

#include <stdint.h>

typedef struct {
  uint64_t priority; /* of SCHED_FIFO, or 0 */
  bool locks_memory;
  bool has_cpu;
  uint64_t cpu;
} SalPrivileges;

typedef struct SalFormerPrivileges SalFormerPrivileges;

/* For the calling thread, whose timers also become exact. What is refused is said on standard
 * error and done without. The ring's thread, if there is one, is kept off the chosen CPU. */
SalFormerPrivileges *sal_take_privileges(SalPrivileges wanted, const SalRing *ring);
void sal_give_up_privileges(SalFormerPrivileges *former);

#endif
