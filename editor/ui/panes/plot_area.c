#include "ui/panes/plot_area.h"

enum { THIN_BAND = 16, MOST_READINGS = 8, READOUT_PADDING = 6, READOUT_GAP = 12 };

G_DEFINE_FINAL_TYPE(EdPlotArea, ed_plot_area, GTK_TYPE_DRAWING_AREA)

typedef struct {
  double left, top, width, height;
} Frame;

static Frame frame_within(const EdPanel *panel, double width, double height) {
  return (Frame){panel->margins.left, panel->margins.top,
                 fmax(width - panel->margins.left - panel->margins.right, 1),
                 fmax(height - panel->margins.top - panel->margins.bottom, 1)};
}

static Frame get_frame(EdPlotArea *self) {
  return frame_within(self->panel, gtk_widget_get_width(GTK_WIDGET(self)),
                      gtk_widget_get_height(GTK_WIDGET(self)));
}

static double span(SalRange range) { return range.high - range.low; }

SalPlotPoint ed_plot_area_to_value(EdPlotArea *self, double x, double y) {
  Frame frame = get_frame(self);
  return (SalPlotPoint){self->shown.x.low + (x - frame.left) / frame.width * span(self->shown.x),
                        self->shown.y.high - (y - frame.top) / frame.height * span(self->shown.y)};
}

SalPlotPoint ed_plot_area_to_pixel(EdPlotArea *self, SalPlotPoint value) {
  Frame frame = get_frame(self);
  return (SalPlotPoint){
      frame.left + (value.x - self->shown.x.low) / span(self->shown.x) * frame.width,
      frame.top + (self->shown.y.high - value.y) / span(self->shown.y) * frame.height};
}

EdZoom ed_plot_area_get_band(EdPlotArea *self) {
  SalPlotPoint a = ed_plot_area_to_value(self, self->start_x, self->start_y);
  SalPlotPoint b = ed_plot_area_to_value(self, self->x, self->y);
  EdZoom band = self->shown;
  bool is_flat = fabs(self->y - self->start_y) < THIN_BAND;
  if (is_flat || fabs(self->x - self->start_x) >= THIN_BAND / 2.0)
    band.x = (SalRange){fmin(a.x, b.x), fmax(a.x, b.x)};
  if (!is_flat)
    band.y = (SalRange){fmin(a.y, b.y), fmax(a.y, b.y)};
  return band;
}

static Frame frame_of_ranges(EdPlotArea *self, EdZoom ranges) {
  SalPlotPoint start = ed_plot_area_to_pixel(self, (SalPlotPoint){ranges.x.low, ranges.y.high});
  SalPlotPoint end = ed_plot_area_to_pixel(self, (SalPlotPoint){ranges.x.high, ranges.y.low});
  return (Frame){start.x, start.y, end.x - start.x, end.y - start.y};
}

static void trace_frame(cairo_t *cr, Frame frame) {
  cairo_rectangle(cr, frame.left, frame.top, frame.width, frame.height);
}

static void set_paper(cairo_t *cr, double alpha) {
  double grey = ed_is_dark() ? 0x1e / 255.0 : 1;
  cairo_set_source_rgba(cr, grey, grey, grey, alpha);
}

static void set_ink(cairo_t *cr, double alpha) {
  double grey = ed_is_dark() ? 0.94 : 0.14;
  cairo_set_source_rgba(cr, grey, grey, grey, alpha);
}

/* Until the next picture comes, this one is stretched to the ranges that are wanted. */
static void paint_picture(EdPlotArea *self, cairo_t *cr) {
  const EdPanel *panel = self->panel;
  Frame drawn = frame_within(panel, panel->width, panel->height);
  Frame wanted = frame_of_ranges(self, panel->ranges);
  cairo_set_source_surface(cr, panel->image, 0, 0);
  cairo_paint(cr);
  double error = fabs(wanted.left - drawn.left) + fabs(wanted.top - drawn.top) +
                 fabs(wanted.width - drawn.width) + fabs(wanted.height - drawn.height);
  if (error < 2 || !(error < 1e5))
    return;
  cairo_save(cr);
  trace_frame(cr, get_frame(self));
  cairo_clip(cr);
  set_paper(cr, 1);
  cairo_paint(cr);
  cairo_translate(cr, wanted.left, wanted.top);
  cairo_scale(cr, fmax(wanted.width / drawn.width, 1e-3), fmax(wanted.height / drawn.height, 1e-3));
  cairo_set_source_surface(cr, panel->image, -drawn.left, -drawn.top);
  cairo_rectangle(cr, 1, 0, drawn.width - 1, drawn.height - 1);
  cairo_fill(cr);
  cairo_restore(cr);
}

