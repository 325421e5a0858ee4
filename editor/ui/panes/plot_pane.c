#include "ui/panes/plot_pane.h"

#include "plot/render.h"
#include "ui/panes/plot_grid.h"

/* While a run grows, drawing rests this many times as long as it took, to leave it the processor.
 */
enum { REST_FACTOR = 2, LEAST_REST_MS = 100 };
/* A run that ends sooner is drawn only once. */
enum { FIRST_REST_MS = 300 };

struct _EdPlotPane {
  AdwBin parent;
  EdView view;
  GStrv previous;
  bool overlays;
  EdPlotGrid *grid;
  GtkWidget *scroller, *hint;
  GSimpleActionGroup *actions;
  bool is_drawing, is_stale;
  gint64 rested_at;
  guint timer;
};

G_DEFINE_FINAL_TYPE(EdPlotPane, ed_plot_pane, ADW_TYPE_BIN)

typedef struct {
  EdView view;
  EdChart *chart;
  gint64 started;
} Drawing;

static void drawing_free(gpointer data) {
  Drawing *drawing = data;
  ed_view_clear(&drawing->view);
  g_clear_pointer(&drawing->chart, ed_chart_free);
  g_free(drawing);
}

static void draw_in_thread(GTask *task, gpointer source, gpointer data, GCancellable *cancellable) {
  Drawing *drawing = data;
  drawing->chart = ed_chart_new(&drawing->view);
  ed_chart_render(drawing->chart, &drawing->view);
  g_task_return_boolean(task, TRUE);
}

static void redraw(EdPlotPane *self);

static void show_chart(EdPlotPane *self, EdChart *chart) {
  bool is_empty = chart->error || chart->panels->len == 0;
  gtk_label_set_text(GTK_LABEL(self->hint),
                     chart->error ? chart->error
                                  : _("Nothing was recorded. Wire a signal to a Plot block, or "
                                      "right-click a wire and choose Probe."));
  gtk_widget_set_visible(self->hint, is_empty);
  if (is_empty)
    g_clear_pointer(&chart, ed_chart_free);
  ed_plot_grid_show(self->grid, chart, self->is_stale);
}

static void on_drawn(GObject *source, GAsyncResult *result, gpointer data) {
  g_autoptr(EdPlotPane) self = data;
  Drawing *drawing = g_task_get_task_data(G_TASK(result));
  gint64 now = g_get_monotonic_time();
  self->is_drawing = false;
  self->rested_at = now + MAX(REST_FACTOR * (now - drawing->started), LEAST_REST_MS * 1000);
  if (!gtk_widget_get_root(GTK_WIDGET(self)))
    return;
  show_chart(self, g_steal_pointer(&drawing->chart));
  if (self->is_stale)
    redraw(self);
  g_signal_emit_by_name(self, "drawn");
}

static void start_drawing(gpointer data) {
  EdPlotPane *self = data;
  self->timer = 0;
  self->is_drawing = true;
  self->is_stale = false;
  self->view.dark = ed_is_dark();
  self->view.scale = gtk_widget_get_scale_factor(GTK_WIDGET(self));
  Drawing *drawing = g_new0(Drawing, 1);
  ed_view_copy(&drawing->view, &self->view);
  drawing->view.previous = self->overlays ? g_strdupv(self->previous) : NULL;
  drawing->started = g_get_monotonic_time();
  g_autoptr(GTask) task = g_task_new(NULL, NULL, on_drawn, g_object_ref(self));
  g_task_set_task_data(task, drawing, drawing_free);
  g_task_run_in_thread(task, draw_in_thread);
}

static void redraw(EdPlotPane *self) {
  self->is_stale = true;
  if (self->is_drawing || !ed_plot_pane_has_results(self) || self->view.width == 0)
    return;
  gint64 rest = self->view.is_growing ? MAX(self->rested_at - g_get_monotonic_time(), 0) : 0;
  g_clear_handle_id(&self->timer, g_source_remove);
  self->timer = g_timeout_add_once((guint)(rest / 1000), start_drawing, self);
}

static void redraw_now(EdPlotPane *self) {
  self->rested_at = 0;
  redraw(self);
}

static void fit(GSimpleAction *action, GVariant *parameter, gpointer self) {
  ed_view_reset_zoom(&ED_PLOT_PANE(self)->view);
  redraw_now(self);
}

static void overlay(GSimpleAction *action, GVariant *state, gpointer self) {
  g_simple_action_set_state(action, state);
  ED_PLOT_PANE(self)->overlays = g_variant_get_boolean(state);
  redraw_now(self);
}

