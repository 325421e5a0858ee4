#include "live_run.h"

#include "support/paths.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

LiveRun *live_start_file(const char *folder, const char *file, const char *options) {
  g_autofree char *saltus = sal_dup_path(SAL_PATH_COMMAND);
  const int flags = G_SUBPROCESS_FLAGS_STDIN_PIPE | G_SUBPROCESS_FLAGS_STDERR_PIPE |
                    G_SUBPROCESS_FLAGS_STDOUT_SILENCE;
  GSubprocess *process =
      test_start(folder, flags, saltus, "run '%s' --progress --stats %s", file, options);
  LiveRun *run = g_new(LiveRun, 1);
  *run = (LiveRun){process, g_data_input_stream_new(g_subprocess_get_stderr_pipe(process)),
                   g_string_new(NULL)};
  return run;
}

LiveRun *live_start(const char *folder, const char *sketch, const char *options) {
  sketch_write(folder, sketch, false);
  return live_start_file(folder, "model.saltus", options);
}

void live_free(LiveRun *run) {
  g_subprocess_force_exit(run->process);
  g_object_unref(run->errors);
  g_object_unref(run->process);
  g_string_free(run->said, TRUE);
  g_free(run);
}

static bool read_through(LiveRun *run, const char *text) {
  for (;;) {
    g_autofree char *line = g_data_input_stream_read_line(run->errors, NULL, NULL, NULL);
    if (!line)
      return false;
    const gsize start = run->said->len;
    g_string_append_printf(run->said, "%s\n", line);
    if (text && strstr(run->said->str + start, text))
      return true;
  }
}

void live_await(LiveRun *run, const char *text) {
  ck_assert_msg(read_through(run, text), "it ended without \"%s\":\n%.2000s", text, run->said->str);
}

void live_type(LiveRun *run, const char *text) {
  ck_assert(g_output_stream_printf(g_subprocess_get_stdin_pipe(run->process), NULL, NULL, NULL,
                                   "%s", text));
}

void live_end(LiveRun *run, int signal, int status) {
  if (signal)
    g_subprocess_send_signal(run->process, signal);
  read_through(run, NULL);
  ck_assert(g_subprocess_wait(run->process, NULL, NULL));
  ck_assert_msg(g_subprocess_get_if_exited(run->process) &&
                    g_subprocess_get_exit_status(run->process) == status,
                "it did not exit with %d:\n%.2000s", status, run->said->str);
}

double live_statistic(const LiveRun *run, const char *key) {
  g_autofree char *start = g_strdup_printf("\n%s: ", key);
  return test_figure(run->said->str, start);
}

int open_fifo(const char *folder, const char *name) {
  g_autofree char *path = g_build_filename(folder, name, NULL);
  mkfifo(path, 0600);
  const int descriptor = open(path, O_RDWR | O_CLOEXEC);
  ck_assert_int_ge(descriptor, 0);
  return descriptor;
}

void put_bytes(int descriptor, const char *bytes, size_t size) {
  ck_assert_int_eq(write(descriptor, bytes, size), size);
}

void expect_bytes(int descriptor, const char *bytes, size_t size) {
  g_autofree char *got = g_malloc0(size + 1);
  for (size_t done = 0; done < size;) {
    const ssize_t count = read(descriptor, got + done, size - done);
    ck_assert_int_gt(count, 0);
    done += (size_t)count;
  }
  ck_assert_mem_eq(got, bytes, size);
}
