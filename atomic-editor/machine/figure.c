#include "machine/figure.h"

enum {
  LEAST_WIDTH = 96,
  PADDING = 14,
  BEND = 34,
  BEND_STEP = 50,
  LOOP = 52,
  REACH = 6,
  SAMPLES = 200,
  START_ROOM = 44
};

static SalPoint measure(EdTextStyle style, const char *text) {
  return ed_text_measure(style, text, (SalPoint){AE_TEXT_WIDTH, 0});
}

static EdRect box_around(AePoint center, SalPoint size) {
  return (EdRect){(int)lround(center.x) - size.x / 2, (int)lround(center.y) - size.y / 2, size.x,
                  size.y};
}

static AePoint center_of(EdRect box) {
  SalPoint center = ed_rect_center(box);
  return (AePoint){center.x, center.y};
}

static AePhaseShape shape_phase(const SalMachinePhase *phase, SalPoint at) {
  AePhaseShape shape = {.name = g_strdup(phase->name),
                        .advance =
                            g_strconcat("ta = ", phase->advance ? phase->advance : "∞", NULL)};
  SalPoint name = measure(ED_TEXT_SIGN, shape.name), advance = measure(ED_TEXT_NAME, shape.advance);
  shape.box = box_around((AePoint){at.x, at.y},
                         (SalPoint){MAX(LEAST_WIDTH, MAX(name.x, advance.x) + 2 * PADDING),
                                    name.y + advance.y + PADDING + 4});
  return shape;
}

/* Transitions between the same two phases fan out, each to its own left. */
static SalPoint choose_bend(const SalMachine *machine, const AeFigure *figure, int index) {
  const SalTransition *own = &machine->transitions[index];
  int earlier = 0;
  bool has_opposite = false;
  for (int i = 0; i < machine->transition_count; i++) {
    const SalTransition *other = &machine->transitions[i];
    earlier += i < index && other->from == own->from && other->to == own->to;
    has_opposite |= other->from == own->to && other->to == own->from;
  }
  AePoint from = center_of(figure->phases[own->from].box),
          to = center_of(figure->phases[own->to].box);
  double length = fmax(hypot(to.x - from.x, to.y - from.y), 1);
  double bend = (has_opposite ? BEND : 0) + earlier * BEND_STEP;
  return (SalPoint){(int)lround(bend * (to.y - from.y) / length),
                    (int)lround(bend * (from.x - to.x) / length)};
}

static double angle_between(double angle, double x, double y) {
  return fabs(remainder(angle - atan2(y, x), 2 * G_PI));
}

/* A loop goes on the side of its phase that is farthest from all else there. */
static SalPoint choose_loop(const SalMachine *machine, const AeFigure *figure, int index) {
  static const double sides[] = {-G_PI_2, G_PI_2,     0,      G_PI,
                                 -G_PI_4, 3 * G_PI_4, G_PI_4, -3 * G_PI_4};
  int phase = machine->transitions[index].from;
  EdRect box = figure->phases[phase].box;
  double best = 0, most_room = -1;
  for (size_t s = 0; s < G_N_ELEMENTS(sides); s++) {
    double room =
        fmin(G_PI_2 - 0.01, phase == machine->initial ? angle_between(sides[s], -1, 0) : G_PI);
    for (int i = 0; i < machine->transition_count; i++) {
      const SalTransition *other = &machine->transitions[i];
      AePoint far = center_of(figure->phases[other->from == phase ? other->to : other->from].box),
              near = center_of(box);
      SalPoint via = other->has_via ? other->via : figure->arrows[i].via;
      if ((other->from == phase) != (other->to == phase))
        room = fmin(room, angle_between(sides[s], far.x - near.x, far.y - near.y));
      else if (other->from == phase && (i < index || other->has_via))
        room = fmin(room, angle_between(sides[s], via.x, via.y));
    }
    best = room > most_room ? sides[s] : best;
    most_room = fmax(most_room, room);
  }
  return (SalPoint){(int)lround(cos(best) * (box.width / 2.0 + LOOP)),
                    (int)lround(sin(best) * (box.height / 2.0 + LOOP))};
}

typedef struct {
  AePoint from, to, via;
  bool is_loop;
} Curve;

/* A parabola from centre to centre, which a loop also widens. */
static AePoint curve_at(const Curve *curve, double t) {
  double rise = 4 * t * (1 - t);
  double across =
      curve->is_loop ? rise * (2 * t - 1) * 75 / fmax(hypot(curve->via.x, curve->via.y), 1) : 0;
  return (AePoint){curve->from.x + t * (curve->to.x - curve->from.x) + rise * curve->via.x -
                       across * curve->via.y,
                   curve->from.y + t * (curve->to.y - curve->from.y) + rise * curve->via.y +
                       across * curve->via.x};
}

static bool is_inside(EdRect box, AePoint point) {
  return ed_rect_contains(box, (SalPoint){(int)lround(point.x), (int)lround(point.y)});
}

static void trace_arrow(AeArrow *arrow, const Curve *curve, EdRect from, EdRect to) {
  int first = 0, last = SAMPLES;
  while (first < SAMPLES / 2 - 1 && is_inside(from, curve_at(curve, (first + 1.0) / SAMPLES)))
    first++;
  while (last > SAMPLES / 2 + 1 && is_inside(to, curve_at(curve, (double)last / SAMPLES)))
    last--;
  for (int i = 0; i < AE_CURVE_POINTS; i++)
    arrow->points[i] =
        curve_at(curve, (first + (last - first) * (double)i / (AE_CURVE_POINTS - 1)) / SAMPLES);
}

