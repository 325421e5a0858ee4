/* From a project's files to a program. */
#pragma once

#include "emit/project.h"
#include "support/diagnostics.h"

/* The path of the program in the cache. Only what is not there yet is compiled, side by side. NULL
 * after an error. */
char *sal_build_program(const SalProject *project, SalDiagnostics *diagnostics);
/* The same, short of linking: the path of each unit's object. */
GPtrArray *sal_build_objects(const SalProject *project, SalDiagnostics *diagnostics);

/* Writes a folder that `make` can rebuild anywhere, with `program` in it as `model`. */
bool sal_export_project(const SalProject *project, const char *program, const char *folder,
                        SalDiagnostics *diagnostics);
