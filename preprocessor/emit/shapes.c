#include "emit/shapes.h"

static guint form_hash(gconstpointer key) {
  const SalShapeForm *form = key;
  return g_direct_hash(form->roots[0]) * 31 + g_direct_hash(form->roots[1]) + form->wants;
}

static gboolean form_equal(gconstpointer key_a, gconstpointer key_b) {
  const SalShapeForm *a = key_a, *b = key_b;
  return a->wants == b->wants && a->roots[0] == b->roots[0] && a->roots[1] == b->roots[1] &&
         a->roots[2] == b->roots[2] && a->own_slot == b->own_slot;
}

SalShapes *sal_shapes_new(SalTerms *terms) {
  SalShapes *shapes = g_new(SalShapes, 1);
  *shapes = (SalShapes){terms, g_ptr_array_new_with_free_func(g_free),
                        g_hash_table_new(form_hash, form_equal)};
  return shapes;
}

void sal_shapes_free(SalShapes *shapes) {
  if (!shapes)
    return;
  g_ptr_array_unref(shapes->forms);
  g_hash_table_unref(shapes->known);
  g_free(shapes);
}

static SalWants wants_of(SalTaskKind kind) {
  if (kind < SAL_X_RELAY || kind == SAL_DELAY)
    return SAL_WANTS_Q;
  if (kind < SAL_PROBE)
    return SAL_WANTS_X;
  return kind < SAL_CLOCK ? SAL_WANTS_ALL : SAL_WANTS_VALUES;
}

static SalSlotRow row_of(const SalTerm *leaf) {
  SalSlotRow row = {.first = leaf->first, .stride = leaf->stride};
  switch (leaf->op) {
  case SAL_OP_INDEX: row.view = SAL_INDEX; break;
  case SAL_OP_INITIAL: row.view = SAL_INITIAL; break;
  case SAL_OP_START_TIME: row.view = SAL_START_TIME; break;
  case SAL_OP_PARAMETER:
    row.view = SAL_PARAMETER;
    row.variable = ((const SalFlatParam *)leaf->object)->number;
    break;
  default:
    row.view = (SalView)leaf->detail;
    row.variable = ((const SalStored *)leaf->object)->number;
  }
  return row;
}

static SalSlotKind kind_of(const SalTerm *leaf) {
  if (leaf->known < SAL_KNOWN_CONTINUOUS)
    return leaf->op == SAL_OP_INDEX ? SAL_SLOT_INDEX : SAL_SLOT_NUMBER;
  if (leaf->detail == SAL_VALUE)
    return ((const SalStored *)leaf->object)->kind;
  return leaf->detail == SAL_Q ? SAL_SLOT_Q : SAL_SLOT_X;
}

/* A statement waits for its condition to rise, and what is discrete does not follow a curve. */
static bool is_passive(const SalTask *task, const SalTerm *leaf, bool is_in_first_root) {
  bool moves = leaf->known == SAL_KNOWN_CONTINUOUS;
  if (task->kind == SAL_CLOCK || task->kind == SAL_START)
    return true;
  if (task->kind >= SAL_ASSIGN && task->kind <= SAL_REINIT)
    return moves || !is_in_first_root || (leaf->op == SAL_OP_CELL && leaf->detail == SAL_PRE);
  return moves && task->kind > SAL_CLOCK;
}

typedef struct {
  SalTerms *terms;
  const SalTask *task;
  GArray *slots;
  guint first_slot;
  GHashTable *opened;
} Opening;

static const SalTerm *add_slot(Opening *o, const SalTerm *leaf, bool is_in_first_root) {
  SalSlotRow row = row_of(leaf);
  row.passive = is_passive(o->task, leaf, is_in_first_root);
  g_array_append_val(o->slots, row);
  return sal_leaf(o->terms, (SalTerm){.op = SAL_OP_SLOT,
                                      .first = (int)(o->slots->len - 1 - o->first_slot),
                                      .detail = (int)kind_of(leaf)});
}

static const SalTerm *open_term(Opening *o, const SalTerm *term, bool is_in_first_root) {
  if (!term || term->op == SAL_OP_NUMBER || term->op == SAL_OP_TIME)
    return term;
  const SalTerm *open = g_hash_table_lookup(o->opened, term), *operands[3];
  if (open)
    return open;
  for (int i = 0; i < 3; i++)
    operands[i] = open_term(o, term->operands[i], is_in_first_root);
  open = operands[0] ? sal_rebuild(o->terms, term, operands) : add_slot(o, term, is_in_first_root);
  g_hash_table_insert(o->opened, (gpointer)term, (gpointer)open);
  return open;
}

int sal_shape_of(SalShapes *shapes, const SalTask *task, GArray *slots) {
  g_autoptr(GHashTable) opened = g_hash_table_new(NULL, NULL);
  Opening opening = {shapes->terms, task, slots, slots->len, opened};
  SalShapeForm form = {.wants = wants_of(task->kind), .first_use = task};
  for (int i = 0; i < 2 && task->fixed[i]; i++)
    add_slot(&opening, task->fixed[i], false);
  for (int i = 0; i < 3; i++) {
    const SalTerm *root = open_term(&opening, task->roots[i], i == 0);
    form.roots[i] = i == 0 || form.wants == SAL_WANTS_VALUES ? root : NULL;
  }
  form.own_slot = g_hash_table_lookup(opened, sal_own_leaf(shapes->terms, task));
  SalShapeForm *known = g_hash_table_lookup(shapes->known, &form);
  if (!known) {
    form.number = (int)shapes->forms->len;
    known = g_memdup2(&form, sizeof form);
    g_ptr_array_add(shapes->forms, known);
    g_hash_table_add(shapes->known, known);
  }
  known->uses += task->count;
  return known->number;
}
