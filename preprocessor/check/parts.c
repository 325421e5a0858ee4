/* The types that controllers create. Each is checked as a model of one block, with its defaults. */
#include "check/check.h"
#include "check/stages.h"

static bool is_known(const SalSystem *system, const SalBlockType *type) {
  for (guint i = 0; i < system->parts->len; i++)
    if (sal_part_type(system->parts->pdata[i]) == type)
      return true;
  return false;
}

static void refuse_sinks(const SalFlatModel *part) {
  for (guint i = 1; i < part->blocks->len; i++) {
    const SalInstance *block = part->blocks->pdata[i];
    if (sal_is_sink(block))
      sal_error(part->diagnostics, block->place,
                "a block that is created during the run cannot plot or record; send the signal out "
                "through a port");
  }
}

/* Only errors are passed on: that nothing is wired to it yet is no news. */
static void add_part(SalSystem *system, const SalInstance *controller, const SalBlockType *type) {
  SalFlatModel *model = system->model;
  g_autoptr(SalDiagnostics) own = sal_diagnostics_new();
  g_autoptr(SalFlatModel) part = sal_flatten_part(model, type, controller->place, own);
  refuse_sinks(part);
  SalSystem *checked = sal_check_model(part);
  for (guint i = 0; i < own->items->len; i++) {
    const SalDiagnostic *found = own->items->pdata[i];
    if (found->severity == SAL_SEVERITY_ERROR)
      sal_error(model->diagnostics, (SalPlace){found->file, found->line, controller->path},
                "it creates \"%s\": %s", found->block ? found->block : type->id, found->message);
  }
  if (!checked)
    return;
  g_steal_pointer(&part)->diagnostics = model->diagnostics;
  g_ptr_array_add(system->parts, checked);
}

static void add_creations(SalSystem *system, const SalInstance *block) {
  SalFlatModel *model = system->model;
  for (char **id = block->type->creates; id && *id && model->diagnostics->error_count == 0; id++) {
    const SalBlockType *type = sal_catalog_find(model->catalog, *id, model->diagnostics);
    if (!type)
      sal_error(model->diagnostics, block->place, "it creates \"%s\", which is no block type", *id);
    else if (type->definition > SAL_DEFINED_BY_DIAGRAM)
      sal_error(model->diagnostics, block->place,
                "it cannot create \"%s\": only a type that is defined by C, equations or a diagram",
                *id);
    else if (!is_known(system, type))
      add_part(system, block, type);
  }
}

void sal_check_parts(SalSystem *system) {
  for (guint next = 0; next <= system->parts->len; next++) {
    const SalSystem *within = next ? system->parts->pdata[next - 1] : system;
    for (guint i = 1; i < within->model->blocks->len; i++)
      add_creations(system, within->model->blocks->pdata[i]);
  }
}
