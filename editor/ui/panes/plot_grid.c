#include "ui/panes/plot_grid.h"

#include "plot/render.h"

struct _EdPlotGrid {
  GtkGrid parent;
  EdView *view;
  EdChart *chart;
  GPtrArray *areas; /* EdPlotArea, one a panel */
  char *outline;    /* of what the widgets were made for */
};

G_DEFINE_FINAL_TYPE(EdPlotGrid, ed_plot_grid, GTK_TYPE_GRID)

static void on_zoomed(EdPlotGrid *self, EdPlotArea *zoomed) {
  ed_view_zoom(self->view, zoomed->panel->path, zoomed->panel->is_xy, zoomed->wanted);
  for (guint i = 0; !zoomed->panel->is_xy && i < self->areas->len; i++) {
    EdPlotArea *area = self->areas->pdata[i];
    if (area->panel->is_xy)
      continue;
    area->shown.x = zoomed->shown.x;
    area->wanted.x = zoomed->wanted.x;
    gtk_widget_queue_draw(GTK_WIDGET(area));
  }
  g_signal_emit_by_name(self, "changed");
}

static void on_pointed(EdPlotGrid *self, EdPlotArea *pointed) {
  for (guint i = 0; i < self->areas->len; i++) {
    ED_PLOT_AREA(self->areas->pdata[i])->time = pointed->time;
    gtk_widget_queue_draw(self->areas->pdata[i]);
  }
}

static void on_legend_toggled(EdPlotGrid *self, GtkToggleButton *button) {
  const char *key = gtk_widget_get_name(GTK_WIDGET(button));
  if (gtk_toggle_button_get_active(button))
    g_hash_table_remove(self->view->hidden, key);
  else
    g_hash_table_add(self->view->hidden, g_strdup(key));
  g_signal_emit_by_name(self, "changed");
}

static GtkWidget *legend_item_new(EdPlotGrid *self, const EdCurve *curve) {
  g_autofree char *markup =
      g_markup_printf_escaped("<span color='#%06x'>●</span> %s", curve->color, curve->name);
  GtkWidget *button = g_object_new(
      GTK_TYPE_TOGGLE_BUTTON, "name", curve->name, "active", !curve->is_hidden, "child",
      g_object_new(GTK_TYPE_LABEL, "label", markup, "use-markup", TRUE, NULL), "valign",
      GTK_ALIGN_CENTER, "focus-on-click", FALSE, "tooltip-text", _("Show or Hide"), NULL);
  gtk_widget_add_css_class(button, "flat");
  ed_set_accessible_name(button, curve->name);
  ed_connect_to(button, "toggled", on_legend_toggled, self);
  return button;
}

static GtkWidget *header_new(EdPlotGrid *self, const EdPanel *panel) {
  GtkWidget *header = ed_box_new(GTK_ORIENTATION_HORIZONTAL, 0, "plot-header");
  GtkWidget *title = g_object_new(GTK_TYPE_LABEL, "label", panel->title, "margin-end", 8, NULL);
  gtk_widget_add_css_class(title, "heading");
  gtk_box_append(GTK_BOX(header), title);
  if (panel->left_out > 0) {
    g_autofree char *text =
        g_strdup_printf(ngettext("%d curve is left out", "%d curves are left out", panel->left_out),
                        panel->left_out);
    GtkWidget *label = gtk_label_new(text);
    ed_add_classes(label, "caption dim-label");
    gtk_box_append(GTK_BOX(header), label);
  }
  for (guint i = 0; i < panel->curves->len; i++)
    if (((const EdCurve *)panel->curves->pdata[i])->run == 0)
      gtk_box_append(GTK_BOX(header), legend_item_new(self, panel->curves->pdata[i]));
  return g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", header, "vscrollbar-policy",
                      GTK_POLICY_NEVER, "hscrollbar-policy", GTK_POLICY_EXTERNAL, "height-request",
                      ED_PANEL_HEADER, NULL);
}

