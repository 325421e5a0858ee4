#include "simulator/gnuplot_script.h"

#include "simulator/number.h"

enum { MOST_NAMED_CURVES = 12 };

#define NUMBER(value) sal_number_text(value).text

static const char *const colours[] = {"#1c71d8", "#e66100", "#26a269", "#c01c28",
                                      "#813d9c", "#c88800", "#0e9fb5", "#5e5c64"};
enum { COLOUR_COUNT = sizeof colours / sizeof *colours };

/* Only within single quotes does gnuplot leave backquotes, backslashes and @ alone. A quote is
 * spliced in, because gnuplot misreads a doubled one at the start of a string. */
void sal_write_gnuplot_text(FILE *script, const char *text) {
  fputc('\'', script);
  for (; text && *text; text++) {
    if (*text == '\'')
      fputs("'.\"'\".'", script);
    else
      fputc((unsigned char)*text < ' ' ? ' ' : *text, script);
  }
  fputc('\'', script);
}

static void write_terminal(FILE *script, const SalFigure *figure) {
  fputs("set encoding utf8\nset terminal ", script);
  if (figure->format == SAL_PDF)
    fprintf(script, "pdfcairo size %sin,%sin font 'Sans,15'", NUMBER(figure->width / 96.0),
            NUMBER(figure->height / 96.0));
  else
    fprintf(script, "%s size %d,%d font 'Sans,%d'", figure->format == SAL_SVG ? "svg" : "pngcairo",
            figure->width, figure->height, figure->format == SAL_SVG ? 14 : 11);
  fputs(" noenhanced rounded background '#ffffff'\n"
        "set border 3 back linecolor rgb '#77767b'\n"
        "set tics nomirror out scale 0.5 textcolor rgb '#3d3846'\n"
        "set key below horizontal Left reverse samplen 1.5 height 1\n"
        "set lmargin 12\nset rmargin 4\nset clip two\n",
        script);
}

SalRange sal_range_with_room(SalRange range) {
  if (range.low > range.high)
    return (SalRange){0, 1};
  /* Room around the curves, and some height for one that is flat but for rounding. */
  const double size = fmax(fabs(range.low), fabs(range.high));
  double room = 0.05 * range.high - 0.05 * range.low;
  if (room <= 1e-13 * size)
    room = size > 1e-300 ? 0.1 * size : 1;
  return (SalRange){fmax(range.low - room, -1e307), fmin(range.high + room, 1e307)};
}

static SalRange fit(const SalPanel *panel, bool is_y) {
  SalRange range = {INFINITY, -INFINITY};
  for (const SalCurve *curve = panel->curves; curve < panel->curves + panel->curve_count; curve++) {
    for (int i = 0; i < curve->point_count; i++) {
      const double value = is_y ? curve->points[i].y : curve->points[i].x;
      if (sal_is_drawn(curve->points[i]))
        range = (SalRange){fmin(range.low, value), fmax(range.high, value)};
    }
    if (is_y && curve->style == SAL_IMPULSES)
      range = (SalRange){fmin(range.low, 0), fmax(range.high, 0)};
  }
  return sal_range_with_room(range);
}

static void write_axis(FILE *script, const SalPanel *panel, char axis) {
  SalRange range = axis == 'y' ? panel->yrange : panel->xrange;
  if (!(range.low < range.high))
    range = fit(panel, axis == 'y');
  fprintf(script, "set %crange [%s:%s]\n", axis, NUMBER(range.low), NUMBER(range.high));
  /* Enough digits to tell the ticks of a narrow range apart. */
  const double narrowness = fmax(fabs(range.low), fabs(range.high)) / (range.high - range.low);
  fprintf(script, "set format %c '%%.%dg'\n", axis,
          narrowness > 1e3 ? 3 + (int)log10(narrowness) : 6);
  fprintf(script, "set %clabel ", axis);
  sal_write_gnuplot_text(script, axis == 'y' ? panel->ylabel : panel->xlabel);
  fputc('\n', script);
}

static void write_plot_command(FILE *script, const SalPanel *panel) {
  static const char *const styles[] = {[SAL_LINES] = "lines linewidth 1.8",
                                       [SAL_STEPS] = "steps linewidth 1.8",
                                       [SAL_POINTS] = "points pointtype 7 pointsize 0.6",
                                       [SAL_IMPULSES] = "impulses linewidth 1.8"};
  /* The first term draws nothing, and lets a panel with no points keep its axes. */
  fputs("plot NaN notitle", script);
  for (int i = 0; i < panel->curve_count; i++) {
    const SalCurve *curve = &panel->curves[i];
    fprintf(script, ", \\\n  '-' using 1:2 with %s linecolor rgb '%s' title ", styles[curve->style],
            colours[i % COLOUR_COUNT]);
    sal_write_gnuplot_text(script, panel->curve_count <= MOST_NAMED_CURVES ? curve->name : "");
  }
  fputc('\n', script);
}

static void write_points(FILE *script, const SalCurve *curve) {
  bool is_pen_down = false;
  for (int i = 0; i < curve->point_count; i++) {
    const SalPlotPoint point = curve->points[i];
    if (sal_is_drawn(point))
      fprintf(script, "%s %s\n", NUMBER(point.x), NUMBER(point.y));
    else if (is_pen_down)
      fputc('\n', script);
    is_pen_down = sal_is_drawn(point);
  }
  fputs("e\n", script);
}

static void write_panel(FILE *script, const SalPanel *panel) {
  fputs("\nset title ", script);
  sal_write_gnuplot_text(script, panel->title);
  fputs(" font 'Sans Bold'\n", script);
  fputs(panel->grid ? "set grid back linetype 1 linecolor rgb '#e6e5e3'\n" : "unset grid\n",
        script);
  write_axis(script, panel, 'x');
  write_axis(script, panel, 'y');
  write_plot_command(script, panel);
  for (int i = 0; i < panel->curve_count; i++)
    write_points(script, &panel->curves[i]);
}

void sal_write_gnuplot_script(FILE *script, const SalFigure *figure) {
  write_terminal(script, figure);
  fprintf(script, "set multiplot layout %d,1\n", figure->panel_count);
  for (int i = 0; i < figure->panel_count; i++)
    write_panel(script, &figure->panels[i]);
  fputs("unset multiplot\n", script);
}
