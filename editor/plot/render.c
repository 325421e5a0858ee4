#include "plot/render.h"

#include "simulator/gnuplot_script.h"

#include <gio/gio.h>
#include <glib/gi18n.h>
#include <signal.h>
#include <stdlib.h>

enum { DIGIT_WIDTH = 8, LABEL_ROOM = 20, TICK_ROOM = 24, X_TICK_PITCH = 90, Y_TICK_PITCH = 38 };

static void write_setup(FILE *script, const EdChart *chart, const EdView *view) {
  const char *ink = view->dark ? "#bcbcc4" : "#55555f";
  fprintf(script,
          "set encoding utf8\n"
          "set terminal pngcairo size %d,%d font 'Cantarell,10' fontscale %d linewidth %d "
          "pointscale %d noenhanced background '%s'\n",
          chart->panel_width * view->scale, (chart->panel_height - ED_PANEL_HEADER) * view->scale,
          view->scale, view->scale, view->scale, view->dark ? "#1e1e1e" : "#ffffff");
  fprintf(
      script,
      "unset key\nset clip two\nset border 3 back linecolor rgb '#8b8d98'\n"
      "set tics nomirror out scale 0.5 textcolor rgb '%s'\nset xtics offset 0,0.25\n"
      "set xlabel textcolor rgb '%s' offset 0,0.8\nset ylabel textcolor rgb '%s' offset 0.8,0\n",
      ink, ink, ink);
}

/* 1, 2 or 5 times a power of ten, for no more than so many ticks. */
static double choose_tick(SalRange range, int most) {
  double least = (range.high - range.low) / MAX(most, 2), power = pow(10, floor(log10(least)));
  return power * (least <= power ? 1 : least <= 2 * power ? 2 : least <= 5 * power ? 5 : 10);
}

static int count_digits(SalRange range, double tick) {
  return MAX(6, 2 + (int)log10(fmax(fabs(range.low), fabs(range.high)) / tick));
}

/* The room that the longest number along the y axis takes. */
static int measure_ticks(SalRange range, double tick) {
  size_t longest = 1;
  double first = ceil(range.low / tick);
  for (int i = 0; (first + i) * tick <= range.high && i < 100; i++) {
    g_autofree char *text = g_strdup_printf("%.*g", count_digits(range, tick), (first + i) * tick);
    longest = MAX(longest, strlen(text));
  }
  return (int)longest * DIGIT_WIDTH + 2 * DIGIT_WIDTH + 4;
}

static void write_axis(FILE *script, char axis, SalRange range, double tick, const char *label) {
  fprintf(script,
          "set %crange [%.17g:%.17g]\nset %ctics %.17g\nset format %c '%%.%dg'\nset %clabel ", axis,
          range.low, range.high, axis, tick, axis, count_digits(range, tick), axis);
  sal_write_gnuplot_text(script, label);
  fputc('\n', script);
}

/* The margins are fixed here, so that the pointer's place can be turned back into values. */
static void write_frame(FILE *script, EdPanel *panel, const EdChart *chart, bool dark) {
  double width = chart->panel_width, height = chart->panel_height - ED_PANEL_HEADER;
  double xtick = choose_tick(panel->ranges.x, (int)width / X_TICK_PITCH);
  double ytick = choose_tick(panel->ranges.y, (int)height / Y_TICK_PITCH + 1);
  panel->margins.left = measure_ticks(panel->ranges.y, ytick) + (panel->ylabel ? LABEL_ROOM : 0);
  panel->margins.bottom = TICK_ROOM + (panel->xlabel ? LABEL_ROOM - 4 : 0);
  panel->width = (int)width;
  panel->height = (int)height;
  panel->margins.top = 8;
  panel->margins.right = 22;
  fprintf(script,
          "set lmargin at screen %f\nset rmargin at screen %f\n"
          "set tmargin at screen %f\nset bmargin at screen %f\n",
          panel->margins.left / width, 1 - panel->margins.right / width,
          1 - panel->margins.top / height, panel->margins.bottom / height);
  write_axis(script, 'x', panel->ranges.x, xtick, panel->xlabel);
  write_axis(script, 'y', panel->ranges.y, ytick, panel->ylabel);
  fprintf(script, "set grid back linetype 1 linecolor rgb '%s'\n%s", dark ? "#343438" : "#ebebee",
          panel->grid ? "" : "unset grid\n");
}

