/* What a model may say beyond its components and connections: ports' names, solvers, controllers,
 * the types that these create, and memory that goes with the model. */
#include "devs/grow.h"
#include "devs/model.h"
#include "devs/translate.h"

#include <stdlib.h>

const SalTraits *sal_model_traits(const SalModel *model, SalComponent component) {
  static const SalTraits none;
  const int traits = model->components[component].traits;
  return traits ? &model->traits[traits - 1] : &none;
}

/* NULL after a mistake. */
static SalTraits *traits_to_set(SalModel *model, SalComponent component) {
  if (!model || !sal_model_has(model, component)) {
    sal_model_reject(model, "a setting names component %d, which does not exist", component);
    return NULL;
  }
  int *index = &model->components[component].traits;
  if (*index)
    return &model->traits[*index - 1];
  SalTraits *traits =
      sal_grow(model->traits, &model->traits_capacity, model->traits_count + 1, sizeof *traits);
  if (!traits) {
    sal_model_reject(model, "out of memory");
    return NULL;
  }
  model->traits = traits;
  *index = ++model->traits_count;
  traits[*index - 1] = (SalTraits){0};
  return &traits[*index - 1];
}

void sal_model_check_ports(SalModel *model, SalComponent component) {
  const SalTraits *traits = sal_model_traits(model, component);
  for (int is_output = 0; traits->has_port_names && is_output <= 1; is_output++) {
    const int used = model->components[component].port_count[is_output];
    char path[SAL_PATH_SIZE];
    if (used > traits->named_ports[is_output])
      sal_model_reject(
          model,
          is_output ? SAL_TEXT("block \"%s\": a connection names output %d, which does not exist")
                    : SAL_TEXT("block \"%s\": a connection names input %d, which does not exist"),
          sal_model_path(model, component, path, sizeof path), used - 1);
  }
}

static int length_of(const char *const *names) {
  int count = 0;
  while (names && names[count])
    count++;
  return count;
}

void sal_set_ports(SalModel *model, SalComponent component, const char *const *inputs,
                   const char *const *outputs) {
  SalTraits *traits = traits_to_set(model, component);
  if (!traits)
    return;
  traits->has_port_names = true;
  for (int is_output = 0; is_output <= 1; is_output++) {
    traits->port_names[is_output] = is_output ? outputs : inputs;
    traits->named_ports[is_output] = length_of(traits->port_names[is_output]);
  }
  sal_model_check_ports(model, component);
}

void sal_set_solver(SalModel *model, SalComponent component, const SalSolver *solver,
                    double relative_tolerance, double absolute_tolerance) {
  SalTraits *traits = traits_to_set(model, component);
  if (!traits)
    return;
  char path[SAL_PATH_SIZE];
  if (!(relative_tolerance >= 0 && absolute_tolerance > 0))
    sal_model_reject(model,
                     "block \"%s\": the absolute tolerance must be above 0, and the relative one "
                     "at least 0",
                     sal_model_path(model, component, path, sizeof path));
  traits->integration = (SalIntegration){solver, relative_tolerance, absolute_tolerance};
}

void sal_set_controller(SalModel *model, SalComponent atomic) {
  sal_set_tagged_controller(model, atomic, NULL);
}

void sal_set_tagged_controller(SalModel *model, SalComponent atomic, void *tag) {
  SalTraits *traits = traits_to_set(model, atomic);
  if (!traits)
    return;
  if (!model->components[atomic].type)
    sal_model_reject(model, "component %d is not an atomic, so it cannot be a controller", atomic);
  traits->tag = tag;
  traits->is_controller = model->has_controllers = true;
}

void sal_define_type(SalModel *model, const char *name, SalBuildFunction *build, void *data) {
  if (!model)
    return;
  SalTypeEntry *types =
      sal_grow(model->types, &model->type_capacity, model->type_count + 1, sizeof *types);
  if (types)
    model->types = types;
  if (!name || !build)
    sal_model_reject(model, "a type needs a name and a function that builds it");
  else if (!types)
    sal_model_reject(model, "out of memory");
  else
    types[model->type_count++] = (SalTypeEntry){name, build, data};
}

double sal_argument(const SalArgument *arguments, const char *name, double otherwise) {
  for (; arguments && arguments->name; arguments++)
    if (strcmp(arguments->name, name) == 0)
      otherwise = arguments->value;
  return otherwise;
}

static bool possess(SalModel *model, SalPossession possession) {
  SalPossession *all = model ? sal_grow(model->possessions, &model->possession_capacity,
                                        model->possession_count + 1, sizeof *all)
                             : NULL;
  if (!all) {
    possession.release(possession.data);
    sal_model_reject(model, "out of memory");
    return false;
  }
  model->possessions = all;
  all[model->possession_count++] = possession;
  return true;
}

void sal_model_on_free(SalModel *model, void (*release)(void *data), void *data) {
  possess(model, (SalPossession){release, data});
}

void *sal_model_allocate(SalModel *model, size_t size) {
  void *memory = calloc(size ? size : 1, 1);
  if (!memory)
    sal_model_reject(model, "out of memory");
  return memory && possess(model, (SalPossession){free, memory}) ? memory : NULL;
}
