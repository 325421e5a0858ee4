/* For an atomic that stands for several blocks, as the fused kernel does. */
#ifndef SAL_DEVS_FAILURE_H
#define SAL_DEVS_FAILURE_H

#include <saltus/block.h>

/* As sal_fail, but names this path and time. */
void sal_fail_as(SalBlock *block, const char *path, double time, const char *format, ...)
    SAL_PRINTF(4, 5);

#endif
