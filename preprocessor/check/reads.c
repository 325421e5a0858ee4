#include "check/reads.h"

static void collect(const SalTerm *term, bool (*skips)(const SalTerm *), GHashTable *seen,
                    GPtrArray *leaves) {
  if (!term || term->known <= SAL_KNOWN_AT_START || skips(term) ||
      !g_hash_table_add(seen, (gpointer)term))
    return;
  if (term->op == SAL_OP_VARIABLE || term->op == SAL_OP_TIME)
    g_ptr_array_add(leaves, (gpointer)term);
  for (int i = 0; i < 3; i++)
    collect(term->operands[i], skips, seen, leaves);
}

GPtrArray *sal_leaves(const SalTerm *term, bool (*skips)(const SalTerm *subterm)) {
  g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
  GPtrArray *leaves = g_ptr_array_new();
  collect(term, skips, seen, leaves);
  return leaves;
}

/* The previous value of what is computed where it is used still needs that computation. */
static bool needs_no_evaluation(const SalTerm *term) {
  if (term->op != SAL_OP_PRE || term->operands[0]->op != SAL_OP_VARIABLE)
    return term->op == SAL_OP_TIME;
  const SalVariable *variable = term->operands[0]->object;
  const SalDef *def = sal_def_of(variable, term->operands[0]->first);
  return !variable->is_continuous && def && (variable->is_stored || def->kind != SAL_DEF_ALGEBRAIC);
}

GPtrArray *sal_instant_reads(const SalVariable *variable, const SalDef *def) {
  bool is_instant = def->kind == SAL_DEF_ALGEBRAIC || def->kind == SAL_DEF_DELAY ||
                    def->kind == SAL_DEF_IMPLICIT ||
                    (def->kind >= SAL_DEF_ABOVE && def->kind <= SAL_DEF_INTERVAL);
  GPtrArray *leaves = sal_leaves(is_instant ? def->terms[0] : NULL, needs_no_evaluation);
  for (guint i = leaves->len; def->kind == SAL_DEF_IMPLICIT && i-- > 0;) {
    const SalTerm *leaf = leaves->pdata[i];
    if (leaf->object == variable && leaf->first == def->elements.first &&
        leaf->stride == def->elements.stride)
      g_ptr_array_remove_index(leaves, i);
  }
  return leaves;
}

typedef struct {
  SalVariable *variable;
  GPtrArray *reads;
  guint next;
} Visit;

static void enter(GArray *stack, SalVariable *variable) {
  Visit visit = {variable, g_ptr_array_new(), 0};
  for (guint i = 0; i < variable->defs->len; i++)
    g_ptr_array_extend_and_steal(visit.reads,
                                 sal_instant_reads(variable, variable->defs->pdata[i]));
  g_array_append_val(stack, visit);
}

GPtrArray *sal_evaluation_order(const SalSystem *system) {
  enum { UNSEEN, OPEN, DONE };
  GPtrArray *order = g_ptr_array_new();
  g_autofree char *progress = g_new0(char, system->variables->len + 1);
  g_autoptr(GArray) stack = g_array_new(FALSE, FALSE, sizeof(Visit));
  for (guint root = 0; root < system->variables->len; root++) {
    if (progress[root] == UNSEEN)
      enter(stack, system->variables->pdata[root]);
    while (stack->len > 0) {
      Visit *top = &g_array_index(stack, Visit, stack->len - 1);
      progress[top->variable->number] = top->next < top->reads->len ? OPEN : DONE;
      if (top->next == top->reads->len) {
        g_ptr_array_add(order, top->variable);
        g_ptr_array_unref(top->reads);
        g_array_set_size(stack, stack->len - 1);
        continue;
      }
      SalVariable *read = (SalVariable *)((const SalTerm *)top->reads->pdata[top->next++])->object;
      read->is_recurrent |= progress[read->number] == OPEN;
      if (progress[read->number] == UNSEEN)
        enter(stack, read);
    }
  }
  return order;
}
