/* --set for statements that only Scilab or Octave can parse. */
#ifndef SAL_WORKSPACE_ASSIGNMENTS_H
#define SAL_WORKSPACE_ASSIGNMENTS_H

#include "workspace/language.h"
#include "workspace/workspace.h"

/* The statements, with each override's expression in place of what is assigned to the whole of its
 * variable outside functions, and with every line where it was. Marks in `is_assigned` the
 * overrides that it found. NULL when memory runs out. */
char *sal_replace_assignments(const SalLanguage *language, const char *statements,
                              const SalOverride *overrides, int count, bool *is_assigned);

#endif
