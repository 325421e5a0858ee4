#include "bench/bench.h"

#include "bench/script.h"
#include "document/model_file.h"
#include "machine/machine.h"
#include "run/job.h"
#include "run/messages.h"
#include "support/paths.h"

#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <math.h>

enum { MOST_ROUNDS = 20 * AE_MOST_BENCH_ROWS, MOST_MESSAGE_BYTES = 20000 };

struct _AeBench {
  GObject parent;
  AeBenchStatus status;
  EdJob *job;
  char *block, *model_file;
  AeBenchRow *row; /* of the round under way */
  bool is_showing; /* the reply that is coming is the block's state */
  int rounds;
};

G_DEFINE_FINAL_TYPE(AeBench, ae_bench, G_TYPE_OBJECT)

static AeBenchRow *row_new(const char *kind) {
  AeBenchRow *row = g_new(AeBenchRow, 1);
  *row = (AeBenchRow){.next = NAN,
                      .kind = kind,
                      .received = g_string_new(NULL),
                      .sent = g_string_new(NULL),
                      .state = g_string_new(NULL)};
  return row;
}

static void row_free(AeBenchRow *row) {
  g_string_free(row->received, TRUE);
  g_string_free(row->sent, TRUE);
  g_string_free(row->state, TRUE);
  g_free(row);
}

static void clean_up(AeBench *self) {
  g_clear_pointer(&self->job, ed_job_free);
  g_clear_pointer(&self->row, row_free);
  if (self->model_file)
    g_unlink(self->model_file);
  g_clear_pointer(&self->model_file, g_free);
  g_clear_pointer(&self->block, g_free);
  self->status.is_running = false;
}

static void ae_bench_finalize(GObject *object) {
  AeBench *self = AE_BENCH(object);
  clean_up(self);
  g_ptr_array_unref(self->status.rows);
  g_string_free(self->status.messages, TRUE);
  G_OBJECT_CLASS(ae_bench_parent_class)->finalize(object);
}

