/* A block type in C becomes a translation unit of its own: what Saltus declares for it, the user's
 * file, and a SalAtomicDefinition made of the functions that the file has. */
#pragma once

#include "catalog/block_type.h"
#include "emit/project.h"

/* Params, the PORT_ names and the choices, as the user's file sees them. */
char *sal_dup_atomic_prelude(const SalBlockType *type);

/* Adds the units that define `const SalAtomicDefinition SYMBOL`. False after an error. */
bool sal_emit_atomic(SalProject *project, const SalBlockType *type, const char *symbol,
                     SalDiagnostics *diagnostics);
