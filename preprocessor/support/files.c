#include "support/files.h"

#include <glib/gstdio.h>
#include <string.h>

bool sal_has_extension(const char *path, const char *extension) {
  return strlen(path) > strlen(extension) &&
         g_ascii_strcasecmp(path + strlen(path) - strlen(extension), extension) == 0;
}

bool sal_is_same_file(const char *path, const char *other) {
  GStatBuf a, b;
  return path && g_stat(path, &a) == 0 && g_stat(other, &b) == 0 && a.st_dev == b.st_dev &&
         a.st_ino == b.st_ino && (S_ISREG(a.st_mode) || S_ISDIR(a.st_mode));
}

static void add_files(GPtrArray *files, const char *root, const char *prefix) {
  g_autofree char *folder = g_build_filename(root, prefix, NULL);
  g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
  for (const char *name; listing && (name = g_dir_read_name(listing));) {
    g_autofree char *path = g_build_filename(folder, name, NULL);
    g_autofree char *entry = g_build_filename(prefix, name, NULL);
    if (g_file_test(path, G_FILE_TEST_IS_DIR))
      add_files(files, root, entry);
    else
      g_ptr_array_add(files, g_steal_pointer(&entry));
  }
}

static int compare_paths(gconstpointer a, gconstpointer b) {
  return g_strcmp0(*(char *const *)a, *(char *const *)b);
}

GPtrArray *sal_list_files(const char *folder) {
  GPtrArray *files = g_ptr_array_new_with_free_func(g_free);
  add_files(files, folder, "");
  g_ptr_array_sort(files, compare_paths);
  return files;
}

char *sal_dup_place_within(const char *folder, const char *name) {
  char *path = g_build_filename(folder, name, NULL);
  g_autofree char *parent = g_path_get_dirname(path);
  g_mkdir_with_parents(parent, 0700);
  return path;
}

bool sal_write_within(const char *folder, const char *name, const char *text,
                      SalDiagnostics *diagnostics) {
  g_autofree char *path = sal_dup_place_within(folder, name);
  g_autoptr(GError) error = NULL;
  if (!g_file_set_contents_full(path, text, -1, G_FILE_SET_CONTENTS_NONE, 0600, &error))
    sal_error(diagnostics, (SalPlace){0}, "%s", error->message);
  return !error;
}

void sal_remove_tree(const char *path) {
  g_autoptr(GDir) folder =
      g_file_test(path, G_FILE_TEST_IS_SYMLINK) ? NULL : g_dir_open(path, 0, NULL);
  for (const char *name; folder && (name = g_dir_read_name(folder));) {
    g_autofree char *child = g_build_filename(path, name, NULL);
    sal_remove_tree(child);
  }
  g_remove(path);
}

SalStaging *sal_staging_new(SalDiagnostics *diagnostics) {
  g_autoptr(GError) error = NULL;
  char *folder = g_dir_make_tmp("saltus-XXXXXX", &error);
  if (!folder)
    sal_error(diagnostics, (SalPlace){0}, "%s", error->message);
  return folder;
}

void sal_staging_free(SalStaging *folder) {
  if (folder)
    sal_remove_tree(folder);
  g_free(folder);
}
