/* Blocks' icons. Black line art takes the current colour; any other picture keeps its own. */
#pragma once

#include "scene/geometry.h"

#include <cairo.h>

/* In the largest square in the middle of the box. An SVG of the class "directed" points to the
 * right, and is turned to `facing`. False if the file is no picture. */
bool ed_paint_icon(cairo_t *cr, const char *path, EdRect box, SalFacing facing, double density);
