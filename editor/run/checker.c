#include "run/checker.h"

#include "check/check.h"

#include <gio/gio.h>

enum { DELAY_MS = 150 };

struct _EdChecker {
  GObject parent;
  EdModel *model;
  SalDiagnostics *messages;
  guint timer;
  bool is_busy, is_stale;
};

G_DEFINE_FINAL_TYPE(EdChecker, ed_checker, G_TYPE_OBJECT)

/* All of it belongs to the worker while it runs. */
typedef struct {
  SalDocument *document;
  SalDiagnostics *messages;
  GHashTable *widths;
} Check;

static void check_free(gpointer data) {
  Check *check = data;
  sal_document_free(check->document);
  sal_diagnostics_free(check->messages);
  g_clear_pointer(&check->widths, g_hash_table_unref);
  g_free(check);
}

static void run_check(GTask *task, gpointer source, gpointer data, GCancellable *cancellable) {
  Check *check = data;
  g_autoptr(SalCatalog) catalog = sal_catalog_new(check->document);
  check->widths = sal_check_document(check->document, catalog, check->messages);
  /* Lines of the model's own file mean nothing once it has been edited. */
  for (guint i = 0; i < check->messages->items->len; i++) {
    SalDiagnostic *item = check->messages->items->pdata[i];
    if (g_strcmp0(item->file, check->document->file) == 0)
      g_clear_pointer(&item->file, g_free);
  }
  g_task_return_boolean(task, TRUE);
}

static void schedule(EdChecker *self);

static void on_checked(GObject *source, GAsyncResult *result, gpointer data) {
  g_autoptr(EdChecker) self = data;
  Check *check = g_task_get_task_data(G_TASK(result));
  self->is_busy = false;
  if (self->is_stale) {
    schedule(self);
    return;
  }
  EdMarks *marks = ed_model_get_marks(self->model);
  g_hash_table_unref(marks->widths);
  marks->widths = g_steal_pointer(&check->widths);
  sal_diagnostics_free(self->messages);
  self->messages = g_steal_pointer(&check->messages);
  g_signal_emit_by_name(self, "checked");
}

static void start(gpointer data) {
  EdChecker *self = data;
  Check *check = g_new(Check, 1);
  *check =
      (Check){sal_document_copy(ed_model_get_document(self->model)), sal_diagnostics_new(), NULL};
  self->timer = 0;
  self->is_busy = true;
  self->is_stale = false;
  g_autoptr(GTask) task = g_task_new(NULL, NULL, on_checked, g_object_ref(self));
  g_task_set_task_data(task, check, check_free);
  g_task_run_in_thread(task, run_check);
}

static void schedule(EdChecker *self) {
  self->is_stale = true;
  g_clear_handle_id(&self->timer, g_source_remove);
  if (!self->is_busy)
    self->timer = g_timeout_add_once(DELAY_MS, start, self);
}

static void ed_checker_finalize(GObject *object) {
  EdChecker *self = ED_CHECKER(object);
  g_clear_handle_id(&self->timer, g_source_remove);
  sal_diagnostics_free(self->messages);
  g_object_unref(self->model);
  G_OBJECT_CLASS(ed_checker_parent_class)->finalize(object);
}

static void ed_checker_class_init(EdCheckerClass *class) {
  G_OBJECT_CLASS(class)->finalize = ed_checker_finalize;
  g_signal_new("checked", ED_TYPE_CHECKER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void ed_checker_init(EdChecker *self) { self->messages = sal_diagnostics_new(); }

EdChecker *ed_checker_new(EdModel *model) {
  EdChecker *self = g_object_new(ED_TYPE_CHECKER, NULL);
  self->model = g_object_ref(model);
  g_signal_connect_object(model, "changed", G_CALLBACK(schedule), self, G_CONNECT_SWAPPED);
  schedule(self);
  return self;
}

const SalDiagnostics *ed_checker_get_messages(EdChecker *self) { return self->messages; }
