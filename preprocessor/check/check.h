/* Everything that can be known to be wrong with a model before it is compiled. */
#pragma once

#include "catalog/catalog.h"

typedef struct SalSystem SalSystem;
typedef struct SalFlatModel SalFlatModel;

/* Runs nothing that the model holds, and uses no global state. Returns the widths of the outputs
 * as far as they could be found: "motor/current.y" to GINT_TO_POINTER(width). */
GHashTable *sal_check_document(const SalDocument *document, SalCatalog *catalog,
                               SalDiagnostics *diagnostics);

/* The model's equations, checked and ready to fuse. NULL after an error, an earlier one too. */
SalSystem *sal_check_model(SalFlatModel *model);
