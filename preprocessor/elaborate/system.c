#include "elaborate/system.h"

#include "equations/syntax.h"

static void variable_free(gpointer data) {
  SalVariable *variable = data;
  g_ptr_array_unref(variable->defs);
  g_free(variable->owners);
  g_free(variable->values);
  g_free(variable);
}

SalSystem *sal_system_new(SalFlatModel *model) {
  SalSystem *system = g_new(SalSystem, 1);
  *system = (SalSystem){.model = model,
                        .terms = sal_terms_new(),
                        .variables = g_ptr_array_new_with_free_func(variable_free),
                        .actions = g_array_new(FALSE, FALSE, sizeof(SalAction)),
                        .recorded = g_ptr_array_new(),
                        .parts = g_ptr_array_new()};
  return system;
}

void sal_system_free(SalSystem *system) {
  if (!system)
    return;
  for (guint i = 0; i < system->parts->len; i++) {
    SalFlatModel *model = ((SalSystem *)system->parts->pdata[i])->model;
    sal_system_free(system->parts->pdata[i]);
    sal_flat_model_free(model);
  }
  g_ptr_array_unref(system->parts);
  sal_terms_free(system->terms);
  g_ptr_array_unref(system->variables);
  g_array_unref(system->actions);
  g_ptr_array_unref(system->recorded);
  g_free(system);
}

SalVariable *sal_variable_new(SalSystem *system, SalInstance *block, const char *name, int count) {
  SalVariable *variable = g_new(SalVariable, 1);
  *variable = (SalVariable){.number = (int)system->variables->len,
                            .block = block,
                            .name = sal_intern(name),
                            .count = count,
                            .defs = g_ptr_array_new_with_free_func(g_free)};
  g_ptr_array_add(system->variables, variable);
  sal_tally(system->model, block->place, SAL_TALLY_ELEMENTS, (size_t)count);
  return variable;
}

const SalDef *sal_def_of(const SalVariable *variable, int element) {
  int owner = variable->owners ? variable->owners[element] : (int)variable->defs->len;
  return owner ? variable->defs->pdata[owner - 1] : NULL;
}

int sal_define(SalVariable *variable, SalDef def) {
  bool covers_all = def.count == variable->count && (def.count == 1 || def.elements.stride != 0);
  if (!variable->owners && variable->defs->len > 0)
    return def.kind == SAL_DEF_HELD && sal_def_of(variable, 0)->kind == def.kind
               ? -1
               : def.elements.first;
  if (!variable->owners && !covers_all)
    variable->owners = g_new0(int, variable->count);
  g_ptr_array_add(variable->defs, g_memdup2(&def, sizeof def));
  for (int p = 0; variable->owners && p < def.count; p++) {
    int element = def.elements.first + p * def.elements.stride;
    const SalDef *before = sal_def_of(variable, element);
    if (before && (def.kind != SAL_DEF_HELD || before->kind != SAL_DEF_HELD))
      return element;
    variable->owners[element] = (int)variable->defs->len;
  }
  if (def.kind == SAL_DEF_CONSTANT && !variable->values)
    variable->values = g_new0(double, variable->count);
  for (int p = 0; def.kind == SAL_DEF_CONSTANT && p < def.count; p++)
    variable->values[def.elements.first + p * def.elements.stride] = sal_value_at(def.terms[0], p);
  return -1;
}

SalAffine sal_positions_in(const SalDef *def, SalAffine elements, int *count) {
  int step = def->count > 1 && def->elements.stride ? def->elements.stride : 1;
  SalAffine positions = {(elements.first - def->elements.first) / step, elements.stride / step};
  if (elements.stride % step != 0)
    *count = 1;
  else if (positions.stride > 0)
    *count = MIN(*count, (def->count - 1 - positions.first) / positions.stride + 1);
  else if (positions.stride < 0)
    *count = MIN(*count, positions.first / -positions.stride + 1);
  return positions;
}

