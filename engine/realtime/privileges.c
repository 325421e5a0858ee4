#define _GNU_SOURCE /* for CPU sets */
#include "realtime/privileges.h"

#include "devs/translate.h"

#include <errno.h>
#include <malloc.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>

struct SalFormerPrivileges {
  bool has_priority, has_lock, has_cpu;
  int policy, timer_slack;
  struct sched_param scheduling;
  cpu_set_t cpus;
};

static bool is_granted(int error, const char *option, const char *remedy) {
  if (error)
    fprintf(stderr,
            sal_translate("warning: %s is refused (%s), so the run goes on without it; %s\n"),
            option, strerror(error), remedy);
  return !error;
}

static int move_to_cpu(uint64_t cpu, cpu_set_t *former, const SalRing *ring) {
  if (cpu >= CPU_SETSIZE)
    return EINVAL;
  cpu_set_t chosen;
  CPU_ZERO(&chosen);
  CPU_SET(cpu, &chosen);
  if (sched_getaffinity(0, sizeof *former, former) != 0 ||
      sched_setaffinity(0, sizeof chosen, &chosen) != 0)
    return errno;
  cpu_set_t others = *former;
  CPU_CLR(cpu, &others);
  if (ring && CPU_COUNT(&others) > 0)
    pthread_setaffinity_np(sal_ring_thread(ring), sizeof others, &others);
  return 0;
}

/* A queue or a delay may still outgrow its room. With spare heap that is locked and never given
 * back, that costs no system call and no page fault. */
static int lock_memory(void) {
  enum { SPARE_HEAP = 1 << 24 };
  if (mlockall(MCL_CURRENT | MCL_FUTURE) != 0)
    return errno;
#ifdef M_MMAP_MAX
  mallopt(M_MMAP_MAX, 0);
  mallopt(M_TRIM_THRESHOLD, -1);
#endif
  void *volatile spare = malloc(SPARE_HEAP);
  free(spare);
  return 0;
}

SalFormerPrivileges *sal_take_privileges(SalPrivileges wanted, const SalRing *ring) {
  SalFormerPrivileges *former = calloc(1, sizeof *former);
  if (!former)
    return NULL;
  former->timer_slack = prctl(PR_GET_TIMERSLACK);
  prctl(PR_SET_TIMERSLACK, 1UL);
  pthread_getschedparam(pthread_self(), &former->policy, &former->scheduling);
  if (wanted.has_cpu)
    former->has_cpu =
        is_granted(move_to_cpu(wanted.cpu, &former->cpus, ring), "--cpu",
                   sal_translate("choose a CPU that this process may use, counting from 0"));
  if (wanted.locks_memory)
    former->has_lock = is_granted(lock_memory(), "--lock-memory",
                                  sal_translate("it needs CAP_IPC_LOCK or a higher ulimit -l"));
  const struct sched_param scheduling = {.sched_priority = (int)wanted.priority};
  if (wanted.priority)
    former->has_priority =
        is_granted(pthread_setschedparam(pthread_self(), SCHED_FIFO, &scheduling), "--priority",
                   sal_translate("it needs CAP_SYS_NICE or a higher ulimit -r"));
  return former;
}

void sal_give_up_privileges(SalFormerPrivileges *former) {
  if (!former)
    return;
  if (former->has_priority)
    pthread_setschedparam(pthread_self(), former->policy, &former->scheduling);
  if (former->has_lock)
    munlockall();
  if (former->has_cpu)
    sched_setaffinity(0, sizeof former->cpus, &former->cpus);
  prctl(PR_SET_TIMERSLACK, (unsigned long)former->timer_slack);
  free(former);
}
