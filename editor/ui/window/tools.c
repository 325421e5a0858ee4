/* The user's external tools, in the Tools menu. */
#include "ui/window/private.h"

#include "edit/names.h"
#include "store/tools.h"
#include "ui/widgets/list_dialog.h"

static void fill_menu(EdWindow *self) {
  g_auto(GStrv) tools = ed_dup_tools();
  g_menu_remove_all(self->tools_menu);
  for (char **tool = tools; *tool; tool++) {
    g_autofree char *name = ed_tool_dup_name(*tool);
    ed_append_targeted(self->tools_menu, name, "win.run-tool", *tool);
  }
}

static void on_tool_ended(GObject *process, GAsyncResult *result, gpointer window) {
  g_autoptr(EdWindow) self = window;
  g_autoptr(GError) error = NULL;
  if (!g_subprocess_wait_check_finish(G_SUBPROCESS(process), result, &error) && self->tab)
    ed_window_toast(self, _("The tool failed: %s"), error->message);
}

static void run_tool(EdWindow *self, const char *tool) {
  const char *file = ed_window_get_file(self),
             *folder = ed_model_get_context(self->model, "").folder;
  const char *command = ed_tool_get_command(tool),
             *diagram = ed_sheet_get_path(ed_window_get_sheet(self));
  if ((strstr(command, "{file}") && ed_model_is_modified(self->model)) ||
      (!file && (strstr(command, "{file}") || strstr(command, "{folder}")))) {
    ed_window_toast(self, _("Save the model first: this tool reads its file"));
    return;
  }
  const EdShape *shape = ed_window_get_shape(self);
  g_autofree char *block = shape ? ed_path_join(diagram, shape->name) : g_strdup(diagram);
  g_autoptr(GError) error = NULL;
  g_auto(GStrv) arguments = ed_tool_dup_arguments(tool, file ? file : "", block, &error);
  g_autoptr(GSubprocessLauncher) launcher = g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_NONE);
  g_subprocess_launcher_set_cwd(launcher, folder);
  g_autoptr(GSubprocess) process =
      arguments ? g_subprocess_launcher_spawnv(launcher, (const char *const *)arguments, &error)
                : NULL;
  if (process)
    g_subprocess_wait_check_async(process, NULL, on_tool_ended, g_object_ref(self));
  else
    ed_tell(self, _("The Tool Did Not Start"), error->message);
}

static void list_tools(EdListDialog *dialog) {
  g_auto(GStrv) tools = ed_dup_tools();
  for (char **tool = tools; *tool; tool++) {
    g_autofree char *name = ed_tool_dup_name(*tool);
    ed_list_dialog_add(dialog, name, ed_tool_get_command(*tool), NULL, *tool);
  }
  GtkApplication *application =
      gtk_window_get_application(gtk_window_get_transient_for(GTK_WINDOW(dialog)));
  for (GList *item = gtk_application_get_windows(application); item; item = item->next)
    if (ED_IS_WINDOW(item->data))
      fill_menu(item->data);
}

static void remove_tool(EdListDialog *dialog, const char *tool) { ed_remove_tool(tool); }

/* `row` holds the name's entry, then the command's. */
static void add_tool(GtkWidget *row) {
  GtkEditable *name = GTK_EDITABLE(gtk_widget_get_first_child(row));
  GtkEditable *command = GTK_EDITABLE(gtk_widget_get_next_sibling(GTK_WIDGET(name)));
  g_autoptr(GError) error = NULL;
  if (!ed_add_tool(gtk_editable_get_text(name), gtk_editable_get_text(command), &error)) {
    ed_tell(gtk_widget_get_root(row), _("That Is No Command"), error->message);
    return;
  }
  gtk_editable_set_text(name, "");
  gtk_editable_set_text(command, "");
  ed_list_dialog_refresh(ED_LIST_DIALOG(gtk_widget_get_root(row)));
}

static void manage(EdWindow *self, const char *unused) {
  GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);
  const char *const titles[] = {_("Name"), _("Command")};
  for (int i = 0; i < 2; i++) {
    GtkWidget *entry =
        g_object_new(GTK_TYPE_ENTRY, "placeholder-text", titles[i], "hexpand", i == 1, NULL);
    ed_set_accessible_name(entry, titles[i]);
    ed_connect_to(entry, "activate", add_tool, row);
    gtk_box_append(GTK_BOX(row), entry);
  }
  gtk_box_append(GTK_BOX(row), gtk_button_new_with_label(_("Add")));
  ed_connect_to(gtk_widget_get_last_child(row), "clicked", add_tool, row);
  ed_list_dialog_show(
      self, _("External Tools"),
      _("Commands for the Tools menu. In them, {file} is the model’s file, {folder} "
        "its folder, and {block} the path of the selected block."),
      list_tools, remove_tool, row);
}

void ed_add_tools(EdWindow *self) {
  static const EdAction actions[] = {{"run-tool", NULL, run_tool, .takes_argument = true},
                                     {"manage-tools", N_("E_xternal Tools…"), .activate = manage},
                                     {0}};
  ed_window_add_actions(self, NULL, actions);
  fill_menu(self);
}
