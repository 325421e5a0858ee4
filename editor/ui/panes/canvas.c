#include "ui/panes/canvas_private.h"

#include "edit/blocks.h"
#include "edit/finder.h"
#include "paint/block.h"
#include "paint/diagram.h"

static const double REACH_IN_PIXELS = 14, LARGEST_OPENING_ZOOM = 1, LARGEST_FIT_ZOOM = 2;

G_DEFINE_FINAL_TYPE(EdCanvas, ed_canvas, GTK_TYPE_DRAWING_AREA)

static void paint_draft(EdCanvas *self, const EdPainter *painter) {
  const EdRoute *host = ed_hit_splice(ed_sheet_get_scene(self->sheet), self->draft);
  if (host)
    ed_paint_wire_glow(painter, host, painter->palette->active);
  cairo_push_group(painter->cr);
  ed_paint_block_body(painter, self->draft);
  ed_paint_block_name(painter, self->draft);
  cairo_pop_group_to_source(painter->cr);
  cairo_paint_with_alpha(painter->cr, 0.8);
}

static void draw(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer unused) {
  EdCanvas *self = ED_CANVAS(area);
  EdPainter painter = ed_viewport_begin(&self->view, cr, ed_is_dark(),
                                        gtk_widget_get_scale_factor(GTK_WIDGET(self)));
  if (self->shows_grid)
    ed_paint_grid(&painter);
  ed_paint_diagram(&painter, self->sheet, &self->pointer);
  if (self->draft)
    paint_draft(self, &painter);
}

static void announce_view(EdCanvas *self) {
  self->pointer.reach = MIN(REACH_IN_PIXELS / self->view.zoom, 2 * REACH_IN_PIXELS);
  gtk_widget_queue_draw(GTK_WIDGET(self));
  g_signal_emit_by_name(self, "moved");
}

void ed_canvas_view_changed(EdCanvas *self) {
  self->is_fitted = false;
  announce_view(self);
}

static void fit(EdCanvas *self, double largest_zoom) {
  if (self->view.width > 0)
    ed_viewport_fit(&self->view, ed_scene_get_bounds(ed_sheet_get_scene(self->sheet)),
                    largest_zoom);
  self->is_fitted = true;
  announce_view(self);
}

static void resize(GtkDrawingArea *area, int width, int height) {
  EdCanvas *self = ED_CANVAS(area);
  self->view.width = width;
  self->view.height = height;
  if (self->is_fitted)
    fit(self, MAX(LARGEST_OPENING_ZOOM, self->view.zoom));
}

void ed_canvas_drop_draft(EdCanvas *self) {
  if (self->draft)
    sal_node_free(self->draft->node);
  g_clear_pointer(&self->draft, ed_shape_free);
  gtk_widget_queue_draw(GTK_WIDGET(self));
}

/* Each diagram is seen again as it was left. */
static void follow_path(EdCanvas *self) {
  const char *path = ed_sheet_get_path(self->sheet);
  g_hash_table_insert(self->past_views, self->path, g_memdup2(&self->view, sizeof self->view));
  self->path = g_strdup(path);
  const EdViewport *past = g_hash_table_lookup(self->past_views, path);
  if (!past || past->width == 0) {
    fit(self, LARGEST_OPENING_ZOOM);
    return;
  }
  self->view = (EdViewport){past->zoom, past->x, past->y, self->view.width, self->view.height};
  ed_canvas_view_changed(self);
}

static void on_sheet_changed(EdCanvas *self) {
  ed_pointer_reset(&self->pointer);
  ed_canvas_drop_draft(self);
  self->loose_end = self->aimed_port = NULL;
  self->is_fitted = false;
}

