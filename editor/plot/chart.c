#include "plot/chart.h"

#include "plot/recording.h"
#include "simulator/envelope.h"
#include "simulator/gnuplot_script.h"
#include "simulator/plot.h"

enum { LEAST_PANEL_WIDTH = 380, LEAST_PANEL_HEIGHT = 150, MOST_CURVES = 48, MOST_PANELS = 60 };

static const guint32 colors[2][8] = {
    {0x1c71d8, 0xe66100, 0x26a269, 0xc01c28, 0x813d9c, 0xc88800, 0x0e9fb5, 0x5e5c64},
    {0x78aeed, 0xffa348, 0x57e389, 0xff7b63, 0xdc8add, 0xf8e45c, 0x5bd5e8, 0xc0bfbc},
};

static void curve_free(gpointer data) {
  EdCurve *curve = data;
  g_free(curve->name);
  g_array_unref(curve->points);
  g_free(curve);
}

static void panel_free(gpointer data) {
  EdPanel *panel = data;
  g_free(panel->path);
  g_free(panel->title);
  g_free(panel->xlabel);
  g_free(panel->ylabel);
  g_ptr_array_unref(panel->curves);
  cairo_surface_destroy(panel->image);
  g_free(panel);
}

void ed_chart_free(EdChart *chart) {
  g_ptr_array_unref(chart->panels);
  g_free(chart->error);
  g_free(chart);
}

static bool is_set(SalRange range) { return range.low < range.high; }

static void set_range(EdRecording *recording, int sink, const char *name, SalRange range) {
  if (is_set(range))
    ed_recording_set_param(recording, sink, name, (double[]){range.low, range.high}, 2);
}

/* A zoom takes the place of the plot block's own ranges. */
static void apply_view(EdRecording *recording, const EdView *view) {
  const SalRunInfo *info = &recording->info;
  for (int i = 0; i < info->sink_count; i++) {
    const EdZoom *zoom = g_hash_table_lookup(view->zooms, info->sinks[i].path);
    const SalValue *own = sal_sink_param(&info->sinks[i], "xrange");
    if (!sal_sink_is(&info->sinks[i], "xy-plot")) {
      if (view->is_growing && isfinite(info->until) && !(own && sal_value_length(own)))
        set_range(recording, i, "xrange", (SalRange){info->from, info->until});
      set_range(recording, i, "xrange", view->time);
    }
    if (zoom) {
      set_range(recording, i, "xrange", zoom->x);
      set_range(recording, i, "yrange", zoom->y);
    }
  }
}

static SalFigure replay(const EdRecording *recording, SalPlot *plot, SalPiece *pieces) {
  double reached = recording->info.from;
  EdRecord record;
  for (gsize offset = recording->data_start; ed_recording_read(recording, &offset, &record);) {
    reached = record.piece.start;
    if (record.signal >= 0) {
      sal_plot_end_piece(plot, record.signal, reached);
      pieces[record.signal] = record.piece;
    }
  }
  return sal_plot_finish(plot, reached, SAL_PNG);
}

/* Down to the panel's own pixels: gnuplot's time grows steeply with strokes that overlap. */
static GArray *thin_points(const SalCurve *curve, const EdPanel *panel, SalRange time,
                           int columns) {
  GArray *thinned = g_array_new(FALSE, FALSE, sizeof(SalPlotPoint));
  const SalPlotPoint *points = curve->points;
  int count = curve->point_count;
  SalEnvelope *envelope = NULL;
  if (!panel->is_xy && is_set(time) && count > 2 * columns)
    envelope = sal_envelope_new(time.low, time.high, columns);
  for (int i = 0; envelope && i < count; i++)
    sal_envelope_add_point(envelope, points[i].x, points[i].y);
  if (envelope)
    count = sal_envelope_points(envelope, &points);
  g_array_append_vals(thinned, points, count);
  sal_envelope_free(envelope);
  return thinned;
}

static void add_curves(EdPanel *panel, const SalPanel *drawn, int run, const EdView *view,
                       int columns) {
  int stride = (drawn->curve_count + MOST_CURVES - 1) / MOST_CURVES, count = 0;
  for (int i = 0; i < drawn->curve_count; i += stride, count++) {
    const SalCurve *given = &drawn->curves[i];
    const char *name = given->name ? given->name : panel->path;
    EdCurve *curve = g_new(EdCurve, 1);
    *curve = (EdCurve){.name = g_strdup(name),
                       .color = colors[view->dark][count % G_N_ELEMENTS(colors[0])],
                       .style = given->style,
                       .run = run,
                       .is_hidden = g_hash_table_contains(view->hidden, name),
                       .points = thin_points(given, panel, drawn->xrange, columns)};
    g_ptr_array_add(panel->curves, curve);
  }
  panel->left_out = MAX(panel->left_out, drawn->curve_count - count);
}

