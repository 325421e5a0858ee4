// C++: distributions that go with randomc.h. Their draws differ from those in PowerDEVS.
#ifndef SAL_POWERDEVS_STOCC_H
#define SAL_POWERDEVS_STOCC_H

#include "randomc.h"

#include <random>

class StochasticLib1 : public CRandomMersenne {
public:
  StochasticLib1(int seed) : CRandomMersenne(seed), twister(~seed) {}

  int Bernoulli(double chance) { return Random() < chance; }
  double Normal(double mean, double deviation) {
    return mean + deviation * std::normal_distribution<double>()(twister);
  }
  int32_t Poisson(double mean) {
    return mean > 0 ? std::poisson_distribution<int32_t>(mean)(twister) : 0;
  }
  int32_t Binomial(int32_t trials, double chance) {
    return std::binomial_distribution<int32_t>(trials, chance)(twister);
  }

private:
  std::mt19937 twister;
};

#endif
