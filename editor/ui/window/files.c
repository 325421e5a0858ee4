/* Opening, saving, exporting and closing. */
#include "ui/window/private.h"

#include "import/load.h"
#include "paint/diagram.h"
#include "store/saving.h"
#include "store/settings.h"
#include "ui/widgets/notices.h"

#define RECENT "recent-files"
#define THEN_CLOSE "close"

enum { MOST_RECENT = 10 };

static void list_recent(EdWindow *self) {
  g_auto(GStrv) files = ed_settings_dup_list(RECENT);
  g_menu_remove_all(self->recent_menu);
  for (char **file = files; *file; file++) {
    g_autofree char *folder = g_path_get_dirname(*file);
    g_autofree char *name = g_filename_display_basename(*file);
    g_autofree char *place = g_filename_display_basename(folder);
    g_autofree char *label = g_strdup_printf("%s  (%s)", name, place);
    if (g_file_test(*file, G_FILE_TEST_EXISTS))
      ed_append_targeted(self->recent_menu, label, "win.open-file", *file);
  }
}

static void note_recent(EdWindow *self) {
  const char *file = ed_window_get_file(self);
  if (file && !ed_is_example(file))
    ed_settings_list_add(RECENT, file, MOST_RECENT);
  for (GList *item = gtk_application_get_windows(gtk_window_get_application(GTK_WINDOW(self)));
       item; item = item->next)
    if (ED_IS_WINDOW(item->data))
      list_recent(item->data);
}

EdWindow *ed_find_window_of(EdWindow *self, const char *path) {
  for (GList *item = gtk_application_get_windows(gtk_window_get_application(GTK_WINDOW(self)));
       item; item = item->next)
    if (path && ED_IS_WINDOW(item->data) && g_strcmp0(ed_window_get_file(item->data), path) == 0)
      return item->data;
  return NULL;
}

EdWindow *ed_open_document(EdWindow *self, SalDocument *document) {
  bool is_blank = !ed_window_get_file(self) && !ed_model_get_step_title(self->model, false) &&
                  !ed_model_get_step_title(self->model, true);
  if (gtk_widget_get_mapped(GTK_WIDGET(self)))
    ed_remember_layout(self);
  EdWindow *window = ed_window_new(gtk_window_get_application(GTK_WINDOW(self)), document);
  gtk_window_present(GTK_WINDOW(window));
  if (is_blank) {
    gtk_window_destroy(GTK_WINDOW(self));
    g_clear_pointer(&self->orphans, g_ptr_array_unref);
    ed_offer_recovery(window);
  }
  return window;
}

static void new_model(EdWindow *self, const char *unused) {
  ed_remember_layout(self);
  gtk_window_present(GTK_WINDOW(ed_window_new(gtk_window_get_application(GTK_WINDOW(self)), NULL)));
}

static void open_file(EdWindow *self, const char *path) {
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  EdWindow *window = ed_find_window_of(self, path);
  SalDocument *document = window ? NULL : sal_document_load(path, diagnostics);
  if (window)
    gtk_window_present(GTK_WINDOW(window));
  else if (document)
    self = ed_open_document(self, document);
  ed_tell_of_opening(self, diagnostics, window || document);
}

void ed_tell_of_opening(EdWindow *self, const SalDiagnostics *diagnostics, bool is_open) {
  g_autofree char *text = sal_diagnostics_to_string(diagnostics);
  if (!is_open) {
    ed_tell(self, _("The Model Cannot Be Opened"), text);
  } else if (*text) {
    g_autofree char *notice = g_strdup_printf(
        ngettext("Opened with %u warning.", "Opened with %u warnings.", diagnostics->items->len),
        diagnostics->items->len);
    ed_notice_show(self->notices, "opening", notice,
                   (EdButtonSpec[]){{NULL, _("Details"), "win.tell", text, false}, {0}});
  }
}

static void tell(EdWindow *self, const char *text) { ed_tell(self, _("Warnings"), text); }

static void on_open_chosen(gpointer self, const char *path, const char *unused) {
  g_autoptr(EdWindow) kept = g_object_ref(self);
  open_file(kept, path);
}

const char *ed_get_own_folder(EdWindow *self) {
  return ed_is_example(ed_window_get_file(self)) ? NULL
                                                 : ed_model_get_context(self->model, "").folder;
}

static void choose_model(EdWindow *self, const char *unused) {
  g_autofree char *filters =
      g_strdup_printf("%s:*.saltus *.pdm *.mo *.fmu *.ssp\n%s:*", _("Models"), _("All Files"));
  ed_choose_file(self,
                 (EdFileRequest){GTK_FILE_CHOOSER_ACTION_OPEN, _("Open a Model"),
                                 ed_get_own_folder(self), NULL, filters},
                 on_open_chosen, NULL);
}

static void close_now(EdWindow *self) {
  ed_remember_layout(self);
  gtk_window_destroy(GTK_WINDOW(self));
}

static void save_to(gpointer window, const char *chosen, const char *then) {
  EdWindow *self = window;
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  g_autofree char *path = g_strdup(chosen);
  if (!g_str_has_suffix(path, ".saltus"))
    sal_error(diagnostics, (SalPlace){.file = path}, "%s", _("the name must end in .saltus"));
  if (diagnostics->error_count > 0 || !ed_save(self->model, path, diagnostics)) {
    g_autofree char *why = sal_diagnostics_to_string(diagnostics);
    ed_tell(self, _("The Model Was Not Saved"), why);
    return;
  }
  ed_watch_file(self);
  note_recent(self);
  if (then)
    close_now(self);
}