static EdPanel *panel_new(const SalSink *sink, const SalPanel *drawn) {
  EdPanel *panel = g_new(EdPanel, 1);
  *panel = (EdPanel){.path = g_strdup(sink->path),
                     .title = g_strdup(drawn->title),
                     .xlabel = g_strdup(drawn->xlabel),
                     .ylabel = g_strdup(drawn->ylabel),
                     .is_xy = sal_sink_is(sink, "xy-plot"),
                     .grid = drawn->grid,
                     .ranges = {drawn->xrange, drawn->yrange},
                     .curves = g_ptr_array_new_with_free_func(curve_free)};
  return panel;
}

static void lay_out(EdChart *chart, const EdView *view) {
  int count = (int)chart->panels->len;
  int rows = (count - 1) / CLAMP(view->width / LEAST_PANEL_WIDTH, 1, count) + 1;
  /* Plots against time are best stacked, where there is the height for it. */
  rows = CLAMP(view->height / (LEAST_PANEL_HEIGHT * 3 / 2), rows, count);
  chart->columns = (count - 1) / rows + 1;
  rows = (count - 1) / chart->columns + 1;
  chart->panel_width = MAX(view->width / chart->columns, LEAST_PANEL_WIDTH / 2);
  chart->panel_height =
      MAX(view->height / rows, rows > 1 ? LEAST_PANEL_HEIGHT * 4 / 3 : LEAST_PANEL_HEIGHT);
}

static void add_figure(EdChart *chart, const EdView *view, const SalRunInfo *info,
                       const SalFigure *figure, int run) {
  for (int i = 0; run == 0 && i < MIN(figure->panel_count, MOST_PANELS); i++)
    g_ptr_array_add(chart->panels, panel_new(&info->sinks[i], &figure->panels[i]));
  if (run == 0)
    lay_out(chart, view);
  for (guint k = 0; k < chart->panels->len; k++) {
    EdPanel *panel = chart->panels->pdata[k];
    for (int i = 0; i < figure->panel_count; i++)
      if (g_str_equal(panel->path, info->sinks[i].path) &&
          panel->is_xy == sal_sink_is(&info->sinks[i], "xy-plot"))
        add_curves(panel, &figure->panels[i], run, view, chart->panel_width * view->scale);
  }
}

static void add_run(EdChart *chart, const EdView *view, const char *path, int run) {
  g_autoptr(EdRecording) recording = ed_recording_open(path);
  if (!recording || recording->info.signal_count == 0)
    return;
  apply_view(recording, view);
  g_autofree SalPiece *pieces = g_new0(SalPiece, recording->info.signal_count);
  SalFault fault = {0};
  SalPlot *plot = sal_plot_new(&recording->info, pieces, &fault);
  if (plot) {
    SalFigure figure = replay(recording, plot, pieces);
    add_figure(chart, view, &recording->info, &figure, run);
    sal_plot_free(plot);
  } else if (run == 0) {
    chart->error = g_strdup_printf("%s: %s", fault.path ? fault.path : path, fault.message);
  }
}

static SalRange fit(const EdPanel *panel, bool is_y) {
  double low = INFINITY, high = -INFINITY;
  for (guint i = 0; i < panel->curves->len; i++) {
    const EdCurve *curve = panel->curves->pdata[i];
    for (guint k = 0; !curve->is_hidden && k < curve->points->len; k++) {
      SalPlotPoint point = g_array_index(curve->points, SalPlotPoint, k);
      double value = is_y ? point.y : point.x;
      double base = is_y && curve->style == SAL_IMPULSES ? 0 : value;
      if (sal_is_drawn(point)) {
        low = fmin(low, fmin(value, base));
        high = fmax(high, fmax(value, base));
      }
    }
  }
  return sal_range_with_room((SalRange){low, high});
}

EdChart *ed_chart_new(const EdView *view) {
  EdChart *chart = g_new0(EdChart, 1);
  chart->panels = g_ptr_array_new_with_free_func(panel_free);
  for (int i = 0; view->runs && view->runs[i]; i++)
    add_run(chart, view, view->runs[i], i);
  for (int i = 0; view->previous && view->previous[i]; i++)
    add_run(chart, view, view->previous[i], -1);
  for (guint i = 0; i < chart->panels->len; i++) {
    EdPanel *panel = chart->panels->pdata[i];
    if (!is_set(panel->ranges.x))
      panel->ranges.x = fit(panel, false);
    if (!is_set(panel->ranges.y))
      panel->ranges.y = fit(panel, true);
  }
  return chart;
}

double ed_curve_value_at(const EdCurve *curve, double time) {
  guint low = 0, high = curve->points->len;
  while (low < high) {
    guint middle = (low + high) / 2;
    if (g_array_index(curve->points, SalPlotPoint, middle).x <= time)
      low = middle + 1;
    else
      high = middle;
  }
  if (low == 0)
    return NAN;
  SalPlotPoint before = g_array_index(curve->points, SalPlotPoint, low - 1);
  if (curve->style != SAL_LINES || before.x == time)
    return before.y;
  if (low == curve->points->len)
    return NAN;
  SalPlotPoint after = g_array_index(curve->points, SalPlotPoint, low);
  return before.y + (after.y - before.y) * (time - before.x) / (after.x - before.x);
}
