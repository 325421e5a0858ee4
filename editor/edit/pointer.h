/* What pressing, dragging and releasing on a sheet mean. Points are in diagram coordinates. */
#pragma once

#include "edit/sheet.h"
#include "scene/hit.h"

typedef enum {
  ED_DRAG_NONE,
  ED_DRAG_PENDING, /* pressed, and not yet far enough to be a drag */
  ED_DRAG_BAND,
  ED_DRAG_MOVE,
  ED_DRAG_RESIZE,
  ED_DRAG_WIRE,
  ED_DRAG_SEGMENT,
} EdDrag;

typedef struct {
  EdSheet *sheet;
  double reach; /* how far from a port still counts, in diagram units */
  EdDrag drag;
  bool extend; /* Ctrl or Shift was down: add to the selection, or branch from a wire */
  SalPoint origin, at;
  EdHit hit; /* under the pointer, or while a button is down, under the press */

  int corner;           /* resize: which handle, clockwise from the top left; or -1 */
  EdRect box;           /* resize, move: the block at the start */
  SalPoint shift;       /* move: how far the selection has gone */
  const EdRoute *host;  /* move: the wire that the block would be spliced into */
  const EdPort *anchor; /* wire: its fixed end */
  const EdPort *target; /* wire: where its other end would snap to */
  SalWire *lifted;      /* wire: the one whose end is being moved */
  GPtrArray *grips;     /* segment: the SalPoint corners that move with it */
  bool moves_x;         /* segment */
} EdPointer;

void ed_pointer_init(EdPointer *pointer, EdSheet *sheet);
/* Forgets whatever points into the scene. Call it when the sheet changes, and at the end. */
void ed_pointer_reset(EdPointer *pointer);

void ed_pointer_press(EdPointer *pointer, SalPoint at, bool extend);
void ed_pointer_move(EdPointer *pointer, SalPoint at);
/* Returns the port whose new wire was let go over nothing; or NULL. */
const EdPort *ed_pointer_release(EdPointer *pointer);
/* Takes back what the drag has done. False if there is none. */
bool ed_pointer_cancel(EdPointer *pointer);

/* Clockwise from the top left. */
SalPoint ed_handle_position(EdRect box, int corner);