static void on_selected(EdCanvas *self) {
  const SalDiagram *diagram = ed_sheet_get_diagram(self->sheet);
  const SalNode *node = ed_sheet_get_single(self->sheet, diagram->nodes);
  const SalWire *wire = ed_sheet_get_single(self->sheet, diagram->wires);
  g_autofree char *name =
      node   ? g_strdup_printf(_("Diagram: block %s, %s"), node->name, node->type)
      : wire ? g_strdup_printf(_("Diagram: wire from %s to %s"), wire->from.block, wire->to.block)
             : g_strdup_printf(ngettext("Diagram: %u selected", "Diagram: %u selected",
                                        ed_sheet_count_selected(self->sheet)),
                               ed_sheet_count_selected(self->sheet));
  ed_set_accessible_name(GTK_WIDGET(self), name);
  gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void on_settle(EdCanvas *self) {
  if (ed_pointer_cancel(&self->pointer))
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static char *describe_port(const EdPort *port) {
  return port->help && *port->help ? g_strjoin(": ", port->name, port->help, NULL)
                                   : g_strdup(port->name);
}

static gboolean query_tooltip(GtkWidget *widget, int x, int y, gboolean by_keyboard,
                              GtkTooltip *tooltip) {
  EdCanvas *self = ED_CANVAS(widget);
  EdHit hit = self->pointer.hit;
  if (by_keyboard || self->pointer.drag != ED_DRAG_NONE || !hit.port)
    return FALSE;
  g_autofree char *text = describe_port(hit.port);
  gtk_tooltip_set_text(tooltip, text);
  return TRUE;
}

static void ed_canvas_finalize(GObject *object) {
  EdCanvas *self = ED_CANVAS(object);
  ed_pointer_reset(&self->pointer);
  g_hash_table_unref(self->past_views);
  g_free(self->path);
  g_object_unref(self->sheet);
  G_OBJECT_CLASS(ed_canvas_parent_class)->finalize(object);
}

static void ed_canvas_class_init(EdCanvasClass *class) {
  G_OBJECT_CLASS(class)->finalize = ed_canvas_finalize;
  GTK_WIDGET_CLASS(class)->query_tooltip = query_tooltip;
  GTK_DRAWING_AREA_CLASS(class)->resize = resize;
  g_signal_new("moved", ED_TYPE_CANVAS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  g_signal_new("menu", ED_TYPE_CANVAS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void ed_canvas_init(EdCanvas *self) {
  self->view.zoom = 1;
  self->is_fitted = true;
  self->past_views = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
  gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(self), draw, NULL, NULL);
  ed_canvas_listen(self);
  ed_on_theme_change(gtk_widget_queue_draw, self);
}

EdCanvas *ed_canvas_new(EdSheet *sheet) {
  EdCanvas *self = g_object_new(ED_TYPE_CANVAS, "focusable", TRUE, "has-tooltip", TRUE, "hexpand",
                                TRUE, "vexpand", TRUE, NULL);
  self->sheet = g_object_ref(sheet);
  self->path = g_strdup(ed_sheet_get_path(sheet));
  ed_pointer_init(&self->pointer, sheet);
  ed_connect_to(sheet, "changed", on_sheet_changed, self);
  ed_connect_to(sheet, "navigated", follow_path, self);
  ed_connect_to(sheet, "selected", on_selected, self);
  ed_connect_to(ed_sheet_get_model(sheet), "settle", on_settle, self);
  ed_connect_to(ed_sheet_get_model(sheet), "marked", gtk_widget_queue_draw, self);
  on_selected(self);
  return self;
}

const EdViewport *ed_canvas_get_viewport(EdCanvas *self) { return &self->view; }

void ed_canvas_set_zoom(EdCanvas *self, double zoom) {
  ed_viewport_zoom(&self->view, zoom, self->view.width / 2.0, self->view.height / 2.0);
  ed_canvas_view_changed(self);
}

void ed_canvas_fit(EdCanvas *self) { fit(self, LARGEST_FIT_ZOOM); }

void ed_canvas_show_selection(EdCanvas *self) {
  const EdShape *shape = ed_sheet_get_single_shape(self->sheet);
  if (!shape || self->view.width == 0)
    return;
  if (self->view.zoom < LARGEST_OPENING_ZOOM / 3)
    ed_viewport_fit(&self->view, shape->box, LARGEST_OPENING_ZOOM);
  ed_viewport_show(&self->view, ed_shape_get_extent(shape));
  ed_canvas_view_changed(self);
}

void ed_canvas_set_grid(EdCanvas *self, bool shows_grid) {
  self->shows_grid = shows_grid;
  gtk_widget_queue_draw(GTK_WIDGET(self));
}

SalPoint ed_canvas_get_cursor(EdCanvas *self) {
  return self->has_pointer ? ed_viewport_to_diagram(&self->view, self->x, self->y)
                           : ed_rect_center(ed_viewport_get_area(&self->view));
}

void ed_canvas_aim(EdCanvas *self) {
  self->aimed_port = g_steal_pointer(&self->loose_end);
  self->aim = ed_canvas_get_cursor(self);
  if (!self->aimed_port)
    self->aim = self->has_pointer ? ed_find_room(self->sheet, self->aim)
                                  : ed_find_room_off_wires(self->sheet, self->aim);
}

void ed_canvas_aim_aside(EdCanvas *self) {
  self->aimed_port = NULL;
  self->aim = ed_find_room_off_wires(self->sheet, ed_canvas_get_cursor(self));
}

void ed_canvas_insert(EdCanvas *self, const char *type) {
  ed_insert_block(self->sheet, type, self->aim, self->aimed_port);
  ed_canvas_show_selection(self);
}
