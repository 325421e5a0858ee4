#include "support/process.h"

#include <check.h>
#include <gio/gio.h>
#include <sys/prctl.h>
#include <sys/wait.h>

static GStrv dup_words(const char *program, const char *arguments, va_list values) {
  g_autofree char *quoted = g_shell_quote(program), *tail = g_strdup_vprintf(arguments, values);
  g_autofree char *line = g_strconcat(quoted, " ", tail, NULL);
  GStrv words = NULL;
  ck_assert_msg(g_shell_parse_argv(line, NULL, &words, NULL), "cannot split %s", line);
  return words;
}

TestRun *test_spawn(const char *folder, const char *program, const char *arguments, ...) {
  va_list values;
  va_start(values, arguments);
  g_auto(GStrv) words = dup_words(program, arguments, values);
  va_end(values);
  g_autoptr(GError) error = NULL;
  TestRun *run = g_new0(TestRun, 1);
  int status = 0;
  if (!g_spawn_sync(folder, words, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, &run->out, &run->err,
                    &status, &error))
    ck_abort_msg("cannot run %s: %s", program, error->message);
  run->status = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
  return run;
}

void test_run_free(TestRun *run) {
  g_free(run->out);
  g_free(run->err);
  g_free(run);
}

static void die_with_the_test(gpointer unused) { prctl(PR_SET_PDEATHSIG, SIGKILL); }

GSubprocess *test_start(const char *folder, int flags, const char *program, const char *arguments,
                        ...) {
  va_list values;
  va_start(values, arguments);
  g_auto(GStrv) words = dup_words(program, arguments, values);
  va_end(values);
  g_autoptr(GSubprocessLauncher) launcher = g_subprocess_launcher_new(flags);
  g_subprocess_launcher_set_cwd(launcher, folder);
  g_subprocess_launcher_set_child_setup(launcher, die_with_the_test, NULL, NULL);
  GSubprocess *process = g_subprocess_launcher_spawnv(launcher, (const char *const *)words, NULL);
  ck_assert_msg(process, "cannot start %s", program);
  return process;
}
