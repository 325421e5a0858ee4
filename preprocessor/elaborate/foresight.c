/* Once a model proves large, tells whether its equations will pass a limit, by reading a sample of
 * each loop's turns and each array's elements. Such a probe makes nothing and reports nothing. */
#include "elaborate/context.h"

enum {
  FIRST_SAMPLES = 16, /* of an outermost loop; each loop within gets half as many */
  FEWEST_SAMPLES = 2,
  MOST_PROBED_STEPS = SAL_MAX_EQUATION_STEPS / 50,
  MANY_STEPS = SAL_MAX_EQUATION_STEPS / 100,
  MANY_ELEMENTS = SAL_MAX_MODEL_ELEMENTS / 20,
};

bool sal_probe_spend(Probe *probe, int steps) {
  probe->foreseen.steps += steps;
  probe->spent += steps;
  return probe->spent <= MOST_PROBED_STEPS;
}

/* Multiplies what has been foreseen since `before`. */
static void magnify(Probe *probe, Work before, double scale) {
  probe->foreseen.steps += (probe->foreseen.steps - before.steps) * (scale - 1);
  probe->foreseen.elements += (probe->foreseen.elements - before.elements) * (scale - 1);
}

/* Each stretch is read from a random place, since the cost may repeat along a loop. */
void sal_sample(const Run *run, int first, int end, Sampler *read, const void *data) {
  Probe *probe = run->probe;
  const int samples = MIN(end - first, MAX(FIRST_SAMPLES >> MIN(probe->depth, 8), FEWEST_SAMPLES));
  probe->depth++;
  for (int i = 0; i < samples && !run->block->failed; i++) {
    const int from = first + (int)((gint64)(end - first) * i / samples);
    const int to = first + (int)((gint64)(end - first) * (i + 1) / samples);
    const Work before = probe->foreseen;
    const double scale =
        (double)(to - from) / read(run, g_rand_int_range(probe->random, from, to), end, data);
    magnify(probe, before, scale);
  }
  probe->depth--;
}

static bool is_over(Work work) {
  return work.steps > SAL_MAX_EQUATION_STEPS || work.elements > SAL_MAX_MODEL_ELEMENTS;
}

static void refuse(const Block *block, Work work) {
  if (work.elements > SAL_MAX_MODEL_ELEMENTS)
    sal_tally(block->system->model, block->block->place, SAL_TALLY_ELEMENTS,
              SAL_MAX_MODEL_ELEMENTS + 1);
  else
    sal_tally(block->system->model, block->block->place, SAL_TALLY_STEPS,
              SAL_MAX_EQUATION_STEPS + 1);
}

Work sal_work_so_far(const SalFlatModel *model) {
  return (Work){(double)model->tallies[SAL_TALLY_STEPS],
                (double)model->tallies[SAL_TALLY_ELEMENTS]};
}

/* A fault only ends the probe, unless it was in a symbol that the probe had to work out. */
static void recover(Block *block, int earlier_errors) {
  const SalFlatModel *model = block->system->model;
  block->failed = model->is_too_large || model->diagnostics->error_count > earlier_errors;
}

/* Returns the block at which the probe passes a limit; or NULL. */
typedef Block *Prober(Block *block, Probe *probe, const void *data);

/* One costly turn that happens to be sampled would mislead, so a second sample must agree. */
static void foresee(Block *block, Work start, Prober *read, const void *data) {
  enum { OPINIONS = 2 };
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  for (int opinion = 1; opinion <= OPINIONS; opinion++) {
    Probe probe = {.foreseen = start, .random = random};
    const Block *culprit = read(block, &probe, data);
    if (!culprit)
      break;
    if (opinion == OPINIONS)
      refuse(culprit, probe.foreseen);
  }
  block->failed |= block->system->model->is_too_large;
}

