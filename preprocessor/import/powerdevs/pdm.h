/* PowerDEVS models. docs/powerdevs.md says what becomes of each part. */
#pragma once

#include "document/document.h"

/* The start and final time come from the .stm file beside `file`. NULL after an error. */
SalDocument *sal_import_pdm(const char *text, const char *file, SalDiagnostics *diagnostics);
