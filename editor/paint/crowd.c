#include "paint/crowd.h"

#include "paint/block.h"

enum { MARGIN = 10, MOST_PICTURES = 600, LARGEST_PICTURE = 300 };

EdCrowd ed_crowd_begin(const EdPainter *painter) {
  EdCrowd crowd = {.painter = painter};
  cairo_save(painter->cr);
  cairo_get_matrix(painter->cr, &crowd.matrix);
  cairo_identity_matrix(painter->cr);
  return crowd;
}

void ed_crowd_end(const EdCrowd *crowd) { cairo_restore(crowd->painter->cr); }

static SalPoint to_pixel(const EdCrowd *crowd, SalPoint point) {
  const cairo_matrix_t *m = &crowd->matrix;
  return (SalPoint){(int)floor(CLAMP(point.x * m->xx + m->x0, -1e6, 1e6)),
                    (int)floor(CLAMP(point.y * m->yy + m->y0, -1e6, 1e6))};
}

static void fill_widened(const EdCrowd *crowd, EdRect box, int width) {
  SalPoint start = to_pixel(crowd, ed_rect_start(box)), end = to_pixel(crowd, ed_rect_end(box));
  int before = width / 2;
  cairo_rectangle(crowd->painter->cr, start.x - before, start.y - before, end.x - start.x + width,
                  end.y - start.y + width);
  cairo_fill(crowd->painter->cr);
}

void ed_crowd_fill(const EdCrowd *crowd, EdRect box) { fill_widened(crowd, box, 1); }

/* The pictures are for one zoom and one palette. */
static GHashTable *get_pictures(const EdPainter *painter) {
  static GHashTable *pictures;
  static EdPainter made_for;
  if (!pictures)
    pictures = g_hash_table_new_full(g_str_hash, g_str_equal, g_free,
                                     (GDestroyNotify)cairo_surface_destroy);
  if (made_for.zoom != painter->zoom || made_for.density != painter->density ||
      made_for.palette != painter->palette || g_hash_table_size(pictures) > MOST_PICTURES)
    g_hash_table_remove_all(pictures);
  made_for = *painter;
  return pictures;
}

typedef void (*Draw)(const EdPainter *painter, gconstpointer subject);

/* `draw` covers `room` on the diagram, and draws the same for the same key. */
static cairo_surface_t *get_picture(const EdCrowd *crowd, const char *key, cairo_format_t format,
                                    EdRect room, Draw draw, gconstpointer subject) {
  EdPainter painter = *crowd->painter;
  GHashTable *pictures = get_pictures(&painter);
  cairo_surface_t *picture = g_hash_table_lookup(pictures, key);
  if (picture)
    return picture;
  double margin = ceil(MARGIN * painter.zoom), scale = painter.density / painter.zoom;
  picture = cairo_image_surface_create(
      format, (int)((room.width * painter.zoom + 2 * margin + 1) * scale),
      (int)((room.height * painter.zoom + 2 * margin + 1) * scale));
  cairo_surface_set_device_scale(picture, scale, scale);
  cairo_surface_set_device_offset(picture, margin * scale, margin * scale);
  painter.cr = cairo_create(picture);
  cairo_translate(painter.cr, 0.5, 0.5);
  cairo_scale(painter.cr, painter.zoom, painter.zoom);
  cairo_translate(painter.cr, -room.x, -room.y);
  draw(&painter, subject);
  cairo_destroy(painter.cr);
  g_hash_table_insert(pictures, g_strdup(key), picture);
  return picture;
}

static void draw_arrow(const EdPainter *painter, gconstpointer port) {
  ed_trace_arrow(painter->cr, port, false);
  cairo_fill(painter->cr);
}

static void draw_junction(const EdPainter *painter, gconstpointer point) {
  ed_trace_circle(painter->cr, *(const SalPoint *)point, 3.5);
  cairo_fill(painter->cr);
}

static void paint_tip(const EdCrowd *crowd, const char *key, SalPoint at, Draw draw,
                      gconstpointer subject) {
  cairo_surface_t *mask =
      get_picture(crowd, key, CAIRO_FORMAT_A8, (EdRect){at.x, at.y, 0, 0}, draw, subject);
  SalPoint pixel = to_pixel(crowd, at);
  cairo_mask_surface(crowd->painter->cr, mask, pixel.x, pixel.y);
}

void ed_crowd_paint_route(const EdCrowd *crowd, const EdRoute *route, double width, bool has_tips) {
  static const char *const arrows[] = {"right", "down", "left", "up"};
  int pixels = MAX((int)(width * crowd->painter->zoom + 0.4), width > 2 && has_tips ? 2 : 1);
  for (guint i = 0; i + 1 < route->points->len; i++)
    fill_widened(crowd, ed_segment(route->points, i), pixels);
  if (!has_tips)
    return;
  paint_tip(crowd, arrows[route->to->side], route->to->at, draw_arrow, route->to);
  for (guint i = 0; i < route->junctions->len; i++)
    paint_tip(crowd, "junction", *ed_point_at(route->junctions, i), draw_junction,
              ed_point_at(route->junctions, i));
}

static void append_text(GString *key, const char *text) {
  g_string_append_c(g_string_append(key, text ? text : ""), '\t');
}

static char *describe_look(const EdShape *shape) {
  const SalNode *node = shape->node;
  GString *key = g_string_sized_new(200);
  g_string_printf(key, "%d %d %d %u ", shape->box.width, shape->box.height,
                  (int)node->facing << 3 | node->flipped << 2 | node->disabled << 1 |
                      shape->knows_ports,
                  shape->inputs->len);
  append_text(key, shape->type ? shape->type->file : NULL);
  append_text(key, shape->icon);
  append_text(key, shape->label);
  for (guint i = 0; i < ed_shape_count_ports(shape); i++) {
    const EdPort *port = ed_shape_get_port(shape, i);
    g_string_append_c(key, port->is_unknown ? '?' : port->wire_count ? '-' : 'o');
    append_text(key, port->caption);
  }
  return g_string_free(key, FALSE);
}

static void draw_body(const EdPainter *painter, gconstpointer shape) {
  ed_paint_block_body(painter, shape);
}

void ed_crowd_paint_block(const EdCrowd *crowd, const EdShape *shape) {
  cairo_t *cr = crowd->painter->cr;
  if (MAX(shape->box.width, shape->box.height) * crowd->painter->zoom > LARGEST_PICTURE) {
    cairo_set_matrix(cr, &crowd->matrix);
    ed_paint_block_body(crowd->painter, shape);
    cairo_identity_matrix(cr);
    return;
  }
  g_autofree char *key = describe_look(shape);
  SalPoint pixel = to_pixel(crowd, ed_rect_start(shape->box));
  cairo_set_source_surface(
      cr, get_picture(crowd, key, CAIRO_FORMAT_ARGB32, shape->box, draw_body, shape), pixel.x,
      pixel.y);
  cairo_paint(cr);
}
