/* What the blocks' and the workspace's random streams are made of. */
#ifndef SAL_DEVS_SCRAMBLE_H
#define SAL_DEVS_SCRAMBLE_H

#include <stdint.h>

enum { SAL_DEFAULT_SEED = 1 };

#define SAL_GOLDEN_RATIO UINT64_C(0x9e3779b97f4a7c15)

/* A bijection in which every bit of the result depends on every bit of x (Stafford's mix 13). */
static inline uint64_t sal_scramble(uint64_t x) {
  x = (x ^ x >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
  x = (x ^ x >> 27) * UINT64_C(0x94d049bb133111eb);
  return x ^ x >> 31;
}

/* In (0, 1). */
static inline double sal_fraction_of(uint64_t bits) {
  return ((double)(bits >> 12) + 0.5) * 0x1p-52;
}

#endif
