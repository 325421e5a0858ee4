/* The syntax of a .pdm file: `Key = value` lines within named sections. */
#pragma once

#include "support/diagnostics.h"

/* A section, which has `entries`, or a line, which has `value`. */
typedef struct {
  char *key, *value;
  GPtrArray *entries; /* PdmEntry */
  int line;
} PdmEntry;

/* The whole file as one section, or NULL after an error. */
PdmEntry *pdm_parse(const char *text, const char *file, SalDiagnostics *diagnostics);
void pdm_entry_free(PdmEntry *entry);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PdmEntry, pdm_entry_free)

bool pdm_is_section(const PdmEntry *entry, const char *name);
/* These give NULL for what is absent, and `section` may be NULL. */
const PdmEntry *pdm_find_section(const PdmEntry *section, const char *name);
const PdmEntry *pdm_find_line(const PdmEntry *section, const char *key);
/* Empty for what is absent. */
const char *pdm_value(const PdmEntry *section, const char *key);

/* The parts between semicolons, trimmed, with `\;` as a semicolon. */
GStrv pdm_split(const char *value);
/* Whether the whole text is one finite number. `number` may be NULL. */
bool pdm_number(const char *text, double *number);
