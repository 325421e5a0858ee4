#include "paint/diagram.h"

#include "edit/names.h"
#include "paint/block.h"
#include "paint/crowd.h"
#include "paint/gestures.h"

enum { CORNER_RADIUS = 6, FEWEST_IN_A_CROWD = 40, MOST_DETAILED = 400 };

/* With too many blocks in view, each is a few pixels wide and only its outline can be seen. */
static const double LEAST_ZOOM_FOR_DETAIL = 0.45, LEAST_ZOOM_FOR_NAMES = 0.6;

typedef struct {
  const EdPainter *painter;
  EdSheet *sheet;
  const EdMarks *marks;
  const EdPointer *pointer;
  GPtrArray *shapes, *routes; /* those in view */
} Picture;

void ed_paint_grid(const EdPainter *painter) {
  int pitch = 2 * ED_GRID;
  while (pitch * painter->zoom < 16)
    pitch *= 2;
  SalPoint end = ed_rect_end(painter->area);
  double pixel = 1 / painter->zoom;
  cairo_save(painter->cr);
  cairo_set_antialias(painter->cr, CAIRO_ANTIALIAS_NONE);
  for (int y = painter->area.y / pitch * pitch; y <= end.y; y += pitch)
    for (int x = painter->area.x / pitch * pitch; x <= end.x; x += pitch)
      cairo_rectangle(painter->cr, x - pixel, y - pixel, 2 * pixel, 2 * pixel);
  ed_fill(painter->cr, painter->palette->grid, 0.6);
  cairo_restore(painter->cr);
}

static int look_up_block(const Picture *picture, GHashTable *table, const EdShape *shape) {
  if (!picture->pointer || g_hash_table_size(table) == 0)
    return 0;
  g_autofree char *path = ed_path_join(ed_sheet_get_path(picture->sheet), shape->name);
  return GPOINTER_TO_INT(g_hash_table_lookup(table, path));
}

static bool is_selected(const Picture *picture, gconstpointer item) {
  return picture->pointer && ed_sheet_is_selected(picture->sheet, item);
}

void ed_paint_wire_glow(const EdPainter *painter, const EdRoute *route, EdColor color) {
  ed_trace_line(painter->cr, route->points, CORNER_RADIUS);
  ed_stroke(painter->cr, color, 0.3, 8);
}

static bool is_taken(const Picture *picture, EdRect room) {
  for (guint i = 0; i < picture->shapes->len; i++)
    if (ed_rect_meets(ed_shape_get_extent(picture->shapes->pdata[i]), room))
      return true;
  return false;
}

/* Along the longest level segment, or beside the longest upright one if that is far longer. */
static void paint_wire_label(const Picture *picture, const EdRoute *route) {
  const EdPainter *painter = picture->painter;
  EdRect best = {0};
  for (guint i = 0; i + 1 < route->points->len; i++) {
    EdRect segment = ed_segment(route->points, i);
    if (4 * segment.width + segment.height >= 4 * best.width + best.height)
      best = segment;
  }
  SalPoint size = ed_text_measure(ED_TEXT_PORT, route->wire->label, (SalPoint){0});
  SalPoint at = ed_rect_center(best);
  at = best.height ? (SalPoint){at.x + 5, at.y - size.y / 2}
                   : (SalPoint){at.x - size.x / 2 - 2, at.y - size.y - 3};
  EdRect above = {at.x, at.y, size.x, size.y}, below = {at.x, best.y + 3, size.x, size.y};
  if (!best.height && is_taken(picture, above) && !is_taken(picture, below))
    at.y = below.y;
  ed_set_color(painter->cr, painter->palette->accent, 1);
  ed_paint_text(painter->cr, ED_TEXT_PORT, route->wire->label, at);
}

