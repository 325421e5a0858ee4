/* Files that a later release wrote. This one would lose what it does not understand. */
#pragma once

#include "support/diagnostics.h"

/* Reports an error and returns true if `path` is a model or a block type in a newer format. */
bool sal_refuse_newer_file(const char *path, SalDiagnostics *diagnostics);
