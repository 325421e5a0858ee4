/* Where Saltus's own files are: in the checkout for a program that runs from the build folder,
 * otherwise under the prefix that the program was installed to. */
#pragma once

#include <glib.h>

typedef enum {
  SAL_PATH_LIBRARY,        /* the standard blocks */
  SAL_PATH_DATA,           /* holds examples/ and schemas/ */
  SAL_PATH_ENGINE_SOURCES, /* holds include/ */
  SAL_PATH_ENGINE_ARCHIVE, /* libsaltus.a */
  SAL_PATH_ODE_ARCHIVE,    /* libsaltus-ode.a; missing where SUNDIALS is */
  SAL_PATH_COMMAND,        /* saltus */
  SAL_PATH_EDITOR,         /* saltus-editor */
  SAL_PATH_ATOMIC_EDITOR,  /* saltus-atomic-editor */
  SAL_PATH_LOCALE,         /* holds es/LC_MESSAGES/ */
  SAL_PATH_MANUAL,         /* holds index.md */
} SalPath;

char *sal_dup_path(SalPath which);
