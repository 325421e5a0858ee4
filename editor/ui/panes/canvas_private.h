/* Shared by canvas.c, which draws, and canvas_input.c, which listens. */
#pragma once

#include "edit/pointer.h"
#include "ui/panes/canvas.h"

struct _EdCanvas {
  GtkDrawingArea parent;
  EdSheet *sheet;
  EdPointer pointer;
  EdViewport view;
  bool is_fitted; /* and stays so through resizing, until the user moves the view or edits */
  bool shows_grid;
  char *path;             /* of the diagram that `view` is of */
  GHashTable *past_views; /* EdViewport, by path */

  double x, y; /* the pointer, in the widget */
  bool has_pointer, has_menu, is_space_down, is_panning;
  int clicks; /* in quick succession, with the latest press */
  double pinch_zoom;
  guint edge_scroller;

  EdShape *draft; /* being dragged in from the library */
  SalPoint aim;
  const EdPort *loose_end, *aimed_port;
};

void ed_canvas_listen(EdCanvas *self);
/* After the user has changed `view`. */
void ed_canvas_view_changed(EdCanvas *self);
void ed_canvas_drop_draft(EdCanvas *self);
