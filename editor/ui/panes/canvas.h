/* Draws a sheet, and hands the pointer's doings to it.
 *
 * Signals:
 *   moved  the view was panned or zoomed
 *   menu   the context menu is wanted, at the cursor */
#pragma once

#include "edit/sheet.h"
#include "paint/viewport.h"
#include "ui/widgets/parts.h"

#define ED_TYPE_CANVAS (ed_canvas_get_type())
G_DECLARE_FINAL_TYPE(EdCanvas, ed_canvas, ED, CANVAS, GtkDrawingArea)

/* A widget with this style class takes the blocks that are dragged off a canvas onto it. */
#define ED_LIBRARY_CLASS "library"

EdCanvas *ed_canvas_new(EdSheet *sheet);
const EdViewport *ed_canvas_get_viewport(EdCanvas *self);

void ed_canvas_set_zoom(EdCanvas *self, double zoom);
void ed_canvas_fit(EdCanvas *self);
void ed_canvas_show_selection(EdCanvas *self);
void ed_canvas_set_grid(EdCanvas *self, bool shows_grid);

/* Where new things go: at the pointer, or if that is elsewhere, in the middle of the view. */
SalPoint ed_canvas_get_cursor(EdCanvas *self);
/* Makes the cursor as it is now the place of the next ed_canvas_insert. */
void ed_canvas_aim(EdCanvas *self);
/* For a block whose place the user has not chosen: near the cursor, but wired to nothing. */
void ed_canvas_aim_aside(EdCanvas *self);
/* If a wire was let go over nothing just before the aim was taken, it joins the new block. */
void ed_canvas_insert(EdCanvas *self, const char *type);
