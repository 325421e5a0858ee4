#include "sweep/chart.h"

#include "simulator/curves.h"
#include "simulator/gnuplot.h"

enum { WIDTH = 1100, MARGIN = 240, PANEL_HEIGHT = 280, MOST_FAMILY = 48 };

/* Every curve has the same x values, ascending, and every panel as many curves. */
typedef struct {
  const SalResults *results;
  int axis; /* -1 for the run */
  const char *xlabel;
  int length, stride; /* of the axis, and the points between two of its values */
  GArray *curves;     /* SalCurve */
  GPtrArray *owned;
} Chart;

static void chart_clear(Chart *chart) {
  g_array_unref(chart->curves);
  g_ptr_array_unref(chart->owned);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Chart, chart_clear)

typedef enum { MEAN, LOW, HIGH } Part;

static int by_x(const void *a, const void *b) {
  double left = ((const SalPlotPoint *)a)->x, right = ((const SalPlotPoint *)b)->x;
  return (left > right) - (left < right);
}

static SalPlotPoint point_of(const Chart *chart, guint measure, int member, int i, Part part) {
  const SalGrid *grid = chart->results->grid;
  if (chart->axis < 0)
    return (SalPlotPoint){i + 1, sal_results_of(chart->results, i)[measure]};
  int point = i * chart->stride + member;
  SalEstimate estimate = sal_results_estimate(chart->results, point, measure);
  return (SalPlotPoint){sal_grid_value(grid, point * grid->replications, chart->axis),
                        (double[]){estimate.mean, estimate.low, estimate.high}[part]};
}

/* Takes the name. */
static void add_curve(Chart *chart, guint measure, int member, Part part, char *name) {
  SalPlotPoint *points = g_new(SalPlotPoint, chart->length);
  for (int i = 0; i < chart->length; i++)
    points[i] = point_of(chart, measure, member, i, part);
  qsort(points, chart->length, sizeof *points, by_x);
  SalCurve curve = {name, chart->axis < 0 || part != MEAN ? SAL_POINTS : SAL_LINES, points,
                    chart->length};
  g_array_append_val(chart->curves, curve);
  g_ptr_array_add(chart->owned, points);
  g_ptr_array_add(chart->owned, name);
}

static char *dup_member_name(const Chart *chart, guint measure, int member) {
  const SalGrid *grid = chart->results->grid;
  GString *name = g_string_new(chart->stride > 1 ? "" : grid->measures->pdata[measure]);
  for (guint i = chart->axis + 1; chart->stride > 1 && i < grid->axes->len; i++) {
    g_autofree char *setting = sal_grid_dup_setting(grid, member * grid->replications, i);
    g_string_append_printf(name, "%s%s", name->len ? ", " : "", setting);
  }
  return g_string_free(name, FALSE);
}

static Chart chart_of(const SalResults *results) {
  const SalGrid *grid = results->grid;
  Chart chart = {results,
                 -1,
                 "run",
                 results->count,
                 1,
                 g_array_new(FALSE, FALSE, sizeof(SalCurve)),
                 g_ptr_array_new_with_free_func(g_free)};
  for (guint i = 0; chart.axis < 0 && i < grid->axes->len; i++) {
    const SalAxis *axis = grid->axes->pdata[i];
    if (axis->values->len < 2)
      continue;
    chart.axis = (int)i;
    chart.xlabel = axis->name;
    chart.length = (int)axis->values->len;
    chart.stride = results->count / grid->replications / chart.length;
  }
  for (guint measure = 0; measure < grid->measures->len; measure++) {
    for (int member = 0; member < chart.stride; member += 1 + (chart.stride - 1) / MOST_FAMILY)
      add_curve(&chart, measure, member, MEAN, dup_member_name(&chart, measure, member));
    if (chart.axis >= 0 && chart.stride == 1 && grid->replications > 1) {
      add_curve(&chart, measure, 0, LOW, g_strdup("95 % low"));
      add_curve(&chart, measure, 0, HIGH, g_strdup("95 % high"));
    }
  }
  return chart;
}

