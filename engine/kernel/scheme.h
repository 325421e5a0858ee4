/* The states are the hot path, so their functions are compiled once for each scheme: what is known
 * of all the states of a kernel. */
#ifndef SAL_KERNEL_SCHEME_H
#define SAL_KERNEL_SCHEME_H

#include "kernel/internal.h"

typedef struct {
  int order;        /* the kernel's, or n; a state's own is lower only where methods are mixed */
  bool is_explicit; /* all use plain QSS of that order */
} Scheme;

/* Each scheme costs compile time, so of the explicit ones only the usual order has its own. */
#define FOR_ITS_SCHEME(k, function, ...)                                                           \
  switch ((k)->order) {                                                                            \
  case 1: function(__VA_ARGS__, (Scheme){1, false}); break;                                        \
  case 2: function(__VA_ARGS__, (Scheme){2, false}); break;                                        \
  case 3:                                                                                          \
    if ((k)->is_explicit)                                                                          \
      function(__VA_ARGS__, (Scheme){3, true});                                                    \
    else                                                                                           \
      function(__VA_ARGS__, (Scheme){3, false});                                                   \
    break;                                                                                         \
  default: function(__VA_ARGS__, (Scheme){4, false});                                              \
  }

/* A state whose steps last this many of its time constants follows its equilibrium. */
#define STIFF 20
/* A state is busy when its derivative has changed BUSY times more than CHANGES_A_STEP allow. */
enum { CHANGES_A_STEP = 5, BUSY = 16 };

SAL_INLINE bool is_unusual(const Task *task, Scheme scheme) {
  return !scheme.is_explicit && task->is_unusual;
}

SAL_INLINE SalFamily family_of(const Task *task, Scheme scheme) {
  return scheme.is_explicit ? SAL_QSS : task->family;
}

#endif
