/* Keeps a copy of a draft's unsaved changes, and brings back one that a dead editor left. */
#pragma once

#include "draft/draft.h"
#include "store/autosave.h"

EdAutosave *ae_autosave_new(AeDraft *draft);
/* The changes to this block that a dead editor left; or NULL. */
EdOrphan *ae_find_orphan(AeDraft *draft);
/* Puts them into the draft. Returns why not, or NULL. */
const char *ae_recover_orphan(AeDraft *draft, const EdOrphan *orphan);
