#include "run/job.h"

#include "support/language.h"

#include <signal.h>
#include <sys/prctl.h>
#include <unistd.h>

/* The simulator itself takes two seconds to give up on a block that hangs, and to name it. */
enum { PATIENCE_MS = 3000, CHUNK = 16384 };

typedef struct {
  EdJob *job;
  GString *partial;
  bool is_error_stream;
} Stream;

/* Counted: each read or wait that is under way holds a reference. */
struct EdJob {
  GSubprocess *process;
  pid_t group;
  GCancellable *cancellable;
  EdJobListener listener;
  Stream streams[2];
  int unfinished; /* of the two streams and the process */
  guint killer;
};

static void job_clear(gpointer data) {
  EdJob *job = data;
  g_object_unref(job->process);
  g_object_unref(job->cancellable);
  for (size_t i = 0; i < G_N_ELEMENTS(job->streams); i++)
    g_string_free(job->streams[i].partial, TRUE);
}

static bool is_heard(const EdJob *job) { return !g_cancellable_is_cancelled(job->cancellable); }

static void finish_part(EdJob *job) {
  GSubprocess *process = job->process;
  if (--job->unfinished == 0 && is_heard(job))
    job->listener.ended(job->listener.data, g_subprocess_get_if_exited(process)
                                                ? g_subprocess_get_exit_status(process)
                                                : -g_subprocess_get_term_sig(process));
  g_rc_box_release_full(job, job_clear);
}

static void tell_lines(Stream *stream, bool is_last) {
  GString *text = stream->partial;
  gsize start = 0;
  while (start < text->len && is_heard(stream->job)) {
    const char *end = memchr(text->str + start, '\n', text->len - start);
    if (!end && !is_last && text->len - start < CHUNK)
      break;
    gsize length = end ? (gsize)(end - text->str) - start : text->len - start;
    g_autofree char *line = g_utf8_make_valid(text->str + start, (gssize)length);
    stream->job->listener.line(stream->job->listener.data, line, stream->is_error_stream);
    start += length + (end ? 1 : 0);
  }
  g_string_erase(text, 0, (gssize)start);
}

static void read_more(GInputStream *pipe, Stream *stream);

static void on_read(GObject *pipe, GAsyncResult *result, gpointer data) {
  Stream *stream = data;
  g_autoptr(GBytes) bytes = g_input_stream_read_bytes_finish(G_INPUT_STREAM(pipe), result, NULL);
  gsize size = bytes ? g_bytes_get_size(bytes) : 0;
  if (size > 0)
    g_string_append_len(stream->partial, g_bytes_get_data(bytes, NULL), (gssize)size);
  tell_lines(stream, size == 0);
  if (size > 0)
    read_more(G_INPUT_STREAM(pipe), stream);
  else
    finish_part(stream->job);
}

/* After drawing, so that a flood of output cannot freeze the window. */
static void read_more(GInputStream *pipe, Stream *stream) {
  g_input_stream_read_bytes_async(pipe, CHUNK, G_PRIORITY_DEFAULT_IDLE, stream->job->cancellable,
                                  on_read, stream);
}

static void on_exited(GObject *process, GAsyncResult *result, gpointer data) {
  EdJob *job = data;
  g_subprocess_wait_finish(job->process, result, NULL);
  if (is_heard(job))
    ed_job_signal(job, SIGKILL); /* Stragglers would hold the pipes open. */
  job->group = 0;
  finish_part(job);
}

static void set_up_child(gpointer unused) {
  setpgid(0, 0);
  prctl(PR_SET_PDEATHSIG, SIGKILL);
}

static EdJob *start(const char *const *arguments, const char *folder, EdJobListener listener,
                    bool is_parsed, GError **error) {
  g_autoptr(GSubprocessLauncher) launcher =
      g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_STDIN_PIPE | G_SUBPROCESS_FLAGS_STDOUT_PIPE |
                                G_SUBPROCESS_FLAGS_STDERR_PIPE);
  g_subprocess_launcher_set_child_setup(launcher, set_up_child, NULL, NULL);
  if (is_parsed)
    g_subprocess_launcher_setenv(launcher, SAL_PLAIN_TAGS_VARIABLE, "1", TRUE);
  if (folder)
    g_subprocess_launcher_set_cwd(launcher, folder);
  (void)signal(SIGPIPE, SIG_IGN);
  GSubprocess *process = g_subprocess_launcher_spawnv(launcher, arguments, error);
  if (!process)
    return NULL;
  const char *id = g_subprocess_get_identifier(process);
  EdJob *job = g_rc_box_new(EdJob);
  *job = (EdJob){.process = process,
                 .group = id ? (pid_t)g_ascii_strtoll(id, NULL, 10) : 0,
                 .cancellable = g_cancellable_new(),
                 .listener = listener,
                 .unfinished = 3};
  for (int i = 0; i < 2; i++) {
    job->streams[i] = (Stream){g_rc_box_acquire(job), g_string_new(NULL), i == 1};
    read_more(i ? g_subprocess_get_stderr_pipe(process) : g_subprocess_get_stdout_pipe(process),
              &job->streams[i]);
  }
  g_subprocess_wait_async(process, job->cancellable, on_exited, g_rc_box_acquire(job));
  return job;
}

EdJob *ed_job_start(const char *const *arguments, const char *folder, EdJobListener listener,
                    GError **error) {
  return start(arguments, folder, listener, true, error);
}

EdJob *ed_job_start_translated(const char *const *arguments, const char *folder,
                               EdJobListener listener, GError **error) {
  return start(arguments, folder, listener, false, error);
}

void ed_job_free(EdJob *job) {
  ed_job_signal(job, SIGKILL);
  g_clear_handle_id(&job->killer, g_source_remove);
  g_cancellable_cancel(job->cancellable);
  g_rc_box_release_full(job, job_clear);
}

void ed_job_send_line(EdJob *job, const char *line) {
  /* If it has died, that is reported when it is reaped. */
  GOutputStream *input = g_subprocess_get_stdin_pipe(job->process);
  if (g_pollable_output_stream_is_writable(G_POLLABLE_OUTPUT_STREAM(input)))
    g_output_stream_printf(input, NULL, NULL, NULL, "%s\n", line);
}

void ed_job_signal(EdJob *job, int signal) {
  if (job->group > 1)
    kill(-job->group, signal);
}

static void on_patience_over(gpointer data) {
  EdJob *job = data;
  job->killer = 0;
  ed_job_signal(job, SIGKILL);
}

void ed_job_stop(EdJob *job) {
  ed_job_signal(job, SIGTERM);
  ed_job_signal(job, SIGCONT);
  if (!job->killer)
    job->killer = g_timeout_add_once(PATIENCE_MS, on_patience_over, job);
}
