/* Files and folders, whatever they hold. */
#pragma once

#include "support/diagnostics.h"

/* In any letter case. */
bool sal_has_extension(const char *path, const char *extension);
/* Whether both exist and are one file or folder. A device is neither. `path` may be NULL. */
bool sal_is_same_file(const char *path, const char *other);

/* The files under a folder, by their paths within it, sorted. */
GPtrArray *sal_list_files(const char *folder);
/* The path folder/name, once the folders that it lies in have been made. */
char *sal_dup_place_within(const char *folder, const char *name);
bool sal_write_within(const char *folder, const char *name, const char *text,
                      SalDiagnostics *diagnostics);
/* Follows no symbolic link. */
void sal_remove_tree(const char *path);

/* A new temporary folder, removed with all in it when it goes out of scope; NULL after an error. */
typedef char SalStaging;
SalStaging *sal_staging_new(SalDiagnostics *diagnostics);
void sal_staging_free(SalStaging *folder);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SalStaging, sal_staging_free)
