/* For an atomic that stands for several blocks, as the fused kernel does. */
#ifndef SAL_DEVS_FAILURE_H
#define SAL_DEVS_FAILURE_H

#include <saltus/block.h>

/* As sal_fail, but names this path and time. */
void sal_fail_as(SalBlock *block, const char *path, double time, const char *format, ...)
    SAL_PRINTF(4, 5);

/* `block "PATH" at t = TIME: MESSAGE`, where the path may be empty. */
void sal_word_timed(char *text, size_t size, const char *path, double time, const char *message);

#endif