/* Beside the output: a vector's width, and a probe's pin. */
static void paint_output_marks(const Picture *picture, const EdPort *port, int width,
                               bool is_probed) {
  cairo_t *cr = picture->painter->cr;
  const EdPalette *palette = picture->painter->palette;
  if (width > 1) {
    g_autofree char *text = g_strdup_printf("%d", width);
    SalPoint size = ed_text_measure(ED_TEXT_PORT, text, (SalPoint){0});
    SalPoint at = ed_step(port->at, port->side, 4 + size.x / 2);
    ed_set_color(cr, palette->dim, 1);
    ed_paint_text(cr, ED_TEXT_PORT, text,
                  ed_is_horizontal(port->side) ? (SalPoint){at.x - size.x / 2, at.y + 3}
                                               : (SalPoint){at.x + 5, at.y - size.y / 2});
  }
  if (is_probed) {
    SalPoint foot = ed_step(port->at, port->side, 11), head = {foot.x + 5, foot.y - 15};
    cairo_move_to(cr, foot.x, foot.y);
    cairo_line_to(cr, head.x, head.y);
    ed_stroke(cr, palette->borders[ED_TINT_SINK], 1, 2);
    ed_trace_circle(cr, head, 5);
    ed_fill(cr, palette->borders[ED_TINT_SINK], 1);
  }
}

typedef struct {
  EdColor color;
  double alpha;
  int width; /* in elements */
  bool glows, is_probed;
} WireLook;

static WireLook look_at_wire(const Picture *picture, const EdRoute *route) {
  const EdPalette *palette = picture->painter->palette;
  g_autofree char *output = ed_dup_output_path(ed_sheet_get_path(picture->sheet), route->wire);
  bool is_faint = route->from->shape->node->disabled || route->to->shape->node->disabled ||
                  (picture->pointer && picture->pointer->lifted == route->wire);
  bool is_in_loop =
      look_up_block(picture, picture->marks->problems, route->from->shape) == ED_MARK_LOOP &&
      look_up_block(picture, picture->marks->problems, route->to->shape) == ED_MARK_LOOP;
  bool is_picked = is_selected(picture, route->wire);
  return (WireLook){
      is_picked    ? palette->accent
      : is_in_loop ? palette->error
                   : palette->wire,
      is_faint ? 0.25 : 1, GPOINTER_TO_INT(g_hash_table_lookup(picture->marks->widths, output)),
      is_picked || is_in_loop, picture->pointer && ed_marks_has_probe(picture->marks, output)};
}

/* Branches that look alike are one stroke, or they would be darker where they run together. */
static void paint_branches(const Picture *picture, EdRoute **routes, guint count, WireLook look) {
  cairo_t *cr = picture->painter->cr;
  bool is_vector = look.width > 1;
  for (guint i = 0; look.glows && i < count; i++)
    ed_paint_wire_glow(picture->painter, routes[i], look.color);
  for (guint i = 0; i < count; i++) {
    SalPoint *last = ed_point_at(routes[i]->points, routes[i]->points->len - 1), tip = *last;
    *last =
        ed_step(tip, routes[i]->to->side, ED_ARROW_LENGTH - 1); /* or it would blunt the arrow */
    ed_trace_line(cr, routes[i]->points, CORNER_RADIUS);
    *last = tip;
  }
  ed_stroke(cr, look.color, look.alpha, is_vector ? 3.6 : 1.5);
  for (guint i = 0; i < count; i++) {
    ed_trace_arrow(cr, routes[i]->to, is_vector);
    ed_fill(cr, look.color, look.alpha);
    for (guint k = 0; k < routes[i]->junctions->len; k++) {
      ed_trace_circle(cr, *ed_point_at(routes[i]->junctions, k), is_vector ? 5 : 3.5);
      ed_fill(cr, look.color, look.alpha);
    }
    if (routes[i]->wire->label)
      paint_wire_label(picture, routes[i]);
  }
  paint_output_marks(picture, routes[0]->from, look.width, look.is_probed);
}

/* By their outputs, and the selected ones last. */
static int compare_routes(gconstpointer a, gconstpointer b, gpointer picture) {
  const EdRoute *first = *(EdRoute *const *)a, *second = *(EdRoute *const *)b;
  int order = is_selected(picture, first->wire) - is_selected(picture, second->wire);
  SalPoint way = ed_point_subtract(first->from->at, second->from->at);
  return order ? order : way.x ? way.x : way.y;
}

