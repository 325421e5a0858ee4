/* The names of a block in C go into its generated declarations. */
#pragma once

#include "catalog/block_type.h"

/* Whether it is a keyword of C, or a macro of the headers that every block has. */
bool sal_is_taken_in_c(const char *name);

/* False after an error. */
bool sal_check_c_names(const SalBlockType *type, SalDiagnostics *diagnostics);
