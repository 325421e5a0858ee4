#include "ui/window/private.h"

#include "edit/names.h"
#include "store/saving.h"
#include "store/settings.h"
#include "ui/panes/definition.h"

G_DEFINE_FINAL_TYPE(EdWindow, ed_window, ADW_TYPE_APPLICATION_WINDOW)

EdModel *ed_window_get_model(EdWindow *self) { return self->model; }
EdRunner *ed_window_get_runner(EdWindow *self) { return self->runner; }
EdTab *ed_window_get_tab(EdWindow *self) { return self->tab; }
EdSheet *ed_window_get_sheet(EdWindow *self) { return ed_tab_get_sheet(self->tab); }
const char *ed_window_get_file(EdWindow *self) { return ed_model_get_document(self->model)->file; }

void ed_window_toast(EdWindow *self, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *markup = g_markup_vprintf_escaped(format, arguments);
  va_end(arguments);
  AdwToast *toast = adw_toast_new(markup);
  adw_toast_set_timeout(toast, 3);
  adw_toast_set_priority(toast, ADW_TOAST_PRIORITY_HIGH);
  adw_toast_overlay_add_toast(self->toasts, toast);
}

static void show_step(EdWindow *self, GtkWidget *button, const char *verb, bool redo) {
  const char *step = ed_model_get_step_title(self->model, redo);
  g_autofree char *text = step ? g_strjoin(": ", verb, step, NULL) : g_strdup(verb);
  gtk_widget_set_tooltip_text(button, text);
}

static void show_title(EdWindow *self) {
  const SalDocument *document = ed_model_get_document(self->model);
  g_autofree char *name =
      g_strconcat(ed_model_is_modified(self->model) ? "• " : "", document->name, NULL);
  g_autofree char *title = g_strconcat(name, " – Saltus", NULL);
  g_autofree char *subtitle = ed_dup_whereabouts(document->file);
  adw_window_title_set_title(self->title, name);
  adw_window_title_set_subtitle(self->title, subtitle);
  gtk_window_set_title(GTK_WINDOW(self), title);
  show_step(self, self->undo, _("Undo"), false);
  show_step(self, self->redo, _("Redo"), true);
}

/* A sheet says this after every edit too, once it has caught up with it. */
static void on_selected(EdWindow *self, EdSheet *sheet) {
  if (!self->tab || sheet != ed_window_get_sheet(self))
    return;
  ed_form_queue_refresh(self->inspector);
  ed_show_definition(self->definition, sheet);
  ed_window_update_actions(self);
  g_signal_emit_by_name(self, "selected");
}

static void on_tab_switched(EdWindow *self) {
  AdwTabPage *page = adw_tab_view_get_selected_page(self->tabs);
  if (!page || !self->model)
    return;
  ed_model_settle(self->model);
  self->tab = ED_TAB(adw_tab_page_get_child(page));
  ed_form_set_owner(self->inspector, ed_window_get_sheet(self));
  on_selected(self, ed_window_get_sheet(self));
}

static gboolean on_close_tab(EdWindow *self, AdwTabPage *page) {
  adw_tab_view_close_page_finish(self->tabs, page, adw_tab_view_get_n_pages(self->tabs) > 1);
  return TRUE;
}

static void name_tab(AdwTabPage *page, EdSheet *sheet) {
  const char *path = ed_sheet_get_path(sheet);
  adw_tab_page_set_title(page, *path ? ed_path_get_name(path)
                                     : ed_model_get_document(ed_sheet_get_model(sheet))->name);
}

