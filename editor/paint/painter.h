/* What all drawing shares: the colours, and a few shapes. It needs cairo and no display. */
#pragma once

#include "scene/text.h"

typedef guint32 EdColor; /* 0xRRGGBB */

/* A block's colour says what kind of thing it is. */
typedef enum {
  ED_TINT_STATIC,
  ED_TINT_DYNAMIC,
  ED_TINT_SOURCE,
  ED_TINT_SINK,
  ED_TINT_STRUCTURE,
  ED_TINT_ATOMIC,
  ED_TINT_COUNT,
} EdTint;

typedef struct {
  EdColor paper, grid, ink, dim, wire, accent, error, warning, active, note;
  EdColor fills[ED_TINT_COUNT], borders[ED_TINT_COUNT];
} EdPalette;

const EdPalette *ed_get_palette(bool dark);

typedef struct {
  cairo_t *cr; /* in diagram coordinates */
  const EdPalette *palette;
  double zoom;
  double density; /* device pixels to a diagram unit, for icons */
  EdRect area;    /* nothing outside it need be drawn */
} EdPainter;

void ed_set_color(cairo_t *cr, EdColor color, double alpha);
void ed_trace_box(cairo_t *cr, EdRect box, double radius);
void ed_trace_circle(cairo_t *cr, SalPoint center, double radius);
/* With rounded corners. */
void ed_trace_line(cairo_t *cr, const GArray *points, double radius);
void ed_stroke(cairo_t *cr, EdColor color, double alpha, double width);
void ed_fill(cairo_t *cr, EdColor color, double alpha);
/* In the current colour, centred in the box, and shrunk a little or cut short if it must be. */
void ed_paint_fitted_text(cairo_t *cr, EdTextStyle style, const char *text, EdRect box);
void ed_paint_text(cairo_t *cr, EdTextStyle style, const char *text, SalPoint corner);
