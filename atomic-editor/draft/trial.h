/* Small models in which to try a block type. */
#pragma once

#include "catalog/ports.h"

/* A model of that one block, named after its type. */
SalDocument *ae_trial_document_new(const SalBlockType *type);
/* The ports that such a model's block has. NULL after an error. */
SalNodePorts *ae_trial_dup_ports(const SalDocument *document, const SalBlockType *type,
                                 SalDiagnostics *diagnostics);

/* Writes a model in which sources feed the block and a plot shows its outputs, unless the file is
 * there already. `path` is in the folder of the descriptor. */
bool ae_trial_write_model(const SalBlockType *type, const char *path, SalDiagnostics *diagnostics);
