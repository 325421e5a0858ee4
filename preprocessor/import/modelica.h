/* A .mo file as a diagram: one Equations block, with its outputs wired to a plot. */
#pragma once

#include "document/document.h"

/* NULL after an error. */
SalDocument *sal_import_modelica(const char *text, const char *file, SalDiagnostics *diagnostics);
