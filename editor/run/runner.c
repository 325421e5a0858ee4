#include "run/runner.h"

#include "devs/scramble.h"
#include "document/model_file.h"
#include "run/job.h"
#include "run/messages.h"
#include "run/snapshot.h"
#include "run/workroom.h"
#include "support/paths.h"

#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <signal.h>
#include <sys/statvfs.h>

enum { MOST_OUTPUT = 20000, MOST_MESSAGES = 200, MOST_RUNS = 1000, MOST_MEGABYTES = 1024 };

struct _EdRunner {
  GObject parent;
  EdModel *model;
  EdRunStatus status;
  EdJob *job;
  EdWorkroom room;
  char *origin;
  char *new_curves; /* of the run under way, until it has begun to write them */
  int serial;
  double seed;
  gint64 started;
};

G_DEFINE_FINAL_TYPE(EdRunner, ed_runner, G_TYPE_OBJECT)

static void remove_file(gpointer path) {
  g_unlink(path);
  g_free(path);
}

static GPtrArray *file_list_new(void) {
  return g_ptr_array_new_null_terminated(1, remove_file, TRUE);
}

static char *dup_snapshot_path(EdRunner *self) {
  return g_build_filename(self->room.path, "snapshot.saltus", NULL);
}

static void drop_job(EdRunner *self) {
  g_clear_pointer(&self->job, ed_job_free);
  g_clear_pointer(&self->new_curves, remove_file);
  g_clear_pointer(&self->status.stepper, ed_stepper_free);
}

void ed_runner_clean_up(EdRunner *self) {
  drop_job(self);
  self->status.state = ED_RUN_IDLE;
  g_ptr_array_set_size(self->status.curves, 0);
  g_ptr_array_set_size(self->status.previous, 0);
  ed_workroom_close(&self->room);
}

static void ed_runner_finalize(GObject *object) {
  EdRunner *self = ED_RUNNER(object);
  ed_runner_clean_up(self);
  sal_diagnostics_free(self->status.messages);
  g_string_free(self->status.output, TRUE);
  g_ptr_array_unref(self->status.curves);
  g_ptr_array_unref(self->status.previous);
  g_free(self->origin);
  g_object_unref(self->model);
  G_OBJECT_CLASS(ed_runner_parent_class)->finalize(object);
}

static void ed_runner_class_init(EdRunnerClass *class) {
  static const char *const signals[] = {"changed", "recorded", "ended"};
  G_OBJECT_CLASS(class)->finalize = ed_runner_finalize;
  for (size_t i = 0; i < G_N_ELEMENTS(signals); i++)
    g_signal_new(signals[i], ED_TYPE_RUNNER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                 0);
  g_signal_new("heard", ED_TYPE_RUNNER, G_SIGNAL_RUN_LAST, 0, g_signal_accumulator_true_handled,
               NULL, NULL, G_TYPE_BOOLEAN, 1, G_TYPE_STRING);
  g_signal_new("launching", ED_TYPE_RUNNER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
               G_TYPE_POINTER);
}

static void ed_runner_init(EdRunner *self) {
  self->status = (EdRunStatus){.messages = sal_diagnostics_new(),
                               .output = g_string_new(NULL),
                               .curves = file_list_new(),
                               .previous = file_list_new()};
}

EdRunner *ed_runner_new(EdModel *model) {
  EdRunner *self = g_object_new(ED_TYPE_RUNNER, NULL);
  self->model = g_object_ref(model);
  return self;
}

EdModel *ed_runner_get_model(EdRunner *self) { return self->model; }

const EdRunStatus *ed_runner_get_status(EdRunner *self) { return &self->status; }

static void set_state(EdRunner *self, EdRunState state) {
  if (self->status.state != ED_RUN_STOPPING || state == ED_RUN_IDLE)
    self->status.state = state;
  g_signal_emit_by_name(self, "changed");
}

/* The last results stay until a run has some of its own, so a failed build loses nothing. */
static void announce_curves(EdRunner *self) {
  EdRunStatus *status = &self->status;
  GStatBuf file;
  if (self->new_curves && (g_stat(self->new_curves, &file) != 0 || file.st_size == 0))
    return;
  if (self->new_curves && status->run == 0) {
    g_ptr_array_unref(status->previous);
    status->previous = status->curves;
    status->curves = file_list_new();
  }
  if (self->new_curves)
    g_ptr_array_add(status->curves, g_steal_pointer(&self->new_curves));
  if (status->mode != ED_RUN_ACCURACY)
    g_signal_emit_by_name(self, "recorded");
}