static void ae_bench_class_init(AeBenchClass *class) {
  G_OBJECT_CLASS(class)->finalize = ae_bench_finalize;
  g_signal_new("changed", AE_TYPE_BENCH, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void ae_bench_init(AeBench *self) {
  self->status.rows = g_ptr_array_new_with_free_func((GDestroyNotify)row_free);
  self->status.messages = g_string_new(NULL);
}

AeBench *ae_bench_new(void) { return g_object_new(AE_TYPE_BENCH, NULL); }

const AeBenchStatus *ae_bench_get_status(AeBench *self) { return &self->status; }

/* The value is a number, a polynomial's coefficients, or a size. */
static void append_pair(GString *text, const char *name, const char *value) {
  g_string_append_printf(text, "%s%s = ", text->len ? ", " : "", name);
  if (g_str_has_suffix(value, "bytes"))
    g_string_append(text, value);
  else
    g_string_append_printf(text, "%.9g%s", g_ascii_strtod(value, NULL),
                           strchr(value, ' ') ? " …" : "");
}

static void hear_state(AeBenchRow *row, const char *name, const char *value) {
  if (g_str_has_prefix(name, SAL_SHOWN_TRANSITION)) {
    row->transition = (int)g_ascii_strtoll(value, NULL, 10);
  } else if (g_str_has_prefix(name, SAL_SHOWN_PHASE)) {
    const char *phase = name + strlen(SAL_SHOWN_PHASE);
    row->phase = (int)g_ascii_strtoll(value, NULL, 10);
    g_string_append_len(row->state, phase, (gssize)strcspn(phase, ")"));
  } else {
    append_pair(row->state, name, value);
  }
}

static bool is_tested(const AeBench *self, const char *path) {
  return g_str_has_prefix(path, self->block) && strchr("/", path[strlen(self->block)]);
}

static void hear_trace(AeBench *self, char **fields, guint count) {
  static const char *const transitions[] = {
      NC_("transition", "internal"), NC_("transition", "external"), NC_("transition", "confluent"),
      NC_("transition", "state_event"), NULL};
  AeBenchRow *row = self->row;
  const char *kind = fields[0];
  if (self->is_showing && count >= 4 && g_str_equal(kind, "state"))
    hear_state(row, fields[2], fields[3]);
  else if (self->is_showing && count >= 4 && g_str_equal(kind, "block"))
    row->next = g_ascii_strtod(fields[3], NULL);
  else if (self->is_showing || !is_tested(self, fields[2]))
    return;
  else if (g_strv_contains(transitions, kind))
    *row = (AeBenchRow){g_ascii_strtod(fields[1], NULL),
                        NAN,
                        g_intern_string(kind),
                        row->received,
                        row->sent,
                        row->state,
                        0,
                        0};
  else if (count >= 5 && (g_str_equal(kind, "send") || g_str_equal(kind, "receive")))
    append_pair(*kind == 's' ? row->sent : row->received, fields[3], fields[4]);
}

static void keep_row(AeBench *self) {
  g_ptr_array_add(self->status.rows, self->row);
  self->row = row_new(NULL);
}

/* After each round in which the block acted, it is asked for its state. */
static void end_reply(AeBench *self, char **fields) {
  bool can_go_on = g_str_equal(fields[0], "paused");
  self->row->time = g_ascii_strtod(fields[1], NULL);
  if (self->row->kind && !self->is_showing && !g_str_equal(fields[0], "failed")) {
    g_autofree char *command = g_strconcat("show ", self->block, NULL);
    self->is_showing = true;
    ed_job_send_line(self->job, command);
    return;
  }
  if (self->row->kind)
    keep_row(self);
  self->is_showing = false;
  self->status.is_cut_short =
      can_go_on && (self->status.rows->len >= AE_MOST_BENCH_ROWS || ++self->rounds > MOST_ROUNDS);
  ed_job_send_line(self->job, can_go_on && !self->status.is_cut_short ? "step" : "quit");
}

/* The bench's own model means nothing to the user. */
static void add_message(AeBench *self, const char *line) {
  if (g_str_has_prefix(line, self->model_file))
    line += strlen(self->model_file) + strspn(line + strlen(self->model_file), ": " G_CSET_DIGITS);
  if (self->status.messages->len >= MOST_MESSAGE_BYTES && !strstr(line, "block \""))
    return;
  g_autofree char *shown = ed_dup_with_tags_translated(line);
  g_string_append_printf(self->status.messages, "%s\n", shown);
}

static void on_line(gpointer data, const char *line, bool is_error_stream) {
  static const char *const endings[] = {"paused", "done", "failed", NULL};
  AeBench *self = data;
  g_auto(GStrv) fields = g_strsplit(line, "\t", -1);
  guint count = g_strv_length(fields);
  /* What the block prints with no line break runs into the reply. */
  for (const char *const *ending = endings; count == 3 && !is_error_stream && *ending; ending++)
    if (g_str_has_suffix(fields[0], *ending)) {
      memmove(fields[0], *ending, strlen(*ending) + 1);
      end_reply(self, fields);
      return;
    }
  if (is_error_stream || count < 3)
    add_message(self, line);
  else
    hear_trace(self, fields, count);
}

static void end(AeBench *self, bool has_failed) {
  if (self->row && self->row->kind)
    keep_row(self);
  self->status.has_failed = has_failed;
  clean_up(self);
  g_signal_emit_by_name(self, "changed");
}

static void on_ended(gpointer data, int status) { end(data, status != 0); }

static void start_job(AeBench *self, const SalDocument *document, SalDiagnostics *diagnostics) {
  g_autoptr(GError) error = NULL;
  g_autofree char *saltus = sal_dup_path(SAL_PATH_COMMAND);
  int file = g_file_open_tmp("saltus-bench-XXXXXX.saltus", &self->model_file, &error);
  if (file >= 0 && g_close(file, &error) &&
      sal_document_save(document, self->model_file, diagnostics))
    self->job = ed_job_start(
        (const char *const[]){saltus, "run", self->model_file, "--interactive", "--no-fuse", NULL},
        NULL, (EdJobListener){on_line, on_ended, self}, &error);
  if (error)
    sal_error(diagnostics, (SalPlace){0}, "%s", error->message);
}

void ae_bench_run(AeBench *self, const SalBlockType *type, const char *script, const char *until,
                  bool is_classic) {
  clean_up(self);
  g_ptr_array_set_size(self->status.rows, 0);
  g_string_truncate(self->status.messages, 0);
  self->status.is_cut_short = self->status.has_failed = self->is_showing = false;
  self->rounds = 0;
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  g_autoptr(SalDocument) document = ae_script_to_model(script, type, diagnostics);
  if (document) {
    document->experiment.until = *until ? g_strdup(until) : NULL;
    document->experiment.semantics = is_classic ? g_strdup("classic") : NULL;
    start_job(self, document, diagnostics);
  }
  for (guint i = 0; i < diagnostics->items->len; i++) {
    const SalDiagnostic *item = diagnostics->items->pdata[i];
    if (item->line && !item->file)
      g_string_append_printf(self->status.messages, _("Line %d of the inputs: "), item->line);
    g_string_append_printf(self->status.messages, "%s\n", item->message);
  }
  if (!self->job) {
    end(self, true);
    return;
  }
  self->block = g_strdup(type->id);
  self->row = row_new(NC_("transition", "init"));
  self->status.is_running = true;
  g_signal_emit_by_name(self, "changed");
}

void ae_bench_stop(AeBench *self) {
  if (self->job)
    ed_job_stop(self->job);
}
