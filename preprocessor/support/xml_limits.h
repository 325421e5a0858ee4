/* A quick look over XML before it is parsed, for what would take a parser too long or too much
 * memory. Whether it is well formed is left to the parser. */
#pragma once

#include "support/diagnostics.h"

/* `nesting` is the limit as users count it, and `spare` how many more levels of elements that
 * takes. */
bool sal_xml_is_within_limits(const char *xml, const char *file, int nesting, int spare,
                              SalDiagnostics *diagnostics);