static bool close_file(SalOutputFile *file, const char *problem, SalDiagnostics *diagnostics) {
  const char *path = file->path;
  sal_file_close(file);
  if (!file->error && !*problem)
    return true;
  sal_error(diagnostics, (SalPlace){path, 0, NULL}, "%s",
            file->error ? g_strerror(file->error) : problem);
  return false;
}

const char *sal_sweep_objection_to_plot(const char *path) {
  SalImageFormat format;
  if (!sal_image_format_of(path, &format))
    return _("the name must end in .png, .svg or .pdf");
  return sal_has_gnuplot() ? NULL : _("gnuplot is not on the PATH");
}

bool sal_sweep_plot(const SalResults *results, const char *path, SalDiagnostics *diagnostics) {
  g_auto(Chart) chart = chart_of(results);
  const GPtrArray *measures = results->grid->measures;
  int each = (int)(chart.curves->len / measures->len);
  g_autofree SalPanel *panels = g_new(SalPanel, measures->len);
  for (guint i = 0; i < measures->len; i++)
    panels[i] = (SalPanel){.title = measures->pdata[i],
                           .xlabel = chart.xlabel,
                           .grid = true,
                           .curves = &g_array_index(chart.curves, SalCurve, i * each),
                           .curve_count = each};
  SalFigure figure = {SAL_PNG, WIDTH, MARGIN + PANEL_HEIGHT * (int)measures->len, panels,
                      (int)measures->len};
  sal_image_format_of(path, &figure.format);
  SalOutputFile file;
  char problem[512] = "";
  if (sal_file_open(&file, path, 0))
    sal_gnuplot_draw(&figure, &file, problem, sizeof problem);
  return close_file(&file, problem, diagnostics);
}

static void write_header(SalOutputFile *file, const Chart *chart) {
  const GPtrArray *measures = chart->results->grid->measures;
  const SalCurve *curves = &g_array_index(chart->curves, SalCurve, 0);
  int each = (int)(chart->curves->len / measures->len);
  g_autoptr(GString) styles = g_string_new(NULL);
  for (int i = 0; i < each; i++)
    g_string_append(styles, curves[i].style == SAL_POINTS ? "points " : "lines ");
  SalScope *params = sal_scope_new_root(0);
  sal_define_copy(params, "xlabel", &(SalValue){.text = (char *)chart->xlabel});
  sal_define_copy(params, "styles", &(SalValue){.text = styles->str});
  double first = curves->points[0].x, last = curves->points[chart->length - 1].x;
  double room = last > first ? 0.02 * (last - first) : fmax(1, 0.02 * fabs(first));
  sal_define_copy(params, "xrange",
                  &(SalValue){1, 2, (double[]){first - room, last + room}, NULL, false});

  g_autofree SalSink *sinks = g_new(SalSink, measures->len);
  g_autofree SalSignal *signals = g_new(SalSignal, chart->curves->len);
  for (guint i = 0; i < measures->len; i++)
    sinks[i] = (SalSink){measures->pdata[i], "plot", params};
  for (int sink = 0; sink < (int)measures->len; sink++)
    for (int i = 0; i < each; i++)
      signals[sink * each + i] = (SalSignal){curves[sink * each + i].name, sink, i, true};
  sal_curves_write_header(file, &(SalRunInfo){.name = "sweep",
                                              .from = first,
                                              .until = last,
                                              .signals = signals,
                                              .signal_count = (int)chart->curves->len,
                                              .sinks = sinks,
                                              .sink_count = (int)measures->len});
  sal_scope_free(params);
}

bool sal_sweep_write_curves(const SalResults *results, const char *path,
                            SalDiagnostics *diagnostics) {
  g_auto(Chart) chart = chart_of(results);
  SalOutputFile file;
  if (!sal_file_open(&file, path, 0))
    return close_file(&file, "", diagnostics);
  sal_file_begin(&file);
  write_header(&file, &chart);
  for (int i = 0; i < chart.length; i++)
    for (int k = 0; k < (int)chart.curves->len; k++) {
      SalPlotPoint point = g_array_index(chart.curves, SalCurve, k).points[i];
      sal_curves_write_piece(&file, k, point.x, &(SalSegment){{point.y}});
    }
  return close_file(&file, "", diagnostics);
}
