#include "ui/experiments/pages.h"

#include "run/sweeper.h"
#include "ui/experiments/settings.h"
#include "ui/window/private.h"

#define PAGE "sweep page"

enum { FORM_WIDTH = 430 };

typedef struct {
  EdSweeper *sweeper;
  EdConsole *console;
  EdPlotPane *plots;
  GtkWidget *hint, *messages, *status, *progress;
  char *shown; /* the curves that are drawn */
} Page;

static void page_free(gpointer data) {
  Page *page = data;
  g_object_unref(page->sweeper);
  g_free(page->shown);
  g_free(page);
}

static Page *page_of(EdWindow *self) { return g_object_get_data(G_OBJECT(self), PAGE); }

static const EdSweepStatus *status_of(EdWindow *self) {
  return ed_sweeper_get_status(page_of(self)->sweeper);
}

static char *describe_status(const EdSweepStatus *status) {
  if (status->is_running && status->count == 0)
    return g_strdup(_("Building…"));
  if (status->is_running)
    return g_strdup_printf(ngettext("%d of %d run", "%d of %d runs", status->count),
                           status->finished, status->count);
  if (status->count == 0 || status->finished < status->count)
    return status->is_stopped
               ? g_strdup_printf(ngettext("Stopped after %d of %d run",
                                          "Stopped after %d of %d runs", status->count),
                                 status->finished, status->count)
               : g_strdup(_("The sweep failed"));
  return g_strdup_printf(status->code
                             ? ngettext("%d run in %.2f s, which failed",
                                        "%d runs in %.2f s, with failures", status->count)
                             : ngettext("%d run in %.2f s", "%d runs in %.2f s", status->count),
                         status->count, status->seconds);
}

static void on_changed(EdWindow *self) {
  Page *page = page_of(self);
  const EdSweepStatus *status = status_of(self);
  g_autofree char *text = describe_status(status);
  gtk_label_set_text(GTK_LABEL(page->status), text);
  gtk_widget_set_visible(page->progress, status->is_running);
  gtk_progress_bar_set_fraction(GTK_PROGRESS_BAR(page->progress),
                                (double)status->finished / MAX(status->count, 1));
  gtk_label_set_text(GTK_LABEL(page->messages), status->messages->str);
  gtk_widget_set_visible(page->messages, status->messages->len > 0);
  ed_set_class(page->messages, "error", status->code != 0);
  if (status->curves && g_strcmp0(status->curves, page->shown) != 0) {
    g_free(page->shown);
    page->shown = g_strdup(status->curves);
    gtk_widget_set_visible(page->hint, FALSE);
    gtk_widget_set_visible(GTK_WIDGET(page->plots), TRUE);
    ed_plot_pane_show(page->plots, (const char *[]){status->curves, NULL},
                      (const char *[]){status->previous_curves, NULL}, false);
  }
  ed_window_update_actions(self);
}

/* Independent runs each need a workspace of their own. */
static void on_launching(EdWindow *self, GStrvBuilder *arguments) {
  if (ed_model_get_document(self->model)->keeps_workspace)
    ed_console_lend(page_of(self)->console, arguments);
}

static void start(EdWindow *self, const char *unused) { ed_sweeper_start(page_of(self)->sweeper); }

static void run(EdWindow *self, const char *unused) {
  ed_window_show_page(self, "sweep");
  if (ed_model_get_document(self->model)->sweep.measures->len == 0)
    ed_window_toast(self, _("A sweep needs a measure, such as peak = max(signal)"));
  else
    ed_window_when_trusted(self, start, NULL);
}

static void stop(EdWindow *self, const char *unused) { ed_sweeper_stop(page_of(self)->sweeper); }

static void export_to(gpointer window, const char *path, const char *unused) {
  const Page *page = page_of(window);
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  g_autoptr(GError) error = NULL;
  if (g_str_has_suffix(path, ".csv") ? ed_sweeper_export(page->sweeper, path, diagnostics)
                                     : ed_plot_pane_export(page->plots, path, &error))
    return;
  g_autofree char *why = error ? g_strdup(error->message) : sal_diagnostics_to_string(diagnostics);
  ed_tell(window, _("The Sweep Could Not Be Exported"), why);
}

static void export(EdWindow *self, const char *unused) {
  ed_choose_target(self, _("Export the Sweep"), "-sweep.csv",
                   "CSV:*.csv\nPNG:*.png\nSVG:*.svg\nPDF:*.pdf", export_to, NULL);
}

