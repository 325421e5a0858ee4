/* What depends on parameters alone is computed once, at the start. */
#include "fuse/fusion.h"

typedef struct {
  Fusion *fusion;
  SalKernelPlan *kernel;
  const SalTask *task;
  GHashTable *done;
} Hoisting;

static const SalTerm *constant_for(const Hoisting *h, const SalTerm *term) {
  Fusion *f = h->fusion;
  bool is_shared = !term->varies && !f->no_fuse && h->kernel->number == 0;
  const SalTerm *leaf = is_shared ? g_hash_table_lookup(f->hoisted, term) : NULL;
  if (leaf)
    return leaf;
  SalTask setup = {.kind = SAL_START,
                   .block = h->task->block,
                   .count = term->varies ? h->task->count : 1,
                   .elements = {0, term->varies},
                   .roots = {term},
                   .flags = SAL_TASK_SETUP};
  setup.target = sal_add_stored(
      h->kernel, (SalStored){.storage = SAL_CONSTANT, .count = setup.count, .block = setup.block});
  g_array_append_val(h->kernel->tasks, setup);
  leaf = sal_cell(f->terms, setup.target, SAL_VALUE, setup.elements);
  if (is_shared)
    g_hash_table_insert(f->hoisted, (gpointer)term, (gpointer)leaf);
  return leaf;
}

static const SalTerm *hoist(const Hoisting *h, const SalTerm *term) {
  if (!term || !term->operands[0])
    return term;
  const SalTerm *result = g_hash_table_lookup(h->done, term);
  if (result)
    return result;
  if (term->known <= SAL_KNOWN_AT_START) {
    result = constant_for(h, term);
  } else {
    const SalTerm *operands[3];
    for (int i = 0; i < 3; i++)
      operands[i] = hoist(h, term->operands[i]);
    result = sal_rebuild(h->fusion->terms, term, operands);
  }
  g_hash_table_insert(h->done, (gpointer)term, (gpointer)result);
  return result;
}

void sal_hoist(Fusion *f, SalKernelPlan *kernel, SalTask *task) {
  g_autoptr(GHashTable) done = g_hash_table_new(NULL, NULL);
  Hoisting hoisting = {f, kernel, task, done};
  for (int i = 0; i < 3; i++)
    task->roots[i] = hoist(&hoisting, task->roots[i]);
}
