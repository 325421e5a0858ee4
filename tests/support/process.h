/* Running programs. */
#pragma once

#include <glib.h>

typedef struct {
  int status; /* the exit status, or 128 plus the signal that ended it */
  char *out, *err;
} TestRun;

/* Runs `program` in `folder` (NULL: the current one). The arguments are formatted as by printf and
 * then split as a shell would split them, with quotes but no expansion. */
TestRun *test_spawn(const char *folder, const char *program, const char *arguments, ...)
    G_GNUC_PRINTF(3, 4);
void test_run_free(TestRun *run);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TestRun, test_run_free)

/* The same, with GSubprocessFlags, and without waiting. It is killed if the test ends first. */
struct _GSubprocess *test_start(const char *folder, int flags, const char *program,
                                const char *arguments, ...) G_GNUC_PRINTF(4, 5);

#define assert_status(run, expected)                                                               \
  ck_assert_msg((run)->status == (expected), "exit status %d, not %d:\n%.2000s", (run)->status,    \
                expected, (run)->err)
