/* Random durations, for a block with the parameters distribution, mean, deviation, shape, low,
 * peak, high and samples. */
#pragma once

#include <devs/translate.h>

#include "../common/arrays.h"

static inline const char *distribution_fault(const Params *p) {
  switch (p->distribution) {
  case DISTRIBUTION_CONSTANT: return NULL;
  case DISTRIBUTION_UNIFORM:
    return p->low <= p->high && p->high < INFINITY
               ? NULL
               : SAL_TEXT("this distribution needs low ≤ high < inf");
  case DISTRIBUTION_TRIANGULAR:
    return p->low <= p->peak && p->peak <= p->high && p->high < INFINITY
               ? NULL
               : SAL_TEXT("this distribution needs low ≤ peak ≤ high < inf");
  case DISTRIBUTION_EMPIRICAL:
    return p->samples.length > 0 ? NULL : SAL_TEXT("this distribution needs some samples");
  default:
    if (p->distribution == DISTRIBUTION_ERLANG && p->shape != floor(p->shape))
      return SAL_TEXT("this distribution needs a whole number as its shape; gamma takes any");
    if (!isfinite(p->deviation) || !isfinite(p->shape))
      return SAL_TEXT("this distribution needs a finite deviation and shape");
    return p->mean > 0 ? NULL : SAL_TEXT("this distribution needs a mean above 0");
  }
}

static inline bool check_distribution(const Params *p) {
  const char *fault = distribution_fault(p);
  if (fault)
    sal_fail(p->block, "%s", sal_translate(fault));
  return !fault;
}

/* With scale 1. Marsaglia and Tsang's method, which for a shape below 1 draws with shape + 1. */
static inline double draw_gamma(SalBlock *block, double shape) {
  double shrink = shape < 1 ? pow(sal_uniform(block), 1 / shape) : 1;
  double d = (shape < 1 ? shape + 1 : shape) - 1.0 / 3;
  for (;;) {
    double x = sal_normal(block), v = pow(1 + x / sqrt(9 * d), 3);
    if (v > 0 && log(sal_uniform(block)) < x * x / 2 + d * (1 - v + log(v)))
      return shrink * d * v;
  }
}

static inline double draw_positive_normal(const Params *p) {
  for (;;) {
    double x = p->mean + p->deviation * sal_normal(p->block);
    if (x >= 0)
      return x;
  }
}

static inline double draw_triangular(const Params *p) {
  double span = p->high - p->low, at = span * sal_uniform(p->block);
  if (at < p->peak - p->low)
    return p->low + sqrt(at * (p->peak - p->low));
  return p->high - sqrt((span - at) * (p->high - p->peak));
}

static inline double draw_lognormal(const Params *p) {
  double log_variance = log1p(pow(p->deviation / p->mean, 2));
  return p->mean * exp(sqrt(log_variance) * sal_normal(p->block) - log_variance / 2);
}

static inline double draw_duration(const Params *p) {
  switch (p->distribution) {
  case DISTRIBUTION_EXPONENTIAL: return sal_exponential(p->block, p->mean);
  case DISTRIBUTION_UNIFORM: return p->low + (p->high - p->low) * sal_uniform(p->block);
  case DISTRIBUTION_NORMAL: return draw_positive_normal(p);
  case DISTRIBUTION_ERLANG:
  case DISTRIBUTION_GAMMA: return p->mean / p->shape * draw_gamma(p->block, p->shape);
  case DISTRIBUTION_TRIANGULAR: return draw_triangular(p);
  case DISTRIBUTION_WEIBULL:
    return p->mean / tgamma(1 + 1 / p->shape) * pow(sal_exponential(p->block, 1), 1 / p->shape);
  case DISTRIBUTION_LOGNORMAL: return draw_lognormal(p);
  case DISTRIBUTION_EMPIRICAL: return draw_from(p->block, p->samples);
  default: return p->mean;
  }
}
