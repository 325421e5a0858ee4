#include "paint/block.h"

#include "paint/icons.h"
#include "support/language.h"

enum {
  FACE_MARGIN = 4,
  LARGEST_ICON = 64,
  SMALL_ICON = 32,
  LINE_HEIGHT = 20,
  SMALLEST_ICON = 14,
  CAPTION_INSET = 5
};

static const double LEAST_ZOOM_FOR_TEXT = 0.45;

EdTint ed_get_tint(const SalBlockType *type) {
  if (!type)
    return ED_TINT_STATIC;
  switch (type->definition) {
  case SAL_DEFINED_IN_C: return ED_TINT_ATOMIC;
  case SAL_ROLE_EQUATIONS: return ED_TINT_DYNAMIC;
  case SAL_ROLE_PLACEHOLDER: return ED_TINT_ATOMIC;
  case SAL_ROLE_PLOT:
  case SAL_ROLE_XY_PLOT:
  case SAL_ROLE_RECORDER: return ED_TINT_SINK;
  case SAL_DEFINED_BY_EQUATIONS:
    if (type->inputs->len == 0)
      return ED_TINT_SOURCE;
    return sal_block_type_find_param(type, "dqrel") ? ED_TINT_DYNAMIC : ED_TINT_STATIC;
  default: return ED_TINT_STRUCTURE;
  }
}

static void paint_frame(const EdPainter *painter, const EdShape *shape) {
  cairo_t *cr = painter->cr;
  const EdPalette *palette = painter->palette;
  EdTint tint = ed_get_tint(shape->type);
  bool is_port =
      ed_shape_has_role(shape, SAL_ROLE_INPORT) || ed_shape_has_role(shape, SAL_ROLE_OUTPORT);
  bool is_missing = !shape->type;
  ed_trace_box(cr, shape->box, is_port ? ED_BLOCK_SIZE : ED_BLOCK_RADIUS);
  ed_set_color(cr, palette->fills[tint], 1);
  cairo_fill_preserve(cr);
  cairo_set_dash(cr, (double[]){5, 3}, is_missing || shape->node->disabled ? 2 : 0, 0);
  ed_stroke(cr, is_missing ? palette->error : palette->borders[tint], 1,
            shape->node->diagram ? 2.2 : 1.3);
  cairo_set_dash(cr, NULL, 0, 0);
}

static void paint_fraction(const EdPainter *painter, const char *label, EdRect face) {
  g_auto(GStrv) parts = g_strsplit(label, "\n", 2);
  int middle = ed_rect_center(face).y, height = MIN(face.height / 2, LINE_HEIGHT), width = 0;
  for (int i = 0; i < 2; i++) {
    width =
        MAX(width, MIN(ed_text_measure(ED_TEXT_LABEL, parts[i], (SalPoint){0}).x + 6, face.width));
    ed_paint_fitted_text(painter->cr, ED_TEXT_LABEL, parts[i],
                         (EdRect){face.x, i ? middle : middle - height, face.width, height});
  }
  cairo_rectangle(painter->cr, face.x + (face.width - width) / 2.0, middle - 0.5, width, 1);
  cairo_fill(painter->cr);
}

/* A label of one line leaves room for a small icon above it, which tells a gain from a constant. */
static void paint_label(const EdPainter *painter, const EdShape *shape, EdRect face) {
  SalPoint size = ed_text_measure(ED_TEXT_LABEL, shape->label, (SalPoint){0});
  if (shape->icon && size.x <= face.width && face.height >= size.y + SMALL_ICON) {
    SalPoint center = ed_rect_center(face);
    int top = center.y - (size.y + SMALL_ICON) / 2;
    ed_paint_icon(painter->cr, shape->icon,
                  (EdRect){center.x - SMALL_ICON / 2, top, SMALL_ICON, SMALL_ICON},
                  shape->node->facing, painter->density);
    face = (EdRect){face.x, top + SMALL_ICON - 1, face.width, size.y};
  }
  ed_paint_fitted_text(painter->cr, ED_TEXT_LABEL, shape->label, face);
}

