/* Keeps a copy of unsaved work in $XDG_STATE_HOME/saltus/recovery. An editor holds a lock on its
 * copies while it lives, so one that is not locked was left by an editor that died. */
#pragma once

#include "edit/model.h"

typedef struct EdAutosave EdAutosave;

/* Follows the model's changes. Freeing it removes the copy. */
EdAutosave *ed_autosave_new(EdModel *model);
void ed_autosave_free(EdAutosave *autosave);
/* Brings the copy up to date now. */
bool ed_autosave_flush(EdAutosave *autosave);
/* Hears why the copy cannot be written, and then NULL once that is over. */
typedef void EdAutosaveNews(gpointer listener, const char *why);
void ed_autosave_listen(EdAutosave *autosave, EdAutosaveNews *tell, gpointer listener);

typedef struct {
  char *stem;            /* the copy's path, less the extension */
  int lock;              /* held, so that no other editor offers it too */
  SalDocument *document; /* its `file` is the model's own, or NULL */
} EdOrphan;

/* EdOrphan. Freeing one leaves its files to be found again. Those that a newer Saltus left are
 * only reported. */
GPtrArray *ed_find_orphans(SalDiagnostics *newer);
void ed_orphan_free(EdOrphan *orphan);
void ed_orphan_remove_files(const EdOrphan *orphan);
