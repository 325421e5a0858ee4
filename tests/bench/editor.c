/* editor [DC_DRIVE]: times the editor's window, each figure the best of several tries. */
#include "edit/blocks.h"
#include "edit/placement.h"
#include "import/load.h"
#include "paint/diagram.h"
#include "support/paths.h"
#include "ui/window/application.h"
#include "ui/window/private.h"

#include <sys/resource.h>

enum { TRIES = 7, COLUMNS = 50, BLOCKS = 2000, CANVAS_WIDTH = 1400, CANVAS_HEIGHT = 800 };

/* By the clock, and of the processors, with the child processes that have ended. */
typedef struct {
  double wall, work;
} Time;

static const Time never = {INFINITY, INFINITY};

static Time now(void) {
  struct timespec own;
  struct rusage children;
  clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &own);
  getrusage(RUSAGE_CHILDREN, &children);
  return (Time){1e-6 * g_get_monotonic_time(),
                own.tv_sec + 1e-9 * own.tv_nsec + children.ru_utime.tv_sec +
                    children.ru_stime.tv_sec +
                    1e-6 * (children.ru_utime.tv_usec + children.ru_stime.tv_usec)};
}

static Time best_since(Time best, Time start) {
  Time end = now();
  return (Time){fmin(best.wall, end.wall - start.wall), fmin(best.work, end.work - start.work)};
}

static void report(const char *what, Time time, double goal) {
  printf("%-46s %7.1f ms, %7.1f ms of processor", what, 1000 * time.wall, 1000 * time.work);
  printf(goal > 0 ? "  (goal %.0f)\n" : "\n", 1000 * goal);
}

static void note(bool *has_come) { *has_come = true; }

static void await_frame(EdWindow *window) {
  GdkFrameClock *clock = gtk_widget_get_frame_clock(GTK_WIDGET(window));
  bool has_come = false;
  gulong handler = g_signal_connect_swapped(clock, "after-paint", G_CALLBACK(note), &has_come);
  gtk_widget_queue_draw(GTK_WIDGET(window));
  while (!has_come)
    g_main_context_iteration(NULL, TRUE);
  g_signal_handler_disconnect(clock, handler);
}

static EdWindow *open_window(GApplication *application, const char *path) {
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  SalDocument *document = sal_document_load(path, diagnostics);
  if (!document)
    g_error("%s", sal_diagnostics_to_string(diagnostics));
  EdWindow *window = ed_window_new(GTK_APPLICATION(application), document);
  gtk_window_present(GTK_WINDOW(window));
  await_frame(window);
  return window;
}

/* Rows of sum, gain and integrator, each three with a feedback wire. */
static void write_large_model(const char *path) {
  static const char *const types[] = {"math/sum", "continuous/gain", "continuous/integrator"};
  g_autoptr(GString) xml = g_string_new("<model format='1'>");
  for (int i = 0; i < BLOCKS; i++) {
    int column = i % COLUMNS, kind = column % 3;
    g_string_append_printf(xml, "<block name='block%d' type='%s' at='%d %d'/>\n", i, types[kind],
                           column * 120, i / COLUMNS * 130);
    if (column > 0)
      g_string_append_printf(xml, "<wire from='block%d.y' to='block%d.%s'/>\n", i - 1, i,
                             kind ? "u" : "u1");
    if (kind == 2)
      g_string_append_printf(xml, "<wire from='block%d.y' to='block%d.u2'/>\n", i, i - 2);
  }
  g_string_append(xml, "</model>");
  g_file_set_contents(path, xml->str, -1, NULL);
}

/* What the canvas's draw function does, rasterized. The toolkit's own compositing comes on top. */
static Time time_frame(EdSheet *sheet, double zoom) {
  cairo_surface_t *surface =
      cairo_image_surface_create(CAIRO_FORMAT_ARGB32, CANVAS_WIDTH, CANVAS_HEIGHT);
  EdViewport view = {zoom, 0, 0, CANVAS_WIDTH, CANVAS_HEIGHT};
  EdPointer pointer;
  Time best = never;
  ed_pointer_init(&pointer, sheet);
  for (int i = 0; i < 4 * TRIES; i++) {
    view.x = -i;
    Time start = now();
    cairo_t *cr = cairo_create(surface);
    EdPainter painter = ed_viewport_begin(&view, cr, false, 1);
    ed_paint_grid(&painter);
    ed_paint_diagram(&painter, sheet, &pointer);
    cairo_destroy(cr);
    best = best_since(best, start);
  }
  cairo_surface_destroy(surface);
  return best;
}

