/* Quick drawing for a view with many blocks: everything lies on whole pixels, wires have square
 * corners, and blocks that look alike are copies of one picture. */
#pragma once

#include "paint/painter.h"
#include "scene/scene.h"

/* Until it ends, the painter's context is in pixels. */
typedef struct {
  const EdPainter *painter;
  cairo_matrix_t matrix; /* from the diagram to pixels */
} EdCrowd;

EdCrowd ed_crowd_begin(const EdPainter *painter);
void ed_crowd_end(const EdCrowd *crowd);

/* These two use the current colour. */
void ed_crowd_fill(const EdCrowd *crowd, EdRect box);
void ed_crowd_paint_route(const EdCrowd *crowd, const EdRoute *route, double width, bool has_tips);
/* All but its name. */
void ed_crowd_paint_block(const EdCrowd *crowd, const EdShape *shape);
