/* Substituting an algebraic variable saves a step at run time and keeps the Jacobian exact, but it
 * repeats the code. Past a certain size the variable is computed once and kept. */
#include "check/reads.h"
#include "fuse/fusion.h"

enum { HEAVIEST = 400, LONGEST_UNROLLED_RECURRENCE = 8 };

static int weight_of(const SalVariable *variable, const SalDef *def, const int *weights) {
  if (def->kind != SAL_DEF_ALGEBRAIC)
    return 0;
  g_autoptr(GPtrArray) subterms = sal_subterms(def->terms, 1);
  g_autoptr(GPtrArray) reads = sal_instant_reads(variable, def);
  int weight = (int)subterms->len;
  for (guint i = 0; i < reads->len; i++)
    weight += weights[((const SalVariable *)((const SalTerm *)reads->pdata[i])->object)->number];
  return weight;
}

void sal_choose_kept(SalSystem *system) {
  g_autoptr(GPtrArray) order = sal_evaluation_order(system);
  g_autofree int *weights = g_new0(int, order->len + 1);
  for (guint i = 0; i < order->len; i++) {
    SalVariable *variable = order->pdata[i];
    int heaviest = 0;
    for (guint d = 0; d < variable->defs->len; d++) {
      int weight = weight_of(variable, variable->defs->pdata[d], weights);
      heaviest = MAX(heaviest, weight);
    }
    variable->is_stored |= heaviest > HEAVIEST || (variable->is_recurrent &&
                                                   variable->count > LONGEST_UNROLLED_RECURRENCE);
    variable->is_stored &= !variable->is_trigger;
    weights[variable->number] = variable->is_stored ? 0 : MIN(heaviest, HEAVIEST);
  }
}
