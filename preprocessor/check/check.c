#include "check/check.h"

#include "check/stages.h"

SalSystem *sal_check_model(SalFlatModel *model) {
  const int *errors = &model->diagnostics->error_count;
  sal_check_atomics(model);
  g_autoptr(SalSystem) system = *errors || model->unevaluated ? NULL : sal_elaborate(model);
  if (*errors || model->unevaluated)
    return NULL;
  sal_find_variability(system);
  if (!model->is_part)
    sal_check_overrides(model);
  sal_check_statements(system);
  sal_check_ports(system);
  if (!*errors)
    sal_check_loops(system);
  if (!*errors && !model->is_part)
    sal_check_parts(system);
  return *errors ? NULL : g_steal_pointer(&system);
}

GHashTable *sal_check_document(const SalDocument *document, SalCatalog *catalog,
                               SalDiagnostics *diagnostics) {
  g_autoptr(SalFlatModel) model = sal_flatten(document, catalog, (SalSettings){0}, diagnostics);
  sal_system_free(sal_check_model(model));
  GHashTable *widths = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  for (guint i = 0; i < model->blocks->len; i++) {
    const SalInstance *block = model->blocks->pdata[i];
    for (guint p = 0; p < block->outputs->len; p++) {
      SalFlatPort *output = block->outputs->pdata[p];
      g_hash_table_insert(widths, g_strconcat(block->path, ".", output->name, NULL),
                          GINT_TO_POINTER(sal_output_width(output)));
    }
  }
  return widths;
}