/* Beside the middle of the line, on the side to which it bends. */
static void place_label(AeArrow *arrow, const Curve *curve) {
  AePoint middle = arrow->points[AE_CURVE_POINTS / 2];
  AePoint side = curve->is_loop
                     ? curve->via
                     : (AePoint){curve->to.y - curve->from.y, curve->from.x - curve->to.x};
  double length = fmax(hypot(side.x, side.y), 1e-9) *
                  (side.x * curve->via.x + side.y * curve->via.y < 0 ? -1 : 1);
  SalPoint size = *arrow->label ? measure(ED_TEXT_NAME, arrow->label) : (SalPoint){0};
  side = (AePoint){side.x / length, side.y / length};
  double distance = (fabs(side.x) * size.x + fabs(side.y) * size.y) / 2 + 4;
  arrow->label_box =
      box_around((AePoint){middle.x + side.x * distance, middle.y + side.y * distance}, size);
}

/* A long label breaks before its actions. */
static char *dup_label(const SalTransition *transition) {
  g_autoptr(GRegex) blanks = g_regex_new("\\s+", 0, 0, NULL);
  g_autoptr(GRegex) stroke = g_regex_new(" (/ ?\\w+ ?([-+*/:]?=(?!=)|\\+\\+|--))", 0, 0, NULL);
  g_autofree char *line = g_regex_replace(blanks, transition->label, -1, 0, " ", 0, NULL);
  g_autofree char *label =
      g_regex_replace(stroke, line, -1, 0, strlen(line) > 20 ? "\n\\1" : "\\0", 0, NULL);
  return transition->priority ? g_strdup_printf(_("%s%s(priority %d)"), label, *label ? "\n" : "",
                                                transition->priority)
                              : g_steal_pointer(&label);
}

static void shape_arrow(const SalMachine *machine, AeFigure *figure, int index,
                        const SalPoint *via) {
  const SalTransition *transition = &machine->transitions[index];
  AeArrow *arrow = &figure->arrows[index];
  bool is_loop = transition->from == transition->to;
  EdRect from = figure->phases[transition->from].box, to = figure->phases[transition->to].box;
  arrow->via = via                   ? *via
               : transition->has_via ? transition->via
               : is_loop             ? choose_loop(machine, figure, index)
                                     : choose_bend(machine, figure, index);
  arrow->label = dup_label(transition);
  arrow->is_dashed = !sal_transition_is_external(transition);
  Curve curve = {center_of(from), center_of(to), {arrow->via.x, arrow->via.y}, is_loop};
  trace_arrow(arrow, &curve, from, to);
  place_label(arrow, &curve);
}

AeFigure *ae_figure_new(const SalMachine *machine, AeItem moved, SalPoint to) {
  AeFigure *figure = g_new(AeFigure, 1);
  *figure = (AeFigure){.phases = g_new(AePhaseShape, machine->phase_count),
                       .arrows = g_new0(AeArrow, machine->transition_count),
                       .phase_count = machine->phase_count,
                       .arrow_count = machine->transition_count,
                       .initial = machine->initial};
  for (int i = 0; i < figure->phase_count; i++)
    figure->phases[i] =
        shape_phase(&machine->phases[i],
                    moved.kind == AE_ITEM_PHASE && moved.index == i ? to : machine->phases[i].at);
  figure->bounds = figure->phases[figure->initial].box;
  figure->bounds.x -= START_ROOM;
  for (int i = 0; i < figure->phase_count; i++)
    figure->bounds = ed_rect_union(figure->bounds, figure->phases[i].box);
  for (int i = 0; i < figure->arrow_count; i++) {
    shape_arrow(machine, figure, i,
                moved.kind == AE_ITEM_TRANSITION && moved.index == i ? &to : NULL);
    figure->bounds = ed_rect_union(figure->bounds, figure->arrows[i].label_box);
  }
  return figure;
}

void ae_figure_free(AeFigure *figure) {
  for (int i = 0; i < figure->phase_count; i++) {
    g_free(figure->phases[i].name);
    g_free(figure->phases[i].advance);
  }
  for (int i = 0; i < figure->arrow_count; i++)
    g_free(figure->arrows[i].label);
  g_free(figure->phases);
  g_free(figure->arrows);
  g_free(figure);
}

static int find_phase(const AeFigure *figure, SalPoint point, int margin) {
  int phase = figure->phase_count - 1;
  while (phase >= 0 && !ed_rect_contains(ed_rect_grow(figure->phases[phase].box, margin), point))
    phase--;
  return phase;
}

int ae_figure_find_phase(const AeFigure *figure, SalPoint point) {
  return find_phase(figure, point, AE_RIM);
}

bool ae_figure_is_on_rim(const AeFigure *figure, SalPoint point) {
  return find_phase(figure, point, AE_RIM) >= 0 && find_phase(figure, point, -AE_RIM / 2) < 0;
}

static bool is_near(const AeArrow *arrow, SalPoint point) {
  for (int i = 1; i < AE_CURVE_POINTS; i++) {
    AePoint a = arrow->points[i - 1], b = arrow->points[i];
    double half = hypot(b.x - a.x, b.y - a.y) / 2;
    if (hypot((a.x + b.x) / 2 - point.x, (a.y + b.y) / 2 - point.y) <= hypot(half, REACH))
      return true;
  }
  return ed_rect_contains(arrow->label_box, point);
}

AeItem ae_figure_hit(const AeFigure *figure, SalPoint point) {
  int phase = ae_figure_find_phase(figure, point);
  if (phase >= 0)
    return (AeItem){AE_ITEM_PHASE, phase};
  for (int i = figure->arrow_count; i-- > 0;)
    if (is_near(&figure->arrows[i], point))
      return (AeItem){AE_ITEM_TRANSITION, i};
  return (AeItem){0};
}