EdTab *ed_window_add_tab(EdWindow *self, const char *path) {
  EdTab *tab = ed_tab_new(self->model, path, G_MENU_MODEL(self->menus[ED_MENU_CONTEXT]));
  EdSheet *sheet = ed_tab_get_sheet(tab);
  ed_canvas_set_grid(ed_tab_get_canvas(tab), self->shows_grid);
  ed_add_controller(ed_tab_get_canvas(tab),
                    gtk_shortcut_controller_new_for_model(G_LIST_MODEL(self->diagram_shortcuts)));
  AdwTabPage *page = adw_tab_view_append(self->tabs, GTK_WIDGET(tab));
  ed_connect_to(sheet, "changed", name_tab, page);
  ed_connect_to(sheet, "selected", on_selected, self);
  name_tab(page, sheet);
  adw_tab_view_set_selected_page(self->tabs, page);
  gtk_widget_grab_focus(GTK_WIDGET(tab));
  return tab;
}

static void ed_window_dispose(GObject *object) {
  EdWindow *self = ED_WINDOW(object);
  if (self->model) {
    /* Fields commit as they lose the focus, which must be while there is still a window. */
    gtk_window_set_focus(GTK_WINDOW(self), NULL);
    g_signal_handlers_disconnect_by_data(self->model, self);
    g_signal_handlers_disconnect_by_data(self->runner, self);
    g_signal_handlers_disconnect_by_data(self->checker, self);
    ed_runner_clean_up(self->runner);
  }
  self->tab = NULL;
  g_clear_object(&self->monitor);
  g_clear_pointer(&self->autosave, ed_autosave_free);
  g_clear_pointer(&self->orphans, g_ptr_array_unref);
  g_clear_object(&self->checker);
  g_clear_object(&self->runner);
  g_clear_object(&self->model);
  G_OBJECT_CLASS(ed_window_parent_class)->dispose(object);
}

static void ed_window_finalize(GObject *object) {
  EdWindow *self = ED_WINDOW(object);
  g_ptr_array_unref(self->groups);
  g_object_unref(self->diagram_shortcuts);
  g_object_unref(self->main_menu);
  g_object_unref(self->open_menu);
  for (int i = 0; i < ED_MENU_COUNT; i++)
    g_object_unref(self->menus[i]);
  g_free(self->disk_checksum);
  g_free(self->run_xml);
  g_free(self->run_alone);
  G_OBJECT_CLASS(ed_window_parent_class)->finalize(object);
}

static void ed_window_class_init(EdWindowClass *class) {
  G_OBJECT_CLASS(class)->dispose = ed_window_dispose;
  G_OBJECT_CLASS(class)->finalize = ed_window_finalize;
  g_signal_new("selected", ED_TYPE_WINDOW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  g_signal_new("open-block", ED_TYPE_WINDOW, G_SIGNAL_RUN_LAST, 0,
               g_signal_accumulator_true_handled, NULL, NULL, G_TYPE_BOOLEAN, 1, G_TYPE_POINTER);
  g_signal_new("open-source", ED_TYPE_WINDOW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
               2, G_TYPE_STRING, G_TYPE_INT);
}

static void ed_window_init(EdWindow *self) {
  self->groups = g_ptr_array_new_with_free_func(g_free);
  self->diagram_shortcuts = g_list_store_new(GTK_TYPE_SHORTCUT);
  self->shows_grid = ed_settings_get_int("grid", true);
  ed_create_menus(self);
}

EdWindow *ed_window_new(GtkApplication *application, SalDocument *document) {
  EdWindow *self = g_object_new(ED_TYPE_WINDOW, "application", application, NULL);
  self->model = ed_model_new(document ? document : sal_document_new(ED_UNTITLED));
  self->runner = ed_runner_new(self->model);
  self->checker = ed_checker_new(self->model);
  self->autosave = ed_autosave_new(self->model);
  ed_build_layout(self);
  ed_connect_to(self->tabs, "notify::selected-page", on_tab_switched, self);
  ed_connect_to(self->tabs, "close-page", on_close_tab, self);
  ed_connect_to(self->model, "changed", show_title, self);
  ed_window_add_tab(self, "");
  ed_add_features(self);
  ed_window_update_actions(self);
  show_title(self);
  return self;
}
