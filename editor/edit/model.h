/* An open model: its document, its history, and the values of its workspace.
 *
 * Signals:
 *   changed   after every edit, undo and redo
 *   settle    asks those who hold an unfinished edit, such as a half-typed field, to commit it
 *   marked    the marks changed
 *   probed    a probe was added */
#pragma once

#include "edit/marks.h"
#include "scene/shape.h"

#include <glib-object.h>

#define ED_TYPE_MODEL (ed_model_get_type())
G_DECLARE_FINAL_TYPE(EdModel, ed_model, ED, MODEL, GObject)

/* These take the document. Replacing it is an edit like any other. */
EdModel *ed_model_new(SalDocument *document);
void ed_model_replace(EdModel *self, SalDocument *document, const char *title);

/* Parts of it keep their addresses through edits, but not through undo, redo or cancel. */
SalDocument *ed_model_get_document(EdModel *self);
/* NULL if the path names no diagram. */
SalDiagram *ed_model_get_diagram(EdModel *self, const char *path);
/* Lasts until the next change. */
EdContext ed_model_get_context(EdModel *self, const char *path);
/* In the workspace. NAN unless it is one number. */
double ed_model_evaluate(EdModel *self, const char *expression);
/* NULL if the workspace ran to its end. */
const SalWorkspaceError *ed_model_get_workspace_error(EdModel *self);
SalCatalog *ed_model_get_catalog(EdModel *self);
void ed_model_reload_catalog(EdModel *self);

/* Whatever is done to the document between begin and commit is one step of the history, unless it
 * comes to nothing. `path` is that of the diagram concerned, or NULL. */
void ed_model_begin(EdModel *self, const char *title, const char *path);
void ed_model_commit(EdModel *self);
void ed_model_cancel(EdModel *self);
void ed_model_settle(EdModel *self);
/* One whole edit of a text in the document. An empty value sets it to NULL. */
void ed_model_set_text(EdModel *self, const char *title, char **text, const char *value);

/* These return the path of the diagram concerned, or NULL if there is none. */
const char *ed_model_undo(EdModel *self);
const char *ed_model_redo(EdModel *self);
/* NULL if there is nothing to undo, or to redo. */
const char *ed_model_get_step_title(EdModel *self, bool redo);
/* The present document, and all those that Undo and Redo can bring back. It borrows them. */
GPtrArray *ed_model_dup_versions(EdModel *self);

/* The document as it would be saved, without any edit that has not been committed. */
const char *ed_model_get_xml(EdModel *self);
bool ed_model_is_modified(EdModel *self);
/* Notes that the document is now what the file holds. */
void ed_model_set_saved(EdModel *self, const char *file);

EdMarks *ed_model_get_marks(EdModel *self);
void ed_model_notify_marks(EdModel *self);
void ed_model_toggle_probe(EdModel *self, const char *output);
/* Tells that the open edit renames a block, so that its probes follow, also through undo. */
void ed_model_note_rename(EdModel *self, const char *path, const char *new_path);
