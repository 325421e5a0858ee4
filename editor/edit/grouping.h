/* Making coupled blocks and taking them apart. Neither changes what the model does. */
#pragma once

#include "edit/sheet.h"

/* Replaces the selected blocks, but for inports and outports, with a coupled block that holds
 * them, and selects it. NULL if there is nothing to group. */
SalNode *ed_group_selection(EdSheet *sheet);

/* Replaces a coupled block with what it holds, writing its parameters' values where they were
 * used. Returns why not, or NULL. */
const char *ed_dissolve(EdSheet *sheet, SalNode *coupled);

/* Declares, renames or with a NULL `name` removes a parameter of the coupled block at `path`.
 * `param` is NULL for a new one. Returns why not, or NULL. */
const char *ed_declare_param(EdModel *model, const char *path, SalParam *param, const char *name);
