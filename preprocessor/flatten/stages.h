/* The parts of flattening. */
#pragma once

#include "flatten/flat_model.h"

/* parameters.c */
bool sal_evaluate_experiment(SalFlatModel *model, SalInstance *root);
bool sal_evaluate_params(SalFlatModel *model, SalInstance *block);
/* `given` may be NULL. False after an error. */
bool sal_add_declared_param(SalFlatModel *model, SalInstance *block, const SalParamSpec *spec,
                            const SalParam *given);
size_t sal_param_bytes(const SalFlatParam *param);
void sal_flat_param_free(gpointer param);

/* wiring.c. `children` maps names to instances, or to NULL for blocks that are left out. */
void sal_attach_wires(SalFlatModel *model, const SalInstance *parent, const SalDiagram *diagram,
                      const char *file, GHashTable *children);

/* sources.c */
void sal_resolve_wires(SalFlatModel *model);

/* extent.c: whether the diagram is within the limits, and no type in it contains itself. */
bool sal_check_extent(SalFlatModel *model, const SalDiagram *diagram, const char *file);

/* forecast.c: once a model proves large, refuses it now if it would pass a limit later. */
void sal_forecast_if_large(SalFlatModel *model);

/* flatten.c. The instance takes `path`. */
SalInstance *sal_add_instance(SalFlatModel *model, SalInstance *parent, char *path);
/* Gives the block the scope that its contents see. */
void sal_open_scope(SalInstance *block);
void sal_add_flat_port(SalInstance *block, GPtrArray *ports, const char *name,
                       const SalPortSpec *spec, int member);
SalNode *sal_add_part_node(SalFlatModel *model, const char *name, const char *type);

/* boundaries.c: after the wires are attached, and before they are resolved. */
void sal_add_junctions(SalFlatModel *model);