static void size_allocate(GtkWidget *widget, int width, int height, int baseline) {
  EdPlotPane *self = ED_PLOT_PANE(widget);
  gtk_widget_allocate(adw_bin_get_child(ADW_BIN(self)), width, height, baseline, NULL);
  if (width == self->view.width && height == self->view.height)
    return;
  self->view.width = width;
  self->view.height = height;
  redraw(self);
}

static void measure(GtkWidget *widget, GtkOrientation orientation, int size, int *least,
                    int *natural, int *least_baseline, int *natural_baseline) {
  gtk_widget_measure(adw_bin_get_child(ADW_BIN(widget)), orientation, size, least, natural, NULL,
                     NULL);
}

static void ed_plot_pane_finalize(GObject *object) {
  EdPlotPane *self = ED_PLOT_PANE(object);
  g_clear_handle_id(&self->timer, g_source_remove);
  ed_view_clear(&self->view);
  g_strfreev(self->previous);
  g_object_unref(self->actions);
  G_OBJECT_CLASS(ed_plot_pane_parent_class)->finalize(object);
}

static void ed_plot_pane_class_init(EdPlotPaneClass *class) {
  G_OBJECT_CLASS(class)->finalize = ed_plot_pane_finalize;
  GTK_WIDGET_CLASS(class)->size_allocate = size_allocate;
  GTK_WIDGET_CLASS(class)->measure = measure;
  g_signal_new("drawn", ED_TYPE_PLOT_PANE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void ed_plot_pane_init(EdPlotPane *self) {
  static const GActionEntry actions[] = {{"fit", .activate = fit},
                                         {"overlay", .state = "false", .change_state = overlay}};
  ed_view_init(&self->view);
  self->actions = g_simple_action_group_new();
  g_action_map_add_action_entries(G_ACTION_MAP(self->actions), actions, G_N_ELEMENTS(actions),
                                  self);
  gtk_widget_insert_action_group(GTK_WIDGET(self), "plots", G_ACTION_GROUP(self->actions));
  self->grid = ed_plot_grid_new(&self->view);
  self->scroller = ed_scroller_new(GTK_WIDGET(self->grid));
  self->hint = ed_hint_new(_("Press F5 to simulate. The plots appear here."));
  GtkOverlay *layers = g_object_new(GTK_TYPE_OVERLAY, "child", self->scroller, NULL);
  gtk_overlay_add_overlay(layers, self->hint);
  adw_bin_set_child(ADW_BIN(self), GTK_WIDGET(layers));
  gtk_widget_set_layout_manager(GTK_WIDGET(self), NULL);
  gtk_widget_add_css_class(GTK_WIDGET(self), "plots");
  ed_connect_to(self->grid, "changed", redraw_now, self);
  ed_on_theme_change(redraw_now, self);
}

EdPlotPane *ed_plot_pane_new(void) { return g_object_new(ED_TYPE_PLOT_PANE, NULL); }

GtkWidget *ed_plot_pane_create_tools(EdPlotPane *self) {
  GtkWidget *tools = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 2);
  GtkWidget *previous = g_object_new(GTK_TYPE_TOGGLE_BUTTON, "label", _("Previous Run"),
                                     "action-name", "plots.overlay", "tooltip-text",
                                     _("Overlay the Previous Run"), "focus-on-click", FALSE, NULL);
  ed_add_classes(previous, "flat zoom-level");
  gtk_widget_insert_action_group(tools, "plots", G_ACTION_GROUP(self->actions));
  gtk_box_append(GTK_BOX(tools), previous);
  gtk_box_append(GTK_BOX(tools),
                 ed_button_new("zoom-fit-best-symbolic", _("Fit the Plots"), "plots.fit", NULL));
  return tools;
}

void ed_plot_pane_show(EdPlotPane *self, const char *const *runs, const char *const *previous,
                       bool is_growing) {
  g_strfreev(self->view.runs);
  g_strfreev(self->previous);
  self->view.runs = g_strdupv((char **)runs);
  self->previous = g_strdupv((char **)previous);
  self->view.is_growing = is_growing;
  redraw(self);
}

void ed_plot_pane_expect(EdPlotPane *self) {
  self->rested_at = g_get_monotonic_time() + (gint64)FIRST_REST_MS * 1000;
  ed_prepare_gnuplot();
}

bool ed_plot_pane_has_results(EdPlotPane *self) { return self->view.runs && *self->view.runs; }

bool ed_plot_pane_is_busy(EdPlotPane *self) { return self->is_drawing || self->timer; }

bool ed_plot_pane_export(EdPlotPane *self, const char *path, GError **error) {
  EdView view = self->view;
  view.previous = self->overlays ? self->previous : NULL;
  return ed_export_plots(&view, path, error);
}
