/* Keeps a copy of unsaved work in $XDG_STATE_HOME/saltus/recovery. An editor holds a lock on its
 * copies while it lives, so one that is not locked was left by an editor that died. */
#pragma once

#include "edit/model.h"

typedef struct EdAutosave EdAutosave;

/* Work is a GObject with a "changed" signal. */
typedef struct {
  const char *extension; /* of its copies */
  bool (*is_modified)(gpointer work);
  const char *(*get_file)(gpointer work); /* or NULL */
  char *(*dup_text)(gpointer work);
} EdWorkKind;

/* These follow the changes of a model, or of other work. Freeing one removes the copy. */
EdAutosave *ed_autosave_new(EdModel *model);
EdAutosave *ed_autosave_new_for(gpointer work, const EdWorkKind *kind);
void ed_autosave_free(EdAutosave *autosave);
/* Brings the copy up to date now. */
bool ed_autosave_flush(EdAutosave *autosave);
/* Hears why the copy cannot be written, and then NULL once that is over. */
typedef void EdAutosaveNews(gpointer listener, const char *why);
void ed_autosave_listen(EdAutosave *autosave, EdAutosaveNews *tell, gpointer listener);

typedef struct {
  char *stem; /* the copy's path, less the extension */
  const char *extension;
  char *origin;          /* the work's own file, or "" */
  int lock;              /* held, so that no other editor offers it too */
  SalDocument *document; /* of a model, whose `file` is the model's own or NULL */
} EdOrphan;

/* EdOrphan. Freeing one leaves its files to be found again. Those that a newer Saltus left are
 * only reported. */
GPtrArray *ed_find_orphans(SalDiagnostics *newer);
/* The same for other work, with no document. */
GPtrArray *ed_find_left_copies(const char *extension);
void ed_orphan_free(EdOrphan *orphan);
void ed_orphan_remove_files(const EdOrphan *orphan);