static void end(EdRunner *self, EdRunEnd how) {
  self->status.end = how;
  self->status.seconds = (double)(g_get_monotonic_time() - self->started) / G_USEC_PER_SEC;
  self->status.state = ED_RUN_IDLE;
  announce_curves(self);
  drop_job(self);
  set_state(self, ED_RUN_IDLE);
  g_signal_emit_by_name(self, "ended");
}

static void fail(EdRunner *self, const char *why) {
  if (why)
    sal_error(self->status.messages, (SalPlace){0}, "%s", why);
  end(self, ED_END_FAILED);
}

void ed_runner_pump(EdRunner *self) {
  EdStepper *stepper = self->status.stepper;
  const char *command = ed_stepper_take_command(stepper);
  if (command) {
    ed_job_send_line(self->job, command);
    set_state(self, ED_RUN_RUNNING);
  } else if (!stepper->awaited) {
    self->status.time = stepper->time;
    announce_curves(self);
    set_state(self, ED_RUN_PAUSED);
  }
}

static void hear_progress(EdRunner *self, const char *numbers) {
  EdRunStatus *status = &self->status;
  char *rest;
  status->fraction = (status->run + g_ascii_strtod(numbers, &rest)) / status->runs;
  status->time = g_ascii_strtod(rest, NULL);
  if (status->fraction < 1) /* The end follows at once. */
    announce_curves(self);
  set_state(self, status->state == ED_RUN_BUILDING ? ED_RUN_RUNNING : status->state);
}

static void on_line(gpointer data, const char *line, bool is_error_stream) {
  EdRunner *self = data;
  EdRunStatus *status = &self->status;
  gboolean is_kept = FALSE;
  if (is_error_stream)
    g_signal_emit_by_name(self, "heard", line, &is_kept);
  if (is_kept)
    return;
  bool takes_messages = status->messages->items->len < MOST_MESSAGES;
  /* That it was interrupted is no news, unless a block was stuck. */
  if (status->state == ED_RUN_STOPPING && strstr(line, ": interrupted at t = "))
    return;
  if (is_error_stream && g_str_has_prefix(line, "progress: ")) {
    hear_progress(self, strchr(line, ' '));
  } else if (!is_error_stream && status->stepper && ed_stepper_hear(status->stepper, line)) {
    ed_runner_pump(self);
  } else if (is_error_stream && takes_messages &&
             ed_parse_message(line, self->origin, self->model, status->messages)) {
    g_signal_emit_by_name(self, "changed");
  } else if (status->output->len < MOST_OUTPUT) {
    const char *prefix = "accuracy: ", *note = strstr(line, ": note: ");
    const char *text =
        note ? note + strlen(": ") : line + (g_str_has_prefix(line, prefix) ? strlen(prefix) : 0);
    g_autofree char *shown = ed_dup_with_tags_translated(text);
    g_string_append_printf(status->output, "%.*s%s\n", note ? (int)(text - line) : 0, line, shown);
  }
}

static void launch(EdRunner *self);

static void on_ended(gpointer data, int code) {
  EdRunner *self = data;
  EdRunStatus *status = &self->status;
  if (status->state == ED_RUN_STOPPING) {
    end(self, ED_END_STOPPED);
  } else if (code != 0) {
    g_autofree char *why = code < 0
                               ? g_strdup_printf(_("The simulator died: %s"), g_strsignal(-code))
                               : g_strdup_printf(_("The simulator ended with status %d"), code);
    fail(self, status->messages->error_count > 0 ? NULL : why);
  } else if (status->run + 1 < status->runs) {
    announce_curves(self);
    drop_job(self);
    status->run++;
    launch(self);
  } else {
    end(self, ED_END_DONE);
  }
}

/* The runs share the limit, and leave half of the disk's free room, for saving the model. */
static char *dup_curves_limit(EdRunner *self) {
  const EdRunStatus *status = &self->status;
  double megabytes = (double)MOST_MEGABYTES / status->runs;
  struct statvfs disk;
  if (statvfs(self->room.path, &disk) == 0 && disk.f_blocks > 0)
    megabytes = fmin(megabytes, (double)disk.f_bavail * (double)disk.f_frsize / 0x1p21 /
                                    (status->runs - status->run));
  char text[G_ASCII_DTOSTR_BUF_SIZE];
  return g_strconcat("--curves-limit=", g_ascii_dtostr(text, sizeof text, fmax(megabytes, 0.01)),
                     NULL);
}

