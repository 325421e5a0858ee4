/* Continuity spreads from the time, the states and the inputs through algebraic equations. */
#include "check/reads.h"
#include "check/stages.h"

static bool is_pulse(const SalTerm *term) { return term->op >= SAL_OP_EDGE; }

static bool is_continuous(const SalTerm *term) {
  g_autoptr(GPtrArray) leaves = sal_leaves(term, is_pulse);
  for (guint i = 0; i < leaves->len; i++) {
    const SalTerm *leaf = leaves->pdata[i];
    if (leaf->op == SAL_OP_TIME || ((const SalVariable *)leaf->object)->is_continuous)
      return true;
  }
  return false;
}

static void mark(SalVariable *variable, GPtrArray *pending) {
  if (!variable->is_continuous)
    g_ptr_array_add(pending, variable);
  variable->is_continuous = true;
}

static void note_definition(SalVariable *variable, const SalDef *def, GSList **readers,
                            GPtrArray *pending) {
  if (def->kind == SAL_DEF_STATE || def->kind == SAL_DEF_RECEIVED || def->kind >= SAL_DEF_HISTORY)
    mark(variable, pending);
  g_autoptr(GPtrArray) leaves =
      sal_leaves(def->kind == SAL_DEF_ALGEBRAIC ? def->terms[0] : NULL, is_pulse);
  for (guint i = 0; i < leaves->len; i++) {
    const SalVariable *read = ((const SalTerm *)leaves->pdata[i])->object;
    if (read)
      readers[read->number] = g_slist_prepend(readers[read->number], variable);
    else
      mark(variable, pending);
  }
}

static void spread(const GPtrArray *variables) {
  g_autofree GSList **readers = g_new0(GSList *, variables->len + 1);
  g_autoptr(GPtrArray) pending = g_ptr_array_new();
  for (guint i = 0; i < variables->len; i++) {
    SalVariable *variable = variables->pdata[i];
    for (guint d = 0; d < variable->defs->len; d++)
      note_definition(variable, variable->defs->pdata[d], readers, pending);
  }
  for (guint i = 0; i < pending->len; i++)
    for (GSList *r = readers[((SalVariable *)pending->pdata[i])->number]; r; r = r->next)
      mark(r->data, pending);
  for (guint i = 0; i < variables->len; i++)
    g_slist_free(readers[i]);
}

static bool looks_back(const SalTerm *term) {
  g_autoptr(GPtrArray) subterms = sal_subterms(&term, 1);
  for (guint i = 0; i < subterms->len; i++)
    if (((const SalTerm *)subterms->pdata[i])->op >= SAL_OP_PRE)
      return true;
  return false;
}

/* A relation between discrete values needs no guard. What looks back is kept, so that it has a
 * previous value of its own. */
static void settle(SalVariable *variable, SalDef *def) {
  if (def->kind >= SAL_DEF_ABOVE && def->kind <= SAL_DEF_FLOOR && !is_continuous(def->terms[0]))
    *def = (SalDef){SAL_DEF_ALGEBRAIC, def->elements, def->count, {def->terms[1]}, def->line};
  if (def->kind == SAL_DEF_ALGEBRAIC && !variable->is_continuous && !variable->is_trigger)
    variable->is_stored |= variable->remembers || looks_back(def->terms[0]);
}

void sal_find_variability(SalSystem *system) {
  spread(system->variables);
  for (guint i = 0; i < system->variables->len; i++) {
    SalVariable *variable = system->variables->pdata[i];
    for (guint d = 0; d < variable->defs->len; d++)
      settle(variable, variable->defs->pdata[d]);
  }
}
