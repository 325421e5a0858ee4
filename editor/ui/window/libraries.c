/* The user's libraries: adding blocks to them, and choosing which are active. */
#include "ui/window/private.h"

#include "catalog/user_libraries.h"
#include "store/library.h"
#include "ui/widgets/list_dialog.h"

#define FOLDER "folder"

enum { MOST_CHOICES = 6 };

static void reload(EdWindow *self, const char *unused) { ed_model_reload_catalog(self->model); }

static void reload_everywhere(GtkWindow *window) {
  for (GList *item = gtk_application_get_windows(gtk_window_get_application(window)); item;
       item = item->next)
    if (ED_IS_WINDOW(item->data))
      reload(item->data, NULL);
}

static void add_block_to(gpointer window, const char *folder, const char *unused) {
  EdWindow *self = window;
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  g_autoptr(GPtrArray) shapes = ed_sheet_dup_selected_shapes(ed_window_get_sheet(self));
  for (guint i = 0; i < shapes->len; i++)
    g_free(ed_add_to_library(ed_window_get_sheet(self), shapes->pdata[i], folder, diagnostics));
  g_autofree char *why = sal_diagnostics_to_string(diagnostics);
  if (diagnostics->error_count > 0)
    ed_tell(self, _("Not Added to the Library"), why);
  else
    ed_window_toast(self, _("Added to the library, under My Blocks"));
  reload_everywhere(window);
}

static void add_to_library(EdWindow *self, const char *unused) {
  g_autofree char *personal = sal_dup_personal_library();
  g_auto(SalUserLibraries) libraries = sal_user_libraries_get();
  EdAnswer answers[MOST_CHOICES + 2] = {{personal, _("My Own Library"), ADW_RESPONSE_SUGGESTED}};
  for (int i = 0; i < MOST_CHOICES && libraries.active[i]; i++)
    answers[i + 1] = (EdAnswer){libraries.active[i], libraries.active[i], ADW_RESPONSE_DEFAULT};
  if (*libraries.active)
    ed_ask(self, _("Add to Which Library?"), NULL, answers, add_block_to, NULL);
  else
    add_block_to(self, personal, NULL);
}

typedef enum { ACTIVE, INACTIVE, FORGOTTEN } Standing;

static GStrv dup_list(char **folders, const char *folder, bool has_it) {
  g_autoptr(GStrvBuilder) list = g_strv_builder_new();
  for (; *folders; folders++)
    if (!g_str_equal(*folders, folder))
      g_strv_builder_add(list, *folders);
  if (has_it)
    g_strv_builder_add(list, folder);
  return g_strv_builder_end(list);
}

static void set_standing(gpointer dialog, const char *folder, Standing standing) {
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  g_auto(SalUserLibraries) before = sal_user_libraries_get();
  g_auto(SalUserLibraries) after = {dup_list(before.active, folder, standing == ACTIVE),
                                    dup_list(before.inactive, folder, standing == INACTIVE)};
  sal_user_libraries_set(&after, diagnostics);
  g_autofree char *why = sal_diagnostics_to_string(diagnostics);
  if (*why)
    ed_tell(dialog, _("The Libraries Were Not Changed"), why);
  reload_everywhere(gtk_window_get_transient_for(dialog));
}

static void on_switched(GtkSwitch *toggle, GParamSpec *property, const char *folder) {
  set_standing(gtk_widget_get_root(GTK_WIDGET(toggle)), folder,
               gtk_switch_get_active(toggle) ? ACTIVE : INACTIVE);
}

static void forget(EdListDialog *dialog, const char *folder) {
  set_standing(dialog, folder, FORGOTTEN);
}

static void list_folders(EdListDialog *dialog, char **folders, bool is_active) {
  for (; *folders; folders++) {
    g_autofree char *name = g_filename_display_basename(*folders);
    GtkWidget *toggle =
        g_object_new(GTK_TYPE_SWITCH, "active", is_active, "valign", GTK_ALIGN_CENTER, NULL);
    ed_set_accessible_name(toggle, name);
    g_object_set_data_full(G_OBJECT(toggle), FOLDER, g_strdup(*folders), g_free);
    g_signal_connect(toggle, "notify::active", G_CALLBACK(on_switched),
                     g_object_get_data(G_OBJECT(toggle), FOLDER));
    ed_list_dialog_add(dialog, name, *folders, toggle, *folders);
  }
}

static void list_libraries(EdListDialog *dialog) {
  g_autofree char *personal = sal_dup_personal_library();
  g_auto(SalUserLibraries) libraries = sal_user_libraries_get();
  ed_list_dialog_add(dialog, _("My Own Library"), personal, NULL, NULL);
  list_folders(dialog, libraries.active, true);
  list_folders(dialog, libraries.inactive, false);
}

static void on_folder_chosen(gpointer dialog, const char *folder, const char *unused) {
  set_standing(dialog, folder, ACTIVE);
  ed_list_dialog_refresh(dialog);
}

static void choose_folder(EdListDialog *dialog) {
  ed_choose_file(
      dialog, (EdFileRequest){GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER, .title = _("Add a Library")},
      on_folder_chosen, NULL);
}

static void manage(EdWindow *self, const char *unused) {
  GtkWidget *add =
      g_object_new(GTK_TYPE_BUTTON, "label", _("Add a Folder…"), "halign", GTK_ALIGN_END, NULL);
  EdListDialog *dialog = ed_list_dialog_show(self, _("Libraries"),
                                             _("Folders of block types. The blocks of those that "
                                               "are switched on are offered to every model."),
                                             list_libraries, forget, add);
  ed_connect_to(add, "clicked", choose_folder, dialog);
}

static bool has_blocks(EdWindow *self) {
  g_autoptr(GPtrArray) shapes = ed_sheet_dup_selected_shapes(ed_window_get_sheet(self));
  return shapes->len > 0;
}

void ed_add_libraries(EdWindow *self) {
  static const EdAction actions[] = {
      {"add-to-library", N_("Add to My _Library"), add_to_library, .is_enabled = has_blocks},
      {"manage-libraries", N_("_Libraries…"), .activate = manage},
      {"reload-libraries", N_("_Reload the Libraries"), .activate = reload},
      {0},
  };
  ed_window_add_actions(self, NULL, actions);
}
