#include "realtime/lateness.h"

#include <math.h>

enum { BIN_COUNT = SAL_BINS_AN_OCTAVE * SAL_LATENESS_OCTAVES };

static int bin_of(double seconds) {
  const double most = (double)(UINT64_C(1) << SAL_LATENESS_OCTAVES);
  uint64_t nanoseconds = (uint64_t)fmin(seconds * 1e9 + 0.5, most);
  int octave = 0;
  for (; nanoseconds >= 2 * SAL_BINS_AN_OCTAVE; nanoseconds /= 2)
    octave++;
  return octave * SAL_BINS_AN_OCTAVE + (int)nanoseconds;
}

static double middle_of(int bin) {
  const int octave = bin < SAL_BINS_AN_OCTAVE ? 0 : bin / SAL_BINS_AN_OCTAVE - 1;
  return 1e-9 * (ldexp(bin - octave * SAL_BINS_AN_OCTAVE + 0.5, octave) - 0.5);
}

void sal_lateness_add(SalLateness *lateness, double seconds) {
  lateness->count++;
  lateness->sum += seconds;
  lateness->most = fmax(lateness->most, seconds);
  lateness->bins[bin_of(seconds)]++;
}

double sal_lateness_quantile(const SalLateness *lateness, double share) {
  uint64_t seen = 0;
  for (int bin = 0; bin < BIN_COUNT; bin++) {
    seen += lateness->bins[bin];
    if (seen > 0 && (double)seen >= share * (double)lateness->count)
      return fmin(middle_of(bin), lateness->most);
  }
  return 0;
}
