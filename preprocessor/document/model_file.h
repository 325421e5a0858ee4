/* The .saltus format. */
#pragma once

#include "document/document.h"

/* `file` names the text in messages, and may be NULL. Returns NULL after an error. */
SalDocument *sal_document_parse(const char *xml, const char *file, SalDiagnostics *diagnostics);
char *sal_document_to_xml(const SalDocument *document);
bool sal_document_save(const SalDocument *document, const char *path, SalDiagnostics *diagnostics);

/* The name of a model that gives none: its file's, less the extension. `file` may be NULL. */
char *sal_dup_model_name(const char *file);

/* The blocks, wires and notes, indented by `depth` levels, for a block type's <diagram>. */
char *sal_diagram_to_xml(const SalDiagram *diagram, int depth);
