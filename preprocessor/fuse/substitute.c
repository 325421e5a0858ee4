/* Rewrites a term over variables as one over what a kernel keeps in memory. */
#include "fuse/fusion.h"

/* A continuous signal that moves by less than this at an event has not jumped. */
#define RELATIVE_JUMP 1e-9
#define ABSOLUTE_JUMP 1e-12

typedef struct {
  const SalTerm *term;
  SalAffine positions;
  Reading reading;
  Fused result;
} Entry;

static guint entry_hash(gconstpointer key) {
  const Entry *e = key;
  guint hash = g_direct_hash(e->term) * 31 + (guint)e->positions.first;
  return (hash * 31 + (guint)e->reading.kernel->number) * 4 + 2 * e->reading.view +
         e->reading.is_pre;
}

static gboolean entry_equal(gconstpointer key_a, gconstpointer key_b) {
  const Entry *a = key_a, *b = key_b;
  return a->term == b->term && a->positions.first == b->positions.first &&
         a->positions.stride == b->positions.stride && a->reading.kernel == b->reading.kernel &&
         a->reading.view == b->reading.view && a->reading.is_pre == b->reading.is_pre;
}

GHashTable *sal_fused_table_new(void) {
  return g_hash_table_new_full(entry_hash, entry_equal, g_free, NULL);
}

const SalTerm *sal_cell(SalTerms *terms, const SalStored *stored, SalView view,
                        SalAffine elements) {
  bool moves = stored->storage <= SAL_SIGNAL && view <= SAL_VALUE;
  return sal_leaf(terms, (SalTerm){.op = SAL_OP_CELL,
                                   .object = stored,
                                   .detail = (int)view,
                                   .first = elements.first,
                                   .stride = elements.stride,
                                   .known = stored->storage == SAL_CONSTANT ? SAL_KNOWN_AT_START
                                            : moves                         ? SAL_KNOWN_CONTINUOUS
                                                                            : SAL_KNOWN_DISCRETE});
}

bool sal_has_op(const SalTerm *term, SalOp op) {
  g_autoptr(GPtrArray) subterms = sal_subterms(&term, 1);
  for (guint i = 0; i < subterms->len; i++)
    if (((const SalTerm *)subterms->pdata[i])->op == op)
      return true;
  return false;
}

const SalTerm *sal_ticks_of(SalTerms *terms, const SalTerm *term) {
  g_autoptr(GPtrArray) subterms = sal_subterms(&term, 1);
  const SalTerm *any = sal_number(terms, 0);
  for (guint i = 0; i < subterms->len; i++) {
    const SalTerm *leaf = subterms->pdata[i];
    const SalStored *stored = leaf->op == SAL_OP_CELL ? leaf->object : NULL;
    if (stored && stored->is_sent && leaf->detail == SAL_VALUE)
      any = sal_binary(terms, SAL_OP_OR, any,
                       sal_cell(terms, stored, SAL_TICK, (SalAffine){leaf->first, leaf->stride}));
  }
  return any;
}

/* An input signal has a previous value of its own only while an event arrives. */
static const SalTerm *read_stored(SalTerms *terms, const SalStored *stored, SalAffine elements,
                                  Reading reading) {
  SalView view = stored->storage == SAL_STATE ? reading.view : SAL_VALUE;
  const SalTerm *value = sal_cell(terms, stored, view, elements);
  if (!reading.is_pre || !(stored->storage == SAL_DISCRETE || stored->is_sent))
    return value;
  const SalTerm *before = sal_cell(terms, stored, SAL_PRE, elements);
  return stored->storage == SAL_DISCRETE
             ? before
             : sal_choice(terms, sal_cell(terms, stored, SAL_TICK, elements), before, value);
}

static Form form_of(const SalVariable *variable, const SalDef *def, SalView view) {
  Form signal = view == SAL_Q ? AS_Q_SIGNAL : AS_X_SIGNAL;
  switch (def->kind) {
  case SAL_DEF_ALGEBRAIC: return variable->is_continuous ? signal : AS_DISCRETE;
  case SAL_DEF_IMPLICIT: return signal;
  case SAL_DEF_HISTORY:
  case SAL_DEF_DELAY: return AS_Q_SIGNAL;
  case SAL_DEF_CONSTANT: return AS_CONSTANT;
  case SAL_DEF_STATE: return AS_STATE;
  case SAL_DEF_RECEIVED: return AS_INPUT;
  default: return AS_DISCRETE;
  }
}

static Fused read_variable(Fusion *f, const SalVariable *variable, SalAffine elements,
                           Reading reading) {
  Fused result = {.count = G_MAXINT};
  if (sal_is_foreign(f, reading.kernel, variable)) {
    const SalStored *input = sal_stored_for(f, reading.kernel, variable, AS_INPUT);
    result.term = read_stored(f->terms, input, elements, reading);
    return result;
  }
  const SalDef *def = sal_def_of(variable, elements.first);
  SalAffine positions = sal_positions_in(def, elements, &result.count);
  if (def->kind == SAL_DEF_ALGEBRAIC && !variable->is_stored) {
    Fused inner = sal_substitute(f, def->terms[0], positions, reading);
    return (Fused){inner.term, MIN(inner.count, result.count)};
  }
  const SalStored *stored =
      sal_demand(f, (Demand){reading.kernel, variable, def, form_of(variable, def, reading.view)});
  if (def->kind != SAL_DEF_CLOCK)
    result.term = read_stored(f->terms, stored, elements, reading);
  else
    result.term =
        reading.is_pre ? sal_number(f->terms, 0) : sal_cell(f->terms, stored, SAL_TICK, elements);
  return result;
}

