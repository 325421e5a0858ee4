/* Draws one block. */
#pragma once

#include "paint/painter.h"
#include "scene/shape.h"

enum { ED_BLOCK_RADIUS = 7 };

/* `type` may be NULL. */
EdTint ed_get_tint(const SalBlockType *type);
void ed_paint_block(const EdPainter *painter, const EdShape *shape);
