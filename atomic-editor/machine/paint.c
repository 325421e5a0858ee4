#include "machine/figure.h"

enum { RADIUS = 12, HEAD = 10, START_LENGTH = 34 };

/* Centred on x. Returns where the next line goes. */
static int paint_text(cairo_t *cr, EdTextStyle style, const char *text, int x, int top) {
  SalPoint room = {AE_TEXT_WIDTH, 0};
  cairo_move_to(cr, x - AE_TEXT_WIDTH / 2.0, top);
  pango_cairo_show_layout(cr, ed_text_get_layout(style, text, room));
  cairo_new_path(cr);
  return top + ed_text_measure(style, text, room).y;
}

static void paint_head(cairo_t *cr, AePoint from, AePoint tip, EdColor color) {
  double angle = atan2(tip.y - from.y, tip.x - from.x);
  cairo_move_to(cr, tip.x, tip.y);
  for (int side = -1; side <= 1; side += 2)
    cairo_line_to(cr, tip.x - HEAD * cos(angle + side * 0.4),
                  tip.y - HEAD * sin(angle + side * 0.4));
  ed_fill(cr, color, 1);
}

static void paint_straight_arrow(cairo_t *cr, AePoint from, AePoint to, EdColor color) {
  cairo_move_to(cr, from.x, from.y);
  cairo_line_to(cr, to.x, to.y);
  ed_stroke(cr, color, 1, 1.4);
  paint_head(cr, from, to, color);
}

static EdColor color_of(const EdPalette *palette, AeMark mark, bool is_lit, EdColor usual) {
  return is_lit                    ? palette->active
         : mark == AE_MARK_ERROR   ? palette->error
         : mark == AE_MARK_WARNING ? palette->warning
                                   : usual;
}

static void trace_arrow(cairo_t *cr, const AeArrow *arrow) {
  for (int i = 0; i < AE_CURVE_POINTS; i++)
    cairo_line_to(cr, arrow->points[i].x, arrow->points[i].y);
}

static void paint_arrow(const EdPainter *painter, const AeArrow *arrow, int index,
                        const AeFigureState *state) {
  cairo_t *cr = painter->cr;
  bool is_lit = state->lit_transition == index + 1;
  EdColor color =
      color_of(painter->palette, state->transitions[index], is_lit, painter->palette->wire);
  if (state->selected.kind == AE_ITEM_TRANSITION && state->selected.index == index) {
    trace_arrow(cr, arrow);
    ed_stroke(cr, painter->palette->accent, 0.35, 7);
  }
  trace_arrow(cr, arrow);
  cairo_set_dash(cr, (const double[]){6, 4}, arrow->is_dashed ? 2 : 0, 0);
  ed_stroke(cr, color, 1, is_lit ? 3 : 1.4);
  cairo_set_dash(cr, NULL, 0, 0);
  paint_head(cr, arrow->points[AE_CURVE_POINTS - 3], arrow->points[AE_CURVE_POINTS - 1], color);
}

static void paint_label(const EdPainter *painter, const AeArrow *arrow, int index,
                        const AeFigureState *state) {
  const EdPalette *palette = painter->palette;
  AeMark mark = state->transitions[index] == AE_MARK_ERROR ? AE_MARK_ERROR : AE_MARK_NONE;
  ed_trace_box(painter->cr, arrow->label_box, 3);
  ed_fill(painter->cr, palette->paper, 0.85);
  ed_set_color(painter->cr,
               color_of(palette, mark, state->lit_transition == index + 1, palette->ink), 1);
  paint_text(painter->cr, ED_TEXT_NAME, arrow->label, ed_rect_center(arrow->label_box).x,
             arrow->label_box.y);
}

static void paint_phase(const EdPainter *painter, const AePhaseShape *phase, int index,
                        const AeFigureState *state) {
  cairo_t *cr = painter->cr;
  const EdPalette *palette = painter->palette;
  bool is_lit = state->lit_phase == index + 1;
  bool is_selected = state->selected.kind == AE_ITEM_PHASE && state->selected.index == index;
  if (is_selected || state->hovered == index) {
    int width = state->hovered == index ? AE_RIM : 4;
    ed_trace_box(cr, ed_rect_grow(phase->box, width), RADIUS + width);
    ed_fill(cr, palette->accent, is_selected ? 0.4 : 0.18);
  }
  ed_trace_box(cr, phase->box, RADIUS);
  ed_fill(cr, palette->fills[ED_TINT_ATOMIC], 1);
  ed_trace_box(cr, phase->box, RADIUS);
  ed_set_color(cr, palette->active, is_lit ? 0.4 : 0);
  cairo_fill_preserve(cr);
  ed_stroke(cr, color_of(palette, state->phases[index], is_lit, palette->borders[ED_TINT_ATOMIC]),
            1, is_lit || state->phases[index] ? 2.5 : 1.2);
  int x = ed_rect_center(phase->box).x;
  ed_set_color(cr, palette->ink, 1);
  int below = paint_text(cr, ED_TEXT_SIGN, phase->name, x, phase->box.y + 8);
  ed_set_color(cr, palette->dim, 1);
  paint_text(cr, ED_TEXT_NAME, phase->advance, x, below + 1);
}

void ae_paint_figure(const EdPainter *painter, const AeFigure *figure, const AeFigureState *state) {
  cairo_t *cr = painter->cr;
  EdRect initial = figure->phases[figure->initial].box;
  SalPoint start = {initial.x - START_LENGTH, ed_rect_center(initial).y};
  ed_trace_circle(cr, start, 5);
  ed_fill(cr, painter->palette->wire, 1);
  paint_straight_arrow(cr, (AePoint){start.x, start.y}, (AePoint){initial.x, start.y},
                       painter->palette->wire);
  for (int i = 0; i < figure->arrow_count; i++)
    paint_arrow(painter, &figure->arrows[i], i, state);
  for (int i = 0; i < figure->phase_count; i++)
    paint_phase(painter, &figure->phases[i], i, state);
  for (int i = 0; i < figure->arrow_count; i++)
    paint_label(painter, &figure->arrows[i], i, state);
  if (state->pulled_from >= 0) {
    SalPoint from = ed_rect_nearest(figure->phases[state->pulled_from].box, state->pulled_to);
    paint_straight_arrow(cr, (AePoint){from.x, from.y},
                         (AePoint){state->pulled_to.x, state->pulled_to.y},
                         painter->palette->accent);
  }
}