static bool is_running(EdWindow *self) { return status_of(self)->is_running; }
static bool is_idle(EdWindow *self) { return !is_running(self); }
static bool has_results(EdWindow *self) { return is_idle(self) && status_of(self)->curves; }

static const EdAction actions[] = {
    {"sweep", N_("Run the Sw_eep"), run, "F7", .is_enabled = is_idle},
    {"stop-sweep", N_("Stop the Sweep"), stop, "<Shift>F7", .is_enabled = is_running},
    {"export-sweep", N_("Export the S_weep…"), export, .is_enabled = has_results},
    {0},
};

static GtkWidget *settings_new(EdWindow *self, Page *page) {
  EdForm *form = ed_model_form_new(self, ed_describe_sweep);
  ed_form_set_owner(form, self->model);
  page->messages = ed_paragraph_new(NULL, "caption");
  g_object_set(page->messages, "visible", FALSE, "selectable", TRUE, "margin-start", 12,
               "margin-end", 12, "margin-top", 6, "max-width-chars", 40, NULL);
  GtkWidget *column = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
  gtk_box_append(GTK_BOX(column), GTK_WIDGET(form));
  gtk_box_append(GTK_BOX(column), page->messages);
  return ed_scroller_new(column);
}

static GtkWidget *tools_new(Page *page) {
  GtkWidget *tools = ed_plot_pane_create_tools(page->plots);
  page->status = ed_label_new(NULL, "caption dim-label numeric");
  page->progress = g_object_new(GTK_TYPE_PROGRESS_BAR, "valign", GTK_ALIGN_CENTER, "visible", FALSE,
                                "margin-end", 6, NULL);
  ed_set_accessible_name(page->progress, _("Progress of the Sweep"));
  g_object_set(page->status, "hexpand", TRUE, "margin-end", 6, NULL);
  GtkWidget *button = ed_button_new(NULL, _("Run Sweep"), "win.sweep", NULL);
  ed_add_classes(button, "flat zoom-level accent");
  gtk_box_prepend(GTK_BOX(tools), ed_button_new("media-playback-stop-symbolic", _("Stop the Sweep"),
                                                "win.stop-sweep", NULL));
  gtk_box_prepend(GTK_BOX(tools), button);
  gtk_box_prepend(GTK_BOX(tools), page->progress);
  gtk_box_prepend(GTK_BOX(tools), page->status);
  gtk_box_append(GTK_BOX(tools), ed_button_new("document-save-symbolic", _("Export the Sweep"),
                                               "win.export-sweep", NULL));
  return tools;
}

void ed_add_sweep(EdWindow *self, EdConsole *console) {
  Page *page = g_new(Page, 1);
  *page = (Page){.sweeper = ed_sweeper_new(self->model),
                 .console = console,
                 .plots = ed_plot_pane_new(),
                 .hint = ed_hint_new(_("Say what to vary and what to measure, then press F7. The "
                                       "sweep is saved with the model."))};
  g_object_set_data_full(G_OBJECT(self), PAGE, page, page_free);
  ed_window_add_actions(self, _("Sweeping"), actions);
  ed_window_add_to_menu(self, ED_MENU_SIMULATE, "sweep stop-sweep");
  ed_window_add_to_menu(self, ED_MENU_EXPORT, "export-sweep");

  g_object_set(page->plots, "visible", FALSE, "vexpand", TRUE, "name", "sweep-plots", NULL);
  gtk_widget_set_vexpand(page->hint, TRUE);
  GtkWidget *results = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
  gtk_box_append(GTK_BOX(results), page->hint);
  gtk_box_append(GTK_BOX(results), GTK_WIDGET(page->plots));
  GtkWidget *panes = g_object_new(GTK_TYPE_PANED, "start-child", settings_new(self, page),
                                  "end-child", results, "resize-start-child", FALSE,
                                  "shrink-start-child", FALSE, "position", FORM_WIDTH, NULL);
  ed_window_add_page(self, ED_PLACE_RESULTS, "sweep", _("Sweep"), panes, tools_new(page));

  ed_connect_to(page->sweeper, "changed", on_changed, self);
  ed_connect_to(page->sweeper, "launching", on_launching, self);
  ed_connect_to(self, "unrealize", ed_sweeper_clean_up, page->sweeper);
}
