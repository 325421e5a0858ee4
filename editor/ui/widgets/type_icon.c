#include "ui/widgets/type_icon.h"

#include "paint/block.h"
#include "paint/icons.h"
#include "support/language.h"

typedef struct {
  EdTint tint;
  char initials[16]; /* for a type that has no icon */
  char path[];
} Look;

static void draw(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data) {
  const Look *look = data;
  const EdPalette *palette = ed_get_palette(ed_is_dark());
  cairo_save(cr);
  cairo_translate(cr, 0.5, 0.5);
  ed_trace_box(cr, (EdRect){0, 0, width - 1, height - 1}, ED_BLOCK_RADIUS);
  ed_set_color(cr, palette->fills[look->tint], 1);
  cairo_fill_preserve(cr);
  ed_stroke(cr, palette->borders[look->tint], 1, 1);
  cairo_restore(cr);
  ed_set_color(cr, palette->ink, 1);
  if (!ed_paint_icon(cr, look->path, ed_rect_grow((EdRect){0, 0, width, height}, -width / 10),
                     SAL_FACING_RIGHT, gtk_widget_get_scale_factor(GTK_WIDGET(area))))
    ed_paint_fitted_text(cr, ED_TEXT_SIGN, look->initials, (EdRect){0, 0, width, height});
}

GtkWidget *ed_type_icon_new(const SalBlockType *type, int size) {
  const char *path = type && type->icon ? type->icon : "";
  Look *look = g_malloc(sizeof *look + strlen(path) + 1);
  look->tint = ed_get_tint(type);
  g_utf8_strncpy(look->initials, type ? sal_translate_prose(type->title) : "?", 2);
  memcpy(look->path, path, strlen(path) + 1);
  GtkWidget *area = g_object_new(GTK_TYPE_DRAWING_AREA, "content-width", size, "content-height",
                                 size, "halign", GTK_ALIGN_CENTER, "valign", GTK_ALIGN_CENTER,
                                 "accessible-role", GTK_ACCESSIBLE_ROLE_PRESENTATION, NULL);
  gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(area), draw, look, g_free);
  ed_on_theme_change(gtk_widget_queue_draw, area);
  return area;
}
