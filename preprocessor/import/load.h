/* Opens a model in any format that Saltus reads, by the file's extension. */
#pragma once

#include "document/document.h"

/* NULL after an error. Runs nothing that the file holds. */
SalDocument *sal_document_load(const char *path, SalDiagnostics *diagnostics);
