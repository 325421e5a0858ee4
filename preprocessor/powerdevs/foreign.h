/* A PowerDEVS user's own atomic, as a block type in C that calls the user's C++ through
 * engine/powerdevs. */
#pragma once

#include "catalog/catalog.h"
#include "emit/project.h"

typedef struct SalForeign {
  char *code;       /* the atomic's C */
  GPtrArray *files; /* SalFile, which include one another by these names */
} SalForeign;

void sal_foreign_free(SalForeign *foreign);

/* The type that a placeholder for such an atomic runs as, which the catalog keeps. NULL after an
 * error. */
const SalBlockType *sal_foreign_type(SalCatalog *catalog, const SalDocument *document,
                                     const SalNode *node, const SalBlockType *placeholder,
                                     SalPlace place, SalDiagnostics *diagnostics);

/* Adds a unit for each C++ source. */
void sal_foreign_emit(const SalForeign *foreign, SalProject *project);

/* gather.c: the header first, then what it includes and the sources that it lists. `path` is the
 * header as the model names it. NULL after an error. */
GPtrArray *sal_foreign_gather(const char *const *folders, const char *path, SalPlace place,
                              SalDiagnostics *diagnostics);
