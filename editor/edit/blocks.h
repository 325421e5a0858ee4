/* Commands that add, remove and change blocks and notes. Each is one step of the history. */
#pragma once

#include "edit/sheet.h"

/* A block that is on no diagram yet, centred on the point. The caller owns its node too. */
EdShape *ed_draft_block(EdSheet *sheet, const char *type, SalPoint center);
/* Adds a block and selects it. It is wired to `port`, or if that is NULL, spliced into any wire
 * that it lands on. */
SalNode *ed_insert_block(EdSheet *sheet, const char *type, SalPoint center, const EdPort *port);
/* A NULL note makes a new one at the point, and empty text removes it. */
void ed_write_note(EdSheet *sheet, SalNote *note, SalPoint at, const char *text);

void ed_delete_selection(EdSheet *sheet);
/* Comments the selected blocks out, or back in if they all are. */
void ed_toggle_disabled(EdSheet *sheet);

/* Returns why not, or NULL. */
const char *ed_rename_block(EdSheet *sheet, SalNode *node, const char *name);
/* A value that is NULL or the type's default removes the parameter. */
void ed_set_param(EdSheet *sheet, SalNode *node, const char *name, const char *value);
/* Adds a port to a side that has a variable number, or with -1 removes one. */
bool ed_can_change_port_count(const EdShape *shape, int change);
void ed_change_port_count(EdSheet *sheet, const EdShape *shape, int change);

/* Moves a node before or after another of the diagram at `path`: this orders ports and
 * priorities. */
void ed_reorder(EdModel *model, const char *path, SalNode *node, const SalNode *other);
