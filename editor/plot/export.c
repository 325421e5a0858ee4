#include "plot/recording.h"
#include "plot/render.h"
#include "simulator/gnuplot.h"
#include "simulator/gnuplot_script.h"
#include "support/replace.h"

#include <gio/gio.h>
#include <glib/gi18n.h>
#include <stdlib.h>

enum { FIGURE_WIDTH = 1100, FIGURE_MARGIN = 240, PANEL_HEIGHT = 280 };

static bool fail(GError **error, const char *why) {
  g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_FAILED, why);
  return false;
}

/* `pool` receives the memory that the panel borrows. */
static SalPanel describe_panel(const EdPanel *panel, GPtrArray *pool) {
  SalCurve *curves = g_new(SalCurve, panel->curves->len + 1);
  int count = 0;
  g_ptr_array_add(pool, curves);
  for (guint i = 0; i < panel->curves->len; i++) {
    const EdCurve *curve = panel->curves->pdata[i];
    char *name = curve->run < 0   ? g_strdup_printf(_("%s (previous)"), curve->name)
                 : curve->run > 0 ? g_strdup_printf(_("%s (run %d)"), curve->name, curve->run + 1)
                                  : g_strdup(curve->name);
    g_ptr_array_add(pool, name);
    if (!curve->is_hidden)
      curves[count++] =
          (SalCurve){name, curve->style, (const SalPlotPoint *)(void *)curve->points->data,
                     (int)curve->points->len};
  }
  return (SalPanel){panel->title,    panel->xlabel, panel->ylabel, panel->ranges.x,
                    panel->ranges.y, panel->grid,   curves,        count};
}

static bool write_script(const SalFigure *figure, const char *path, GError **error) {
  char *text = NULL;
  size_t size = 0;
  FILE *script = open_memstream(&text, &size);
  if (!script)
    return fail(error, g_strerror(errno));
  fputs("# To draw it: gnuplot THIS_FILE > plot.svg\n", script);
  sal_write_gnuplot_script(script, figure);
  fclose(script);
  bool ok = sal_replace_file(path, text, size, error);
  free(text);
  return ok;
}

static bool write_picture(const SalFigure *figure, const char *path, GError **error) {
  char why[512] = "";
  SalOutputFile file;
  bool ok = sal_file_open(&file, path, 0) && sal_gnuplot_draw(figure, &file, why, sizeof why);
  sal_file_close(&file);
  return (ok && !file.error) || fail(error, file.error ? g_strerror(file.error) : why);
}

static bool export_figure(const EdView *view, const char *path, GError **error) {
  SalFigure figure = {.format = SAL_SVG, .width = FIGURE_WIDTH};
  bool is_script = g_str_has_suffix(path, ".gp");
  if (!is_script && !sal_image_format_of(path, &figure.format))
    return fail(error, _("The file’s name must end in .png, .svg, .pdf, .csv or .gp"));
  EdView page = *view;
  page.width = FIGURE_WIDTH;
  page.height = G_MAXINT16;
  g_autoptr(EdChart) chart = ed_chart_new(&page);
  if (chart->panels->len == 0)
    return fail(error, chart->error ? chart->error : _("There is nothing to export"));
  g_autoptr(GPtrArray) pool = g_ptr_array_new_with_free_func(g_free);
  g_autofree SalPanel *panels = g_new(SalPanel, chart->panels->len);
  for (guint i = 0; i < chart->panels->len; i++)
    panels[i] = describe_panel(chart->panels->pdata[i], pool);
  figure.panels = panels;
  figure.panel_count = (int)chart->panels->len;
  figure.height = FIGURE_MARGIN + PANEL_HEIGHT * figure.panel_count;
  return (is_script ? write_script : write_picture)(&figure, path, error);
}

bool ed_export_plots(const EdView *view, const char *path, GError **error) {
  if (!g_str_has_suffix(path, ".csv"))
    return export_figure(view, path, error);
  g_autoptr(EdRecording) recording =
      view->runs && *view->runs ? ed_recording_open(*view->runs) : NULL;
  return recording ? ed_recording_export_csv(recording, path, error)
                   : fail(error, _("There is nothing to export"));
}
