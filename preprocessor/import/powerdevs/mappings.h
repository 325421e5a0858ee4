/* Which of our blocks stands for each of PowerDEVS's. */
#pragma once

#include "import/powerdevs/importer.h"

typedef struct {
  const char *atomics; /* their files' names, with a space between them */
  const char *type;
  /* "name=template", with a semicolon between them. In a template, $2 is the second parameter, #2
   * the same as an index from 1, @2 the size, which is usually second, and $I the number of inputs.
   * A setting whose parameter is absent or empty is left at its default. */
  const char *settings;
  void (*finish)(PdmBlock *block); /* or NULL */
  bool swaps_inputs;               /* ours has them in the opposite order */
} PdmMapping;

/* NULL for an atomic that we have no block for. */
const PdmMapping *pdm_find_mapping(const char *atomic);
