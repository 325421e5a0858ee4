/* The blocks, their parameters and the recorded signals, as the tables of program/program.h. */
#pragma once

#include "elaborate/system.h"
#include "emit/project.h"

/* Numbers the parameters, which the kernels' tables refer to. Returns how many there are. */
int sal_number_parameters(const SalFlatModel *model);

/* Writes `blocks`, `rules`, `parameters` and `recorded`, and adds the atomics' units. Lines and
 * texts go to project->values where there is one. False after an error. */
bool sal_write_blocks(GString *out, const SalSystem *system, SalProject *project);

/* The name of each of the sinks' inputs, as in the CSV. */
GPtrArray *sal_dup_recorded_names(const SalSystem *system);
