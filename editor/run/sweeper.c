#include "run/sweeper.h"

#include "document/model_file.h"
#include "run/job.h"
#include "run/messages.h"
#include "run/workroom.h"
#include "support/paths.h"
#include "support/text_file.h"
#include "sweep/results.h"

#include <glib/gstdio.h>

enum { MOST_MESSAGES = 4000 };

struct _EdSweeper {
  GObject parent;
  EdModel *model;
  EdSweepStatus status;
  EdJob *job;
  EdWorkroom room;
  char *new_curves; /* a file that is being drawn is never written again */
  int serial;
  gint64 started;
};

G_DEFINE_FINAL_TYPE(EdSweeper, ed_sweeper, G_TYPE_OBJECT)

static char *dup_path(EdSweeper *self, const char *name) {
  return g_build_filename(self->room.path, name, NULL);
}

void ed_sweeper_clean_up(EdSweeper *self) {
  g_clear_pointer(&self->job, ed_job_free);
  ed_workroom_close(&self->room);
  g_clear_pointer(&self->new_curves, g_free);
  g_clear_pointer(&self->status.curves, g_free);
  g_clear_pointer(&self->status.previous_curves, g_free);
  self->status.is_running = false;
}

static void ed_sweeper_finalize(GObject *object) {
  EdSweeper *self = ED_SWEEPER(object);
  ed_sweeper_clean_up(self);
  g_string_free(self->status.messages, TRUE);
  g_object_unref(self->model);
  G_OBJECT_CLASS(ed_sweeper_parent_class)->finalize(object);
}

static void ed_sweeper_class_init(EdSweeperClass *class) {
  G_OBJECT_CLASS(class)->finalize = ed_sweeper_finalize;
  g_signal_new("changed", ED_TYPE_SWEEPER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  g_signal_new("launching", ED_TYPE_SWEEPER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
               G_TYPE_POINTER);
}

static void ed_sweeper_init(EdSweeper *self) { self->status.messages = g_string_new(NULL); }

EdSweeper *ed_sweeper_new(EdModel *model) {
  EdSweeper *self = g_object_new(ED_TYPE_SWEEPER, NULL);
  self->model = g_object_ref(model);
  return self;
}

const EdSweepStatus *ed_sweeper_get_status(EdSweeper *self) { return &self->status; }

/* The private files, and lines of the snapshot, mean nothing to the user. */
static void add_message(EdSweeper *self, const char *line) {
  GString *messages = self->status.messages;
  g_autoptr(GRegex) place = g_regex_new("^(saltus|/.*?(:\\d+)?): ", 0, 0, NULL);
  g_autofree char *tagged = g_regex_replace_literal(place, line, -1, 0, "", 0, NULL);
  g_autofree char *text = tagged ? ed_dup_with_tags_translated(tagged) : NULL;
  if (text && *text && messages->len < MOST_MESSAGES &&
      !(self->room.path && strstr(text, self->room.path)))
    g_string_append_printf(messages, "%s%s", messages->len ? "\n" : "", text);
}

static void on_line(gpointer data, const char *line, bool is_error_stream) {
  EdSweeper *self = data;
  g_auto(GStrv) words = g_strsplit(line, " ", -1);
  if (g_strv_length(words) == 4 && g_str_equal(words[0], "progress:")) {
    self->status.finished = (int)g_ascii_strtoll(words[2], NULL, 10);
    self->status.count = (int)g_ascii_strtoll(words[3], NULL, 10);
  } else if (!self->status.is_stopped && !g_str_has_prefix(line, "saltus: resuming")) {
    add_message(self, line);
  }
  g_signal_emit_by_name(self, "changed");
}

static void on_ended(gpointer data, int code) {
  EdSweeper *self = data;
  EdSweepStatus *status = &self->status;
  g_clear_pointer(&self->job, ed_job_free);
  if (self->new_curves && g_file_test(self->new_curves, G_FILE_TEST_EXISTS)) {
    if (status->previous_curves)
      g_unlink(status->previous_curves);
    g_free(status->previous_curves);
    status->previous_curves = status->curves;
    status->curves = g_steal_pointer(&self->new_curves);
  }
  g_clear_pointer(&self->new_curves, g_free);
  status->is_running = false;
  status->code = code;
  status->seconds = (double)(g_get_monotonic_time() - self->started) / G_USEC_PER_SEC;
  g_signal_emit_by_name(self, "changed");
}

/* Returns what went wrong, or NULL. */
static char *launch(EdSweeper *self) {
  g_autoptr(GError) error = NULL;
  if (!ed_workroom_open(&self->room, &error))
    return g_strdup(error->message);
  const SalDocument *document = ed_model_get_document(self->model);
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  g_autofree char *snapshot = dup_path(self, "snapshot.saltus");
  if (!sal_document_save(document, snapshot, diagnostics))
    return sal_diagnostics_to_string(diagnostics);

  g_autofree char *command = sal_dup_path(SAL_PATH_COMMAND);
  g_autofree char *origin =
      g_canonicalize_filename(document->file ? document->file : snapshot, NULL);
  g_autofree char *table = dup_path(self, "runs.csv"), *summary = dup_path(self, "summary.csv");
  self->new_curves = g_strdup_printf("%s/%d.curves", self->room.path, ++self->serial);
  g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
  g_strv_builder_add_many(builder, command, "sweep", snapshot, "--origin", origin, "--progress",
                          "-o", table, "--summary", summary, "--curves", self->new_curves, NULL);
  g_signal_emit_by_name(self, "launching", builder);
  g_auto(GStrv) arguments = g_strv_builder_end(builder);
  self->job =
      ed_job_start((const char *const *)arguments, ed_model_get_context(self->model, "").folder,
                   (EdJobListener){on_line, on_ended, self}, &error);
  return self->job ? NULL : g_strdup(error->message);
}

void ed_sweeper_start(EdSweeper *self) {
  EdSweepStatus *status = &self->status;
  if (status->is_running)
    return;
  *status = (EdSweepStatus){.is_running = true,
                            .messages = g_string_truncate(status->messages, 0),
                            .curves = status->curves,
                            .previous_curves = status->previous_curves};
  self->started = g_get_monotonic_time();
  g_autofree char *problem = launch(self);
  if (problem) {
    g_string_assign(status->messages, problem);
    on_ended(self, 1);
  } else {
    g_signal_emit_by_name(self, "changed");
  }
}

void ed_sweeper_stop(EdSweeper *self) {
  if (!self->job)
    return;
  self->status.is_stopped = true;
  ed_job_stop(self->job);
}

static guint count_lines(const char *text) {
  guint count = 0;
  for (; *text; text++)
    count += *text == '\n';
  return count;
}

bool ed_sweeper_export(EdSweeper *self, const char *path, SalDiagnostics *diagnostics) {
  g_autofree char *table_file = dup_path(self, "runs.csv");
  g_autofree char *summary_file = dup_path(self, "summary.csv");
  g_autofree char *table = sal_read_text_file(table_file, diagnostics);
  g_autofree char *summary = table ? sal_read_text_file(summary_file, diagnostics) : NULL;
  g_autofree char *summary_path = sal_dup_summary_path(path);
  return summary && sal_write_text_file(path, table, diagnostics) &&
         (count_lines(summary) == count_lines(table) ||
          sal_write_text_file(summary_path, summary, diagnostics));
}
