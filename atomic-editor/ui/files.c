/* Saving, closing, and following what other programs do to the files. */
#include "draft/trial.h"
#include "support/paths.h"
#include "ui/application.h"
#include "ui/private.h"
#include "ui/widgets/dialogs.h"
#include "ui/widgets/notices.h"

#define STALE "stale"

static bool tell_unless(bool ok, AeWindow *self, const char *heading,
                        const SalDiagnostics *diagnostics) {
  g_autofree char *why = sal_diagnostics_to_string(diagnostics);
  if (!ok)
    ed_tell(self, heading, why);
  return ok;
}

static bool overwrite(AeWindow *self) {
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  ed_notice_hide(self->notices, STALE);
  return tell_unless(ae_draft_save(self->draft, diagnostics), self, _("The Block Was Not Saved"),
                     diagnostics);
}

void ae_reload(AeWindow *self) {
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  if (tell_unless(ae_draft_reload(self->draft, diagnostics), self, _("The Block Cannot Be Read"),
                  diagnostics))
    ed_notice_hide(self->notices, STALE);
}

static void on_conflict_answer(gpointer self, const char *answer, const char *unused) {
  if (g_str_equal(answer, "overwrite"))
    overwrite(self);
  else
    ae_reload(self);
}

bool ae_save(AeWindow *self) {
  const EdAnswer answers[] = {{"reload", _("_Discard Mine"), ADW_RESPONSE_DESTRUCTIVE},
                              {"overwrite", _("_Overwrite"), ADW_RESPONSE_DESTRUCTIVE},
                              {0}};
  ae_window_settle(self);
  if (!ae_draft_is_modified(self->draft) || !ae_draft_is_stale(self->draft))
    return overwrite(self);
  ed_ask(self, _("Overwrite the Other Changes?"),
         _("Another program has changed this block’s files since they were opened."), answers,
         on_conflict_answer, NULL);
  return false;
}

static void on_disk_changed(AeWindow *self, GFile *file, GFile *other, GFileMonitorEvent event) {
  g_autoptr(SalDiagnostics) unheard = sal_diagnostics_new();
  if (event != G_FILE_MONITOR_EVENT_CHANGES_DONE_HINT || !ae_draft_is_stale(self->draft))
    return;
  if (!ae_draft_is_modified(self->draft) && ae_draft_reload(self->draft, unheard)) {
    ed_notice_hide(self->notices, STALE);
    ae_tell_editor("saved", ae_draft_get_block(self->draft)->file);
  } else {
    ed_notice_show(self->notices, STALE, _("Another program has changed this block’s files."),
                   (EdButtonSpec[]){{NULL, _("Reload"), "win.reload", NULL, false}, {0}});
  }
}

static void watch(AeWindow *self) {
  const SalBlockType *block = ae_draft_get_block(self->draft);
  const char *paths[] = {block->file, block->source};
  for (size_t i = 0; i < G_N_ELEMENTS(paths); i++) {
    g_autoptr(GFile) file = paths[i] ? g_file_new_for_path(paths[i]) : NULL;
    g_autoptr(GFileMonitor) old = self->monitors[i];
    self->monitors[i] = file ? g_file_monitor_file(file, G_FILE_MONITOR_NONE, NULL, NULL) : NULL;
    if (self->monitors[i])
      ed_connect_to(self->monitors[i], "changed", on_disk_changed, self);
  }
}

static void on_saved(AeWindow *self) {
  ae_tell_editor("saved", ae_draft_get_block(self->draft)->file);
}

static void on_close_answer(gpointer self, const char *answer, const char *unused) {
  if (!g_str_equal(answer, "save") || ae_save(self))
    gtk_window_destroy(self);
}

static gboolean on_close_request(AeWindow *self) {
  const EdAnswer answers[] = {{"discard", _("_Discard"), ADW_RESPONSE_DESTRUCTIVE},
                              {"save", _("_Save"), ADW_RESPONSE_SUGGESTED},
                              {0}};
  ae_window_settle(self);
  if (!ae_draft_is_modified(self->draft))
    return FALSE;
  g_autofree char *body = g_strdup_printf(_("“%s” has changes that would be lost."),
                                          ae_draft_get_block(self->draft)->title);
  ed_ask(self, _("Save Changes?"), body, answers, on_close_answer, NULL);
  return TRUE;
}

void ae_watch_files(AeWindow *self) {
  g_signal_connect(self, "close-request", G_CALLBACK(on_close_request), NULL);
  ed_connect_to(self->draft, "saved", on_saved, self);
  ed_connect_to(self->draft, "replaced", watch, self);
  watch(self);
}

void ae_try_in_model(AeWindow *self) {
  if (!ae_save(self))
    return;
  if (ae_is_linked()) {
    ae_tell_editor("run", NULL);
    return;
  }
  const SalBlockType *block = ae_draft_get_block(self->draft);
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  g_autofree char *folder = g_path_get_dirname(block->file),
                  *editor = sal_dup_path(SAL_PATH_EDITOR);
  g_autofree char *model = g_strdup_printf("%s/try-%s.saltus", folder, block->id);
  g_autoptr(GError) error = NULL;
  if (ae_trial_write_model(block, model, diagnostics) &&
      !g_spawn_async(NULL, (char *[]){editor, model, NULL}, NULL, G_SPAWN_DEFAULT, NULL, NULL, NULL,
                     &error))
    sal_error(diagnostics, (SalPlace){0}, "%s", error->message);
  tell_unless(diagnostics->error_count == 0, self, _("The Model Cannot Be Opened"), diagnostics);
}