static char *dup_outline(const EdChart *chart) {
  GString *outline = g_string_new(NULL);
  for (guint i = 0; chart && i < chart->panels->len; i++) {
    const EdPanel *panel = chart->panels->pdata[i];
    g_string_append_printf(outline, "\n%d %s\t%s", chart->columns, panel->path, panel->title);
    for (guint k = 0; k < panel->curves->len; k++) {
      const EdCurve *curve = panel->curves->pdata[k];
      if (curve->run == 0)
        g_string_append_printf(outline, "\t%x %s", curve->color, curve->name);
    }
  }
  return g_string_free(outline, FALSE);
}

static void forget_panels(EdPlotGrid *self) {
  for (guint i = 0; i < self->areas->len; i++)
    ed_plot_area_show(self->areas->pdata[i], NULL, false);
  g_ptr_array_set_size(self->areas, 0);
}

static void rebuild(EdPlotGrid *self) {
  const EdChart *chart = self->chart;
  forget_panels(self);
  for (GtkWidget *child; (child = gtk_widget_get_first_child(GTK_WIDGET(self)));)
    gtk_grid_remove(GTK_GRID(self), child);
  for (int i = 0; chart && i < (int)chart->panels->len; i++) {
    EdPlotArea *area = ed_plot_area_new();
    int column = i % chart->columns, row = i / chart->columns * 2;
    gtk_grid_attach(GTK_GRID(self), header_new(self, chart->panels->pdata[i]), column, row, 1, 1);
    gtk_grid_attach(GTK_GRID(self), GTK_WIDGET(area), column, row + 1, 1, 1);
    ed_connect_to(area, "zoomed", on_zoomed, self);
    ed_connect_to(area, "pointed", on_pointed, self);
    g_ptr_array_add(self->areas, area);
  }
}

void ed_plot_grid_show(EdPlotGrid *self, EdChart *chart, bool is_stale) {
  g_autoptr(EdChart) old_chart = self->chart;
  g_autofree char *old_outline = self->outline;
  self->chart = chart;
  self->outline = dup_outline(chart);
  if (g_strcmp0(self->outline, old_outline) != 0)
    rebuild(self);
  for (guint i = 0; chart && i < self->areas->len; i++) {
    EdPlotArea *area = self->areas->pdata[i];
    const EdPanel *panel = chart->panels->pdata[i];
    int rows = ((int)chart->panels->len - 1) / chart->columns + 1;
    area->wanted = ed_view_get_zoom(self->view, panel->path, panel->is_xy);
    area->takes_wheel = rows * chart->panel_height <= self->view->height;
    ed_plot_area_show(area, panel, is_stale && area->wanted.x.low < area->wanted.x.high);
  }
}

static void ed_plot_grid_dispose(GObject *object) {
  forget_panels(ED_PLOT_GRID(object));
  G_OBJECT_CLASS(ed_plot_grid_parent_class)->dispose(object);
}

static void ed_plot_grid_finalize(GObject *object) {
  EdPlotGrid *self = ED_PLOT_GRID(object);
  g_clear_pointer(&self->chart, ed_chart_free);
  g_ptr_array_unref(self->areas);
  g_free(self->outline);
  G_OBJECT_CLASS(ed_plot_grid_parent_class)->finalize(object);
}

static void ed_plot_grid_class_init(EdPlotGridClass *class) {
  G_OBJECT_CLASS(class)->dispose = ed_plot_grid_dispose;
  G_OBJECT_CLASS(class)->finalize = ed_plot_grid_finalize;
  g_signal_new("changed", ED_TYPE_PLOT_GRID, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
               0);
}

static void ed_plot_grid_init(EdPlotGrid *self) { self->areas = g_ptr_array_new(); }

EdPlotGrid *ed_plot_grid_new(EdView *view) {
  EdPlotGrid *self = g_object_new(ED_TYPE_PLOT_GRID, "column-homogeneous", TRUE, NULL);
  self->view = view;
  return self;
}