static void paint_face(const EdPainter *painter, const EdShape *shape) {
  EdRect face = ed_rect_grow(shape->face, -FACE_MARGIN);
  ed_set_color(painter->cr, painter->palette->ink, 1);
  if (shape->label && painter->zoom >= LEAST_ZOOM_FOR_TEXT) {
    if (shape->type && strstr(shape->type->label, " / "))
      paint_fraction(painter, shape->label, face);
    else
      paint_label(painter, shape, face);
    return;
  }
  int side = MIN(MIN(face.width + FACE_MARGIN, face.height),
                 MIN(shape->box.width, shape->box.height) * 4 / 5);
  if (!shape->node->icon)
    side = MIN(side, LARGEST_ICON);
  SalPoint center = ed_rect_center(face);
  EdRect square = {center.x - side / 2, center.y - side / 2, side, side};
  if (side < SMALLEST_ICON || (shape->icon && ed_paint_icon(painter->cr, shape->icon, square,
                                                            shape->node->facing, painter->density)))
    return;
  if (shape->type && painter->zoom >= LEAST_ZOOM_FOR_TEXT)
    ed_paint_fitted_text(painter->cr, ED_TEXT_LABEL, sal_translate_prose(shape->type->title), face);
}

static void paint_caption(const EdPainter *painter, const EdPort *port) {
  EdTextStyle style = port->is_sign ? ED_TEXT_SIGN : ED_TEXT_PORT;
  SalPoint size = ed_text_measure(style, port->caption, (SalPoint){0});
  int depth = ed_is_horizontal(port->side) ? CAPTION_INSET + size.x / 2 : 1 + size.y / 2;
  SalPoint center = ed_step(port->at, port->side, -depth);
  ed_set_color(painter->cr, port->is_sign ? painter->palette->ink : painter->palette->dim, 1);
  ed_paint_text(painter->cr, style, port->caption,
                (SalPoint){center.x - size.x / 2, center.y - (size.y + 1) / 2});
}

/* A free input is a ring, and a free output a point that shows the way. */
static void paint_free_port(const EdPainter *painter, const EdPort *port) {
  cairo_t *cr = painter->cr;
  if (port->is_output) {
    const SalPoint corners[] = {ed_step(port->at, ed_turn(port->side, 1), 4),
                                ed_step(port->at, port->side, 8),
                                ed_step(port->at, ed_turn(port->side, -1), 4)};
    for (size_t i = 0; i < G_N_ELEMENTS(corners); i++)
      cairo_line_to(cr, corners[i].x, corners[i].y);
    cairo_close_path(cr);
  } else {
    ed_trace_circle(cr, ed_step(port->at, port->side, 1), 3.5);
  }
  ed_set_color(cr, painter->palette->paper, 1);
  cairo_fill_preserve(cr);
  ed_stroke(cr, painter->palette->wire, 1, 1.3);
}

void ed_trace_arrow(cairo_t *cr, const EdPort *port, bool is_wide) {
  SalPoint base = ed_step(port->at, port->side, ED_ARROW_LENGTH);
  SalPoint left = ed_step(base, ed_turn(port->side, 1), is_wide ? 6 : 4);
  SalPoint right = ed_step(base, ed_turn(port->side, -1), is_wide ? 6 : 4);
  cairo_move_to(cr, port->at.x, port->at.y);
  cairo_line_to(cr, left.x, left.y);
  cairo_line_to(cr, right.x, right.y);
  cairo_close_path(cr);
}

void ed_paint_block_body(const EdPainter *painter, const EdShape *shape) {
  bool has_text = painter->zoom >= LEAST_ZOOM_FOR_TEXT;
  paint_frame(painter, shape);
  paint_face(painter, shape);
  for (guint i = 0; i < ed_shape_count_ports(shape); i++) {
    const EdPort *port = ed_shape_get_port(shape, i);
    if (port->caption && has_text && shape->shows_captions)
      paint_caption(painter, port);
    if (port->wire_count == 0)
      paint_free_port(painter, port);
    if (port->is_unknown && shape->knows_ports) {
      ed_trace_circle(painter->cr, port->at, 4);
      ed_fill(painter->cr, painter->palette->error, 1);
    }
  }
  if (shape->node->disabled) {
    ed_trace_box(painter->cr, ed_rect_grow(shape->box, 1), ED_BLOCK_RADIUS);
    ed_fill(painter->cr, painter->palette->paper, 0.6);
  }
}

void ed_paint_block_name(const EdPainter *painter, const EdShape *shape) {
  ed_set_color(painter->cr, painter->palette->dim, shape->node->disabled ? 0.5 : 1);
  if (painter->zoom >= LEAST_ZOOM_FOR_TEXT)
    ed_paint_text(painter->cr, ED_TEXT_NAME, shape->name, ed_rect_start(shape->name_box));
}
