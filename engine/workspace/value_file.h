/* Named values on their way to or from the child, as doubles throughout: the kind (0 numbers,
 * 1 truth values, 2 a text's bytes), rows, columns, the name's length, the name, the elements. */
#ifndef SAL_WORKSPACE_VALUE_FILE_H
#define SAL_WORKSPACE_VALUE_FILE_H

#include "workspace/workspace.h"

/* Each works at the descriptor's position. */
bool sal_ws_write_value(int file, const char *name, const SalValue *value);
/* Defines the values up to the end of the file. */
bool sal_ws_read_values(int file, SalScope *into);

#endif