static void time_large_diagram(GApplication *application, const char *path) {
  static const double zooms[] = {0.15, 0.3, 0.45, 0.6, 1};
  write_large_model(path);
  Time start = now(), best = never;
  EdWindow *window = open_window(application, path);
  EdSheet *sheet = ed_window_get_sheet(window);
  report("2,000 blocks: file to first frame, first try", best_since(never, start), 1);
  for (size_t i = 0; i < G_N_ELEMENTS(zooms); i++) {
    g_autofree char *what = g_strdup_printf("2,000 blocks: a frame at %.0f %%", 100 * zooms[i]);
    report(what, time_frame(sheet, zooms[i]), 0.008);
  }
  ed_sheet_select_only(sheet, ed_sheet_get_diagram(sheet)->nodes->pdata[0]);
  for (int i = 0; i < TRIES; i++) {
    start = now();
    ed_nudge(sheet, (SalPoint){-ED_GRID, 0});
    best = best_since(best, start);
  }
  report("2,000 blocks: an edit, with its wires routed", best, 0);
  gtk_window_destroy(GTK_WINDOW(window));
}

static Time time_run(EdWindow *window, Time best) {
  const EdRunStatus *status = ed_runner_get_status(window->runner);
  Time start = now();
  gtk_widget_activate_action(GTK_WIDGET(window), "win.run", NULL);
  while (status->end == ED_END_NONE || ed_plot_pane_is_busy(window->plots))
    g_main_context_iteration(NULL, TRUE);
  best = best_since(best, start);
  if (status->end != ED_END_DONE)
    g_error("%s", sal_diagnostics_to_string(status->messages));
  await_frame(window);
  return best;
}

static void change_a_parameter(EdSheet *sheet) {
  SalNode **node = (SalNode **)ed_sheet_get_diagram(sheet)->nodes->pdata;
  while ((*node)->params->len == 0)
    node++;
  const SalParam *param = (*node)->params->pdata[0];
  g_autofree char *value = g_strdup_printf("1.01 * (%s)", param->value);
  ed_set_param(sheet, *node, param->name, value);
}

static void time_drive(GApplication *application, const char *path, const char *folder) {
  EdWindow *window = open_window(application, path);
  Time cold = never, warm = never;
  for (int i = 0; i < TRIES; i++) {
    g_autofree char *cache = g_strdup_printf("%s/cache%d", folder, i);
    g_setenv("XDG_CACHE_HOME", cache, TRUE);
    cold = time_run(window, cold);
    change_a_parameter(ed_window_get_sheet(window));
    warm = time_run(window, warm);
  }
  report("DC drive: Run to finished plots, empty cache", cold, 1);
  report("DC drive: the same after a changed parameter", warm, 0.3);
  gtk_window_destroy(GTK_WINDOW(window));
}

int main(int argc, char **argv) {
  g_autofree char *folder = g_dir_make_tmp("saltus-bench-XXXXXX", NULL);
  g_autofree char *large = g_build_filename(folder, "large.saltus", NULL);
  g_autofree char *data = sal_dup_path(SAL_PATH_DATA);
  g_autofree char *drive = g_build_filename(data, "examples", "dc_drive.saltus", NULL);
  g_setenv("XDG_CONFIG_HOME", folder, TRUE);
  g_setenv("XDG_STATE_HOME", folder, TRUE);
  g_autoptr(GApplication) application = ed_application_new();
  g_application_register(application, NULL, NULL);
  time_large_diagram(application, large);
  time_drive(application, argc > 1 ? argv[1] : drive, folder);
  return !g_spawn_sync(NULL, (char *[]){"rm", "-r", folder, NULL}, NULL, G_SPAWN_SEARCH_PATH, NULL,
                       NULL, NULL, NULL, NULL, NULL);
}
