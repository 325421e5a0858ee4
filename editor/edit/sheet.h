/* One diagram of a model, as a tab shows it: its scene and what is selected in it.
 *
 * Signals:
 *   changed    the scene was replaced, after an edit or a move to another diagram
 *   selected   the selection changed
 *   navigated  the sheet shows another diagram */
#pragma once

#include "edit/model.h"
#include "scene/scene.h"

#define ED_TYPE_SHEET (ed_sheet_get_type())
G_DECLARE_FINAL_TYPE(EdSheet, ed_sheet, ED, SHEET, GObject)

EdSheet *ed_sheet_new(EdModel *model, const char *path);

EdModel *ed_sheet_get_model(EdSheet *self);
const char *ed_sheet_get_path(EdSheet *self);
SalDiagram *ed_sheet_get_diagram(EdSheet *self);
EdContext ed_sheet_get_context(EdSheet *self);
/* Lasts until "changed". */
EdScene *ed_sheet_get_scene(EdSheet *self);

/* Goes to the diagram, or to the nearest one around it that exists. */
void ed_sheet_navigate(EdSheet *self, const char *path);
/* Goes to the diagram that holds the block, or the nearest one around it, and selects that. */
void ed_sheet_reveal(EdSheet *self, const char *block_path);

/* An item is a SalNode, a SalWire or a SalNote of the diagram. */
bool ed_sheet_is_selected(EdSheet *self, gconstpointer item);
guint ed_sheet_count_selected(EdSheet *self);
/* NULL selects nothing. */
void ed_sheet_select_only(EdSheet *self, gpointer item);
void ed_sheet_select_items(EdSheet *self, const GPtrArray *items);
void ed_sheet_toggle(EdSheet *self, gpointer item);
void ed_sheet_select_all(EdSheet *self);
/* Selects the nearest block in that direction from the selected one. */
void ed_sheet_select_neighbor(EdSheet *self, SalFacing direction);

/* The selected items among `all`, which is the diagram's nodes, wires or notes. */
GPtrArray *ed_sheet_dup_selected(EdSheet *self, const GPtrArray *all);
GPtrArray *ed_sheet_dup_selected_shapes(EdSheet *self);
/* The one selected item, if it is among `all`; or NULL. */
gpointer ed_sheet_get_single(EdSheet *self, const GPtrArray *all);
EdShape *ed_sheet_get_single_shape(EdSheet *self);

/* As for the model. The scene stays as it was until the commit. */
void ed_sheet_begin(EdSheet *self, const char *title);
void ed_sheet_commit(EdSheet *self);
