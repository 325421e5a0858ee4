#include "ui/window/application.h"

#include "import/load.h"
#include "ui/widgets/style.h"
#include "ui/window/private.h"

#include <locale.h>
#include <stdlib.h>

/* At the end of a session, unsaved work is left to be recovered. */
static gboolean on_terminated(gpointer application) {
  for (GList *item = gtk_application_get_windows(application); item; item = item->next) {
    if (!ED_IS_WINDOW(item->data))
      continue;
    EdWindow *window = item->data;
    ed_model_settle(window->model);
    ed_autosave_flush(window->autosave);
    ed_runner_clean_up(window->runner);
  }
  _Exit(EXIT_FAILURE);
}

static void start_up(GtkApplication *application) {
  /* Expressions are written with a decimal point, so that is how their values are shown. */
  (void)setlocale(LC_NUMERIC, "C");
  ed_style_init();
  ed_on_termination(on_terminated, application);
}

static EdWindow *show_window(GtkApplication *application, SalDocument *document) {
  EdWindow *window = ed_window_new(application, document);
  ed_offer_recovery(window);
  gtk_window_present(GTK_WINDOW(window));
  return window;
}

static void activate(GtkApplication *application) { show_window(application, NULL); }

static void open_files(GtkApplication *application, GFile **files, int count) {
  for (int i = 0; i < count; i++) {
    g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
    g_autofree char *uri = g_file_get_uri(files[i]);
    const char *path = g_file_peek_path(files[i]);
    SalDocument *document = sal_document_load(path ? path : uri, diagnostics);
    g_autofree char *complaints = sal_diagnostics_to_string(diagnostics);
    if (!document)
      g_printerr("%s", complaints);
    ed_tell_of_opening(show_window(application, document), diagnostics, document != NULL);
  }
}

GApplication *ed_application_new(void) {
  g_set_application_name("Saltus");
  /* Each command is a process of its own, with its own folder, environment and compiler. */
  AdwApplication *application = adw_application_new(
      "org.saltus.Saltus", G_APPLICATION_HANDLES_OPEN | G_APPLICATION_NON_UNIQUE);
  g_application_set_option_context_parameter_string(G_APPLICATION(application), "[MODEL…]");
  g_signal_connect_after(application, "startup", G_CALLBACK(start_up), NULL);
  g_signal_connect(application, "activate", G_CALLBACK(activate), NULL);
  g_signal_connect(application, "open", G_CALLBACK(open_files), NULL);
  return G_APPLICATION(application);
}
