/* New block types. Each starts as a copy: of a template, or of any other block type. */
#pragma once

#include "catalog/block_type.h"

/* SalBlockType, in the order in which they are offered. */
GPtrArray *ae_load_templates(void);

/* Writes folder/name.block, with the code and the icon that go with it, and replaces no file.
 * With a NULL title it keeps the original's. Returns the descriptor's path, or NULL after an error.
 */
char *ae_copy_block_type(const SalBlockType *original, const char *folder, const char *name,
                         const char *title, SalDiagnostics *diagnostics);
