#define _GNU_SOURCE /* for O_TMPFILE */
#include "support/replace.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_LINKS = 40 };

/* Unlike realpath, this also follows a link to a file that is yet to be made. */
static char *dup_target(const char *path) {
  char *target = g_strdup(path), *next;
  for (int links = 0; links < MOST_LINKS && (next = g_file_read_link(target, NULL)); links++) {
    g_autofree char *link = target, *text = next, *folder = g_path_get_dirname(link);
    target = g_path_is_absolute(text) ? g_strdup(text) : g_build_filename(folder, text, NULL);
  }
  return target;
}

static bool write_all(int file, const char *bytes, size_t size) {
  while (size > 0) {
    ssize_t count = write(file, bytes, size);
    if (count < 0 && errno != EINTR)
      return false;
    bytes += MAX(count, 0);
    size -= MAX(count, 0);
  }
  return true;
}

/* These return 0 or an errno. */
static int write_in_place(const char *path, const char *bytes, size_t size) {
  int file = open(path, O_WRONLY | O_CLOEXEC);
  if (file < 0)
    return errno;
  int failure = write_all(file, bytes, size) ? 0 : errno;
  return close(file) != 0 ? errno : failure;
}

/* Only root may give a file away, and some file systems have no permissions at all. */
static void inherit(int file, const struct stat *old) {
  if (fchown(file, old->st_uid, old->st_gid) != 0 && fchown(file, (uid_t)-1, old->st_gid) != 0)
    errno = 0;
  fchmod(file, old->st_mode & 0777);
}

/* Where the file system allows, the draft has no name until it is whole, so a kill leaves none. */
static int write_draft(const char *draft, const char *bytes, size_t size, const struct stat *old) {
  g_autofree char *folder = g_path_get_dirname(draft);
  int file = access("/proc/self/fd", X_OK) == 0
                 ? open(folder, O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666)
                 : -1;
  const bool is_unnamed = file >= 0;
  if (!is_unnamed && (file = open(draft, O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, 0666)) < 0)
    return errno;
  if (old)
    inherit(file, old);
  g_autofree char *self = g_strdup_printf("/proc/self/fd/%d", file);
  bool is_whole = write_all(file, bytes, size) && (fsync(file) == 0 || errno == EINVAL) &&
                  (!is_unnamed || linkat(AT_FDCWD, self, AT_FDCWD, draft, AT_SYMLINK_FOLLOW) == 0);
  int failure = is_whole ? 0 : errno;
  return close(file) != 0 && is_whole ? errno : failure;
}

static int replace(const char *path, const char *bytes, size_t size) {
  struct stat old;
  const bool exists = stat(path, &old) == 0;
  if (!exists && errno != ENOENT)
    return errno;
  if (exists && !S_ISREG(old.st_mode))
    return write_in_place(path, bytes, size);
  if (exists && access(path, W_OK) != 0)
    return errno;
  g_autofree char *target = dup_target(path), *folder = g_path_get_dirname(target);
  g_autofree char *unique = g_uuid_string_random();
  g_autofree char *draft = g_strconcat(folder, "/.saltus-", unique, NULL);
  int failure = write_draft(draft, bytes, size, exists ? &old : NULL);
  if (!failure && rename(draft, target) != 0)
    failure = errno;
  if (failure)
    unlink(draft);
  return failure;
}

bool sal_replace_file(const char *path, const void *bytes, size_t size, GError **error) {
  const int failure = replace(path, bytes, size);
  if (failure)
    g_set_error_literal(error, G_FILE_ERROR, g_file_error_from_errno(failure), g_strerror(failure));
  return !failure;
}
