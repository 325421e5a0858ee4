/* Finds block types. The id "a/b" is the file a/b.block in the first folder that has it: the
 * model's own, the libraries that the model names, the user's, then the standard library. */
#pragma once

#include "catalog/block_type.h"

typedef struct SalCatalog SalCatalog;

/* With no document, only the user's libraries and the standard one. */
SalCatalog *sal_catalog_new(const SalDocument *document);
void sal_catalog_free(SalCatalog *catalog);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SalCatalog, sal_catalog_free)

/* Borrowed, and loaded on first use. NULL if there is none, or if its descriptor is broken; only
 * the latter is reported, once, and `diagnostics` may be NULL. */
const SalBlockType *sal_catalog_find(SalCatalog *catalog, const char *id,
                                     SalDiagnostics *diagnostics);

/* Takes a type that has no descriptor, under an id that no other has, and returns it. */
const SalBlockType *sal_catalog_adopt(SalCatalog *catalog, SalBlockType *type);

/* Every id, sorted. Borrowed. */
const GPtrArray *sal_catalog_get_ids(SalCatalog *catalog);
