#include "ui/panes/canvas_private.h"

#include "edit/blocks.h"

enum { EDGE = 16, EDGE_SPEED = 9, WHEEL_STEP = 50 };

static const double WHEEL_ZOOM = 1.15;

static void activate(EdCanvas *self, const char *action) {
  gtk_widget_activate_action(GTK_WIDGET(self), action, NULL);
}

static const char *choose_cursor(const EdCanvas *self) {
  const EdPointer *pointer = &self->pointer;
  if (self->is_panning || self->is_space_down)
    return "grabbing";
  if (pointer->corner >= 0)
    return pointer->corner % 2 ? "nesw-resize" : "nwse-resize";
  if (pointer->drag == ED_DRAG_WIRE || pointer->hit.port)
    return "crosshair";
  if (pointer->drag == ED_DRAG_SEGMENT)
    return pointer->moves_x ? "col-resize" : "row-resize";
  return NULL;
}

static void track(EdCanvas *self, double x, double y) {
  EdHit before = self->pointer.hit;
  if (self->is_panning) {
    self->view.x += x - self->x;
    self->view.y += y - self->y;
    ed_canvas_view_changed(self);
  }
  self->x = x;
  self->y = y;
  self->has_pointer = true;
  ed_pointer_move(&self->pointer, ed_viewport_to_diagram(&self->view, x, y));
  gtk_widget_set_cursor_from_name(GTK_WIDGET(self), choose_cursor(self));
  if (self->pointer.drag != ED_DRAG_NONE || before.port != self->pointer.hit.port ||
      before.route != self->pointer.hit.route)
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

/* The pointer also leaves for the context menu, whose commands still want its place. */
static void on_leave(EdCanvas *self, GtkEventControllerMotion *motion) {
  self->has_pointer = self->has_menu;
  if (self->pointer.drag == ED_DRAG_NONE)
    ed_pointer_reset(&self->pointer);
  gtk_widget_queue_draw(GTK_WIDGET(self));
}

static int edge_push(double place, int length) {
  if (ABS(place) < EDGE)
    return EDGE_SPEED;
  return ABS(place - length) < EDGE ? -EDGE_SPEED : 0;
}

/* A drag that rests on an edge scrolls the view. */
static gboolean scroll_at_edge(GtkWidget *widget, GdkFrameClock *clock, gpointer unused) {
  EdCanvas *self = ED_CANVAS(widget);
  int dx = edge_push(self->x, self->view.width), dy = edge_push(self->y, self->view.height);
  if (self->pointer.drag == ED_DRAG_NONE) {
    self->edge_scroller = 0;
    return G_SOURCE_REMOVE;
  }
  if (self->pointer.drag != ED_DRAG_PENDING && (dx || dy)) {
    self->view.x += dx;
    self->view.y += dy;
    ed_canvas_view_changed(self);
    track(self, self->x, self->y);
  }
  return G_SOURCE_CONTINUE;
}

static void on_drag_begin(EdCanvas *self, double x, double y, GtkGesture *gesture) {
  guint button = gtk_gesture_single_get_current_button(GTK_GESTURE_SINGLE(gesture));
  GdkModifierType keys =
      gtk_event_controller_get_current_event_state(GTK_EVENT_CONTROLLER(gesture));
  gtk_widget_grab_focus(GTK_WIDGET(self));
  ed_model_settle(ed_sheet_get_model(self->sheet));
  track(self, x, y);
  self->is_panning = button == GDK_BUTTON_MIDDLE || self->is_space_down;
  if (self->is_panning)
    return;
  bool branches = button == GDK_BUTTON_SECONDARY && self->pointer.hit.route;
  ed_pointer_press(&self->pointer, self->pointer.at,
                   branches || (keys & (GDK_SHIFT_MASK | GDK_CONTROL_MASK)));
  if (!self->edge_scroller)
    self->edge_scroller =
        gtk_widget_add_tick_callback(GTK_WIDGET(self), scroll_at_edge, NULL, NULL);
}

static void on_drag_update(EdCanvas *self, double dx, double dy, GtkGestureDrag *gesture) {
  double x, y;
  if (gtk_gesture_drag_get_start_point(gesture, &x, &y))
    track(self, x + dx, y + dy);
}

static bool is_over_library(EdCanvas *self) {
  GtkWidget *root = GTK_WIDGET(gtk_widget_get_root(GTK_WIDGET(self)));
  double x, y;
  if (!gtk_widget_translate_coordinates(GTK_WIDGET(self), root, self->x, self->y, &x, &y))
    return false;
  GtkWidget *under = gtk_widget_pick(root, x, y, GTK_PICK_DEFAULT);
  while (under && !gtk_widget_has_css_class(under, ED_LIBRARY_CLASS))
    under = gtk_widget_get_parent(under);
  return under != NULL;
}

static void open_menu(EdCanvas *self) {
  gpointer item = self->pointer.hit.item;
  ed_pointer_cancel(&self->pointer);
  if (!ed_sheet_is_selected(self->sheet, item))
    ed_sheet_select_only(self->sheet, item);
  self->has_menu = true;
  g_signal_emit_by_name(self, "menu");
}

/* On release, so that nothing that it opens is pressed on. */
static void double_click(EdCanvas *self) {
  EdHitKind kind = self->pointer.hit.kind;
  ed_pointer_release(&self->pointer);
  if (kind == ED_HIT_NOTHING)
    gtk_widget_activate_action(GTK_WIDGET(self), "win.insert-named", "s", "");
  else
    activate(self, kind == ED_HIT_BLOCK || kind == ED_HIT_PORT ? "win.open-block" : "win.rename");
}

static void on_drag_end(EdCanvas *self, double dx, double dy, GtkGestureDrag *gesture) {
  guint button = gtk_gesture_single_get_current_button(GTK_GESTURE_SINGLE(gesture));
  on_drag_update(self, dx, dy, gesture);
  bool is_click = self->pointer.drag == ED_DRAG_PENDING;
  self->is_panning = self->has_menu = false;
  if (is_click && button == GDK_BUTTON_SECONDARY) {
    open_menu(self);
  } else if (is_click && self->clicks == 2 && !self->pointer.extend) {
    double_click(self);
  } else if (self->pointer.drag == ED_DRAG_MOVE && is_over_library(self)) {
    activate(self, "win.add-to-library");
  } else if ((self->loose_end = ed_pointer_release(&self->pointer))) {
    gtk_widget_activate_action(GTK_WIDGET(self), "win.insert-named", "s", "");
  }
  on_drag_update(self, dx, dy, gesture);
  gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void on_pressed(EdCanvas *self, int clicks) { self->clicks = clicks; }

static gboolean on_scroll(EdCanvas *self, double dx, double dy, GtkEventControllerScroll *scroll) {
  GdkModifierType keys = gtk_event_controller_get_current_event_state(GTK_EVENT_CONTROLLER(scroll));
  double step =
      gtk_event_controller_scroll_get_unit(scroll) == GDK_SCROLL_UNIT_WHEEL ? WHEEL_STEP : 2;
  if (keys & GDK_CONTROL_MASK) {
    ed_viewport_zoom(&self->view, self->view.zoom * pow(WHEEL_ZOOM, -dy * step / WHEEL_STEP),
                     self->x, self->y);
  } else {
    self->view.x -= step * (keys & GDK_SHIFT_MASK ? dy : dx);
    self->view.y -= step * (keys & GDK_SHIFT_MASK ? dx : dy);
  }
  ed_canvas_view_changed(self);
  track(self, self->x, self->y);
  return TRUE;
}

static void on_pinch_begin(EdCanvas *self) { self->pinch_zoom = self->view.zoom; }

static void on_pinch(EdCanvas *self, double scale) {
  ed_viewport_zoom(&self->view, self->pinch_zoom * scale, self->x, self->y);
  ed_canvas_view_changed(self);
}

static gboolean on_key(EdCanvas *self, guint key, guint code, GdkModifierType keys) {
  gunichar letter = gdk_keyval_to_unicode(key);
  if (key == GDK_KEY_Escape && ed_pointer_cancel(&self->pointer)) {
    gtk_widget_queue_draw(GTK_WIDGET(self));
  } else if (key == GDK_KEY_space) {
    self->is_space_down = true;
  } else if (key == GDK_KEY_Menu || (key == GDK_KEY_F10 && (keys & GDK_SHIFT_MASK))) {
    g_signal_emit_by_name(self, "menu");
  } else if (g_unichar_isalpha(letter) && !(keys & (GDK_CONTROL_MASK | GDK_ALT_MASK))) {
    char text[8] = "";
    g_unichar_to_utf8(letter, text);
    gtk_widget_activate_action(GTK_WIDGET(self), "win.insert-named", "s", text);
  } else {
    return FALSE;
  }
  return TRUE;
}

static void release_space(EdCanvas *self) { self->is_space_down = false; }

static const char *get_dragged_type(EdCanvas *self, const GValue *value) {
  const char *id = value ? g_value_get_string(value) : NULL;
  return id && sal_catalog_find(ed_sheet_get_context(self->sheet).catalog, id, NULL) ? id : NULL;
}

static GdkDragAction on_drop_motion(EdCanvas *self, double x, double y, GtkDropTarget *target) {
  const char *type = get_dragged_type(self, gtk_drop_target_get_value(target));
  ed_canvas_drop_draft(self);
  if (type)
    self->draft = ed_draft_block(self->sheet, type, ed_viewport_to_diagram(&self->view, x, y));
  return GDK_ACTION_COPY;
}

static gboolean on_drop(EdCanvas *self, const GValue *value, double x, double y) {
  const char *type = get_dragged_type(self, value);
  if (!type)
    return FALSE;
  gtk_widget_grab_focus(GTK_WIDGET(self));
  ed_model_settle(ed_sheet_get_model(self->sheet));
  ed_insert_block(self->sheet, type, ed_viewport_to_diagram(&self->view, x, y), NULL);
  return TRUE;
}

static void listen_to_pointer(EdCanvas *self) {
  gpointer drag = ed_add_controller(self, gtk_gesture_drag_new());
  gtk_gesture_single_set_button(drag, 0);
  ed_connect_to(drag, "drag-begin", on_drag_begin, self);
  ed_connect_to(drag, "drag-update", on_drag_update, self);
  ed_connect_to(drag, "drag-end", on_drag_end, self);
  ed_connect_to(ed_add_controller(self, gtk_gesture_click_new()), "pressed", on_pressed, self);
  gpointer motion = ed_add_controller(self, gtk_event_controller_motion_new());
  ed_connect_to(motion, "enter", track, self);
  ed_connect_to(motion, "motion", track, self);
  ed_connect_to(motion, "leave", on_leave, self);
  gpointer scroll = gtk_event_controller_scroll_new(GTK_EVENT_CONTROLLER_SCROLL_BOTH_AXES);
  ed_connect_to(ed_add_controller(self, scroll), "scroll", on_scroll, self);
  gpointer pinch = ed_add_controller(self, gtk_gesture_zoom_new());
  ed_connect_to(pinch, "begin", on_pinch_begin, self);
  ed_connect_to(pinch, "scale-changed", on_pinch, self);
}

void ed_canvas_listen(EdCanvas *self) {
  listen_to_pointer(self);
  gpointer keys = ed_add_controller(self, gtk_event_controller_key_new());
  gtk_event_controller_set_propagation_phase(keys, GTK_PHASE_CAPTURE);
  ed_connect_to(keys, "key-pressed", on_key, self);
  ed_connect_to(keys, "key-released", release_space, self);
  ed_connect_to(ed_add_controller(self, gtk_event_controller_focus_new()), "leave", release_space,
                self);
  gpointer drop = ed_add_controller(self, gtk_drop_target_new(G_TYPE_STRING, GDK_ACTION_COPY));
  gtk_drop_target_set_preload(drop, TRUE);
  ed_connect_to(drop, "motion", on_drop_motion, self);
  ed_connect_to(drop, "leave", ed_canvas_drop_draft, self);
  ed_connect_to(drop, "drop", on_drop, self);
}