static void paint_wires(const Picture *picture) {
  g_ptr_array_sort_with_data(picture->routes, compare_routes, (gpointer)picture);
  EdRoute **routes = (EdRoute **)picture->routes->pdata;
  for (guint first = 0, end; first < picture->routes->len; first = end) {
    WireLook look = look_at_wire(picture, routes[first]);
    for (end = first + 1; end < picture->routes->len && routes[end]->from == routes[first]->from;
         end++) {
      WireLook next = look_at_wire(picture, routes[end]);
      if (next.color != look.color || next.alpha != look.alpha)
        break;
    }
    paint_branches(picture, routes + first, end - first, look);
  }
}

static void paint_halo(const EdPainter *painter, EdRect box, EdColor color, int margin) {
  ed_trace_box(painter->cr, ed_rect_grow(box, margin), ED_BLOCK_RADIUS + margin);
  ed_set_color(painter->cr, color, 0.22);
  cairo_fill_preserve(painter->cr);
  ed_stroke(painter->cr, color, 1, 1.6);
}

static void paint_badge(const EdPainter *painter, EdRect box, EdColor color) {
  SalPoint center = {box.x + box.width - 2, box.y + 1};
  ed_trace_circle(painter->cr, center, 7);
  ed_fill(painter->cr, color, 1);
  cairo_rectangle(painter->cr, center.x - 1, center.y - 4, 2, 5);
  cairo_rectangle(painter->cr, center.x - 1, center.y + 2.4, 2, 2);
  ed_fill(painter->cr, painter->palette->paper, 1);
}

static void paint_halos(const Picture *picture, const EdShape *shape) {
  const EdPainter *painter = picture->painter;
  if (look_up_block(picture, picture->marks->active, shape))
    paint_halo(painter, shape->box, painter->palette->active, 6);
  else if (look_up_block(picture, picture->marks->problems, shape) == ED_MARK_LOOP)
    paint_halo(painter, shape->box, painter->palette->error, 5);
  if (is_selected(picture, shape->node))
    paint_halo(painter, shape->box, painter->palette->accent, 3);
}

static void paint_notes(const Picture *picture) {
  const EdPainter *painter = picture->painter;
  const GPtrArray *notes = ed_sheet_get_diagram(picture->sheet)->notes;
  for (guint i = 0; i < notes->len; i++) {
    const SalNote *note = notes->pdata[i];
    EdRect box = ed_note_get_box(note);
    if (!ed_rect_meets(box, painter->area))
      continue;
    if (is_selected(picture, note))
      paint_halo(painter, box, painter->palette->accent, 2);
    ed_trace_box(painter->cr, box, ED_BLOCK_RADIUS);
    ed_fill(painter->cr, painter->palette->note, 1);
    ed_set_color(painter->cr, painter->palette->ink, 1);
    ed_paint_text(painter->cr, ED_TEXT_NOTE, note->text,
                  ed_rect_start(ed_rect_grow(box, -ED_NOTE_PADDING)));
  }
}

static EdColor overview_color(const Picture *picture, const EdShape *shape) {
  const EdPalette *palette = picture->painter->palette;
  if (is_selected(picture, shape->node))
    return palette->accent;
  if (look_up_block(picture, picture->marks->active, shape))
    return palette->active;
  if (look_up_block(picture, picture->marks->problems, shape) >= ED_MARK_ERROR)
    return palette->error;
  return palette->borders[ed_get_tint(shape->type)];
}

static void paint_overview(const Picture *picture) {
  EdCrowd crowd = ed_crowd_begin(picture->painter);
  EdColor color = picture->painter->palette->wire;
  ed_set_color(picture->painter->cr, color, 1);
  for (guint i = 0; i < picture->routes->len; i++)
    ed_crowd_paint_route(&crowd, picture->routes->pdata[i], 1, false);
  for (guint i = 0; i < picture->shapes->len; i++) {
    const EdShape *shape = picture->shapes->pdata[i];
    ed_set_color(picture->painter->cr, overview_color(picture, shape), 1);
    ed_crowd_fill(&crowd, shape->box);
  }
  ed_crowd_end(&crowd);
}