static GStrv dup_arguments(EdRunner *self) {
  g_autoptr(GStrvBuilder) arguments = g_strv_builder_new();
  g_autofree char *command = sal_dup_path(SAL_PATH_COMMAND);
  g_autofree char *snapshot = dup_snapshot_path(self);
  g_autofree char *seed = g_strdup_printf("%.0f", self->seed + self->status.run);
  g_autofree char *limit = dup_curves_limit(self);
  g_strv_builder_add_many(arguments, command, "run", snapshot, "--origin", self->origin, NULL);
  if (self->status.mode == ED_RUN_ACCURACY)
    g_strv_builder_add(arguments, "--check-accuracy");
  else
    g_strv_builder_add_many(arguments, "--progress", "--curves", self->new_curves, limit, NULL);
  if (self->status.mode == ED_RUN_STEP)
    g_strv_builder_add_many(arguments, "--interactive", "--no-fuse", NULL);
  if (self->status.run > 0)
    g_strv_builder_add_many(arguments, "--seed", seed, NULL);
  g_signal_emit_by_name(self, "launching", arguments);
  return g_strv_builder_end(arguments);
}

static void launch(EdRunner *self) {
  if (self->status.mode != ED_RUN_ACCURACY)
    self->new_curves = g_strdup_printf("%s/%d.curves", self->room.path, ++self->serial);
  g_auto(GStrv) arguments = dup_arguments(self);
  g_autoptr(GError) error = NULL;
  self->job =
      ed_job_start((const char *const *)arguments, ed_model_get_context(self->model, "").folder,
                   (EdJobListener){on_line, on_ended, self}, &error);
  if (!self->job) {
    fail(self, error->message);
    return;
  }
  if (self->status.mode == ED_RUN_STEP)
    self->status.stepper = ed_stepper_new();
  g_signal_emit_by_name(self, "changed");
}

static double evaluate(EdRunner *self, const char *expression, double otherwise) {
  return expression ? ed_model_evaluate(self->model, expression) : otherwise;
}

static void reset_status(EdRunStatus *status, EdRunMode mode) {
  sal_diagnostics_free(status->messages);
  *status = (EdRunStatus){.mode = mode,
                          .state = ED_RUN_BUILDING,
                          .runs = 1,
                          .messages = sal_diagnostics_new(),
                          .output = g_string_truncate(status->output, 0),
                          .curves = status->curves,
                          .previous = status->previous};
}

void ed_runner_start(EdRunner *self, EdRunMode mode, const char *coupled) {
  g_autoptr(SalDocument) snapshot = ed_snapshot_new(self->model, coupled);
  g_autoptr(GError) error = NULL;
  double runs = mode == ED_RUN_SIMULATE ? evaluate(self, snapshot->experiment.runs, 1) : 1;
  drop_job(self);
  reset_status(&self->status, mode);
  self->started = g_get_monotonic_time();
  self->seed = evaluate(self, snapshot->experiment.seed, SAL_DEFAULT_SEED);
  ed_workroom_open(&self->room, &error);
  if (error || !(runs >= 1 && runs <= MOST_RUNS && runs == floor(runs))) {
    fail(self,
         error ? error->message : _("The number of runs must be a whole number from 1 to 1000"));
    return;
  }
  g_autofree char *path = dup_snapshot_path(self);
  self->status.runs = (int)runs;
  g_free(self->origin);
  self->origin = g_canonicalize_filename(snapshot->file ? snapshot->file : path, NULL);
  if (sal_document_save(snapshot, path, self->status.messages))
    launch(self);
  else
    fail(self, NULL);
}

void ed_runner_send_line(EdRunner *self, const char *line) {
  if (self->job && !self->status.stepper)
    ed_job_send_line(self->job, line);
}

void ed_runner_pause(EdRunner *self) {
  EdStepper *stepper = self->status.stepper;
  if (self->status.state != ED_RUN_RUNNING)
    return;
  ed_job_signal(self->job, stepper ? SIGINT : SIGSTOP);
  if (!stepper)
    set_state(self, ED_RUN_PAUSED);
}

void ed_runner_resume(EdRunner *self) {
  if (self->status.state != ED_RUN_PAUSED)
    return;
  if (self->status.stepper) {
    ed_stepper_run_until(self->status.stepper, INFINITY);
    ed_runner_pump(self);
  } else {
    ed_job_signal(self->job, SIGCONT);
    set_state(self, ED_RUN_RUNNING);
  }
}

void ed_runner_stop(EdRunner *self) {
  if (!self->job)
    return;
  ed_job_stop(self->job);
  set_state(self, ED_RUN_STOPPING);
}
