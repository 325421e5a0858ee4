/* Offers the unsaved work that an editor left when it died. */
#include "ui/window/private.h"

#include "import/load.h"
#include "store/saving.h"
#include "ui/widgets/notices.h"

void ed_offer_recovery(EdWindow *self) {
  g_autoptr(SalDiagnostics) newer = sal_diagnostics_new();
  self->orphans = ed_find_orphans(newer);
  if (newer->error_count > 0) {
    g_autofree char *why = sal_diagnostics_to_string(newer);
    g_autofree char *text =
        g_strdup_printf(_("Unsaved work cannot be recovered here. %s"), g_strchomp(why));
    ed_notice_show(self->notices, "newer-copies", text, (EdButtonSpec[]){{0}});
  }
  for (guint i = 0; i < self->orphans->len; i++) {
    const EdOrphan *orphan = self->orphans->pdata[i];
    g_autofree char *text = g_strdup_printf(
        _("Saltus stopped before the changes to “%s” were saved."), orphan->document->name);
    ed_notice_show(self->notices, orphan->stem, text,
                   (EdButtonSpec[]){{NULL, _("Recover"), "win.recover", orphan->stem, false},
                                    {NULL, _("Discard"), "win.discard-copy", orphan->stem, false},
                                    {0}});
  }
}

static EdOrphan *take_orphan(EdWindow *self, const char *stem) {
  ed_notice_hide(self->notices, stem);
  for (guint i = 0; self->orphans && i < self->orphans->len; i++)
    if (g_str_equal(((EdOrphan *)self->orphans->pdata[i])->stem, stem))
      return g_ptr_array_steal_index(self->orphans, i);
  return NULL;
}

/* What the file holds, so that Undo leads back to it. */
static SalDocument *load_original(const char *file) {
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  SalDocument *document = file ? sal_document_load(file, diagnostics) : NULL;
  if (!document) {
    document = sal_document_new(ED_UNTITLED);
    document->file = g_strdup(file);
  }
  return document;
}

static void recover(EdWindow *self, const char *stem) {
  EdOrphan *orphan = take_orphan(self, stem);
  if (!orphan)
    return;
  const char *file = orphan->document->file;
  EdWindow *window = ed_find_window_of(self, file);
  if (!window)
    window = ed_open_document(self, load_original(file));
  ed_model_replace(window->model, g_steal_pointer(&orphan->document), _("Recover"));
  ed_canvas_fit(ed_tab_get_canvas(window->tab));
  if (ed_autosave_flush(window->autosave))
    ed_orphan_remove_files(orphan);
  ed_orphan_free(orphan);
}

static void discard(EdWindow *self, const char *stem) {
  EdOrphan *orphan = take_orphan(self, stem);
  if (!orphan)
    return;
  ed_orphan_remove_files(orphan);
  ed_orphan_free(orphan);
}

void ed_add_recovery(EdWindow *self) {
  static const EdAction actions[] = {{"recover", NULL, recover, .takes_argument = true},
                                     {"discard-copy", NULL, discard, .takes_argument = true},
                                     {0}};
  ed_window_add_actions(self, NULL, actions);
  ed_autosave_listen(self->autosave, ed_notice_missing_copy, self->notices);
}
