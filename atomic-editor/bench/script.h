/* What a test bench is to do, a line each:
 *
 *   delay = 2        sets a parameter
 *   1.5 job 7        at that time, sends a value to that input; with none, 1
 *   2 ego {1, 2, 3}  sends a struct of doubles
 *
 * Times and values are workspace expressions, and # starts a comment. */
#pragma once

#include "catalog/block_type.h"

/* One to start from. */
char *ae_script_dup_example(const SalBlockType *type);

/* The model that runs it. NULL after an error, whose line is the script's. */
SalDocument *ae_script_to_model(const char *script, const SalBlockType *type,
                                SalDiagnostics *diagnostics);
