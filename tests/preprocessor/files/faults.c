/* Full disks, read-only folders and kills. A limit on the size of files stands for the first, and
 * the signal that comes with it for a kill in the middle of a write. */
#include "cases.h"

#include "support/replace.h"

#include <glib/gstdio.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

#define DECAY TEST_EXAMPLE("decay")
#define LARGE TEST_EXAMPLE("dc_drive")

static void assert_only(const char *folder, const char *name, const char *text) {
  assert_file_is(folder, name, text);
  g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
  /* A kill leaves a hidden draft on the file systems that have no unnamed files. */
  for (const char *other; (other = g_dir_read_name(listing));)
    ck_assert_msg(g_str_equal(other, name) || *other == '.', "%s was left behind", other);
}

START_TEST(a_save_that_is_cut_short_leaves_the_old_model) {
  g_autofree char *folder = test_dup_scratch();
  test_write_file(folder, "m.saltus", "old");
  g_autofree char *script = g_strconcat(_i ? "trap '' XFSZ; " : "", "ulimit -c 0; ulimit -f 1; ",
                                        "exec \"$0\" import '" LARGE "' -o m.saltus", NULL);
  g_autoptr(TestRun) run = test_shell(folder, script);
  assert_status(run, _i ? 2 : 128 + SIGXFSZ);
  if (_i)
    assert_contains(run->err, "m.saltus: cannot write the file: File too large");
  assert_only(folder, "m.saltus", "old");
}
END_TEST

static const char *const writers[] = {
    "import '" DECAY "' -o - >/dev/full", "import '" DECAY "' -o /dev/full",
    "run '" DECAY "' -o /dev/full", "run '" DECAY "' --curves /dev/full",
    "sweep '" DECAY "' --vary tau=1:2 --measure 'm=max(x)' -o /dev/full"};

START_TEST(a_full_disk_fails_the_command) {
  g_autofree char *script = g_strconcat("exec \"$0\" ", writers[_i], NULL);
  g_autoptr(TestRun) run = test_shell(NULL, script);
  ck_assert(run->status == 1 || run->status == 2);
  assert_contains(run->err, "No space left on device");
}
END_TEST

/* Root may write anywhere, so a child stops being root. */
START_TEST(what_is_read_only_is_left_alone) {
  enum { NOBODY = 65534 };
  g_autofree char *folder = test_dup_scratch(), *path = test_dup_file(folder, "m", "old");
  ck_assert(g_chmod(path, _i ? 0444 : 0666) == 0 && g_chmod(folder, _i ? 0777 : 0555) == 0);
  pid_t child = fork();
  if (child == 0) {
    GError *error = NULL;
    bool is_ready = chdir(folder) == 0 && (getuid() != 0 || setuid(NOBODY) == 0);
    _exit(is_ready && !sal_replace_file("m", "new", 3, &error) ? error->code : 255);
  }
  int status = 0;
  ck_assert(waitpid(child, &status, 0) == child && g_chmod(folder, 0700) == 0);
  ck_assert_int_eq(WEXITSTATUS(status), G_FILE_ERROR_ACCES);
  assert_only(folder, "m", "old");
}
END_TEST

START_TEST(a_save_keeps_a_shared_files_mode_and_follows_a_new_link) {
  g_autofree char *folder = test_dup_scratch(), *longest = g_strnfill(255, 'n');
  g_autofree char *link = g_build_filename(folder, "link", NULL);
  GStatBuf status;
  umask(077);
  ck_assert(symlink(longest, link) == 0 && sal_replace_file(link, "old", 3, NULL));
  ck_assert(g_chmod(link, 0664) == 0 && sal_replace_file(link, "new", 3, NULL));
  ck_assert(g_file_test(link, G_FILE_TEST_IS_SYMLINK) && g_stat(link, &status) == 0);
  ck_assert_uint_eq(status.st_mode & 0777, 0664);
  assert_file_is(folder, longest, "new");
}
END_TEST

/* At the step that $STEP names, it leaves half a file and then does $FAULT. */
static const char faulty_compiler[] = "#!/bin/sh\n"
                                      "case \"$*\" in *\"${STEP:-no step}\"*)\n"
                                      "  while [ \"$1\" != -o ]; do shift; done\n"
                                      "  echo half >\"$2\"; eval \"$FAULT\"; exit 1;;\n"
                                      "esac\n"
                                      "exec cc \"$@\"\n";

