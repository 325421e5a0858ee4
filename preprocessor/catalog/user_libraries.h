/* The user's own folders of block types. */
#pragma once

#include "support/diagnostics.h"

/* $XDG_DATA_HOME/saltus/library, which is always searched and may not exist yet. */
char *sal_dup_personal_library(void);

/* Other folders, kept in $XDG_CONFIG_HOME/saltus/libraries.ini. An inactive one is remembered but
 * not searched. Catalogs made before a change do not see it. */
typedef struct {
  GStrv active, inactive; /* absolute paths; never NULL */
} SalUserLibraries;

SalUserLibraries sal_user_libraries_get(void);
bool sal_user_libraries_set(const SalUserLibraries *libraries, SalDiagnostics *diagnostics);
void sal_user_libraries_clear(SalUserLibraries *libraries);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SalUserLibraries, sal_user_libraries_clear)