const SalTerm *sal_variable_leaf(SalSystem *system, const SalVariable *variable,
                                 SalAffine elements) {
  return sal_leaf(system->terms,
                  (SalTerm){.op = SAL_OP_VARIABLE,
                            .object = variable,
                            .first = elements.first,
                            .stride = elements.stride,
                            .known = variable->values ? SAL_KNOWN_AT_START : SAL_KNOWN_CONTINUOUS});
}

static double element_of(const SalTerm *leaf, int position, int offset) {
  const double *values = leaf->op == SAL_OP_PARAMETER
                             ? ((const SalFlatParam *)leaf->object)->value.numbers
                             : ((const SalVariable *)leaf->object)->values;
  return values[leaf->first + position * leaf->stride + offset];
}

/* A term may use one operand many times, so as a tree it can be of any size. Those that are larger
 * than this are visited once. */
enum { LARGEST_REVISITED = 64 };

typedef struct {
  int position;
  GHashTable *values; /* of the large terms */
} Evaluation;

static double value_of(const SalTerm *term, const Evaluation *e);

static double compute(const SalTerm *term, const Evaluation *e) {
  const SalTerm *const *operands = term->operands;
  switch (term->op) {
  case SAL_OP_NUMBER: return term->number;
  case SAL_OP_INDEX: return term->first + (double)e->position * term->stride;
  case SAL_OP_PARAMETER:
  case SAL_OP_VARIABLE: return element_of(term, e->position, 0);
  case SAL_OP_LOOKUP: return element_of(operands[0], e->position, (int)value_of(operands[1], e));
  case SAL_OP_IF: return value_of(operands[value_of(operands[0], e) != 0 ? 1 : 2], e);
  default: break;
  }
  double values[3] = {0};
  for (int i = 0; i < 2 && operands[i]; i++)
    values[i] = i && operands[i] == operands[0] ? values[0] : value_of(operands[i], e);
  return sal_compute(term, values);
}

static double value_of(const SalTerm *term, const Evaluation *e) {
  if (term->size <= LARGEST_REVISITED)
    return compute(term, e);
  const double *known = g_hash_table_lookup(e->values, term);
  const double value = known ? *known : compute(term, e);
  if (!known)
    g_hash_table_insert(e->values, (gpointer)term, g_memdup2(&value, sizeof value));
  return value;
}

double sal_value_at(const SalTerm *term, int position) {
  g_autoptr(GHashTable) values =
      term->size > LARGEST_REVISITED ? g_hash_table_new_full(NULL, NULL, NULL, g_free) : NULL;
  return value_of(term, &(Evaluation){position, values});
}

/* Adds the definitions of the constants that it pins. */
static void pin_leaves(const SalTerm *term, GPtrArray *pending) {
  g_autoptr(GPtrArray) subterms = sal_subterms(&term, 1);
  for (guint i = 0; i < subterms->len; i++) {
    const SalTerm *leaf = subterms->pdata[i];
    if (leaf->op == SAL_OP_PARAMETER)
      sal_pin((SalFlatParam *)leaf->object, SAL_PIN_VALUES);
    SalVariable *constant = leaf->op == SAL_OP_VARIABLE ? (SalVariable *)leaf->object : NULL;
    if (!constant || constant->is_pinned)
      continue;
    constant->is_pinned = true;
    for (guint d = 0; d < constant->defs->len; d++)
      g_ptr_array_add(pending, (gpointer)((const SalDef *)constant->defs->pdata[d])->terms[0]);
  }
}

void sal_pin_term(const SalTerm *term) {
  if (term->op <= SAL_OP_INDEX)
    return;
  g_autoptr(GPtrArray) pending = g_ptr_array_new();
  g_ptr_array_add(pending, (gpointer)term);
  for (guint i = 0; i < pending->len; i++)
    pin_leaves(pending->pdata[i], pending);
}
