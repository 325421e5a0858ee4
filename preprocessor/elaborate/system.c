#include "elaborate/system.h"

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
                            .name = g_intern_string(name),
                            .count = count,
                            .defs = g_ptr_array_new_with_free_func(g_free)};
  g_ptr_array_add(system->variables, variable);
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

double sal_value_at(const SalTerm *term, int position) {
  const SalTerm *const *operands = term->operands;
  switch (term->op) {
  case SAL_OP_NUMBER: return term->number;
  case SAL_OP_INDEX: return term->first + (double)position * term->stride;
  case SAL_OP_PARAMETER:
  case SAL_OP_VARIABLE: return element_of(term, position, 0);
  case SAL_OP_LOOKUP:
    return element_of(operands[0], position, (int)sal_value_at(operands[1], position));
  case SAL_OP_IF:
    return sal_value_at(operands[sal_value_at(operands[0], position) != 0 ? 1 : 2], position);
  default: break;
  }
  double values[3] = {0};
  for (int i = 0; i < 2 && operands[i]; i++)
    values[i] = i && operands[i] == operands[0] ? values[0] : sal_value_at(operands[i], position);
  return sal_compute(term, values);
}

void sal_pin_term(const SalTerm *term) {
  if (term->op == SAL_OP_PARAMETER)
    sal_pin((SalFlatParam *)term->object, SAL_PIN_VALUES);
  SalVariable *constant = term->op == SAL_OP_VARIABLE ? (SalVariable *)term->object : NULL;
  if (constant && !constant->is_pinned) {
    constant->is_pinned = true;
    for (guint i = 0; i < constant->defs->len; i++)
      sal_pin_term(((const SalDef *)constant->defs->pdata[i])->terms[0]);
  }
  for (int i = 0; i < 3 && term->operands[i]; i++)
    sal_pin_term(term->operands[i]);
}
