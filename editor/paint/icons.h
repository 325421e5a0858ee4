/* Blocks' icons. Black line art takes the current colour; any other picture keeps its own. */
#pragma once

#include "scene/geometry.h"

#include <cairo.h>

/* In the largest square in the middle of the box. False if the file is no picture. */
bool ed_paint_icon(cairo_t *cr, const char *path, EdRect box, double density);
