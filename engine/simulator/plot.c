#include "simulator/plot.h"

#include "simulator/envelope.h"
#include "simulator/orbit.h"

#include <stdlib.h>

enum { FIGURE_WIDTH = 1100, FIGURE_MARGIN = 240, PANEL_HEIGHT = 280, MOST_HEIGHT = 30000 };
/* A curve gets two columns a pixel, or its share of what all may have. */
enum { MOST_COLUMNS = 2200, FEWEST_COLUMNS = 64, ALL_COLUMNS = 250000, ORBIT_POINTS_A_COLUMN = 32 };

/* Where a curve comes from: signal y against time, or against signal x. */
typedef struct {
  int x, y;
  bool is_traced; /* it follows the pieces, rather than marking their starts */
  bool marks_end;
  double drawn_until;
  SalEnvelope *envelope;
  SalOrbit *orbit;
} Source;

struct SalPlot {
  const SalRunInfo *info;
  const SalPiece *pieces;
  int columns;
  SalPanel *panels;
  bool *spans_run; /* by panel: its x axis is the time simulated */
  int panel_count;
  SalCurve *curves;
  Source *sources;
  int curve_count;
  SalSignalSpan *curves_of; /* by signal */
};

static bool read_range(const SalSink *sink, const char *name, SalRange *range, SalFault *fault) {
  const SalValue *value = sal_sink_param(sink, name);
  if (!value || (!value->text && sal_value_length(value) == 0))
    return true;
  if (!value->text && sal_value_length(value) == 2)
    *range = (SalRange){value->numbers[0], value->numbers[1]};
  return (range->low < range->high && isfinite(range->high - range->low)) ||
         sal_fault(fault, sink->path, "parameter %s must be [] or [low high], with low below high",
                   name);
}

/* Inputs beyond the list's end are "auto". */
static bool read_style(const SalSink *sink, const SalSignal *signal, SalCurve *curve,
                       Source *source, SalFault *fault) {
  static const char *const names[] = {[SAL_LINES] = "lines",
                                      [SAL_STEPS] = "steps",
                                      [SAL_POINTS] = "points",
                                      [SAL_IMPULSES] = "impulses",
                                      "auto"};
  enum { AUTO = SAL_IMPULSES + 1 };
  const char *word = sal_sink_text(sink, "styles", "");
  size_t length = 0;
  for (int input = 0; input <= signal->input; input++) {
    word += length + strspn(word + length, " ");
    length = strcspn(word, " ");
  }
  int style = length ? SAL_LINES : AUTO;
  while (length && (strlen(names[style]) != length || strncmp(word, names[style], length) != 0))
    if (++style > AUTO)
      return sal_fault(fault, sink->path,
                       "parameter styles: \"%.*s\" is not auto, lines, steps, points or impulses",
                       (int)length, word);
  curve->style = style == AUTO ? SAL_LINES : (SalStyle)style;
  source->is_traced = style == AUTO || (style == SAL_LINES && !signal->is_discrete);
  source->marks_end = style == SAL_STEPS || !signal->is_discrete;
  return true;
}

static void link_signal(SalPlot *plot, int signal) {
  if (plot->curves_of[signal].count++ == 0)
    plot->curves_of[signal].first = plot->curve_count;
}

static Source *add_curve(SalPlot *plot, SalPanel *panel, int y) {
  link_signal(plot, y);
  panel->curve_count++;
  plot->curves[plot->curve_count].name = plot->info->signals[y].name;
  plot->sources[plot->curve_count] = (Source){.y = y, .drawn_until = plot->info->from};
  return &plot->sources[plot->curve_count++];
}

static bool add_time_curves(SalPlot *plot, SalPanel *panel, const SalSink *sink, SalSignalSpan span,
                            SalFault *fault) {
  SalRange window = panel->xrange;
  if (!(window.low < window.high)) {
    window = (SalRange){plot->info->from, plot->info->until};
    plot->spans_run[panel - plot->panels] = true;
  }
  panel->xlabel = sal_sink_text(sink, "xlabel", "time");
  for (int signal = span.first; signal < span.first + span.count; signal++) {
    SalCurve *curve = &plot->curves[plot->curve_count];
    Source *source = add_curve(plot, panel, signal);
    if (!read_style(sink, &plot->info->signals[signal], curve, source, fault))
      return false;
    source->envelope = sal_envelope_new(window.low, window.high, plot->columns);
    if (!source->envelope)
      return sal_fault(fault, NULL, "out of memory");
  }
  return true;
}

/* Elements pair up, and an input with only one is shared by all of the other's. */
static bool add_xy_curves(SalPlot *plot, SalPanel *panel, const SalSink *sink, SalSignalSpan span,
                          SalFault *fault) {
  const SalSignal *signals = plot->info->signals + span.first;
  int xs = 0;
  while (xs < span.count && signals[xs].input == 0)
    xs++;
  const int ys = span.count - xs;
  if (xs == 0 || ys == 0)
    return true;
  if (xs != ys && xs > 1 && ys > 1)
    return sal_fault(fault, sink->path, "x has %d elements but y has %d", xs, ys);
  panel->xlabel = sal_sink_text(sink, "xlabel", xs == 1 ? signals[0].name : NULL);
  panel->ylabel = sal_sink_text(sink, "ylabel", ys == 1 ? signals[xs].name : NULL);
  for (int i = 0; i < xs || i < ys; i++) {
    link_signal(plot, span.first + i % xs);
    Source *source = add_curve(plot, panel, span.first + xs + i % ys);
    source->x = span.first + i % xs;
    if (ys == 1)
      plot->curves[plot->curve_count - 1].name = xs == 1 ? NULL : signals[i].name;
    source->orbit =
        sal_orbit_new(plot->columns * ORBIT_POINTS_A_COLUMN, panel->xrange, panel->yrange);
    if (!source->orbit)
      return sal_fault(fault, NULL, "out of memory");
  }
  return true;
}

