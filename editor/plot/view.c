#include "plot/chart.h"

void ed_view_init(EdView *view) {
  *view = (EdView){.zooms = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free),
                   .hidden = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                   .scale = 1};
}

static void copy_zoom(gpointer path, gpointer zoom, gpointer zooms) {
  g_hash_table_insert(zooms, g_strdup(path), g_memdup2(zoom, sizeof(EdZoom)));
}

static void copy_name(gpointer name, gpointer same, gpointer names) {
  g_hash_table_add(names, g_strdup(name));
}

void ed_view_copy(EdView *copy, const EdView *view) {
  EdView empty;
  ed_view_init(&empty);
  *copy = *view;
  copy->runs = g_strdupv(view->runs);
  copy->previous = g_strdupv(view->previous);
  copy->zooms = empty.zooms;
  copy->hidden = empty.hidden;
  g_hash_table_foreach(view->zooms, copy_zoom, copy->zooms);
  g_hash_table_foreach(view->hidden, copy_name, copy->hidden);
}

void ed_view_clear(EdView *view) {
  g_strfreev(view->runs);
  g_strfreev(view->previous);
  g_hash_table_unref(view->zooms);
  g_hash_table_unref(view->hidden);
}

/* Narrower than this, a range's ticks could not be told apart in a double. */
static bool is_usable(SalRange range) {
  double size = fmax(fabs(range.low), fabs(range.high));
  return range.high - range.low > fmax(1e-12 * size, 1e-200) && size < 1e300;
}

bool ed_zoom_is_usable(EdZoom zoom) { return is_usable(zoom.x) && is_usable(zoom.y); }

EdZoom ed_view_get_zoom(const EdView *view, const char *path, bool is_xy) {
  const EdZoom *own = g_hash_table_lookup(view->zooms, path);
  EdZoom zoom = own ? *own : (EdZoom){0};
  if (!is_xy)
    zoom.x = view->time;
  return zoom;
}

void ed_view_zoom(EdView *view, const char *path, bool is_xy, EdZoom zoom) {
  if (!is_xy) {
    view->time = zoom.x;
    zoom.x = (SalRange){0};
  }
  copy_zoom((gpointer)path, &zoom, view->zooms);
}

void ed_view_reset_zoom(EdView *view) {
  view->time = (SalRange){0};
  g_hash_table_remove_all(view->zooms);
}
