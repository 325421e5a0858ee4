#include "ui/live/dial.h"

#include "ui/widgets/style.h"

#include <math.h>

enum { SIZE = 56, PIXELS_FOR_THE_RANGE = 200 };
static const double first_angle = 0.75 * G_PI, sweep = 1.5 * G_PI;

typedef struct {
  GtkAdjustment *adjustment;
  double grabbed; /* the value when the drag began */
} Dial;

static void dial_free(gpointer data) {
  g_object_unref(((Dial *)data)->adjustment);
  g_free(data);
}

static double range_of(const Dial *dial) {
  return gtk_adjustment_get_upper(dial->adjustment) - gtk_adjustment_get_lower(dial->adjustment);
}

static void use_color(cairo_t *cr, GtkWidget *widget, const char *name, float alpha) {
  GdkRGBA color = ed_style_get_color(widget, name);
  color.alpha *= gtk_widget_is_sensitive(widget) ? alpha : alpha / 2;
  gdk_cairo_set_source_rgba(cr, &color);
}

static void draw(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data) {
  const Dial *dial = data;
  GtkWidget *widget = GTK_WIDGET(area);
  double turned =
      gtk_adjustment_get_value(dial->adjustment) - gtk_adjustment_get_lower(dial->adjustment);
  double angle = first_angle + sweep * turned / range_of(dial), radius = SIZE / 2.0 - 3;
  cairo_translate(cr, width / 2.0, height / 2.0);
  cairo_set_line_cap(cr, CAIRO_LINE_CAP_ROUND);
  cairo_set_line_width(cr, 4);
  use_color(cr, widget, "window_fg_color", 0.15F);
  cairo_arc(cr, 0, 0, radius, first_angle, first_angle + sweep);
  cairo_stroke(cr);
  cairo_arc(cr, 0, 0, radius - 7, 0, 2 * G_PI);
  cairo_fill(cr);
  use_color(cr, widget, "accent_color", 1);
  cairo_arc(cr, 0, 0, radius, first_angle, angle);
  cairo_stroke(cr);
  use_color(cr, widget, "window_fg_color", 1);
  cairo_rotate(cr, angle);
  cairo_set_line_width(cr, 3);
  cairo_move_to(cr, 6, 0);
  cairo_line_to(cr, radius - 11, 0);
  cairo_stroke(cr);
}

static void grab(Dial *dial) { dial->grabbed = gtk_adjustment_get_value(dial->adjustment); }

/* By how far the pointer has moved, so that a click never makes a machine jump. */
static void turn(Dial *dial, double right, double down) {
  double fine = gtk_adjustment_get_step_increment(dial->adjustment) / 10;
  double value = dial->grabbed + range_of(dial) * (right - down) / PIXELS_FOR_THE_RANGE;
  gtk_adjustment_set_value(dial->adjustment, fine * round(value / fine));
}

static gboolean scroll(Dial *dial, double right, double down) {
  GtkAdjustment *adjustment = dial->adjustment;
  gtk_adjustment_set_value(adjustment, gtk_adjustment_get_value(adjustment) -
                                           down * gtk_adjustment_get_step_increment(adjustment));
  return TRUE;
}

GtkWidget *ed_dial_new(GtkAdjustment *adjustment) {
  Dial *dial = g_new0(Dial, 1);
  dial->adjustment = g_object_ref(adjustment);
  GtkWidget *area = g_object_new(GTK_TYPE_DRAWING_AREA, "content-width", SIZE, "content-height",
                                 SIZE, "accessible-role", GTK_ACCESSIBLE_ROLE_PRESENTATION,
                                 "tooltip-text", _("Drag up or down, or scroll"), NULL);
  gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(area), draw, dial, dial_free);
  gtk_widget_set_cursor_from_name(area, "ns-resize");
  gpointer drag = ed_add_controller(area, gtk_gesture_drag_new());
  g_signal_connect_swapped(drag, "drag-begin", G_CALLBACK(grab), dial);
  g_signal_connect_swapped(drag, "drag-update", G_CALLBACK(turn), dial);
  g_signal_connect_swapped(ed_add_controller(area, gtk_event_controller_scroll_new(
                                                       GTK_EVENT_CONTROLLER_SCROLL_VERTICAL)),
                           "scroll", G_CALLBACK(scroll), dial);
  ed_connect_to(adjustment, "value-changed", gtk_widget_queue_draw, area);
  return area;
}