static void paint_readout(EdPlotArea *self, cairo_t *cr, const char *markup, double x) {
  g_autoptr(PangoLayout) layout = gtk_widget_create_pango_layout(GTK_WIDGET(self), NULL);
  g_autofree char *small = g_strconcat("<small>", markup, "</small>", NULL);
  int width, height;
  pango_layout_set_markup(layout, small, -1);
  pango_layout_get_pixel_size(layout, &width, &height);
  Frame box = {round(x) + READOUT_GAP, get_frame(self).top, width + 2 * READOUT_PADDING,
               height + READOUT_PADDING};
  if (box.left + box.width > gtk_widget_get_width(GTK_WIDGET(self)))
    box.left -= box.width + 2 * READOUT_GAP;
  trace_frame(cr, (Frame){box.left + 0.5, box.top + 0.5, box.width, box.height});
  set_paper(cr, 0.92);
  cairo_fill_preserve(cr);
  set_ink(cr, 0.2);
  cairo_stroke(cr);
  set_ink(cr, 1);
  cairo_move_to(cr, box.left + READOUT_PADDING, box.top + READOUT_PADDING / 2.0);
  pango_cairo_show_layout(cr, layout);
}

static void paint_dot(cairo_t *cr, SalPlotPoint at, guint32 color) {
  cairo_set_source_rgb(cr, (color >> 16) / 255.0, (color >> 8 & 0xff) / 255.0,
                       (color & 0xff) / 255.0);
  cairo_new_sub_path(cr);
  cairo_arc(cr, at.x, at.y, 3.5, 0, 2 * G_PI);
  cairo_fill(cr);
}

/* As many as tell one pixel from the next. */
static int count_digits(SalRange range) {
  return 4 + (int)fmax(0, ceil(log10(fmax(fabs(range.low), fabs(range.high)) / span(range))));
}

static void paint_time_cursor(EdPlotArea *self, cairo_t *cr) {
  Frame frame = get_frame(self);
  double x = ed_plot_area_to_pixel(self, (SalPlotPoint){self->time, 0}).x;
  g_autoptr(GString) text = g_string_new(NULL);
  g_string_printf(text, "t = %.*g", count_digits(self->shown.x), self->time);
  cairo_rectangle(cr, floor(x), frame.top, 1, frame.height);
  set_ink(cr, 0.35);
  cairo_fill(cr);
  for (guint i = 0, count = 0; i < self->panel->curves->len && count < MOST_READINGS; i++) {
    const EdCurve *curve = self->panel->curves->pdata[i];
    double value = ed_curve_value_at(curve, self->time);
    if (curve->is_hidden || curve->run > 0 || isnan(value))
      continue;
    g_autofree char *name = g_markup_escape_text(curve->run ? _("previous") : curve->name, -1);
    g_string_append_printf(text, "\n<span color='#%06x'>%s</span> %s  <b>%.*g</b>", curve->color,
                           curve->run ? "○" : "●", name, count_digits(self->shown.y) + 1, value);
    if (value >= self->shown.y.low && value <= self->shown.y.high)
      paint_dot(cr, ed_plot_area_to_pixel(self, (SalPlotPoint){self->time, value}), curve->color);
    count++;
  }
  paint_readout(self, cr, text->str, x);
}

static void paint_xy_cursor(EdPlotArea *self, cairo_t *cr) {
  SalPlotPoint value = ed_plot_area_to_value(self, self->x, self->y);
  g_autofree char *text =
      g_strdup_printf("x  <b>%.*g</b>\ny  <b>%.*g</b>", count_digits(self->shown.x), value.x,
                      count_digits(self->shown.y), value.y);
  paint_readout(self, cr, text, self->x);
}

static void draw(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer unused) {
  EdPlotArea *self = ED_PLOT_AREA(area);
  if (!self->panel)
    return;
  cairo_set_line_width(cr, 1);
  paint_picture(self, cr);
  if (self->drag == ED_PLOT_BAND) {
    trace_frame(cr, frame_of_ranges(self, ed_plot_area_get_band(self)));
    cairo_set_source_rgba(cr, 0.21, 0.52, 0.89, 0.2);
    cairo_fill(cr);
  } else if (self->panel->is_xy && self->has_pointer) {
    paint_xy_cursor(self, cr);
  } else if (!self->panel->is_xy && self->time >= self->shown.x.low &&
             self->time <= self->shown.x.high) {
    paint_time_cursor(self, cr);
  }
}

static void ed_plot_area_class_init(EdPlotAreaClass *class) {
  g_signal_new("zoomed", ED_TYPE_PLOT_AREA, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  g_signal_new("pointed", ED_TYPE_PLOT_AREA, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
               0);
}

static void ed_plot_area_init(EdPlotArea *self) {
  self->time = NAN;
  gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(self), draw, NULL, NULL);
  gtk_widget_add_css_class(GTK_WIDGET(self), "plot-area");
  gtk_widget_set_cursor_from_name(GTK_WIDGET(self), "crosshair");
  ed_plot_area_listen(self);
}

EdPlotArea *ed_plot_area_new(void) {
  return g_object_new(ED_TYPE_PLOT_AREA, "focusable", TRUE, "hexpand", TRUE, NULL);
}

void ed_plot_area_show(EdPlotArea *self, const EdPanel *panel, bool keeps_ranges) {
  if (panel && !(keeps_ranges && self->panel))
    self->shown = panel->ranges;
  self->panel = panel;
  if (!panel)
    return;
  g_autofree char *name = g_strdup_printf(_("Plot: %s"), panel->title);
  ed_set_accessible_name(GTK_WIDGET(self), name);
  gtk_drawing_area_set_content_height(GTK_DRAWING_AREA(self), panel->height);
  gtk_widget_queue_draw(GTK_WIDGET(self));
}
