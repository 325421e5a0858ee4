#include "paint/diagram.h"

#include "support/replace.h"

#include <cairo-pdf.h>
#include <cairo-svg.h>
#include <gio/gio.h>
#include <glib/gi18n.h>

enum { MARGIN = 24, PNG_DENSITY = 2, LONGEST_PNG_SIDE = 12000, ICON_DENSITY = 6 };

static cairo_status_t append_bytes(void *bytes, const unsigned char *data, unsigned length) {
  g_byte_array_append(bytes, data, length);
  return CAIRO_STATUS_SUCCESS;
}

static void paint_page(cairo_surface_t *surface, EdSheet *sheet, EdRect area, double scale) {
  bool is_raster = cairo_surface_get_type(surface) == CAIRO_SURFACE_TYPE_IMAGE;
  EdPainter painter = {cairo_create(surface), ed_get_palette(false), 1,
                       is_raster ? scale : ICON_DENSITY, area};
  ed_set_color(painter.cr, painter.palette->paper, 1);
  cairo_paint(painter.cr);
  cairo_scale(painter.cr, scale, scale);
  cairo_translate(painter.cr, -area.x, -area.y);
  ed_paint_diagram(&painter, sheet, NULL);
  cairo_destroy(painter.cr);
}

bool ed_export_diagram(EdSheet *sheet, const char *path, GError **error) {
  EdRect area = ed_rect_grow(ed_scene_get_bounds(ed_sheet_get_scene(sheet)), MARGIN);
  g_autoptr(GByteArray) bytes = g_byte_array_new();
  g_autofree char *name = g_ascii_strdown(path, -1);
  bool is_png = g_str_has_suffix(name, ".png");
  double scale =
      is_png ? MIN(PNG_DENSITY, (double)LONGEST_PNG_SIDE / MAX(area.width, area.height)) : 1;
  cairo_surface_t *surface;
  if (is_png) {
    surface = cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)ceil(area.width * scale),
                                         (int)ceil(area.height * scale));
  } else if (g_str_has_suffix(name, ".svg")) {
    surface = cairo_svg_surface_create_for_stream(append_bytes, bytes, area.width, area.height);
  } else if (g_str_has_suffix(name, ".pdf")) {
    surface = cairo_pdf_surface_create_for_stream(append_bytes, bytes, area.width, area.height);
  } else {
    g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_INVALID_FILENAME,
                        _("The file’s name must end in .svg, .png or .pdf"));
    return false;
  }
  paint_page(surface, sheet, area, scale);
  if (is_png)
    cairo_surface_write_to_png_stream(surface, append_bytes, bytes);
  cairo_surface_finish(surface);
  cairo_status_t status = cairo_surface_status(surface);
  cairo_surface_destroy(surface);
  if (status == CAIRO_STATUS_SUCCESS)
    return sal_replace_file(path, bytes->data, bytes->len, error);
  g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_FAILED, cairo_status_to_string(status));
  return false;
}
