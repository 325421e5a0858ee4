#include "ui/machine_canvas.h"

#include "paint/viewport.h"

enum { DRAG_THRESHOLD = 4, SCROLL_STEP = 40, NEW_PHASE_GAP = 170 };
static const double ZOOM_STEP = 1.15, FITTED_ZOOM = 1.1;

typedef enum { DRAG_NONE, DRAG_PAN, DRAG_MOVE, DRAG_PULL } Drag;

struct _AeMachineCanvas {
  GtkDrawingArea parent;
  AeDraft *draft;
  AeChecker *checker;
  AeFigure *figure; /* NULL unless the block is a state machine */
  AeFigureState state;
  EdViewport view;
  bool keeps_view; /* the user has worked in it, so it is no longer fitted to the widget */
  AePoint pointer;
  Drag drag;
  bool has_moved;
  AePoint start, origin; /* where the pointer was pressed, and where the dragged thing then was */
  SalPoint to;
};

G_DEFINE_FINAL_TYPE(AeMachineCanvas, ae_machine_canvas, GTK_TYPE_DRAWING_AREA)

static const SalMachine *machine_of(AeMachineCanvas *self) {
  return ae_draft_get_block(self->draft)->machine;
}

static void ae_machine_canvas_finalize(GObject *object) {
  AeMachineCanvas *self = AE_MACHINE_CANVAS(object);
  g_clear_pointer(&self->figure, ae_figure_free);
  g_object_unref(self->draft);
  g_clear_weak_pointer(&self->checker);
  G_OBJECT_CLASS(ae_machine_canvas_parent_class)->finalize(object);
}

static void ae_machine_canvas_class_init(AeMachineCanvasClass *class) {
  G_OBJECT_CLASS(class)->finalize = ae_machine_canvas_finalize;
  g_signal_new("selected", AE_TYPE_MACHINE_CANVAS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
               G_TYPE_NONE, 0);
  g_signal_new("opened", AE_TYPE_MACHINE_CANVAS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
               G_TYPE_NONE, 0);
}

static void ae_machine_canvas_init(AeMachineCanvas *self) {
  self->view.zoom = 1;
  self->state.hovered = self->state.pulled_from = -1;
}

static void draw(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer unused) {
  AeMachineCanvas *self = AE_MACHINE_CANVAS(area);
  const SalMachine *machine = machine_of(self);
  if (!self->figure || !self->checker)
    return;
  self->view.width = width;
  self->view.height = height;
  if (!self->keeps_view)
    ed_viewport_fit(&self->view, self->figure->bounds, FITTED_ZOOM);
  g_autofree AeMark *phases = g_new0(AeMark, machine->phase_count);
  g_autofree AeMark *transitions = g_new0(AeMark, machine->transition_count);
  const GArray *problems = ae_checker_get_problems(self->checker);
  for (guint i = 0; i < problems->len; i++) {
    const AeProblem *problem = &g_array_index(problems, AeProblem, i);
    AeItem item =
        ae_machine_item_at(machine, problem->pane == AE_IN_DESCRIPTOR ? problem->line : 0);
    AeMark *marks = item.kind == AE_ITEM_PHASE ? phases : transitions;
    if (item.kind)
      marks[item.index] =
          MAX(marks[item.index],
              problem->severity == SAL_SEVERITY_ERROR ? AE_MARK_ERROR : AE_MARK_WARNING);
  }
  self->state.phases = phases;
  self->state.transitions = transitions;
  EdPainter painter = ed_viewport_begin(&self->view, cr, ed_is_dark(),
                                        gtk_widget_get_scale_factor(GTK_WIDGET(self)));
  ae_paint_figure(&painter, self->figure, &self->state);
  self->state.phases = self->state.transitions = NULL;
}

