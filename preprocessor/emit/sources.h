/* A block's C files, with every file of the user's that they include. */
#pragma once

#include "emit/project.h"
#include "support/diagnostics.h"

/* Reads `paths`, which are absolute and end with NULL, and what they include in quotes. Appends
 * them to `files` in that order, named under `folder` so that they keep their places among each
 * other. False after an error. */
bool sal_gather_sources(GPtrArray *files, const char *folder, const char *const *paths,
                        SalDiagnostics *diagnostics);

/* Past a comment, a string, a character or a directive that starts at `c`; else `c`. */
const char *sal_skip_c_text(const char *c);
/* Whether the text declares or defines a function of that name. */
bool sal_defines_function(const char *text, const char *name);