/* Leaves in the picture the wires that have more to show than a line. */
static void paint_plain_wires(const Picture *picture) {
  EdCrowd crowd = ed_crowd_begin(picture->painter);
  ed_set_color(picture->painter->cr, picture->painter->palette->wire, 1);
  for (guint i = picture->routes->len; i-- > 0;) {
    const EdRoute *route = picture->routes->pdata[i];
    WireLook look = look_at_wire(picture, route);
    if (look.glows || look.is_probed || look.alpha < 1 || route->wire->label)
      continue;
    ed_crowd_paint_route(&crowd, route, look.width > 1 ? 3.6 : 1.5, true);
    g_ptr_array_remove_index_fast(picture->routes, i);
  }
  ed_crowd_end(&crowd);
}

static void paint_copies(const Picture *picture) {
  EdCrowd crowd = ed_crowd_begin(picture->painter);
  for (guint i = 0; i < picture->shapes->len; i++)
    ed_crowd_paint_block(&crowd, picture->shapes->pdata[i]);
  ed_crowd_end(&crowd);
}

/* Its ring says as much as a warning would. */
static bool has_free_input(const EdShape *shape) {
  for (guint i = 0; i < shape->inputs->len; i++)
    if (((const EdPort *)shape->inputs->pdata[i])->wire_count == 0)
      return true;
  return false;
}

static void paint_details(const Picture *picture) {
  const EdPainter *painter = picture->painter;
  bool is_crowded = picture->pointer && picture->shapes->len >= FEWEST_IN_A_CROWD;
  if (is_crowded)
    paint_plain_wires(picture);
  paint_wires(picture);
  for (guint i = 0; i < picture->shapes->len; i++)
    paint_halos(picture, picture->shapes->pdata[i]);
  if (is_crowded)
    paint_copies(picture);
  for (guint i = 0; i < picture->shapes->len; i++) {
    const EdShape *shape = picture->shapes->pdata[i];
    int problem = look_up_block(picture, picture->marks->problems, shape);
    if (!is_crowded)
      ed_paint_block_body(painter, shape);
    if (!is_crowded || painter->zoom >= LEAST_ZOOM_FOR_NAMES)
      ed_paint_block_name(painter, shape);
    if (problem > ED_MARK_WARNING || (problem && !has_free_input(shape)))
      paint_badge(painter, shape->box,
                  problem == ED_MARK_WARNING ? painter->palette->warning : painter->palette->error);
  }
}

void ed_paint_diagram(const EdPainter *painter, EdSheet *sheet, const EdPointer *pointer) {
  const EdScene *scene = ed_sheet_get_scene(sheet);
  g_autoptr(GPtrArray) shapes = g_ptr_array_new();
  g_autoptr(GPtrArray) routes = g_ptr_array_new();
  EdRect area = ed_rect_grow(painter->area, 2 * ED_GRID);
  for (guint i = 0; i < scene->shapes->len; i++)
    if (ed_rect_meets(ed_shape_get_extent(scene->shapes->pdata[i]), area))
      g_ptr_array_add(shapes, scene->shapes->pdata[i]);
  for (guint i = 0; i < scene->routes->len; i++)
    if (ed_rect_meets(((const EdRoute *)scene->routes->pdata[i])->bounds, area))
      g_ptr_array_add(routes, scene->routes->pdata[i]);
  Picture picture = {painter, sheet,  ed_model_get_marks(ed_sheet_get_model(sheet)),
                     pointer, shapes, routes};
  paint_notes(&picture);
  if (pointer && shapes->len > MOST_DETAILED && painter->zoom < LEAST_ZOOM_FOR_DETAIL)
    paint_overview(&picture);
  else
    paint_details(&picture);
  if (pointer)
    ed_paint_gesture(painter, pointer);
}