#define RUN "\"$0\" run '" DECAY "' --until 2"

static void assert_decays(const TestRun *run) {
  assert_status(run, 0);
  g_autoptr(TestTable) table = test_table_parse(run->out);
  ck_assert_double_eq_tol(test_last(table, 1), 0.367879, 1e-3);
}

START_TEST(a_broken_build_leaves_nothing_that_is_trusted) {
  g_autofree char *folder = test_dup_scratch();
  g_autofree char *compiler = test_dup_script(folder, "cc", faulty_compiler);
  g_setenv("CC", compiler, TRUE);
  g_setenv("XDG_CACHE_HOME", folder, TRUE);
  g_autoptr(TestRun) full = test_shell(folder, "trap '' XFSZ; ulimit -f 1; exec " RUN);
  assert_status(full, 2);
  assert_contains(full->err, "File too large");
  const char *const steps[] = {" -c ", "-Wl,-S"};
  for (size_t i = 0; i < G_N_ELEMENTS(steps); i++) {
    g_setenv("STEP", steps[i], TRUE);
    g_autoptr(TestRun) failed = test_shell(folder, "FAULT='echo No space left' exec " RUN);
    assert_status(failed, 2);
    assert_contains(failed->err, "No space left");
    g_autoptr(TestRun) killed = test_shell(folder, "FAULT=\"kill -KILL $$\" exec " RUN);
    assert_status(killed, 128 + SIGKILL);
  }
  g_unsetenv("STEP");
  g_autoptr(TestRun) both = test_shell(folder, RUN " -o a.csv & " RUN " -o b.csv && wait $! && "
                                                   "cmp a.csv b.csv && cat a.csv");
  assert_decays(both);
  g_autoptr(TestRun) emptied = test_shell(
      folder, "find saltus/builds -maxdepth 1 -type f ! -name '*.o' -exec truncate -s 0 {} + "
              "&& exec " RUN);
  assert_decays(emptied);
}
END_TEST

START_TEST(a_cache_that_cannot_be_made_is_done_without) {
  g_autofree char *folder = test_dup_scratch(), *file = test_dup_file(folder, "file", "");
  g_setenv("XDG_CACHE_HOME", file, TRUE);
  g_setenv("TMPDIR", folder, TRUE);
  g_autoptr(TestRun) run = test_shell(folder, "exec " RUN);
  assert_decays(run);
  g_setenv("TMPDIR", file, TRUE);
  g_autoptr(TestRun) refused = test_shell(folder, "exec " RUN);
  assert_status(refused, 2);
  assert_contains(refused->err, "set XDG_CACHE_HOME");
}
END_TEST

START_TEST(curves_end_at_their_limit_and_the_run_goes_on) {
  g_autofree char *folder = test_dup_scratch(), *path = g_build_filename(folder, "c", NULL);
  g_autoptr(TestRun) run = test_shell(
      folder, "exec " RUN " --refine 1e6 --curves c --curves-limit 0.01 -o - --sample 1");
  assert_decays(run);
  assert_contains(run->err, "warning: the curves end at t = ");
  GStatBuf status;
  ck_assert_int_eq(g_stat(path, &status), 0);
  ck_assert_double_eq_tol((double)status.st_size, 0.01 * 0x1p20, 600);
}
END_TEST

void add_fault_tests(Suite *suite) {
  TCase *faults = test_case_new(suite, "faults");
  tcase_add_loop_test(faults, a_save_that_is_cut_short_leaves_the_old_model, 0, 2);
  test_add_each(faults, a_full_disk_fails_the_command, writers);
  tcase_add_loop_test(faults, what_is_read_only_is_left_alone, 0, 2);
  tcase_add_test(faults, a_save_keeps_a_shared_files_mode_and_follows_a_new_link);
  tcase_add_test(faults, a_broken_build_leaves_nothing_that_is_trusted);
  tcase_add_test(faults, a_cache_that_cannot_be_made_is_done_without);
  tcase_add_test(faults, curves_end_at_their_limit_and_the_run_goes_on);
}
