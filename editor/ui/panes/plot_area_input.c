#include "ui/panes/plot_area.h"

enum { LEAST_DRAG = 4 };
static const double ZOOM_STEP = 1.25, PAN_STEP = 0.1, CURSOR_STEP = 0.01;

static bool is_same(SalRange a, SalRange b) { return a.low == b.low && a.high == b.high; }

/* An axis that the gesture leaves alone stays as it was: fitted, or as the user set it. */
static void ask_for(EdPlotArea *self, EdZoom ranges) {
  if (!ed_zoom_is_usable(ranges))
    return;
  self->wanted.x = is_same(ranges.x, self->shown.x) ? self->wanted.x : ranges.x;
  self->wanted.y = is_same(ranges.y, self->shown.y) ? self->wanted.y : ranges.y;
  self->shown = ranges;
  gtk_widget_queue_draw(GTK_WIDGET(self));
  g_signal_emit_by_name(self, "zoomed");
}

static SalRange scale_about(SalRange range, double center, double factor) {
  return (SalRange){center + (range.low - center) * factor,
                    center + (range.high - center) * factor};
}

static SalRange shift(SalRange range, double by) {
  return (SalRange){range.low + by, range.high + by};
}

static void zoom(EdPlotArea *self, SalPlotPoint center, double factor, bool upright) {
  EdZoom ranges = self->shown;
  if (!upright)
    ranges.x = scale_about(ranges.x, center.x, factor);
  if (upright || self->panel->is_xy)
    ranges.y = scale_about(ranges.y, center.y, factor);
  ask_for(self, ranges);
}

static void point_at(EdPlotArea *self, double time) {
  self->time = time;
  gtk_widget_queue_draw(GTK_WIDGET(self));
  g_signal_emit_by_name(self, "pointed");
}

static void on_motion(EdPlotArea *self, double x, double y) {
  self->x = x;
  self->y = y;
  self->has_pointer = true;
  if (self->panel)
    point_at(self, self->panel->is_xy ? NAN : ed_plot_area_to_value(self, x, y).x);
}

static void on_leave(EdPlotArea *self) {
  self->has_pointer = false;
  point_at(self, NAN);
}

static void on_drag_begin(EdPlotArea *self, double x, double y) {
  self->start_x = x;
  self->start_y = y;
  self->start = self->shown;
}

static void pan(EdPlotArea *self, double dx, double dy) {
  SalPlotPoint from = ed_plot_area_to_value(self, 0, 0), to = ed_plot_area_to_value(self, dx, dy);
  bool is_fitted = !self->panel->is_xy && !(self->wanted.y.low < self->wanted.y.high);
  ask_for(self, (EdZoom){shift(self->start.x, from.x - to.x),
                         is_fitted ? self->shown.y : shift(self->start.y, from.y - to.y)});
}

static void on_drag_update(EdPlotArea *self, double dx, double dy, GtkGestureSingle *gesture) {
  GdkModifierType keys =
      gtk_event_controller_get_current_event_state(GTK_EVENT_CONTROLLER(gesture));
  bool pans = gtk_gesture_single_get_current_button(gesture) != GDK_BUTTON_PRIMARY ||
              (keys & GDK_SHIFT_MASK);
  if (self->panel && self->drag == ED_PLOT_IDLE && hypot(dx, dy) > LEAST_DRAG)
    self->drag = pans ? ED_PLOT_PAN : ED_PLOT_BAND;
  if (self->panel && self->drag == ED_PLOT_PAN)
    pan(self, dx, dy);
  on_motion(self, self->start_x + dx, self->start_y + dy);
}

static void on_drag_end(EdPlotArea *self, double dx, double dy, GtkGestureSingle *gesture) {
  on_drag_update(self, dx, dy, gesture);
  bool zooms = self->panel && self->drag == ED_PLOT_BAND && hypot(dx, dy) > LEAST_DRAG;
  self->drag = ED_PLOT_IDLE;
  if (zooms)
    ask_for(self, ed_plot_area_get_band(self));
}

static void fit(EdPlotArea *self) {
  gtk_widget_activate_action(GTK_WIDGET(self), "plots.fit", NULL);
}

static void on_pressed(EdPlotArea *self, int clicks) {
  gtk_widget_grab_focus(GTK_WIDGET(self));
  if (clicks == 2)
    fit(self);
}

static gboolean on_scroll(EdPlotArea *self, double dx, double dy,
                          GtkEventControllerScroll *scroll) {
  GdkModifierType keys = gtk_event_controller_get_current_event_state(GTK_EVENT_CONTROLLER(scroll));
  if (!self->panel || !(self->takes_wheel || (keys & (GDK_CONTROL_MASK | GDK_SHIFT_MASK))))
    return FALSE;
  bool is_wheel = gtk_event_controller_scroll_get_unit(scroll) == GDK_SCROLL_UNIT_WHEEL;
  zoom(self, ed_plot_area_to_value(self, self->x, self->y),
       pow(ZOOM_STEP, (dx + dy) / (is_wheel ? 1 : 25)), keys & GDK_SHIFT_MASK);
  return TRUE;
}

static gboolean on_key(EdPlotArea *self, guint key, guint code, GdkModifierType keys) {
  EdZoom shown = self->shown;
  SalPlotPoint center = {(shown.x.low + shown.x.high) / 2, (shown.y.low + shown.y.high) / 2};
  double way = (key == GDK_KEY_Left ? -1 : 1) * (shown.x.high - shown.x.low);
  bool is_arrow = key == GDK_KEY_Left || key == GDK_KEY_Right;
  if (!self->panel)
    return FALSE;
  if (self->time >= shown.x.low && self->time <= shown.x.high)
    center.x = self->time;
  if (key == GDK_KEY_plus || key == GDK_KEY_equal || key == GDK_KEY_KP_Add)
    zoom(self, center, 1 / ZOOM_STEP, false);
  else if (key == GDK_KEY_minus || key == GDK_KEY_KP_Subtract)
    zoom(self, center, ZOOM_STEP, false);
  else if (key == GDK_KEY_0 || key == GDK_KEY_Home)
    fit(self);
  else if (is_arrow && (keys & GDK_SHIFT_MASK))
    ask_for(self, (EdZoom){shift(shown.x, way * PAN_STEP), shown.y});
  else if (is_arrow)
    point_at(self, CLAMP(center.x + way * CURSOR_STEP, shown.x.low, shown.x.high));
  else
    return FALSE;
  return TRUE;
}

void ed_plot_area_listen(EdPlotArea *self) {
  gpointer drag = ed_add_controller(self, gtk_gesture_drag_new());
  gtk_gesture_single_set_button(drag, 0);
  ed_connect_to(drag, "drag-begin", on_drag_begin, self);
  ed_connect_to(drag, "drag-update", on_drag_update, self);
  ed_connect_to(drag, "drag-end", on_drag_end, self);
  ed_connect_to(ed_add_controller(self, gtk_gesture_click_new()), "pressed", on_pressed, self);
  ed_connect_to(ed_add_controller(self, gtk_event_controller_key_new()), "key-pressed", on_key,
                self);
  gpointer scroll = gtk_event_controller_scroll_new(GTK_EVENT_CONTROLLER_SCROLL_BOTH_AXES);
  ed_connect_to(ed_add_controller(self, scroll), "scroll", on_scroll, self);
  gpointer motion = ed_add_controller(self, gtk_event_controller_motion_new());
  ed_connect_to(motion, "motion", on_motion, self);
  ed_connect_to(motion, "leave", on_leave, self);
}
