/* Notices when another program changes the model's file. */
#include "ui/window/private.h"

#include "import/load.h"
#include "ui/widgets/notices.h"

#define NOTICE "disk"

/* NULL if it cannot be read. */
static char *dup_checksum(const char *file) {
  g_autofree char *bytes = NULL;
  gsize size;
  if (!file || !g_file_get_contents(file, &bytes, &size, NULL))
    return NULL;
  return g_compute_checksum_for_data(G_CHECKSUM_SHA256, (const guchar *)bytes, size);
}

bool ed_has_file_changed(EdWindow *self) {
  g_autofree char *checksum = dup_checksum(ed_window_get_file(self));
  return checksum && g_strcmp0(checksum, self->disk_checksum) != 0;
}

static void on_file_event(EdWindow *self) {
  if (!g_file_test(ed_window_get_file(self), G_FILE_TEST_EXISTS))
    ed_notice_show(self->notices, NOTICE, _("The model’s file is no longer on the disk."),
                   (EdButtonSpec[]){{NULL, _("Save"), "win.save", NULL, false}, {0}});
  else if (ed_has_file_changed(self))
    ed_notice_show(self->notices, NOTICE, _("Another program has changed the model’s file."),
                   (EdButtonSpec[]){{NULL, _("Reload"), "win.reload", NULL, false}, {0}});
  else
    ed_notice_hide(self->notices, NOTICE);
}

void ed_watch_file(EdWindow *self) {
  const char *path = ed_window_get_file(self);
  g_autoptr(GFile) file = path ? g_file_new_for_path(path) : NULL;
  ed_notice_hide(self->notices, NOTICE);
  g_clear_object(&self->monitor);
  g_free(self->disk_checksum);
  self->disk_checksum = dup_checksum(path);
  self->monitor =
      self->disk_checksum ? g_file_monitor_file(file, G_FILE_MONITOR_NONE, NULL, NULL) : NULL;
  if (self->monitor)
    ed_connect_to(self->monitor, "changed", on_file_event, self);
}

/* As an edit, so that Undo brings back what the window had. */
static void reload(EdWindow *self, const char *unused) {
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  g_autofree char *file = g_strdup(ed_window_get_file(self));
  SalDocument *document = sal_document_load(file, diagnostics);
  if (document) {
    ed_model_replace(self->model, document, _("Reload"));
    ed_model_set_saved(self->model, file);
    ed_watch_file(self);
  }
  ed_tell_of_opening(self, diagnostics, document != NULL);
}

static bool has_file(EdWindow *self) { return ed_window_get_file(self) != NULL; }

void ed_add_disk(EdWindow *self) {
  static const EdAction actions[] = {{"reload", NULL, reload, .is_enabled = has_file}, {0}};
  ed_window_add_actions(self, NULL, actions);
  ed_watch_file(self);
}
