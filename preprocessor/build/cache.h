/* The build cache. An entry is named by a digest of all that went into it, and appears whole or not
 * at all, so several builds can share the cache and a killed one leaves nothing that is trusted. */
#pragma once

#include "support/diagnostics.h"

typedef struct {
  char *folder;
  char *workshop; /* this build's own folder, once it needs one */
} SalCache;

/* Under the user's cache folder, or where that cannot be written, a private temporary one. NULL
 * after an error. */
SalCache *sal_cache_open(SalDiagnostics *diagnostics);
void sal_cache_close(SalCache *cache);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SalCache, sal_cache_close)

char *sal_cache_dup_path(const SalCache *cache, const char *digest);
/* Also marks it as in use. */
bool sal_cache_has(const char *path);
/* Borrowed. NULL after an error. */
const char *sal_cache_get_workshop(SalCache *cache, SalDiagnostics *diagnostics);
/* Moves a file from the workshop to its place. */
bool sal_cache_keep(const char *made, const char *path, SalDiagnostics *diagnostics);
