/* A block type that is being edited: its descriptor and, if it has one, its C file. An edit that
 * would leave the descriptor unreadable is refused, so there is always a type.
 *
 * Signals:
 *   changed   after any edit, and after saving
 *   replaced  the C file's text was replaced whole, just before "changed"
 *   saved */
#pragma once

#include "catalog/block_type.h"
#include "draft/elements.h"
#include "draft/sections.h"

#include <glib-object.h>

#define AE_TYPE_DRAFT (ae_draft_get_type())
G_DECLARE_FINAL_TYPE(AeDraft, ae_draft, AE, DRAFT, GObject)

/* `path` is a descriptor, or a C file that has one beside it. NULL after an error. */
AeDraft *ae_draft_open(const char *path, SalDiagnostics *diagnostics);

/* These three last until the next change. */
const SalBlockType *ae_draft_get_block(AeDraft *self);
const char *ae_draft_get_xml(AeDraft *self);
/* To be changed only just before a commit. */
SalElement *ae_draft_get_root(AeDraft *self);
/* NULL unless the block is written in C. */
const AeSource *ae_draft_get_source(AeDraft *self);

/* The standard library's blocks and the examples' are, and any that cannot be written. */
bool ae_draft_is_read_only(AeDraft *self);
bool ae_draft_is_modified(AeDraft *self);

/* Makes what was done to the tree one step of the history, or takes it back and says why. A step
 * with the same `run` as the one before joins it; `run` may be NULL. */
const char *ae_draft_commit(AeDraft *self, const char *run);
/* Sets what a key of elements.h names, and commits. A new name is carried through a state machine.
 */
const char *ae_draft_set(AeDraft *self, const char *key, const char *value);
/* The same for text that is set at every keystroke. */
void ae_draft_type(AeDraft *self, const char *key, const char *value);
void ae_draft_undo(AeDraft *self, bool redo);

/* Each pane keeps the history of its own code. */
void ae_draft_set_code(AeDraft *self, int pane, const char *text);
/* Replaces a state machine with its C. Returns why not, or NULL. */
const char *ae_draft_take_over(AeDraft *self);

/* Takes a descriptor and its C, as they were in an earlier draft. Returns why not, or NULL. */
const char *ae_draft_restore(AeDraft *self, const char *xml, const char *code);

/* Writes only the files that have changed. */
bool ae_draft_save(AeDraft *self, SalDiagnostics *diagnostics);
/* Whether another program has changed a file since it was read or saved. */
bool ae_draft_is_stale(AeDraft *self);
bool ae_draft_reload(AeDraft *self, SalDiagnostics *diagnostics);
