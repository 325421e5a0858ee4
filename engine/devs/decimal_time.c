#include "devs/decimal_time.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

enum { DIGITS = 14, MOST_PLACES = 22, LEAST_DECADE = DIGITS - 1 - MOST_PLACES };

/* Those from 1 to 1e22 are exact, so dividing an integer by one rounds as reading a decimal does.
 */
static const double powers_of_ten[] = {
    1e-9, 1e-8, 1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 1e-2, 1e-1, 1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,
    1e7,  1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

static inline double power_of_ten(int exponent) { return powers_of_ten[exponent - LEAST_DECADE]; }

static inline double snap(double value, double magnitude) {
  if (!(magnitude < power_of_ten(DIGITS)))
    return value;
  uint64_t bits;
  memcpy(&bits, &magnitude, sizeof bits);
  /* 1233 / 4096 is log10(2), so this is the decade or the one below it. */
  int decade = (((int)(bits >> 52) - 1023) * 1233 + 400 * 4096) / 4096 - 400;
  if (decade < LEAST_DECADE)
    decade = LEAST_DECADE;
  decade += magnitude >= power_of_ten(decade + 1);

  const double scale = power_of_ten(DIGITS - 1 - decade);
  const double to_integer = 0x1.8p52; /* a sum with it has no bits left for a fraction */
  const double shifted = value * scale + to_integer;
  const double decimal = (shifted - to_integer) / scale;

  double binade;
  bits &= UINT64_C(0x7ff) << 52;
  memcpy(&binade, &bits, sizeof binade);
  /* An index, because a branch here cannot be predicted. */
  const double choices[] = {value, decimal};
  return choices[fabs(decimal - value) <= binade * 0x1p-50];
}

double sal_snap_time(double time) { return snap(time, fabs(time)); }

double sal_snap_sum(double a, double b) {
  const double sum = a + b;
  const double term = fabs(a) > fabs(b) ? fabs(a) : fabs(b);
  return snap(sum, term > fabs(sum) ? term : fabs(sum));
}