static void probe_block(Block *block, Probe *probe, void (*read)(Run *run)) {
  if (!block || !block->syntax || block->failed)
    return;
  const int errors = block->system->model->diagnostics->error_count;
  Run run = sal_block_run(block, block->lanes);
  run.probe = probe;
  probe->has_guessed = false;
  read(&run);
  recover(block, errors);
}

/* Reads the blocks from the present one on: each at first, and a sample once that has taken long.
 */
static Block *probe_blocks(const Progress *progress, Probe *probe, void (*read)(Run *run)) {
  enum { SAMPLED_BLOCKS = 64 };
  const int end = (int)progress->blocks->len;
  for (int i = (int)progress->next, stride = 1; i < end && sal_probe_spend(probe, 0); i += stride) {
    if (stride == 1 && probe->spent > MOST_PROBED_STEPS / 2)
      stride = MAX((end - i) / SAMPLED_BLOCKS, 1);
    stride = MIN(stride, end - i);
    Block *block = progress->blocks->pdata[i + g_rand_int_range(probe->random, 0, stride)];
    const Work before = probe->foreseen;
    probe_block(block, probe, read);
    magnify(probe, before, stride);
    if (block && is_over(probe->foreseen))
      return block;
  }
  return NULL;
}

static void count_declared(Run *run) {
  const Block *block = run->block;
  run->count = 1;
  run->lane = (SalAffine){0, 0};
  for (guint i = 0; i < block->syntax->declarations->len && !block->failed; i++) {
    const SalDeclaration *d = block->syntax->declarations->pdata[i];
    const Symbol *symbol = g_hash_table_lookup(block->symbols, d->name);
    if (d->rank != 1 || symbol->progress != UNRESOLVED ||
        (symbol->kind != SYMBOL_CONSTANT && symbol->kind != SYMBOL_VARIABLE))
      continue;
    const int size = d->sizes[0]->kind != SAL_EXPR_COLON ? sal_integer(run, d->sizes[0], "")
                     : d->binding                        ? sal_length_of(run, d->binding)
                                                         : 0;
    if (size > 0 && size <= SAL_MAX_ELEMENTS)
      run->probe->foreseen.elements += size;
  }
}

static Block *probe_declarations(Block *block, Probe *probe, const void *data) {
  probe->foreseen = sal_work_so_far(block->system->model);
  return probe_blocks(block->progress, probe, count_declared);
}

static Block *probe_equations(Block *block, Probe *probe, const void *data) {
  return probe_blocks(block->progress, probe, sal_read_equations);
}

typedef struct {
  const Run *run;
  int first, end;
  Sampler *read;
  const void *data;
} Rest;

static Block *probe_rest(Block *block, Probe *probe, const void *data) {
  const Rest *rest = data;
  const int errors = block->system->model->diagnostics->error_count;
  Run run = *rest->run;
  run.probe = probe;
  sal_sample(&run, rest->first, rest->end, rest->read, rest->data);
  recover(block, errors);
  return !block->failed && is_over(probe->foreseen) ? block : NULL;
}

void sal_foresee_rest(const Run *run, int first, int end, Sampler *read, const void *data) {
  if (!run->block->failed)
    foresee(run->block, sal_work_so_far(run->block->system->model), probe_rest,
            &(Rest){run, first, end, read, data});
}

static bool is_large(const Block *block) {
  const Work work = sal_work_so_far(block->system->model);
  return block->progress && !block->failed &&
         (work.steps > MANY_STEPS || work.elements > MANY_ELEMENTS);
}

void sal_foresee_declarations(Block *block) {
  if (!is_large(block) || block->progress->has_counted)
    return;
  block->progress->has_counted = true;
  foresee(block, (Work){0}, probe_declarations, NULL);
}

void sal_foresee_equations(Block *block) {
  if (!is_large(block) || block->progress->has_probed || block->resolving > 0)
    return;
  block->progress->has_probed = true;
  sal_foresee_declarations(block);
  if (!block->failed)
    foresee(block, block->progress->before, probe_equations, NULL);
}
