/* Times what the editor does when a plot is zoomed: reading a million noisy points, decimating
 * them, and having gnuplot draw them. The best of several tries. */
#include "plot/render.h"
#include "simulator/curves.h"

#include <glib/gstdio.h>

enum { POINTS = 1000000, TRIES = 7 };

static void write_signal(const char *path) {
  const SalSignal signal = {"noise", 0, 0, true};
  const SalSink sink = {"scope", "plot", NULL};
  g_autoptr(GRand) dice = g_rand_new_with_seed(1);
  SalOutputFile file;
  if (!sal_file_open(&file, path, 0))
    g_error("cannot write %s", path);
  sal_file_begin(&file);
  sal_curves_write_header(&file, &(SalRunInfo){.name = "m",
                                               .until = POINTS,
                                               .signals = &signal,
                                               .signal_count = 1,
                                               .sinks = &sink,
                                               .sink_count = 1});
  for (int i = 0; i < POINTS; i++)
    sal_curves_write_piece(&file, 0, i, &(SalSegment){{sin(i * 2e-5) + g_rand_double(dice)}});
  sal_curves_write_mark(&file, POINTS);
  sal_file_close(&file);
}

static double time_drawing(const EdView *view) {
  gint64 start = g_get_monotonic_time();
  g_autoptr(EdChart) chart = ed_chart_new(view);
  ed_chart_render(chart, view);
  if (chart->error || chart->panels->len != 1)
    g_error("nothing was drawn: %s", chart->error ? chart->error : "");
  return (double)(g_get_monotonic_time() - start) / 1000;
}

int main(void) {
  char *path = NULL;
  g_close(g_file_open_tmp("saltus-bench-XXXXXX", &path, NULL), NULL);
  write_signal(path);
  EdView view;
  ed_view_init(&view);
  view.runs = g_memdup2((char *[]){path, NULL}, 2 * sizeof path);
  view.width = 980;
  view.height = 290;
  for (int shown = POINTS; shown >= 100; shown /= 10) {
    double best = INFINITY;
    view.time = (SalRange){(POINTS - shown) / 2.0, (POINTS + shown) / 2.0};
    for (int i = 0; i < TRIES; i++)
      best = fmin(best, time_drawing(&view));
    printf("zoom to %7d of a million points %7.1f ms  (goal 300)\n", shown, best);
  }
  g_unlink(path);
  ed_view_clear(&view);
  return 0;
}
