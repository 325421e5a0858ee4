/* Draws a sheet. */
#pragma once

#include "edit/pointer.h"
#include "paint/painter.h"

void ed_paint_grid(const EdPainter *painter);
/* Without a pointer, as for a figure: no selection and no marks. */
void ed_paint_diagram(const EdPainter *painter, EdSheet *sheet, const EdPointer *pointer);
/* Lights up a wire, as the one that a block is about to be spliced into. */
void ed_paint_wire_glow(const EdPainter *painter, const EdRoute *route, EdColor color);

/* Writes an SVG, PNG or PDF, by the file's extension. */
bool ed_export_diagram(EdSheet *sheet, const char *path, GError **error);
