/* Each block's random stream: a counter, scrambled under a key made of the seed and the path. */
#include "devs/scramble.h"
#include "devs/simulator.h"

#include <string.h>

static uint64_t absorb(uint64_t key, const char *name) {
  for (size_t left = strlen(name); left > 0; left--)
    key = sal_scramble(key + (unsigned char)name[left - 1]);
  return sal_scramble(key + '/');
}

/* Reads the path from its end, which needs no copy of it. */
static __attribute__((noinline)) uint64_t key_for(const SalSimulator *simulator,
                                                  const SalBlockDetails *details) {
  const SalModel *model = simulator->model;
  uint64_t key = sal_scramble(simulator->seed + SAL_GOLDEN_RATIO);
  if (!sal_model_has(model, details->component))
    return absorb(key, details->path);
  for (SalComponent at = details->component; at != SAL_ROOT; at = model->components[at].parent)
    key = absorb(key, sal_model_name(model, at));
  return key;
}

static inline double draw(const SalBlock *block, SalBlockDetails *details) {
  if (details->random_count == 0)
    details->random_key = key_for(block->simulator, details);
  const uint64_t bits =
      sal_scramble(sal_scramble(++details->random_count * SAL_GOLDEN_RATIO) + details->random_key);
  return sal_fraction_of(bits);
}

double sal_uniform(SalBlock *block) { return draw(block, sal_details_of(block)); }

/* Marsaglia's polar method. Neither coordinate can be 0, so neither can the radius. */
double sal_normal(SalBlock *block) {
  SalBlockDetails *details = sal_details_of(block);
  const double spare = details->spare_normal;
  details->spare_normal = 0;
  while (spare == 0) {
    const double x = 2 * draw(block, details) - 1;
    const double y = 2 * draw(block, details) - 1;
    const double squared_radius = x * x + y * y;
    if (squared_radius < 1) {
      const double scale = sqrt(-2 * log(squared_radius) / squared_radius);
      details->spare_normal = y * scale;
      return x * scale;
    }
  }
  return spare;
}

double sal_exponential(SalBlock *block, double mean) { return -mean * log(sal_uniform(block)); }
