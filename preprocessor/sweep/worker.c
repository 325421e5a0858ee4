#include "sweep/worker.h"

#include "program/parameters.h"
#include "simulator/measures.h"
#include "support/language.h"

#include <errno.h>
#include <glib-unix.h>
#include <poll.h>
#include <spawn.h>
#include <stdatomic.h>
#include <sys/wait.h>

extern char **environ;

enum { SLICE_MILLISECONDS = 100, MOST_KEPT_BYTES = 1 << 16 };

static atomic_bool is_stopped;

static void note_signal(int number) { is_stopped = true; }

void sal_sweep_catch_signals(void) {
  const int numbers[] = {SIGINT, SIGTERM, SIGHUP};
  for (size_t i = 0; i < G_N_ELEMENTS(numbers); i++) {
    struct sigaction former;
    /* One that is ignored, as under nohup, stays so. */
    if (sigaction(numbers[i], NULL, &former) == 0 && former.sa_handler != SIG_IGN)
      sigaction(numbers[i], &(struct sigaction){.sa_handler = note_signal, .sa_flags = SA_RESTART},
                NULL);
  }
}

bool sal_sweep_is_stopped(void) { return is_stopped; }

void sal_report_clear(SalReport *report) {
  g_clear_pointer(&report->measures, g_free);
  g_clear_pointer(&report->messages, g_free);
}

void sal_worker_clear(SalWorker *worker) {
  g_clear_pointer(&worker->interpreter, sal_interpreter_free);
}

/* Returns an errno, or 0 with the pipe on which it prints in *output. */
static int spawn(char *const *command, pid_t *child, int *output) {
  int ends[2];
  if (!g_unix_open_pipe(ends, FD_CLOEXEC, NULL))
    return errno;
  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&files, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
  posix_spawn_file_actions_adddup2(&files, ends[1], STDERR_FILENO);
  int problem = posix_spawn(child, command[0], &files, NULL, command, environ);
  posix_spawn_file_actions_destroy(&files);
  close(ends[1]);
  if (problem)
    close(ends[0]);
  *output = ends[0];
  return problem;
}

/* Reads to the end, keeping the last part, where measures and errors are. False if it gave up. */
static bool read_output(int output, double timeout, GString *text) {
  gint64 start = g_get_monotonic_time();
  while (!is_stopped &&
         !(timeout > 0 && 1e-6 * (double)(g_get_monotonic_time() - start) > timeout)) {
    char bytes[4096];
    if (poll(&(struct pollfd){output, POLLIN, 0}, 1, SLICE_MILLISECONDS) < 1)
      continue;
    gssize size = read(output, bytes, sizeof bytes);
    if (size == 0)
      return true;
    g_string_append_len(text, bytes, MAX(size, 0));
    if (text->len > 2 * MOST_KEPT_BYTES)
      g_string_erase(text, 0, MOST_KEPT_BYTES);
  }
  return false;
}

/* Returns the exit status, with what it printed in `text`. */
static int execute(const SalWorker *worker, char *const *start, int run, GString *text) {
  const SalGrid *grid = worker->recipe->grid;
  g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
  g_autofree char *seed = g_strdup_printf("%" G_GUINT64_FORMAT, sal_grid_seed(grid, run));
  g_strv_builder_addv(builder, (const char **)start);
  g_strv_builder_add_many(builder, "--seed", seed, NULL);
  for (guint i = 0; i < grid->axes->len; i++) {
    g_autofree char *setting = sal_grid_dup_setting(grid, run, i);
    g_strv_builder_add_many(builder, "--set", setting, NULL);
  }
  if (worker->interpreter)
    g_strv_builder_add_many(builder, "--session", sal_interpreter_folder(worker->interpreter),
                            NULL);
  g_auto(GStrv) command = g_strv_builder_end(builder);

  pid_t child = 0;
  int output = -1, status = 0, problem = spawn(command, &child, &output);
  g_string_truncate(text, 0);
  if (problem) {
    g_string_printf(text, _("saltus: cannot run %s: %s"), command[0], g_strerror(problem));
    return SAL_FAILED;
  }
  bool has_ended = read_output(output, worker->recipe->timeout, text);
  if (!has_ended)
    kill(child, SIGKILL);
  close(output);
  while (waitpid(child, &status, 0) < 0 && errno == EINTR)
    continue;
  if (!has_ended && worker->interpreter && !worker->recipe->options->session)
    sal_interpreter_stop(worker->interpreter);
  if (!has_ended)
    g_string_append_printf(text, _("saltus: it was stopped after %g s"), worker->recipe->timeout);
  else if (WIFSIGNALED(status))
    g_string_append_printf(text, _("saltus: its process was ended: %s"),
                           g_strsignal(WTERMSIG(status)));
  return has_ended && WIFEXITED(status) ? WEXITSTATUS(status) : SAL_FAILED;
}

