/* From a checked system to the C files of its simulator. */
#pragma once

#include "elaborate/system.h"
#include "emit/project.h"
#include "simulator/options.h"

/* With no `built_in`, a simulator for just these options, whose parameters come from
 * project->values, so that other values give the same files. Otherwise one that stands alone, with
 * those arguments as its defaults and, unless the model is large, code for every method and for
 * --no-fuse. Its first unit is model.c. NULL after an error. */
SalProject *sal_emit(SalSystem *system, const SalOptions *options, const char *const *built_in);
/* The same, with no code for other methods or for the other choice of --no-fuse. */
SalProject *sal_emit_fixed(SalSystem *system, const SalOptions *options,
                           const char *const *built_in);