void ed_choose_target(EdWindow *self, const char *title, const char *extension, const char *filters,
                      EdReply reply, const char *context) {
  g_autofree char *name = ed_dup_suggested_file_name(self->model, extension);
  ed_choose_file(
      self,
      (EdFileRequest){GTK_FILE_CHOOSER_ACTION_SAVE, title, ed_get_own_folder(self), name, filters},
      reply, context);
}

static void save_as(EdWindow *self, const char *then) {
  ed_choose_target(self, _("Save the Model"), ".saltus", "Saltus:*.saltus", save_to, then);
}

static void on_overwrite(gpointer self, const char *answer, const char *then) {
  if (g_str_equal(answer, "save-as"))
    save_as(self, then);
  else
    save_to(self, ed_window_get_file(self), then);
}

static void save(EdWindow *self, const char *then) {
  const EdAnswer answers[] = {{"overwrite", _("_Overwrite"), ADW_RESPONSE_DESTRUCTIVE},
                              {"save-as", _("Save _As…"), ADW_RESPONSE_SUGGESTED},
                              {0}};
  if (!ed_can_save_in_place(self->model))
    save_as(self, then);
  else if (ed_has_file_changed(self))
    ed_ask(self, _("Overwrite the File?"), _("Another program has changed it since it was opened."),
           answers, on_overwrite, then);
  else
    save_to(self, ed_window_get_file(self), then);
}

static void on_close_answer(gpointer self, const char *answer, const char *unused) {
  if (g_str_equal(answer, "save"))
    save(self, THEN_CLOSE);
  else
    close_now(self);
}

static gboolean on_close_request(EdWindow *self) {
  const EdAnswer answers[] = {{"discard", _("_Discard"), ADW_RESPONSE_DESTRUCTIVE},
                              {"save", _("_Save"), ADW_RESPONSE_SUGGESTED},
                              {0}};
  ed_model_settle(self->model);
  g_autofree char *body = g_strdup_printf(_("“%s” has changes that would be lost."),
                                          ed_model_get_document(self->model)->name);
  if (ed_model_is_modified(self->model))
    ed_ask(self, _("Save Changes?"), body, answers, on_close_answer, NULL);
  else
    close_now(self);
  return TRUE;
}

static void close_tab(EdWindow *self, const char *unused) {
  if (adw_tab_view_get_n_pages(self->tabs) > 1)
    adw_tab_view_close_page(self->tabs, adw_tab_view_get_selected_page(self->tabs));
  else
    gtk_window_close(GTK_WINDOW(self));
}

static void quit(EdWindow *self, const char *unused) {
  g_autoptr(GList) windows =
      g_list_copy(gtk_application_get_windows(gtk_window_get_application(GTK_WINDOW(self))));
  g_list_foreach(windows, (GFunc)(GCallback)gtk_window_close, NULL);
}

static void export_to(gpointer window, const char *path, const char *what) {
  EdWindow *self = window;
  g_autoptr(GError) error = NULL;
  g_autofree char *name = g_filename_display_basename(path);
  if (g_str_equal(what, "plots") ? ed_plot_pane_export(self->plots, path, &error)
                                 : ed_export_diagram(ed_window_get_sheet(self), path, &error))
    ed_window_toast(self, _("Exported “%s”"), name);
  else
    ed_tell(self, _("Nothing Was Exported"), error->message);
}

static void export_diagram(EdWindow *self, const char *unused) {
  ed_choose_target(self, _("Export the Diagram"), "", "SVG:*.svg\nPNG:*.png\nPDF:*.pdf", export_to,
                   "diagram");
}

static void export_plots(EdWindow *self, const char *unused) {
  g_autofree char *filters = g_strdup_printf("PNG:*.png\nSVG:*.svg\nPDF:*.pdf\nCSV:*.csv\n%s:*.gp",
                                             _("gnuplot Script with Its Data"));
  ed_choose_target(self, _("Export the Plots"), "-plots", filters, export_to, "plots");
}

static bool has_plots(EdWindow *self) { return ed_plot_pane_has_results(self->plots); }

static const EdAction actions[] = {
    {"new", N_("_New Model"), new_model, .keys = "<Control>n"},
    {"open", N_("_Open…"), choose_model, .keys = "<Control>o"},
    {"open-file", NULL, open_file, .takes_argument = true},
    {"tell", NULL, tell, .takes_argument = true},
    {"save", N_("_Save"), save, .keys = "<Control>s"},
    {"save-as", N_("Save As…"), save_as, .keys = "<Control><Shift>s"},
    {"export-diagram", N_("Export the _Diagram…"), export_diagram, .keys = "<Control>e"},
    {"export-plots", N_("Export the _Plots…"), export_plots, "<Control><Shift>e",
     .is_enabled = has_plots},
    {"close", N_("Close the Tab or the Window"), close_tab, .keys = "<Control>w"},
    {"quit", N_("Quit"), quit, .keys = "<Control>q"},
    {0},
};

void ed_add_files(EdWindow *self) {
  ed_window_add_actions(self, _("Files"), actions);
  g_signal_connect(self, "close-request", G_CALLBACK(on_close_request), NULL);
  note_recent(self);
}