/* A kept workspace that has lost its variables is not replaced: the later runs fail too. */
static bool prepare_workspace(SalWorker *worker, GString *text) {
  const SalRecipe *recipe = worker->recipe;
  SalWorkspaceError error;
  if (worker->interpreter && (recipe->keeps || sal_interpreter_clear(worker->interpreter, &error)))
    return true;
  sal_worker_clear(worker);
  if (sal_options_reach_interpreter(recipe->options, NULL, NULL, &worker->interpreter, &error))
    return true;
  g_string_printf(text, "saltus: %s", error.message);
  return false;
}

/* Returns how many of the measures the text holds. */
static guint read_report(const SalGrid *grid, const char *text, SalReport *report) {
  g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
  GString *messages = g_string_new(NULL);
  guint found = 0;
  report->measures = g_new0(double, grid->measures->len + 1);
  for (char **line = lines; *line; line++) {
    const char *name = found < grid->measures->len ? grid->measures->pdata[found] : "";
    g_autofree char *start = g_strconcat(SAL_MEASURE_PREFIX, name, " = ", NULL);
    /* A block may have printed half a line before it. */
    char *measure = strstr(*line, start);
    if (measure) {
      report->measures[found++] = g_ascii_strtod(measure + strlen(start), NULL);
      *measure = '\0';
    }
    if (**line)
      g_string_append_printf(messages, "%s%s", messages->len ? "\n" : "", *line);
  }
  report->messages = g_string_free(messages, FALSE);
  return found;
}

/* A simulator that is linked statically may have failed to find the language. */
static bool must_be_rebuilt(const char *messages) {
  return strstr(messages, SAL_CHANGES_STRUCTURE) || strstr(messages, _(SAL_CHANGES_STRUCTURE));
}

SalReport sal_worker_run(SalWorker *worker, int run) {
  const SalRecipe *recipe = worker->recipe;
  g_autoptr(GString) text = g_string_new(NULL);
  bool must_rebuild = !recipe->simulate;
  int status = SAL_FAILED;
  if (prepare_workspace(worker, text))
    status = execute(worker, must_rebuild ? recipe->rebuild : recipe->simulate, run, text);
  if (status == SAL_BAD_INPUT && !must_rebuild && must_be_rebuilt(text->str) &&
      prepare_workspace(worker, text))
    status = execute(worker, recipe->rebuild, run, text);

  SalReport report = {SAL_REPORT_FAILED, NULL, NULL};
  if (read_report(recipe->grid, text->str, &report) == recipe->grid->measures->len &&
      status == SAL_OK)
    report.outcome = SAL_REPORT_DONE;
  else if (is_stopped)
    report.outcome = SAL_REPORT_STOPPED;
  else if (status == SAL_BAD_INPUT &&
           (must_rebuild || strstr(report.messages, ": " SAL_MEASURE_FAULT)))
    report.outcome = SAL_REPORT_MISTAKE;
  return report;
}
