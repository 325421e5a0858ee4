#include "scene/text.h"

enum { MOST_LAYOUTS = 20000 };

static const char *const fonts[] = {
    [ED_TEXT_NAME] = "Cantarell,Sans 12px", [ED_TEXT_LABEL] = "Cantarell,Sans Medium 12px",
    [ED_TEXT_PORT] = "Cantarell,Sans 10px", [ED_TEXT_SIGN] = "Cantarell,Sans Bold 14px",
    [ED_TEXT_NOTE] = "Cantarell,Sans 13px",
};

static PangoContext *get_context(void) {
  static PangoContext *context;
  if (!context) {
    context = pango_font_map_create_context(pango_cairo_font_map_get_default());
    cairo_font_options_t *options = cairo_font_options_create();
    cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
    cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_NONE);
    cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
    pango_cairo_context_set_font_options(context, options);
    cairo_font_options_destroy(options);
    pango_context_set_round_glyph_positions(context, FALSE);
  }
  return context;
}

static PangoLayout *layout_new(EdTextStyle style, const char *text, SalPoint room) {
  PangoLayout *layout = pango_layout_new(get_context());
  PangoFontDescription *font = pango_font_description_from_string(fonts[style]);
  pango_layout_set_font_description(layout, font);
  pango_font_description_free(font);
  pango_layout_set_text(layout, text, -1);
  pango_layout_set_wrap(layout, PANGO_WRAP_WORD_CHAR);
  if (style != ED_TEXT_NOTE)
    pango_layout_set_alignment(layout, PANGO_ALIGN_CENTER);
  if (room.x > 0)
    pango_layout_set_width(layout, room.x * PANGO_SCALE);
  if (room.y > 0) {
    pango_layout_set_height(layout, room.y * PANGO_SCALE);
    pango_layout_set_ellipsize(layout, PANGO_ELLIPSIZE_END);
  }
  return layout;
}

PangoLayout *ed_text_get_layout(EdTextStyle style, const char *text, SalPoint room) {
  static GHashTable *layouts;
  if (!layouts)
    layouts = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_object_unref);
  g_autofree char *key = g_strdup_printf("%d %d %d %s", style, room.x, room.y, text);
  PangoLayout *layout = g_hash_table_lookup(layouts, key);
  if (!layout) {
    if (g_hash_table_size(layouts) >= MOST_LAYOUTS)
      g_hash_table_remove_all(layouts);
    layout = layout_new(style, text, room);
    g_hash_table_insert(layouts, g_steal_pointer(&key), layout);
  }
  return layout;
}

SalPoint ed_text_measure(EdTextStyle style, const char *text, SalPoint room) {
  SalPoint size;
  pango_layout_get_pixel_size(ed_text_get_layout(style, text, room), &size.x, &size.y);
  return size;
}