static void write_curves(FILE *script, const EdPanel *panel) {
  static const char *const styles[] = {[SAL_LINES] = "lines",
                                       [SAL_STEPS] = "steps",
                                       [SAL_POINTS] = "points pointtype 7 pointsize 0.6",
                                       [SAL_IMPULSES] = "impulses"};
  g_autoptr(GPtrArray) shown = g_ptr_array_new();
  fputs("plot NaN", script);
  for (guint i = panel->curves->len; i-- > 0;) { /* The first goes on top. */
    EdCurve *curve = panel->curves->pdata[i];
    if (curve->is_hidden || curve->points->len == 0)
      continue;
    int transparency = curve->run < 0 ? 0xa8 : curve->run > 0 ? 0x70 : 0;
    g_ptr_array_add(shown, curve);
    fprintf(script,
            ", '-' binary record=(%u) format='%%float64%%float64' using 1:2 with %s "
            "linewidth 1.6 linecolor rgb '#%02x%06x'",
            curve->points->len, styles[curve->style], transparency, curve->color);
  }
  fputc('\n', script);
  for (guint i = 0; i < shown->len; i++) {
    const GArray *points = ((const EdCurve *)shown->pdata[i])->points;
    fwrite(points->data, sizeof(SalPlotPoint), points->len, script);
  }
}

static GBytes *write_script(EdChart *chart, const EdView *view) {
  char *text = NULL;
  size_t size = 0;
  FILE *script = open_memstream(&text, &size);
  if (!script)
    return g_bytes_new(NULL, 0);
  write_setup(script, chart, view);
  for (guint i = 0; i < chart->panels->len; i++) {
    write_frame(script, chart->panels->pdata[i], chart, view->dark);
    write_curves(script, chart->panels->pdata[i]);
  }
  fclose(script);
  return g_bytes_new_with_free_func(text, size, free, text);
}

static cairo_status_t read_png(void *stream, unsigned char *data, unsigned length) {
  return g_input_stream_read(stream, data, length, NULL, NULL) == (gssize)length
             ? CAIRO_STATUS_SUCCESS
             : CAIRO_STATUS_READ_ERROR;
}

static GSubprocess *spare;

static GSubprocess *start_gnuplot(GError **error) {
  (void)signal(SIGPIPE, SIG_IGN);
  return g_subprocess_new(G_SUBPROCESS_FLAGS_STDIN_PIPE | G_SUBPROCESS_FLAGS_STDOUT_PIPE |
                              G_SUBPROCESS_FLAGS_STDERR_SILENCE,
                          error, "gnuplot", "--default-settings", NULL);
}

void ed_prepare_gnuplot(void) {
  GSubprocess *gnuplot = g_atomic_pointer_get(&spare) ? NULL : start_gnuplot(NULL);
  if (!gnuplot)
    return;
  /* A first plot has it load its fonts. */
  g_output_stream_printf(
      g_subprocess_get_stdin_pipe(gnuplot), NULL, NULL, NULL,
      "set terminal pngcairo size 99,99 font 'Cantarell,10'\nset output '/dev/null'\n"
      "plot x\nset output\nreset\n");
  g_atomic_pointer_set(&spare, gnuplot);
}

void ed_chart_render(EdChart *chart, const EdView *view) {
  if (chart->panels->len == 0)
    return;
  g_autoptr(GError) error = NULL;
  g_autoptr(GSubprocess) gnuplot = g_atomic_pointer_exchange(&spare, NULL);
  if (!gnuplot)
    gnuplot = start_gnuplot(&error);
  g_autoptr(GBytes) script = write_script(chart, view);
  g_autoptr(GBytes) pictures = NULL;
  if (!gnuplot || !g_subprocess_communicate(gnuplot, script, NULL, &pictures, NULL, &error)) {
    chart->error =
        g_strdup_printf(_("Plots need gnuplot, with its pngcairo terminal: %s"), error->message);
    return;
  }
  g_autoptr(GInputStream) stream = g_memory_input_stream_new_from_bytes(pictures);
  for (guint i = 0; i < chart->panels->len && !chart->error; i++) {
    EdPanel *panel = chart->panels->pdata[i];
    panel->image = cairo_image_surface_create_from_png_stream(read_png, stream);
    if (cairo_surface_status(panel->image) != CAIRO_STATUS_SUCCESS)
      chart->error = g_strdup_printf(_("gnuplot could not draw “%s”"), panel->title);
    else
      cairo_surface_set_device_scale(panel->image, view->scale, view->scale);
  }
}
