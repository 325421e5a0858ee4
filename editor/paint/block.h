/* Draws one block. */
#pragma once

#include "paint/painter.h"
#include "scene/shape.h"

enum { ED_BLOCK_RADIUS = 7, ED_ARROW_LENGTH = 9 };

/* `type` may be NULL. */
EdTint ed_get_tint(const SalBlockType *type);
void ed_paint_block_body(const EdPainter *painter, const EdShape *shape);
void ed_paint_block_name(const EdPainter *painter, const EdShape *shape);
/* The head of a wire that ends at the port. */
void ed_trace_arrow(cairo_t *cr, const EdPort *port, bool is_wide);
