/* Folders and files for a test. They are removed when the suite ends, even after a crash in a
 * test, unless SALTUS_KEEP_SCRATCH is set. Whatever goes wrong here fails the test. */
#pragma once

#include <glib.h>

/* A new, empty folder. */
char *test_dup_scratch(void);
/* Writes folder/name, with any folders in `name`, and returns its path. */
char *test_dup_file(const char *folder, const char *name, const char *text);
void test_write_file(const char *folder, const char *name, const char *text);
char *test_read_file(const char *folder, const char *name);

/* For main: makes and removes the folder that holds all the others. */
const char *test_scratch_begin(void);
void test_scratch_end(void);
