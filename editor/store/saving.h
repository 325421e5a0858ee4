/* A model and its file. */
#pragma once

#include "edit/model.h"

#define ED_UNTITLED "untitled"

/* `file` may be NULL. */
bool ed_is_example(const char *file);
/* For a window's subtitle, such as "~/motor.saltus" or "Example". `file` may be NULL. */
char *ed_dup_whereabouts(const char *file);
/* Whether the model may be written back to where it came from: it is no import, and no example. */
bool ed_can_save_in_place(EdModel *model);
/* Such as "motor.saltus". */
char *ed_dup_suggested_file_name(EdModel *model, const char *extension);

/* Replaces the file whole or not at all. In another folder, the model still finds its block types,
 * icons and data files. */
bool ed_save(EdModel *model, const char *path, SalDiagnostics *diagnostics);

/* `file` as a path from `folder`. Both are absolute. */
char *ed_dup_relative_path(const char *file, const char *folder);
