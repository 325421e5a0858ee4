#include "paint/icons.h"

#include <gdk-pixbuf/gdk-pixbuf.h>

enum { MOST_ICONS = 1000, LARGEST_ICON = 512 };

static bool is_line_art(const GdkPixbuf *pixbuf) {
  for (int y = 0; y < gdk_pixbuf_get_height(pixbuf); y++) {
    const guint8 *pixel =
        gdk_pixbuf_read_pixels(pixbuf) + (gsize)y * gdk_pixbuf_get_rowstride(pixbuf);
    for (int x = 0; x < gdk_pixbuf_get_width(pixbuf); x++, pixel += 4)
      if (pixel[3] > 0 && (pixel[0] | pixel[1] | pixel[2]) > 0x1f)
        return false;
  }
  return true;
}

static guint32 premultiply(const guint8 *pixel) {
  guint32 alpha = pixel[3], result = alpha;
  for (int i = 0; i < 3; i++)
    result = result << 8 | pixel[i] * alpha / 255;
  return result;
}

/* Takes the picture. */
static GdkPixbuf *turn(GdkPixbuf *pixbuf, const char *path, SalFacing facing) {
  g_autofree char *text = NULL;
  if (facing == SAL_FACING_RIGHT || !g_file_get_contents(path, &text, NULL, NULL) ||
      !strstr(text, "class=\"directed\""))
    return pixbuf;
  g_autoptr(GdkPixbuf) upright = pixbuf;
  if (facing == SAL_FACING_LEFT)
    return gdk_pixbuf_flip(upright, TRUE);
  return gdk_pixbuf_rotate_simple(upright, facing == SAL_FACING_DOWN
                                               ? GDK_PIXBUF_ROTATE_CLOCKWISE
                                               : GDK_PIXBUF_ROTATE_COUNTERCLOCKWISE);
}

static cairo_surface_t *load_icon(const char *path, int size, SalFacing facing) {
  bool is_file = g_file_test(path, G_FILE_TEST_IS_REGULAR);
  g_autoptr(GdkPixbuf) file =
      is_file ? gdk_pixbuf_new_from_file_at_size(path, size, size, NULL) : NULL;
  if (!file)
    return NULL;
  g_autoptr(GdkPixbuf) pixbuf = turn(gdk_pixbuf_add_alpha(file, FALSE, 0, 0, 0), path, facing);
  bool is_mask = is_line_art(pixbuf);
  int width = gdk_pixbuf_get_width(pixbuf), height = gdk_pixbuf_get_height(pixbuf);
  cairo_surface_t *surface =
      cairo_image_surface_create(is_mask ? CAIRO_FORMAT_A8 : CAIRO_FORMAT_ARGB32, width, height);
  for (gsize y = 0; y < (gsize)height; y++) {
    const guint8 *pixel = gdk_pixbuf_read_pixels(pixbuf) + y * gdk_pixbuf_get_rowstride(pixbuf);
    guint8 *row =
        cairo_image_surface_get_data(surface) + y * cairo_image_surface_get_stride(surface);
    for (gsize x = 0; x < (gsize)width; x++, pixel += 4) {
      guint32 value = premultiply(pixel);
      if (is_mask)
        row[x] = pixel[3];
      else
        memcpy(row + x * sizeof value, &value, sizeof value);
    }
  }
  cairo_surface_mark_dirty(surface);
  return surface;
}

static cairo_surface_t *get_icon(const char *path, int size, SalFacing facing) {
  static GHashTable *icons;
  if (!icons)
    icons = g_hash_table_new_full(g_str_hash, g_str_equal, g_free,
                                  (GDestroyNotify)cairo_surface_destroy);
  g_autofree char *key = g_strdup_printf("%d %d %s", size, facing, path);
  gpointer icon;
  if (g_hash_table_lookup_extended(icons, key, NULL, &icon))
    return icon;
  if (g_hash_table_size(icons) >= MOST_ICONS)
    g_hash_table_remove_all(icons);
  icon = load_icon(path, size, facing);
  g_hash_table_insert(icons, g_steal_pointer(&key), icon);
  return icon;
}

bool ed_paint_icon(cairo_t *cr, const char *path, EdRect box, SalFacing facing, double density) {
  int side = MIN(box.width, box.height), size = (int)lround(side * density);
  cairo_surface_t *icon = size > 0 ? get_icon(path, MIN(size, LARGEST_ICON), facing) : NULL;
  if (!icon)
    return false;
  double scale = size > LARGEST_ICON ? (double)side / LARGEST_ICON : 1 / density;
  double x = box.x + (box.width - cairo_image_surface_get_width(icon) * scale) / 2;
  double y = box.y + (box.height - cairo_image_surface_get_height(icon) * scale) / 2;
  cairo_save(cr);
  cairo_user_to_device(cr, &x, &y); /* On whole pixels it is sharp, and quick to copy. */
  x = round(x);
  y = round(y);
  cairo_device_to_user(cr, &x, &y);
  cairo_translate(cr, x, y);
  cairo_scale(cr, scale, scale);
  if (cairo_image_surface_get_format(icon) == CAIRO_FORMAT_A8) {
    cairo_mask_surface(cr, icon, 0, 0);
  } else {
    cairo_set_source_surface(cr, icon, 0, 0);
    cairo_paint(cr);
  }
  cairo_restore(cr);
  return true;
}
