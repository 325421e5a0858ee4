/* `saltus fmu` does the work, on a copy of the model as it stands. */
#include "ui/fmi/fmi.h"

#include "document/model_file.h"
#include "edit/names.h"
#include "run/job.h"
#include "support/files.h"
#include "support/paths.h"
#include "ui/window/private.h"

#define EXPORT "fmu-export"
#define SPLIT "--split"
#define BLOCK "--block="

typedef struct {
  EdWindow *window;
  SalStaging *folder;
  char *name;
  EdJob *job;
  GString *messages;
} Export;

static void export_free(gpointer data) {
  Export *export = data;
  g_clear_pointer(&export->job, ed_job_free);
  sal_staging_free(export->folder);
  g_string_free(export->messages, TRUE);
  g_free(export->name);
  g_free(export);
}

static void forget_export(EdWindow *self) { g_object_set_data(G_OBJECT(self), EXPORT, NULL); }

static void on_line(gpointer data, const char *line, bool is_error_stream) {
  enum { MOST_SHOWN = 2000 };
  GString *messages = ((Export *)data)->messages;
  if (messages->len < MOST_SHOWN)
    g_string_append_printf(messages, "%s%s", messages->len ? "\n" : "", line);
}

static void on_ended(gpointer data, int status) {
  const Export *export = data;
  EdWindow *self = export->window;
  if (status != 0 || export->messages->len > 0)
    ed_tell(self, status == 0 ? _("Exported with Warnings") : _("Nothing Was Exported"),
            export->messages->str);
  else
    ed_window_toast(self, _("Exported %s"), export->name);
  forget_export(self);
  ed_window_update_actions(self);
}

static bool launch(Export *export, const char *path, const char *option,
                   SalDiagnostics *diagnostics) {
  EdModel *model = ed_window_get_model(export->window);
  const SalDocument *document = ed_model_get_document(model);
  g_autofree char *copy = g_build_filename(export->folder, "model.saltus", NULL);
  g_autofree char *origin = g_canonicalize_filename(document->file ? document->file : copy, NULL);
  g_autofree char *command = sal_dup_path(SAL_PATH_COMMAND);
  const char *const arguments[] = {
      command, "fmu", copy, "--origin", origin, "-o", path, *option ? option : NULL, NULL};
  g_autoptr(GError) error = NULL;
  if (sal_document_save(document, copy, diagnostics))
    export->job = ed_job_start_translated(arguments, ed_model_get_context(model, "").folder,
                                          (EdJobListener){on_line, on_ended, export}, &error);
  if (error)
    sal_error(diagnostics, (SalPlace){0}, "%s", error->message);
  return export->job != NULL;
}

static void on_chosen(gpointer window, const char *path, const char *option) {
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  Export *export = g_new(Export, 1);
  *export = (Export){window, sal_staging_new(diagnostics), g_path_get_basename(path), NULL,
                     g_string_new(NULL)};
  g_object_set_data_full(window, EXPORT, export, export_free);
  if (export->folder && launch(export, path, option, diagnostics)) {
    ed_window_toast(window, _("Exporting %s…"), export->name);
  } else {
    g_autofree char *why = sal_diagnostics_to_string(diagnostics);
    ed_tell(window, _("Nothing Was Exported"), why);
    forget_export(window);
  }
  ed_window_update_actions(window);
}

/* `option` is for the command: empty, SPLIT, or BLOCK and a path. */
static void choose_file(EdWindow *self, const char *option) {
  EdModel *model = ed_window_get_model(self);
  const bool splits = g_str_equal(option, SPLIT);
  g_autofree char *stem =
      g_path_get_basename(g_str_has_prefix(option, BLOCK) ? option + strlen(BLOCK)
                                                          : ed_model_get_document(model)->name);
  g_autofree char *name = g_strconcat(stem, splits ? ".ssp" : ".fmu", NULL);
  g_autofree char *filter =
      g_strconcat(splits ? _("SSP Files") : _("FMUs"), splits ? ":*.ssp" : ":*.fmu", NULL);
  ed_choose_file(self,
                 (EdFileRequest){GTK_FILE_CHOOSER_ACTION_SAVE,
                                 splits ? _("Export as a System of FMUs") : _("Export as an FMU"),
                                 ed_get_own_folder(self), name, filter},
                 on_chosen, option);
}

static void export_model(EdWindow *self, const char *option) {
  ed_window_when_trusted(self, choose_file, option);
}

static void export_block(EdWindow *self, const char *unused) {
  g_autofree char *path =
      ed_path_join(ed_sheet_get_path(ed_window_get_sheet(self)), ed_window_get_shape(self)->name);
  g_autofree char *option = g_strconcat(BLOCK, path, NULL);
  export_model(self, option);
}

static bool is_idle(EdWindow *self) { return !g_object_get_data(G_OBJECT(self), EXPORT); }

static bool has_block(EdWindow *self) {
  const EdShape *shape = ed_window_get_shape(self);
  return is_idle(self) && shape && shape->type && !ed_shape_has_role(shape, SAL_ROLE_INPORT) &&
         !ed_shape_has_role(shape, SAL_ROLE_OUTPORT);
}

void ed_add_fmi(EdWindow *self) {
  static const EdAction actions[] = {{"export-fmu", N_("Export the Model as an _FMU…"),
                                      export_model, .is_enabled = is_idle, .argument = ""},
                                     {"export-block-fmu", N_("Export t_he Block as an FMU…"),
                                      export_block, .is_enabled = has_block},
                                     {"export-ssp", N_("Export as a S_ystem of FMUs…"),
                                      export_model, .is_enabled = is_idle, .argument = SPLIT},
                                     {0}};
  ed_window_add_actions(self, NULL, actions);
  ed_window_add_to_menu(self, ED_MENU_EXPORT, "export-fmu export-ssp export-block-fmu");
  ed_window_add_to_menu(self, ED_MENU_CONTEXT, "export-block-fmu");
  ed_connect_to(self, "unrealize", forget_export, self);
}
