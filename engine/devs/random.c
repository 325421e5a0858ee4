/* Each block's random stream: a counter, scrambled under a key made of the seed and the path. */
#include "devs/simulator.h"

#include <string.h>

static const uint64_t golden_ratio = UINT64_C(0x9e3779b97f4a7c15);

/* A bijection in which every bit of the result depends on every bit of x (Stafford's mix 13). */
static uint64_t scramble(uint64_t x) {
  x = (x ^ x >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
  x = (x ^ x >> 27) * UINT64_C(0x94d049bb133111eb);
  return x ^ x >> 31;
}

static uint64_t absorb(uint64_t key, const char *name) {
  for (size_t left = strlen(name); left > 0; left--)
    key = scramble(key + (unsigned char)name[left - 1]);
  return scramble(key + '/');
}

/* Reads the path from its end, which needs no copy of it. */
static __attribute__((noinline)) uint64_t key_for(const SalSimulator *simulator,
                                                  const SalBlockDetails *details) {
  const SalModel *model = simulator->model;
  uint64_t key = scramble(simulator->seed + golden_ratio);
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
      scramble(scramble(++details->random_count * golden_ratio) + details->random_key);
  return ((double)(bits >> 12) + 0.5) * 0x1p-52;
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
