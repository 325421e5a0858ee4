/* What can be known of a state machine before it runs. */
#pragma once

#include "catalog/block_type.h"

/* Reports at the lines of the descriptor. False if there is an error. */
bool sal_machine_verify(const SalBlockType *type, SalDiagnostics *diagnostics);

/* The machine as the C file of an ordinary atomic. NULL if it does not pass the verifier. */
char *sal_machine_to_c(const SalBlockType *type);
