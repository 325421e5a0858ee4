/* The zip files that FMUs and SSP files are. Errors name the file. */
#pragma once

#include "support/files.h"

typedef struct SalArchive SalArchive;

/* These two return NULL after an error, also for an archive that is too large or has a path that
 * leads out of it. */
SalArchive *sal_archive_open(const char *path, SalDiagnostics *diagnostics);
SalArchive *sal_archive_open_within(SalArchive *outer, const char *entry);
void sal_archive_close(SalArchive *archive);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SalArchive, sal_archive_close)

/* Its path; for one within another, the entry's path follows that. */
const char *sal_archive_get_name(const SalArchive *archive);
/* Of its files, with "/" between folders. */
const GPtrArray *sal_archive_get_entries(const SalArchive *archive);
bool sal_archive_has(const SalArchive *archive, const char *entry);
/* NULL after an error. */
GBytes *sal_archive_read(SalArchive *archive, const char *entry);
/* The folder in the cache that holds its files. NULL after an error. */
char *sal_archive_unpack(SalArchive *archive);

/* Writes the whole archive or nothing. The same files give the same bytes. */
bool sal_archive_pack(const char *folder, const char *path, SalDiagnostics *diagnostics);