static bool add_panel(SalPlot *plot, const SalSink *sink, SalSignalSpan span, SalFault *fault) {
  const SalValue *grid = sal_sink_param(sink, "grid");
  SalPanel *panel = &plot->panels[plot->panel_count++];
  *panel =
      (SalPanel){.title = sal_sink_text(sink, "title", sink->path),
                 .ylabel = sal_sink_text(sink, "ylabel", NULL),
                 .grid = !grid || grid->text || !sal_value_length(grid) || grid->numbers[0] != 0,
                 .curves = plot->curves + plot->curve_count};
  return read_range(sink, "xrange", &panel->xrange, fault) &&
         read_range(sink, "yrange", &panel->yrange, fault) &&
         (sal_sink_is(sink, "xy-plot") ? add_xy_curves : add_time_curves)(plot, panel, sink, span,
                                                                          fault);
}

static bool add_panels(SalPlot *plot, SalFault *fault) {
  const SalRunInfo *info = plot->info;
  if (!plot->panels || !plot->spans_run || !plot->curves || !plot->sources || !plot->curves_of)
    return sal_fault(fault, NULL, "out of memory");
  for (int i = 0; i < info->sink_count; i++)
    if (!sal_sink_is(&info->sinks[i], "recorder") &&
        !add_panel(plot, &info->sinks[i], sal_sink_signals(info, i), fault))
      return false;
  const SalSink whole_model = {.path = info->name, .role = "plot"};
  return plot->panel_count > 0 ||
         add_panel(plot, &whole_model, (SalSignalSpan){0, info->signal_count}, fault);
}

SalPlot *sal_plot_new(const SalRunInfo *info, const SalPiece *pieces, SalFault *fault) {
  if (info->signal_count == 0) {
    sal_fault(fault, NULL, "there is nothing to plot: add a plot block, or an output variable");
    return NULL;
  }
  SalPlot *plot = malloc(sizeof *plot);
  if (!plot) {
    sal_fault(fault, NULL, "out of memory");
    return NULL;
  }
  const int share = ALL_COLUMNS / info->signal_count;
  *plot = (SalPlot){.info = info,
                    .pieces = pieces,
                    .columns = (int)fmin(fmax(share, FEWEST_COLUMNS), MOST_COLUMNS),
                    .panels = calloc(info->sink_count + 1, sizeof(SalPanel)),
                    .spans_run = calloc(info->sink_count + 1, sizeof(bool)),
                    .curves = calloc(info->signal_count, sizeof(SalCurve)),
                    .sources = calloc(info->signal_count, sizeof(Source)),
                    .curves_of = calloc(info->signal_count, sizeof(SalSignalSpan))};
  if (add_panels(plot, fault))
    return plot;
  sal_plot_free(plot);
  return NULL;
}

void sal_plot_free(SalPlot *plot) {
  if (!plot)
    return;
  for (int i = 0; i < plot->curve_count; i++) {
    sal_envelope_free(plot->sources[i].envelope);
    sal_orbit_free(plot->sources[i].orbit);
  }
  free(plot->panels);
  free(plot->spans_run);
  free(plot->curves);
  free(plot->sources);
  free(plot->curves_of);
  free(plot);
}

static void draw_until(const SalPlot *plot, Source *source, double time) {
  const SalPiece *y = &plot->pieces[source->y];
  if (source->orbit)
    sal_orbit_add(source->orbit, &plot->pieces[source->x], y, source->drawn_until, time);
  else if (source->is_traced)
    sal_envelope_add_piece(source->envelope, y, time);
  else
    sal_envelope_add_point(source->envelope, y->start, y->segment.c[0]);
  source->drawn_until = time;
}

/* A piece that is replaced at the instant of its start is not drawn, except as an event's stem. */
void sal_plot_end_piece(SalPlot *plot, int signal, double time) {
  const SalSignalSpan span = plot->curves_of[signal];
  for (int i = span.first; i < span.first + span.count; i++)
    if (time > plot->sources[i].drawn_until || plot->curves[i].style == SAL_IMPULSES)
      draw_until(plot, &plot->sources[i], time);
}

SalFigure sal_plot_finish(SalPlot *plot, double time, SalImageFormat format) {
  for (int i = 0; i < plot->curve_count; i++) {
    Source *source = &plot->sources[i];
    SalCurve *curve = &plot->curves[i];
    draw_until(plot, source, time);
    if (source->marks_end)
      sal_envelope_add_point(source->envelope, time,
                             sal_piece_value(&plot->pieces[source->y], time));
    curve->point_count = source->orbit ? sal_orbit_points(source->orbit, &curve->points)
                                       : sal_envelope_points(source->envelope, &curve->points);
  }
  for (int i = 0; i < plot->panel_count; i++)
    if (plot->spans_run[i])
      plot->panels[i].xrange = (SalRange){plot->info->from, time};
  const int height =
      (int)fmin(FIGURE_MARGIN + (double)PANEL_HEIGHT * plot->panel_count, MOST_HEIGHT);
  return (SalFigure){format, FIGURE_WIDTH, height, plot->panels, plot->panel_count};
}
