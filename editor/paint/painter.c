#include "paint/painter.h"

static const double LEAST_TEXT_SCALE = 0.75;

const EdPalette *ed_get_palette(bool dark) {
  static const EdPalette light_palette = {
      .paper = 0xffffff,
      .grid = 0xd4d4d8,
      .ink = 0x24242c,
      .dim = 0x55555f,
      .wire = 0x4a4d57,
      .accent = 0x1c71d8,
      .error = 0xe01b24,
      .warning = 0xe5a50a,
      .active = 0x26a269,
      .note = 0xfdf6d3,
      .fills = {0xf7f7f9, 0xe7f0fc, 0xe7f6ec, 0xfdf0e1, 0xf3ebf8, 0xe1f4f5},
      .borders = {0x8b8d98, 0x6591cd, 0x5aa377, 0xd3914a, 0xa277bb, 0x4c9ea5},
  };
  static const EdPalette dark_palette = {
      .paper = 0x1e1e1e,
      .grid = 0x3c3c40,
      .ink = 0xf0f0f3,
      .dim = 0xbcbcc4,
      .wire = 0xaeb1bb,
      .accent = 0x78aeed,
      .error = 0xff7b63,
      .warning = 0xf8e45c,
      .active = 0x57e389,
      .note = 0x3a3623,
      .fills = {0x2f2f34, 0x24324a, 0x223a2c, 0x42321f, 0x372a43, 0x1e393c},
      .borders = {0x7f818c, 0x5d86bf, 0x529a6e, 0xbd8344, 0x986fb1, 0x47959b},
  };
  return dark ? &dark_palette : &light_palette;
}

void ed_set_color(cairo_t *cr, EdColor color, double alpha) {
  cairo_set_source_rgba(cr, (color >> 16 & 0xff) / 255.0, (color >> 8 & 0xff) / 255.0,
                        (color & 0xff) / 255.0, alpha);
}

void ed_trace_box(cairo_t *cr, EdRect box, double radius) {
  radius = MIN(radius, MIN(box.width, box.height) / 2.0);
  double left = box.x + radius, right = box.x + box.width - radius;
  double top = box.y + radius, bottom = box.y + box.height - radius;
  cairo_new_sub_path(cr);
  cairo_arc(cr, right, top, radius, -G_PI_2, 0);
  cairo_arc(cr, right, bottom, radius, 0, G_PI_2);
  cairo_arc(cr, left, bottom, radius, G_PI_2, G_PI);
  cairo_arc(cr, left, top, radius, G_PI, 3 * G_PI_2);
  cairo_close_path(cr);
}

void ed_trace_circle(cairo_t *cr, SalPoint center, double radius) {
  cairo_new_sub_path(cr);
  cairo_arc(cr, center.x, center.y, radius, 0, 2 * G_PI);
}

void ed_trace_line(cairo_t *cr, const GArray *points, double radius) {
  cairo_new_sub_path(cr);
  for (guint i = 0; i < points->len; i++) {
    SalPoint at = *ed_point_at(points, i);
    if (radius == 0 || i == 0 || i + 1 == points->len) {
      cairo_line_to(cr, at.x, at.y);
      continue;
    }
    SalPoint before = *ed_point_at(points, i - 1), after = *ed_point_at(points, i + 1);
    int cut = (int)MIN(radius, MIN(ed_distance(before, at), ed_distance(at, after)) / 2);
    SalPoint start = ed_step(at, ed_direction(at, before), cut);
    SalPoint end = ed_step(at, ed_direction(at, after), cut);
    cairo_line_to(cr, start.x, start.y);
    cairo_curve_to(cr, at.x, at.y, at.x, at.y, end.x, end.y);
  }
}

void ed_stroke(cairo_t *cr, EdColor color, double alpha, double width) {
  ed_set_color(cr, color, alpha);
  cairo_set_line_width(cr, width);
  cairo_stroke(cr);
}

void ed_fill(cairo_t *cr, EdColor color, double alpha) {
  ed_set_color(cr, color, alpha);
  cairo_fill(cr);
}

void ed_paint_fitted_text(cairo_t *cr, EdTextStyle style, const char *text, EdRect box) {
  if (box.width <= 0 || box.height <= 0)
    return;
  int natural = ed_text_measure(style, text, (SalPoint){0}).x + 1;
  double scale = CLAMP((double)box.width / natural, LEAST_TEXT_SCALE, 1);
  SalPoint room = {(int)ceil(box.width / scale), (int)(box.height / scale)};
  int height = ed_text_measure(style, text, room).y;
  cairo_save(cr);
  cairo_translate(cr, box.x, box.y + (box.height - height * scale) / 2);
  cairo_scale(cr, scale, scale);
  cairo_move_to(cr, 0, 0);
  pango_cairo_show_layout(cr, ed_text_get_layout(style, text, room));
  cairo_new_path(cr);
  cairo_restore(cr);
}

void ed_paint_text(cairo_t *cr, EdTextStyle style, const char *text, SalPoint corner) {
  SalPoint room = {style == ED_TEXT_NOTE ? ED_NOTE_WIDTH : 0, 0};
  cairo_move_to(cr, corner.x, corner.y);
  pango_cairo_show_layout(cr, ed_text_get_layout(style, text, room));
  cairo_new_path(cr);
}