static void reshape(AeMachineCanvas *self) {
  const SalMachine *machine = machine_of(self);
  AeItem selected = self->state.selected;
  bool is_moving = self->drag == DRAG_MOVE && self->has_moved;
  g_clear_pointer(&self->figure, ae_figure_free);
  self->figure =
      machine ? ae_figure_new(machine, is_moving ? selected : (AeItem){0}, self->to) : NULL;
  if (!machine || selected.index >= (selected.kind == AE_ITEM_PHASE ? machine->phase_count
                                                                    : machine->transition_count))
    ae_machine_canvas_select(self, (AeItem){0});
  gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void drop_drag(AeMachineCanvas *self) {
  self->drag = DRAG_NONE;
  self->state.pulled_from = -1;
  reshape(self);
}

static SalPoint point_at(AeMachineCanvas *self, double x, double y) {
  return ed_viewport_to_diagram(&self->view, x, y);
}

static SalPoint position_of(AeMachineCanvas *self, AeItem item) {
  return item.kind == AE_ITEM_PHASE ? machine_of(self)->phases[item.index].at
                                    : self->figure->arrows[item.index].via;
}

static void on_drag_begin(AeMachineCanvas *self, double x, double y) {
  gtk_widget_grab_focus(GTK_WIDGET(self));
  SalPoint point = point_at(self, x, y);
  AeItem item = ae_figure_hit(self->figure, point);
  self->keeps_view = true;
  self->has_moved = false;
  self->start = (AePoint){x, y};
  self->drag = !item.kind || ae_draft_is_read_only(self->draft) ? DRAG_PAN
               : ae_figure_is_on_rim(self->figure, point)       ? DRAG_PULL
                                                                : DRAG_MOVE;
  self->to = self->drag == DRAG_MOVE ? position_of(self, item) : point;
  self->origin = self->drag == DRAG_PAN ? (AePoint){self->view.x, self->view.y}
                                        : (AePoint){self->to.x, self->to.y};
  ae_machine_canvas_select(self, item);
}

static void on_drag_update(AeMachineCanvas *self, double dx, double dy) {
  self->has_moved |= hypot(dx, dy) > DRAG_THRESHOLD;
  if (!self->has_moved || self->drag == DRAG_NONE)
    return;
  if (self->drag == DRAG_PAN) {
    self->view.x = self->origin.x + dx;
    self->view.y = self->origin.y + dy;
  } else if (self->drag == DRAG_PULL) {
    self->state.pulled_from = self->state.selected.index;
    self->state.pulled_to = point_at(self, self->start.x + dx, self->start.y + dy);
  } else {
    self->to = (SalPoint){ed_snap(self->origin.x + dx / self->view.zoom),
                          ed_snap(self->origin.y + dy / self->view.zoom)};
    reshape(self);
  }
  gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void on_drag_end(AeMachineCanvas *self) {
  Drag drag = self->has_moved ? self->drag : DRAG_NONE;
  int from = self->state.pulled_from,
      to = ae_figure_find_phase(self->figure, self->state.pulled_to);
  drop_drag(self);
  if (drag == DRAG_MOVE)
    ae_machine_move(self->draft, self->state.selected, self->to);
  else if (drag == DRAG_PULL && to >= 0)
    ae_machine_canvas_open(self, ae_machine_add_transition(self->draft, from, to));
}

static void on_released(AeMachineCanvas *self, int count, double x, double y) {
  SalPoint point = point_at(self, x, y);
  AeItem item = ae_figure_hit(self->figure, point);
  if (count == 2)
    ae_machine_canvas_open(
        self, item.kind ? item : ae_machine_add_phase(self->draft, ed_snap_point(point)));
}

static void on_motion(AeMachineCanvas *self, double x, double y) {
  SalPoint point = point_at(self, x, y);
  bool can_edit = self->figure && !ae_draft_is_read_only(self->draft);
  int hovered = can_edit ? ae_figure_find_phase(self->figure, point) : -1;
  self->pointer = (AePoint){x, y};
  gtk_widget_set_cursor_from_name(
      GTK_WIDGET(self), can_edit && ae_figure_is_on_rim(self->figure, point) ? "crosshair" : NULL);
  if (hovered != self->state.hovered)
    gtk_widget_queue_draw(GTK_WIDGET(self));
  self->state.hovered = hovered;
}

static gboolean on_scroll(AeMachineCanvas *self, double dx, double dy,
                          GtkEventController *controller) {
  self->keeps_view = true;
  if (gtk_event_controller_get_current_event_state(controller) & GDK_CONTROL_MASK) {
    ed_viewport_zoom(&self->view, self->view.zoom * pow(ZOOM_STEP, -dy), self->pointer.x,
                     self->pointer.y);
  } else {
    self->view.x -= dx * SCROLL_STEP;
    self->view.y -= dy * SCROLL_STEP;
  }
  gtk_widget_queue_draw(GTK_WIDGET(self));
  return TRUE;
}

/* Through the phases, then the transitions. */
static void select_next(AeMachineCanvas *self, int direction) {
  AeItem item = self->state.selected;
  int phases = self->figure->phase_count, count = phases + self->figure->arrow_count;
  int next =
      item.kind
          ? (item.index + (item.kind == AE_ITEM_PHASE ? 0 : phases) + direction + count) % count
          : 0;
  ae_machine_canvas_select(self, next < phases ? (AeItem){AE_ITEM_PHASE, next}
                                               : (AeItem){AE_ITEM_TRANSITION, next - phases});
}

static gboolean on_key(AeMachineCanvas *self, guint key, guint code, GdkModifierType modifiers) {
  static const SalPoint arrows[] = {{-1, 0}, {0, -1}, {1, 0}, {0, 1}};
  AeItem item = self->state.selected;
  const SalPoint *arrow =
      key >= GDK_KEY_Left && key <= GDK_KEY_Down ? &arrows[key - GDK_KEY_Left] : NULL;
  /* A drag acts on the selection, which these keys would change under it. */
  if (self->drag != DRAG_NONE && (arrow || key == GDK_KEY_Escape))
    drop_drag(self);
  else if (arrow && item.kind && modifiers & GDK_SHIFT_MASK)
    ae_machine_move(
        self->draft, item,
        ed_point_add(position_of(self, item), (SalPoint){arrow->x * ED_GRID, arrow->y * ED_GRID}));
  else if (arrow)
    select_next(self, arrow->x + arrow->y);
  else if (key == GDK_KEY_Delete || key == GDK_KEY_BackSpace)
    gtk_widget_activate_action(GTK_WIDGET(self), "win.remove-item", NULL);
  else if (key == GDK_KEY_Return || key == GDK_KEY_F2)
    ae_machine_canvas_open(self, item);
  else if (key == GDK_KEY_Escape)
    ae_machine_canvas_select(self, (AeItem){0});
  else
    return FALSE;
  return TRUE;
}

AeMachineCanvas *ae_machine_canvas_new(AeDraft *draft, AeChecker *checker) {
  AeMachineCanvas *self = g_object_new(AE_TYPE_MACHINE_CANVAS, "hexpand", TRUE, "vexpand", TRUE,
                                       "focusable", TRUE, NULL);
  self->draft = g_object_ref(draft);
  g_set_weak_pointer(&self->checker, checker);
  ed_set_accessible_name(GTK_WIDGET(self), _("State machine"));
  gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(self), draw, NULL, NULL);
  ed_connect_to(ed_add_controller(self, gtk_gesture_click_new()), "released", on_released, self);
  GtkGesture *drag = ed_add_controller(self, gtk_gesture_drag_new());
  ed_connect_to(drag, "drag-begin", on_drag_begin, self);
  ed_connect_to(drag, "drag-update", on_drag_update, self);
  ed_connect_to(drag, "drag-end", on_drag_end, self);
  ed_connect_to(ed_add_controller(self, gtk_event_controller_motion_new()), "motion", on_motion,
                self);
  ed_connect_to(ed_add_controller(
                    self, gtk_event_controller_scroll_new(GTK_EVENT_CONTROLLER_SCROLL_BOTH_AXES)),
                "scroll", on_scroll, self);
  ed_connect_to(ed_add_controller(self, gtk_event_controller_key_new()), "key-pressed", on_key,
                self);
  ed_connect_to(draft, "changed", drop_drag, self);
  ed_on_theme_change(gtk_widget_queue_draw, self);
  reshape(self);
  return self;
}

AeItem ae_machine_canvas_get_selected(AeMachineCanvas *self) { return self->state.selected; }

void ae_machine_canvas_select(AeMachineCanvas *self, AeItem item) {
  self->state.selected = item;
  gtk_widget_queue_draw(GTK_WIDGET(self));
  g_signal_emit_by_name(self, "selected");
}

void ae_machine_canvas_open(AeMachineCanvas *self, AeItem item) {
  ae_machine_canvas_select(self, item);
  if (item.kind)
    g_signal_emit_by_name(self, "opened");
}

void ae_machine_canvas_add_phase(AeMachineCanvas *self) {
  EdRect bounds = self->figure->bounds;
  SalPoint at =
      bounds.width > 2 * bounds.height
          ? (SalPoint){ed_rect_center(bounds).x, ed_rect_end(bounds).y + NEW_PHASE_GAP / 2}
          : (SalPoint){ed_rect_end(bounds).x + NEW_PHASE_GAP, ed_rect_center(bounds).y};
  ae_machine_canvas_open(self, ae_machine_add_phase(self->draft, ed_snap_point(at)));
  ae_machine_canvas_fit(self);
}

void ae_machine_canvas_fit(AeMachineCanvas *self) {
  self->keeps_view = false;
  gtk_widget_queue_draw(GTK_WIDGET(self));
}

void ae_machine_canvas_light(AeMachineCanvas *self, int phase, int transition) {
  self->state.lit_phase = phase;
  self->state.lit_transition = transition;
  gtk_widget_queue_draw(GTK_WIDGET(self));
}

const AeFigureState *ae_machine_canvas_get_state(AeMachineCanvas *self) { return &self->state; }

SalPoint ae_machine_canvas_place(AeMachineCanvas *self, SalPoint point) {
  return ed_rect_start(ed_viewport_to_widget(&self->view, (EdRect){point.x, point.y, 0, 0}));
}
