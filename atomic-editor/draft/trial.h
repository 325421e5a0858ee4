/* Small models in which to try a block type. */
#pragma once

#include "catalog/ports.h"

/* A model of that one block, named after its type. */
SalDocument *ae_trial_document_new(const SalBlockType *type);
/* The ports that such a model's block has. NULL after an error. */
SalNodePorts *ae_trial_dup_ports(const SalDocument *document, const SalBlockType *type,
                                 SalDiagnostics *diagnostics);

/* Wires a source to each of its inputs, and a plot to its outputs. False after an error. */
bool ae_trial_surround(SalDocument *document, const SalBlockType *type,
                       SalDiagnostics *diagnostics);

/* Writes such a model, unless the file is
 * there already. `path` is in the folder of the descriptor. */
bool ae_trial_write_model(const SalBlockType *type, const char *path, SalDiagnostics *diagnostics);
