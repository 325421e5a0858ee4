/* PowerDEVS models. docs/powerdevs.md says what becomes of each part.
 *
 * Positions and sizes become a third larger, on the grid. Names get "_" for "/", and for "." in
 * a port's; a repeated one gets a number. A coupled model's parameter that would hide a
 * workspace variable used inside is renamed, K to K_2, and its choices and texts go into the
 * blocks that use them. Vector routing blocks wired to one input are joined by a sum. Errors in
 * Scilab commands are warnings, since those often plot, and a model that has them keeps its
 * variables from run to run.
 *
 * A vector sum with one input becomes a gain, and a scalar2vec with no size takes that of the
 * nearest block after it. All elements of a normal_gen_vec share one period. mappings.c has the
 * other blocks' settings. */
#pragma once

#include "document/document.h"

/* The start and final time come from the .stm file beside `file`. NULL after an error. */
SalDocument *sal_import_pdm(const char *text, const char *file, SalDiagnostics *diagnostics);
