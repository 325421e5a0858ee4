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

/* A new file is not synced, which would cost more than most tests. */
static char *dup_written(const char *folder, const char *name, const char *bytes, gsize size,
                         int mode) {
  char *path = g_build_filename(folder, name, NULL);
  g_autofree char *parent = g_path_get_dirname(path);
  g_mkdir_with_parents(parent, 0700);
  GFileSetContentsFlags flags = G_FILE_SET_CONTENTS_CONSISTENT | G_FILE_SET_CONTENTS_ONLY_EXISTING;
  ck_assert_msg(g_file_set_contents_full(path, bytes, (gssize)size, flags, mode, NULL),
                "cannot write %s", path);
  return path;
}

char *test_dup_file(const char *folder, const char *name, const char *text) {
  return dup_written(folder, name, text, strlen(text), 0600);
}

void test_write_file(const char *folder, const char *name, const char *text) {
  g_free(test_dup_file(folder, name, text));
}

void test_write_bytes(const char *folder, const char *name, const char *bytes, gsize size) {
  g_free(dup_written(folder, name, bytes, size, 0600));
}

char *test_dup_script(const char *folder, const char *name, const char *text) {
  return dup_written(folder, name, text, strlen(text), 0700);
}

char *test_read_file(const char *folder, const char *name) {
  return test_read_bytes(folder, name, NULL);
}

char *test_read_bytes(const char *folder, const char *name, gsize *size) {
  g_autofree char *path = g_build_filename(folder, name, NULL);
  char *bytes = NULL;
  ck_assert_msg(g_file_get_contents(path, &bytes, size, NULL), "cannot read %s", path);
  return bytes;
}

bool test_exists(const char *folder, const char *name) {
  g_autofree char *path = g_build_filename(folder, name, NULL);
  return g_file_test(path, G_FILE_TEST_EXISTS);
}

int test_count_files(const char *folder, const char *name) {
  g_autofree char *path = g_build_filename(folder, name, NULL);
  g_autoptr(GDir) listing = g_dir_open(path, 0, NULL);
  ck_assert_msg(listing, "cannot list %s", path);
  int count = 0;
  while (g_dir_read_name(listing))
    count++;
  return count;
}

void test_use_home(const char *folder) {
  static const char *const places[][2] = {
      {"XDG_CONFIG_HOME", "config"}, {"XDG_DATA_HOME", "data"}, {"XDG_STATE_HOME", "state"}};
  for (size_t i = 0; i < G_N_ELEMENTS(places); i++) {
    g_autofree char *path = g_build_filename(folder, places[i][1], NULL);
    g_mkdir_with_parents(path, 0700);
    g_setenv(places[i][0], path, TRUE);
  }
}
