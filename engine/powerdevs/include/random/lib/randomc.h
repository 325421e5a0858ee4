// C++: the uniform generator that users' atomics take from PowerDEVS's folder. It is MT19937,
// written out because <random> would double the time to compile each source.
#ifndef SAL_POWERDEVS_RANDOMC_H
#define SAL_POWERDEVS_RANDOMC_H

#include <stdint.h>

class CRandomMersenne {
public:
  CRandomMersenne(int seed) { RandomInit(seed); }

  void RandomInit(int seed) {
    words[0] = (uint32_t)seed;
    for (uint32_t i = 1; i < WORDS; i++)
      words[i] = 1812433253U * (words[i - 1] ^ words[i - 1] >> 30) + i;
    next = 0;
  }

  uint32_t BRandom() {
    const int at = next;
    next = (at + 1) % WORDS;
    const uint32_t joined = (words[at] & 0x80000000U) | (words[next] & 0x7fffffffU);
    uint32_t bits = words[at] =
        words[(at + LAG) % WORDS] ^ joined >> 1 ^ (joined & 1) * 0x9908b0dfU;
    bits ^= bits >> 11;
    bits ^= bits << 7 & 0x9d2c5680U;
    bits ^= bits << 15 & 0xefc60000U;
    return bits ^ bits >> 18;
  }

  // From 0, and below 1.
  double Random() { return BRandom() / 4294967296.0; }
  // Both ends are included.
  int IRandom(int low, int high) { return low + (int)(((double)high - low + 1) * Random()); }
  int IRandomX(int low, int high) { return IRandom(low, high); }

private:
  enum { WORDS = 624, LAG = 397 };
  uint32_t words[WORDS];
  int next;
};

#endif
