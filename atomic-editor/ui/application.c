#include "ui/application.h"

#include "catalog/user_libraries.h"
#include "ui/start_window.h"
#include "ui/widgets/dialogs.h"
#include "ui/widgets/style.h"
#include "ui/window.h"

#include <gtksourceview/gtksource.h>
#include <locale.h>
#include <signal.h>
#include <stdlib.h>

#define LINKED "linked"
#define FOLDER "folder"
#define THEN "after-opening"

static const char style[] =
    ".page-list > row { min-height: 24px; padding: 0 8px; margin: 0 6px 1px; }"
    ".page-list .group { margin: 8px 14px 2px; }"
    ".pane-help { padding: 6px 10px; border-bottom: 1px solid @borders; }"
    ".bench-rows > row { padding: 2px 10px; }"
    ".bench-titles { padding: 4px 10px; border-bottom: 1px solid @borders; }"
    ".form .compact { margin-top: 10px; font-weight: bold; }"
    ".form expander-widget.section { margin-top: 0; font-weight: normal; font-size: 90%; }"
    "GtkSourceAssistant, GtkSourceAssistant > contents { box-shadow: 0 0 0 1px @borders; }"
    ".prose { padding: 8px; border-radius: 6px; background: alpha(currentColor, 0.1); }"
    ".prose text { background: none; }";

bool ae_is_linked(void) {
  GApplication *application = g_application_get_default();
  return application && g_object_get_data(G_OBJECT(application), LINKED);
}

void ae_tell_editor(const char *verb, const char *path) {
  if (!ae_is_linked())
    return;
  printf("%s%s%s\n", verb, path ? "\t" : "", path ? path : "");
  (void)fflush(stdout);
}

static GtkWindow *find_window(GtkApplication *application, const char *path) {
  for (GList *item = gtk_application_get_windows(application); item; item = item->next)
    if (AE_IS_WINDOW(item->data) &&
        g_str_equal(ae_draft_get_block(ae_window_get_draft(item->data))->file, path))
      return item->data;
  return NULL;
}

static void obey(GtkApplication *application, const char *line) {
  g_auto(GStrv) fields = g_strsplit(line, "\t", 4);
  guint count = g_strv_length(fields);
  GtkWindow *window = count >= 2 ? find_window(application, fields[1]) : NULL;
  int number = count == 4 ? (int)g_ascii_strtoll(fields[2], NULL, 10) : 0;
  if (window && count == 4 && g_str_equal(fields[0], "light"))
    ae_window_light(AE_WINDOW(window), number, (int)g_ascii_strtoll(fields[3], NULL, 10));
  if (count == 1 && g_str_equal(fields[0], "new"))
    gtk_window_present(ae_start_window_new(application, NULL));
  if (count < 2 || !g_str_equal(fields[0], "open"))
    return;
  window = ae_open_window(gtk_application_get_active_window(application), fields[1]);
  if (window && count == 4)
    ae_window_go_to(AE_WINDOW(window), fields[3], number);
}

static gboolean on_input(GIOChannel *channel, GIOCondition condition, gpointer application) {
  g_autofree char *line = NULL;
  if (g_io_channel_read_line(channel, &line, NULL, NULL, NULL) != G_IO_STATUS_NORMAL) {
    g_object_set_data(application, LINKED, NULL);
    return G_SOURCE_REMOVE;
  }
  obey(application, g_strchomp(line));
  return G_SOURCE_CONTINUE;
}

static int take_options(GApplication *application, GVariantDict *options) {
  char *folder = NULL;
  g_variant_dict_lookup(options, FOLDER, "^ay", &folder);
  g_object_set_data_full(G_OBJECT(application), FOLDER, folder, g_free);
  if (g_variant_dict_contains(options, LINKED)) {
    /* The editor may close first, and what is unsaved here must outlive it. */
    (void)signal(SIGPIPE, SIG_IGN);
    g_autoptr(GIOChannel) input = g_io_channel_unix_new(fileno(stdin));
    g_io_channel_set_encoding(input, NULL, NULL);
    g_io_add_watch(input, G_IO_IN | G_IO_HUP, on_input, application);
    g_object_set_data(G_OBJECT(application), LINKED, application);
  }
  return -1;
}

