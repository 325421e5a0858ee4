/* How late paced events were, in constant memory. */
#ifndef SAL_REALTIME_LATENESS_H
#define SAL_REALTIME_LATENESS_H

#include <stdint.h>

/* Nanoseconds fall into 64 bins an octave, so a quantile is within 1 % or 1 ns. */
enum { SAL_BINS_AN_OCTAVE = 64, SAL_LATENESS_OCTAVES = 40 };

typedef struct {
  uint64_t count;
  double sum, most; /* in seconds */
  uint64_t bins[SAL_BINS_AN_OCTAVE * SAL_LATENESS_OCTAVES];
} SalLateness;

void sal_lateness_add(SalLateness *lateness, double seconds);
/* The least value that `share` of them do not exceed; 0 if there are none. */
double sal_lateness_quantile(const SalLateness *lateness, double share);

#endif
