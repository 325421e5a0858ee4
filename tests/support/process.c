#include "support/process.h"

#include <check.h>
#include <sys/wait.h>

TestRun *test_spawn(const char *folder, const char *program, const char *arguments, ...) {
  va_list values;
  va_start(values, arguments);
  g_autofree char *tail = g_strdup_vprintf(arguments, values);
  va_end(values);
  g_autofree char *quoted = g_shell_quote(program);
  g_autofree char *line = g_strconcat(quoted, " ", tail, NULL);

  g_auto(GStrv) words = NULL;
  g_autoptr(GError) error = NULL;
  TestRun *run = g_new0(TestRun, 1);
  int status = 0;
  if (!g_shell_parse_argv(line, NULL, &words, &error) ||
      !g_spawn_sync(folder, words, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, &run->out, &run->err,
                    &status, &error))
    ck_abort_msg("cannot run %s: %s", line, error->message);
  run->status = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
  return run;
}

void test_run_free(TestRun *run) {
  g_free(run->out);
  g_free(run->err);
  g_free(run);
}
