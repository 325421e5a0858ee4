#include "run/workroom.h"

#include <fcntl.h>
#include <glib/gstdio.h>
#include <sys/file.h>
#include <unistd.h>

static int take_lock(const char *folder, int flags) {
  int lock = open(folder, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
  if (lock >= 0 && flock(lock, LOCK_EX | flags) != 0) {
    close(lock);
    return -1;
  }
  return lock;
}

static void remove_folder(const char *folder) {
  g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
  for (const char *name; listing && (name = g_dir_read_name(listing));) {
    g_autofree char *path = g_build_filename(folder, name, NULL);
    g_unlink(path);
  }
  g_rmdir(folder);
}

static void remove_abandoned(const char *parent) {
  g_autoptr(GDir) listing = g_dir_open(parent, 0, NULL);
  for (const char *name; listing && (name = g_dir_read_name(listing));) {
    g_autofree char *folder = g_build_filename(parent, name, NULL);
    int lock = take_lock(folder, LOCK_NB);
    if (lock >= 0) {
      remove_folder(folder);
      close(lock);
    }
  }
}

gboolean ed_workroom_open(EdWorkroom *room, GError **error) {
  if (room->path && g_file_test(room->path, G_FILE_TEST_IS_DIR))
    return TRUE;
  ed_workroom_close(room);
  g_autofree char *parent = g_build_filename(g_get_user_cache_dir(), "saltus-runs", NULL);
  g_autofree char *path = g_build_filename(parent, "XXXXXX", NULL);
  g_mkdir_with_parents(parent, 0700);
  int turn = take_lock(parent, 0); /* so that no one removes a folder before it is locked */
  if (turn >= 0)
    remove_abandoned(parent);
  room->path = g_mkdtemp(path) ? g_steal_pointer(&path) : g_dir_make_tmp("saltus-XXXXXX", error);
  room->lock = room->path ? take_lock(room->path, LOCK_NB) : -1;
  if (turn >= 0)
    close(turn);
  return room->path != NULL;
}

void ed_workroom_close(EdWorkroom *room) {
  if (!room->path)
    return;
  remove_folder(room->path);
  if (room->lock >= 0)
    close(room->lock);
  g_clear_pointer(&room->path, g_free);
}