static gboolean on_terminated(gpointer application) {
  for (GList *item = gtk_application_get_windows(application); item; item = item->next)
    if (AE_IS_WINDOW(item->data))
      ae_window_abandon(item->data);
  _Exit(EXIT_FAILURE);
}

static void start_up(GtkApplication *application) {
  (void)setlocale(LC_NUMERIC, "C");
  gtk_source_init();
  ed_style_init();
  ed_add_style(style);
  ed_on_termination(on_terminated, application);
}

GtkWindow *ae_open_window(GtkWindow *parent, const char *path) {
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  g_autoptr(AeDraft) draft = ae_draft_open(path, diagnostics);
  if (!draft) {
    g_autofree char *why = sal_diagnostics_to_string(diagnostics);
    ed_tell(parent, _("The Block Type Cannot Be Opened"), why);
    return NULL;
  }
  GtkApplication *application = GTK_APPLICATION(g_application_get_default());
  GtkWindow *window = find_window(application, ae_draft_get_block(draft)->file);
  if (!window)
    window = GTK_WINDOW(ae_window_new(application, draft));
  gtk_window_present(window);
  return window;
}

char *ae_dup_usual_folder(void) {
  const char *given = g_object_get_data(G_OBJECT(g_application_get_default()), FOLDER);
  return given ? g_canonicalize_filename(given, NULL) : sal_dup_personal_library();
}

static void on_chosen(gpointer parent, const char *path, const char *unused) {
  void (**then)(GtkWindow *) = g_object_get_data(parent, THEN);
  if (ae_open_window(parent, path) && *then)
    (*then)(parent);
}

void ae_choose_and_open(GtkWindow *parent, void (*then)(GtkWindow *parent)) {
  g_autofree char *filters = g_strdup_printf("%s:*.block", _("Block Types"));
  g_object_set_data_full(G_OBJECT(parent), THEN, g_memdup2(&then, sizeof then), g_free);
  ed_choose_file(
      parent,
      (EdFileRequest){GTK_FILE_CHOOSER_ACTION_OPEN, _("Open a Block Type"), NULL, NULL, filters},
      on_chosen, NULL);
}

static void activate(GtkApplication *application) {
  gtk_window_present(ae_start_window_new(application, NULL));
}

static void open_files(GtkApplication *application, GFile **files, int count) {
  GtkWindow *start = ae_start_window_new(application, NULL);
  bool all_opened = true;
  for (int i = 0; i < count; i++) {
    g_autofree char *name = g_file_get_parse_name(files[i]);
    const char *path = g_file_peek_path(files[i]);
    GtkWindow *window = ae_open_window(start, path ? path : name);
    all_opened &= window != NULL;
  }
  (all_opened ? gtk_window_destroy : gtk_window_present)(start);
}

GApplication *ae_application_new(void) {
  g_set_application_name(_("Saltus Atomic Editor"));
  GApplication *application = G_APPLICATION(adw_application_new(
      "org.saltus.AtomicEditor", G_APPLICATION_HANDLES_OPEN | G_APPLICATION_NON_UNIQUE));
  g_application_set_option_context_parameter_string(application, "[FILE.block…]");
  g_application_add_main_option(application, FOLDER, 0, 0, G_OPTION_ARG_FILENAME,
                                _("Where new block types go"), "DIR");
  g_application_add_main_option(application, LINKED, 0, G_OPTION_FLAG_HIDDEN, G_OPTION_ARG_NONE, "",
                                NULL);
  g_signal_connect(application, "handle-local-options", G_CALLBACK(take_options), NULL);
  g_signal_connect_after(application, "startup", G_CALLBACK(start_up), NULL);
  g_signal_connect(application, "activate", G_CALLBACK(activate), NULL);
  g_signal_connect(application, "open", G_CALLBACK(open_files), NULL);
  return application;
}
