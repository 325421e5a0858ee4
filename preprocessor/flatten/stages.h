/* The parts of flattening. */
#pragma once

#include "flatten/flat_model.h"

/* parameters.c */
bool sal_evaluate_experiment(SalFlatModel *model, SalInstance *root);
bool sal_evaluate_params(SalFlatModel *model, SalInstance *block);
void sal_flat_param_free(gpointer param);

/* wiring.c. `children` maps names to instances, or to NULL for blocks that are left out. */
void sal_attach_wires(SalFlatModel *model, const SalInstance *parent, const SalDiagram *diagram,
                      const char *file, GHashTable *children);
void sal_resolve_wires(SalFlatModel *model);
