// C++: the uniform generator that users' atomics take from PowerDEVS's folder, on the standard
// library's Mersenne Twister.
#ifndef SAL_POWERDEVS_RANDOMC_H
#define SAL_POWERDEVS_RANDOMC_H

#include <random>
#include <stdint.h>

class CRandomMersenne {
public:
  CRandomMersenne(int seed) : twister(seed) {}

  void RandomInit(int seed) { twister.seed(seed); }
  uint32_t BRandom() { return (uint32_t)twister(); }
  // From 0, and below 1.
  double Random() { return BRandom() / 4294967296.0; }
  // Both ends are included.
  int IRandom(int low, int high) { return low + (int)(((double)high - low + 1) * Random()); }
  int IRandomX(int low, int high) { return std::uniform_int_distribution<int>(low, high)(twister); }

protected:
  std::mt19937 twister;
};

#endif
