/* Folders and files for a test. They are removed when the suite ends, even after a crash in a
 * test, unless SALTUS_KEEP_SCRATCH is set. Whatever goes wrong here fails the test. */
#pragma once

#include <glib.h>
#include <stdbool.h>

/* A new, empty folder. */
char *test_dup_scratch(void);
/* Writes folder/name, with any folders in `name`, and returns its path. */
char *test_dup_file(const char *folder, const char *name, const char *text);
void test_write_file(const char *folder, const char *name, const char *text);
void test_write_bytes(const char *folder, const char *name, const char *bytes, gsize size);
/* The same as test_dup_file, for a file that can be run. */
char *test_dup_script(const char *folder, const char *name, const char *text);

/* In these, `name` is NULL for the path `folder` itself. */
char *test_read_file(const char *folder, const char *name);
char *test_read_bytes(const char *folder, const char *name, gsize *size);
bool test_exists(const char *folder, const char *name);
int test_count_files(const char *folder, const char *name);

#define assert_file(assertion, folder, name, expected)                                             \
  do {                                                                                             \
    g_autofree char *file_text = test_read_file(folder, name);                                     \
    assertion(file_text, expected);                                                                \
  } while (0)
#define assert_file_is(folder, name, text) assert_file(ck_assert_str_eq, folder, name, text)
#define assert_file_contains(folder, name, part) assert_file(assert_contains, folder, name, part)

/* Puts the user's XDG folders, all but the cache, in this one. */
void test_use_home(const char *folder);

/* For main: makes and removes the folder that holds all the others. */
const char *test_scratch_begin(void);
void test_scratch_end(void);
