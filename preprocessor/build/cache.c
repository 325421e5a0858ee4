#include "build/cache.h"

#include "support/files.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <unistd.h>

enum { DAY = 24 * 3600, DAYS_KEPT = 30 };

static bool is_own_folder(const char *folder) {
  GStatBuf status;
  return g_mkdir_with_parents(folder, 0700) == 0 && g_stat(folder, &status) == 0 &&
         status.st_uid == getuid() && g_access(folder, W_OK) == 0;
}

SalCache *sal_cache_open(SalDiagnostics *diagnostics) {
  g_autofree char *usual = g_build_filename(g_get_user_cache_dir(), "saltus", "builds", NULL);
  g_autofree char *spare = g_strdup_printf("%s/saltus-%u", g_get_tmp_dir(), (unsigned)getuid());
  const char *folder = is_own_folder(usual)                                                  ? usual
                       : !g_file_test(spare, G_FILE_TEST_IS_SYMLINK) && is_own_folder(spare) ? spare
                                                                                             : NULL;
  if (!folder) {
    sal_error(diagnostics, (SalPlace){usual, 0, NULL},
              "cannot keep builds here; set XDG_CACHE_HOME to a folder that you can write to");
    return NULL;
  }
  SalCache *cache = g_new0(SalCache, 1);
  cache->folder = g_canonicalize_filename(folder, NULL);
  return cache;
}

static bool is_older(const char *path, int seconds) {
  GStatBuf status;
  return g_stat(path, &status) != 0 || time(NULL) - status.st_mtime > seconds;
}

/* At most once a day, and only after a build that took time anyway. An entry leaves its name before
 * it is taken apart, so that a kill cannot leave half a folder under it. */
static void forget_unused(const SalCache *cache) {
  g_autofree char *stamp = sal_cache_dup_path(cache, "last-tidied");
  if (!is_older(stamp, DAY) || !g_file_set_contents(stamp, "", 0, NULL))
    return;
  g_autofree char *bin = g_build_filename(cache->workshop, "forgotten", NULL);
  g_autoptr(GDir) folder = g_dir_open(cache->folder, 0, NULL);
  for (const char *name; folder && (name = g_dir_read_name(folder));) {
    g_autofree char *path = sal_cache_dup_path(cache, name);
    if (is_older(path, g_str_has_prefix(name, "workshop-") ? DAY : DAYS_KEPT * DAY) &&
        g_rename(path, bin) == 0)
      sal_remove_tree(bin);
  }
}

void sal_cache_close(SalCache *cache) {
  if (!cache)
    return;
  if (cache->workshop) {
    forget_unused(cache);
    sal_remove_tree(cache->workshop);
  }
  g_free(cache->workshop);
  g_free(cache->folder);
  g_free(cache);
}

char *sal_cache_dup_path(const SalCache *cache, const char *digest) {
  return g_build_filename(cache->folder, digest, NULL);
}

/* A copy or a backup that ran out of room leaves empty files. */
bool sal_cache_has(const char *path) {
  GStatBuf status;
  return g_stat(path, &status) == 0 && (status.st_size > 0 || S_ISDIR(status.st_mode)) &&
         g_utime(path, NULL) == 0;
}

const char *sal_cache_get_workshop(SalCache *cache, SalDiagnostics *diagnostics) {
  if (cache->workshop)
    return cache->workshop;
  g_autofree char *folder = sal_cache_dup_path(cache, "workshop-XXXXXX");
  if (g_mkdtemp(folder))
    cache->workshop = g_steal_pointer(&folder);
  else
    sal_error(diagnostics, (SalPlace){cache->folder, 0, NULL}, "cannot build here: %s",
              g_strerror(errno));
  return cache->workshop;
}

/* Synced first, so that a power cut cannot leave an empty entry. */
bool sal_cache_keep(const char *made, const char *path, SalDiagnostics *diagnostics) {
  int file = g_open(made, O_RDONLY | O_CLOEXEC, 0);
  bool kept = file >= 0 && fdatasync(file) == 0 && g_rename(made, path) == 0;
  if (!kept)
    sal_error(diagnostics, (SalPlace){path, 0, NULL}, "cannot keep the build: %s",
              g_strerror(errno));
  if (file >= 0)
    close(file);
  return kept;
}