static const SalTerm *squared(SalTerms *terms, const SalTerm *a) {
  return sal_binary(terms, SAL_OP_MULTIPLY, a, a);
}

static const SalTerm *differs(SalTerms *terms, const SalTerm *now, const SalTerm *before) {
  if (now == before)
    return sal_number(terms, 0);
  if (now->known < SAL_KNOWN_CONTINUOUS)
    return sal_unary(terms, SAL_OP_NOT, sal_binary(terms, SAL_OP_EQUAL, now, before));
  const SalTerm *relative =
      sal_binary(terms, SAL_OP_MULTIPLY, now, sal_number(terms, RELATIVE_JUMP));
  const SalTerm *noise = sal_binary(terms, SAL_OP_ADD, squared(terms, relative),
                                    sal_number(terms, ABSOLUTE_JUMP * ABSOLUTE_JUMP));
  return sal_binary(terms, SAL_OP_LESS, noise,
                    squared(terms, sal_binary(terms, SAL_OP_SUBTRACT, now, before)));
}

static const SalTerm *initial(SalTerms *terms, bool is_pre) {
  return sal_leaf(terms,
                  (SalTerm){.op = SAL_OP_INITIAL, .first = is_pre, .known = SAL_KNOWN_DISCRETE});
}

/* `initial() or c` rises at the start even where c already holds. */
static const SalTerm *rises(SalTerms *terms, const SalTerm *now, const SalTerm *before) {
  const SalTerm *is_new = sal_unary(terms, SAL_OP_NOT, before);
  if (now == before)
    return sal_number(terms, 0);
  if (sal_has_op(now, SAL_OP_INITIAL))
    is_new = sal_binary(terms, SAL_OP_OR, is_new, initial(terms, false));
  return sal_binary(terms, SAL_OP_AND, now, is_new);
}

static Fused look_back(Fusion *f, const SalTerm *term, SalAffine positions, Reading reading) {
  Reading earlier = {reading.kernel, reading.view, true};
  if (term->op == SAL_OP_PRE)
    return sal_substitute(f, term->operands[0], positions, earlier);
  if (reading.is_pre)
    return (Fused){sal_number(f->terms, 0), G_MAXINT};
  Fused now = sal_substitute(f, term->operands[0], positions, reading);
  Fused before = sal_substitute(f, term->operands[0], positions, earlier);
  const SalTerm *pulse = term->op == SAL_OP_EDGE ? rises(f->terms, now.term, before.term)
                                                 : differs(f->terms, now.term, before.term);
  if (term->op == SAL_OP_EVENT)
    pulse = sal_binary(f->terms, SAL_OP_OR, sal_ticks_of(f->terms, now.term), pulse);
  return (Fused){pulse, MIN(now.count, before.count)};
}

static Fused rewrite(Fusion *f, const SalTerm *term, SalAffine positions, Reading reading) {
  SalAffine elements = sal_compose((SalAffine){term->first, term->stride}, positions);
  SalTerm leaf = {.op = term->op, .object = term->object, .known = SAL_KNOWN_AT_START};
  Fused result = {term, G_MAXINT};
  if (term->op == SAL_OP_VARIABLE)
    return read_variable(f, term->object, elements, reading);
  if (term->op >= SAL_OP_PRE)
    return look_back(f, term, positions, reading);
  if (term->op == SAL_OP_INITIAL) {
    result.term = initial(f->terms, reading.is_pre);
  } else if (term->op == SAL_OP_INDEX) {
    result.term = sal_index(f->terms, elements.first, elements.stride);
  } else if (term->op == SAL_OP_PARAMETER || term->op == SAL_OP_START_TIME) {
    leaf.first = elements.first;
    leaf.stride = elements.stride;
    result.term = sal_leaf(f->terms, leaf);
  } else if (term->operands[0]) {
    const SalTerm *operands[3] = {0};
    for (int i = 0; i < 3 && term->operands[i]; i++) {
      Fused operand = sal_substitute(f, term->operands[i], positions, reading);
      operands[i] = operand.term;
      result.count = MIN(result.count, operand.count);
    }
    result.term = sal_rebuild(f->terms, term, operands);
  }
  return result;
}

Fused sal_substitute(Fusion *f, const SalTerm *term, SalAffine positions, Reading reading) {
  Entry entry = {.term = term, .reading = reading};
  if (term->varies)
    entry.positions = positions;
  const Entry *found = g_hash_table_lookup(f->fused, &entry);
  if (found)
    return found->result;
  entry.result = rewrite(f, term, entry.positions, reading);
  g_hash_table_add(f->fused, g_memdup2(&entry, sizeof entry));
  return entry.result;
}
