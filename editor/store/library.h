/* The block types on offer: searching them, and adding to them. */
#pragma once

#include "edit/sheet.h"

/* SalBlockType, borrowed from the catalog: the best match first, or with an empty query, all of
 * them by id. */
GPtrArray *ed_search_types(SalCatalog *catalog, const char *query);
/* Such as "Continuous" for continuous/gain. */
char *ed_dup_category(const SalBlockType *type);

/* Makes a block type of a block on the sheet, in the library `folder`. Its present parameters
 * become the defaults. Returns the type's id, or NULL after an error. */
char *ed_add_to_library(EdSheet *sheet, const EdShape *shape, const char *folder,
                        SalDiagnostics *diagnostics);
