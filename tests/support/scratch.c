#include "support/scratch.h"

#include <check.h>
#include <ftw.h>
#include <stdio.h>

static char *root;

const char *test_scratch_begin(void) {
  g_autoptr(GError) error = NULL;
  root = g_dir_make_tmp("saltus-test-XXXXXX", &error);
  if (!root)
    g_error("%s", error->message);
  return root;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk) {
  return remove(path);
}

void test_scratch_end(void) {
  if (g_getenv("SALTUS_KEEP_SCRATCH") || nftw(root, remove_entry, 16, FTW_DEPTH | FTW_PHYS) != 0)
    g_printerr("The tests' files remain in %s\n", root);
  g_clear_pointer(&root, g_free);
}

char *test_dup_scratch(void) {
  char *folder = g_build_filename(root, "XXXXXX", NULL);
  ck_assert_msg(g_mkdtemp(folder) != NULL, "cannot make a folder in %s", root);
  return folder;
}

char *test_dup_file(const char *folder, const char *name, const char *text) {
  char *path = g_build_filename(folder, name, NULL);
  g_autofree char *parent = g_path_get_dirname(path);
  g_mkdir_with_parents(parent, 0700);
  ck_assert_msg(
      g_file_set_contents_full(path, text, -1, G_FILE_SET_CONTENTS_CONSISTENT, 0600, NULL),
      "cannot write %s", path);
  return path;
}

void test_write_file(const char *folder, const char *name, const char *text) {
  g_free(test_dup_file(folder, name, text));
}

char *test_read_file(const char *folder, const char *name) {
  g_autofree char *path = g_build_filename(folder, name, NULL);
  char *text = NULL;
  ck_assert_msg(g_file_get_contents(path, &text, NULL, NULL), "cannot read %s", path);
  return text;
}
