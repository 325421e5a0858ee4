/* Where the C++ sources of a PowerDEVS user's own atomics are. */
#pragma once

#include "document/document.h"

/* Folders to search first, with ":" between them. --atomics adds to it, so that it also reaches the
 * programs that the command starts. */
#define SAL_ATOMICS_VARIABLE "SALTUS_ATOMICS"

/* Before any thread is started. */
void sal_add_atomics_folder(const char *folder);

/* Absolute paths, in the order of the search. They need not exist. */
GStrv sal_dup_atomics_folders(const SalDocument *document);

/* The file at `path` below the folder, in any letter case and with either slash; or NULL. */
char *sal_dup_file_below(const char *folder, const char *path);
/* The same in the first folder that has it, or else its last part alone. *folder_index, which may
 * be NULL, is told which. */
char *sal_dup_atomic_file(const char *const *folders, const char *path, int *folder_index);

/* Whether the path leads into a folder that comes with PowerDEVS. */
bool sal_is_powerdevs_own(const char *path);
