/* Variables kept between runs, as assignments that all three languages can read. */
#ifndef SAL_WORKSPACE_VARIABLES_FILE_H
#define SAL_WORKSPACE_VARIABLES_FILE_H

#include "workspace/workspace.h"

#include <stdio.h>

/* A file that is not there holds no variables. It is read with the built-in language. */
bool sal_load_variables(SalScope *into, const char *path, SalWorkspaceError *error);
/* Replaces the file whole or not at all. */
bool sal_save_variables(const SalScope *scope, const char *path, SalWorkspaceError *error);

/* A number as an expression. */
typedef struct {
  char text[32];
} SalLiteral;
SalLiteral sal_literal_of(double number);

#endif
