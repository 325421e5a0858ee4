#include "ui/window/private.h"

#include "store/settings.h"
#include "ui/panes/inspector.h"
#include "ui/panes/library_pane.h"
#include "ui/panes/workspace_pane.h"

enum { USUAL_WIDTH = 1400, USUAL_HEIGHT = 880, LEAST_SIDE_WIDTH = 290, LEAST_BELOW_HEIGHT = 120 };
enum { THICKEST_FRAME = 20 };

void ed_window_add_page(EdWindow *self, EdPlace place, const char *name, const char *title,
                        GtkWidget *page, GtkWidget *tools) {
  ed_pages_add(self->places[place], name, title, page, tools);
}

void ed_window_show_page(EdWindow *self, const char *name) {
  for (int place = 0; place < ED_PLACE_COUNT; place++) {
    if (!ed_pages_find(self->places[place], name))
      continue;
    ed_pages_show(self->places[place], name);
    gtk_widget_set_visible(place == ED_PLACE_SIDE ? GTK_WIDGET(self->places[place]) : self->below,
                           TRUE);
  }
  ed_window_update_actions(self);
}

EdForm *ed_model_form_new(EdWindow *self, EdDescribe describe) {
  EdForm *form = ed_form_new(describe);
  ed_connect_to(self->model, "settle", ed_form_settle, form);
  ed_connect_to(self->model, "changed", ed_form_queue_refresh, form);
  return form;
}

EdForm *ed_add_form(EdWindow *self, EdPlace place, const char *name, const char *title,
                    EdDescribe describe) {
  EdForm *form = ed_model_form_new(self, describe);
  ed_window_add_page(self, place, name, title, ed_scroller_new(GTK_WIDGET(form)), NULL);
  return form;
}

static EdCode *add_code(EdWindow *self, const char *name, const char *title) {
  EdCode *code = ed_code_new();
  ed_connect_to(self->model, "settle", ed_code_settle, code);
  ed_window_add_page(self, ED_PLACE_TEXTS, name, title, GTK_WIDGET(code), NULL);
  return code;
}

static void add_plots(EdWindow *self) {
  self->plots = ed_plot_pane_new();
  self->status = ed_label_new(NULL, "caption dim-label numeric");
  GtkWidget *tools = ed_plot_pane_create_tools(self->plots);
  gtk_widget_set_hexpand(self->status, TRUE);
  gtk_box_prepend(GTK_BOX(tools), self->status);
  gtk_box_append(GTK_BOX(tools), ed_button_new("document-save-symbolic", _("Export the Plots"),
                                               "win.export-plots", NULL));
  ed_window_add_page(self, ED_PLACE_RESULTS, "plots", _("Plots"), GTK_WIDGET(self->plots), tools);
}

static void add_pages(EdWindow *self) {
  self->inspector =
      ed_add_form(self, ED_PLACE_SIDE, "inspector", _("Inspector"), ed_describe_selection);
  ed_connect_to(self->model, "marked", ed_form_queue_refresh, self->inspector);
  add_plots(self);
  self->workspace = add_code(self, "workspace", _("Workspace"));
  ed_connect_to(self->model, "changed", ed_show_workspace, self->workspace);
  ed_show_workspace(self->workspace, self->model);
  self->variables = ed_add_form(self, ED_PLACE_TEXTS, "values", _("Values"), ed_describe_variables);
  ed_form_set_owner(self->variables, self->model);
  self->definition = add_code(self, "definition", _("Text"));
  self->messages = ed_messages_pane_new();
  ed_window_add_page(self, ED_PLACE_TEXTS, "messages", _("Messages"), GTK_WIDGET(self->messages),
                     NULL);
}

static GtkWidget *toggle_new(const char *icon, const char *title, const char *action) {
  GtkWidget *button = g_object_new(GTK_TYPE_TOGGLE_BUTTON, "icon-name", icon, "tooltip-text", title,
                                   "action-name", action, "focus-on-click", FALSE, NULL);
  ed_set_accessible_name(button, title);
  return button;
}

static void pack_run_buttons(EdWindow *self, AdwHeaderBar *bar) {
  self->run = ed_button_new(NULL, _("Run"), "win.run", NULL);
  gtk_button_set_child(GTK_BUTTON(self->run),
                       g_object_new(ADW_TYPE_BUTTON_CONTENT, "icon-name",
                                    "media-playback-start-symbolic", "label", _("Run"), NULL));
  g_object_set(self->run, "tooltip-text", _("Simulate (F5)"), "margin-start", 12, NULL);
  gtk_widget_add_css_class(self->run, "suggested-action");
  adw_header_bar_pack_start(bar, self->run);
  adw_header_bar_pack_start(
      bar, ed_button_new("media-playback-pause-symbolic", _("Pause"), "win.pause", NULL));
  adw_header_bar_pack_start(
      bar, ed_button_new("media-playback-stop-symbolic", _("Stop"), "win.stop", NULL));
  adw_header_bar_pack_start(
      bar, ed_button_new("media-skip-forward-symbolic", _("Step One Event"), "win.step", NULL));
}

/* After a submenu, GTK leaves the focus in the hidden menu, where no key works. */
static void on_menu_closed(EdWindow *self) {
  if (self->tab)
    gtk_widget_grab_focus(GTK_WIDGET(self->tab));
}

static GtkWidget *header_new(EdWindow *self) {
  self->title = ADW_WINDOW_TITLE(adw_window_title_new("", ""));
  self->undo = ed_button_new("edit-undo-symbolic", _("Undo"), "win.undo", NULL);
  self->redo = ed_button_new("edit-redo-symbolic", _("Redo"), "win.redo", NULL);
  AdwHeaderBar *bar = g_object_new(ADW_TYPE_HEADER_BAR, "title-widget", self->title, NULL);
  GtkWidget *menu =
      g_object_new(GTK_TYPE_MENU_BUTTON, "icon-name", "open-menu-symbolic", "primary", TRUE,
                   "menu-model", self->main_menu, "tooltip-text", _("Main Menu"), NULL);
  ed_set_accessible_name(menu, _("Main Menu"));
  AdwSplitButton *open = g_object_new(ADW_TYPE_SPLIT_BUTTON, "label", _("Open"), "action-name",
                                      "win.open", "menu-model", self->open_menu, "dropdown-tooltip",
                                      _("Recent Models and Examples"), NULL);
  ed_connect_to(gtk_menu_button_get_popover(GTK_MENU_BUTTON(menu)), "closed", on_menu_closed, self);
  ed_connect_to(adw_split_button_get_popover(open), "closed", on_menu_closed, self);
  adw_header_bar_pack_start(bar, GTK_WIDGET(open));
  adw_header_bar_pack_start(bar,
                            ed_button_new("document-save-symbolic", _("Save"), "win.save", NULL));
  adw_header_bar_pack_start(bar, self->undo);
  adw_header_bar_pack_start(bar, self->redo);
  pack_run_buttons(self, bar);
  adw_header_bar_pack_end(bar, menu);
  adw_header_bar_pack_end(
      bar, toggle_new("sidebar-show-right-symbolic", _("Inspector"), "win.show-side"));
  adw_header_bar_pack_end(
      bar, toggle_new("results-symbolic", _("Plots and Messages"), "win.show-below"));
  adw_header_bar_pack_end(bar,
                          toggle_new("sidebar-show-symbolic", _("Library"), "win.show-library"));
  return GTK_WIDGET(bar);
}

/* Only one of the two panes grows with the window. */
static GtkWidget *split(GtkOrientation orientation, gpointer start, gpointer end, bool grows_start,
                        int position) {
  return g_object_new(GTK_TYPE_PANED, "orientation", orientation, "start-child", start, "end-child",
                      end, "resize-start-child", grows_start, "resize-end-child", !grows_start,
                      "shrink-start-child", FALSE, "shrink-end-child", FALSE, "position", position,
                      NULL);
}

static GtkWidget *diagrams_new(EdWindow *self) {
  GtkWidget *column = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
  self->tabs = adw_tab_view_new();
  adw_tab_view_set_shortcuts(self->tabs, ADW_TAB_VIEW_SHORTCUT_CONTROL_TAB |
                                             ADW_TAB_VIEW_SHORTCUT_CONTROL_SHIFT_TAB |
                                             ADW_TAB_VIEW_SHORTCUT_CONTROL_PAGE_UP |
                                             ADW_TAB_VIEW_SHORTCUT_CONTROL_PAGE_DOWN);
  gtk_box_append(GTK_BOX(column), g_object_new(ADW_TYPE_TAB_BAR, "view", self->tabs, NULL));
  gtk_box_append(GTK_BOX(column), GTK_WIDGET(self->tabs));
  return column;
}

/* The window's size and its panes', with the keys under which they are remembered. */
enum { WIDTH, HEIGHT, LIBRARY, SIDE, BELOW, TEXTS, SIZE_COUNT };
static const char *const size_keys[] = {"width",      "height",       "library-width",
                                        "side-width", "below-height", "texts-width"};

static void recall_sizes(EdWindow *self, int *sizes) {
  const int usual[] = {USUAL_WIDTH, USUAL_HEIGHT, 230, 300, 320, 420};
  GdkRectangle screen = {0, 0, USUAL_WIDTH, USUAL_HEIGHT};
  g_autoptr(GdkMonitor) monitor =
      g_list_model_get_item(gdk_display_get_monitors(gdk_display_get_default()), 0);
  if (monitor)
    gdk_monitor_get_geometry(monitor, &screen);
  for (int i = 0; i < SIZE_COUNT; i++)
    sizes[i] = MAX(ed_settings_get_int(size_keys[i], usual[i]), LEAST_BELOW_HEIGHT);
  sizes[WIDTH] = MIN(sizes[WIDTH], screen.width);
  sizes[HEIGHT] = MIN(sizes[HEIGHT], screen.height);
  sizes[BELOW] = MIN(sizes[BELOW], sizes[HEIGHT] * 3 / 5);
  /* The dividers are placed for the size that the window opens with. */
  if (ed_settings_get_int("maximized", false))
    for (int i = SIDE; i < SIZE_COUNT; i++)
      sizes[i] -= i == BELOW ? screen.height - sizes[HEIGHT] : screen.width - sizes[WIDTH];
}

void ed_remember_layout(EdWindow *self) {
  int sizes[] = {0,
                 0,
                 gtk_widget_get_width(self->library),
                 gtk_widget_get_width(GTK_WIDGET(self->places[ED_PLACE_SIDE])),
                 gtk_widget_get_height(self->below),
                 gtk_widget_get_width(GTK_WIDGET(self->places[ED_PLACE_TEXTS]))};
  gtk_window_get_default_size(GTK_WINDOW(self), &sizes[WIDTH], &sizes[HEIGHT]);
  int frame = gtk_window_is_maximized(GTK_WINDOW(self))
                  ? 0
                  : sizes[WIDTH] - gtk_widget_get_width(GTK_WIDGET(self->toasts));
  for (int i = SIDE; i < SIZE_COUNT; i++)
    sizes[i] += sizes[i] > 0 ? CLAMP(frame, 0, THICKEST_FRAME) : 0;
  for (int i = 0; i < SIZE_COUNT; i++)
    if (sizes[i] > 0)
      ed_settings_set_int(size_keys[i], sizes[i]);
  ed_settings_set_int("maximized", gtk_window_is_maximized(GTK_WINDOW(self)));
}

static GtkWidget *panes_new(EdWindow *self, const int *sizes) {
  enum { HEADER_HEIGHT = 48 };
  for (int i = 0; i < ED_PLACE_COUNT; i++)
    self->places[i] = ed_pages_new();
  self->library = GTK_WIDGET(ed_library_pane_new(self->model));
  self->below = split(GTK_ORIENTATION_HORIZONTAL, self->places[ED_PLACE_RESULTS],
                      self->places[ED_PLACE_TEXTS], true, MAX(sizes[WIDTH] - sizes[TEXTS] - 1, 0));
  gtk_widget_set_size_request(GTK_WIDGET(self->places[ED_PLACE_SIDE]), LEAST_SIDE_WIDTH, -1);
  gtk_widget_set_size_request(self->below, -1, LEAST_BELOW_HEIGHT);
  GtkWidget *right =
      split(GTK_ORIENTATION_HORIZONTAL, diagrams_new(self), self->places[ED_PLACE_SIDE], true,
            MAX(sizes[WIDTH] - sizes[LIBRARY] - sizes[SIDE] - 2, 0));
  GtkWidget *above = split(GTK_ORIENTATION_HORIZONTAL, self->library, right, false, sizes[LIBRARY]);
  return split(GTK_ORIENTATION_VERTICAL, above, self->below, true,
               MAX(sizes[HEIGHT] - HEADER_HEIGHT - sizes[BELOW], 0));
}

void ed_build_layout(EdWindow *self) {
  int sizes[SIZE_COUNT];
  recall_sizes(self, sizes);
  GtkWidget *column = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
  GtkOverlay *layers =
      g_object_new(GTK_TYPE_OVERLAY, "child", panes_new(self, sizes), "vexpand", TRUE, NULL);
  self->notices = gtk_box_new(GTK_ORIENTATION_VERTICAL, 1);
  self->progress = g_object_new(GTK_TYPE_PROGRESS_BAR, "valign", GTK_ALIGN_START, "visible", FALSE,
                                "can-target", FALSE, NULL);
  gtk_widget_add_css_class(self->progress, "osd");
  ed_set_accessible_name(self->progress, _("Progress of the Run"));
  gtk_overlay_add_overlay(layers, self->progress);
  gtk_box_append(GTK_BOX(column), header_new(self));
  gtk_box_append(GTK_BOX(column), self->notices);
  gtk_box_append(GTK_BOX(column), GTK_WIDGET(layers));
  self->toasts = g_object_new(ADW_TYPE_TOAST_OVERLAY, "child", column, NULL);
  g_object_set(self, "content", self->toasts, "default-width", sizes[WIDTH], "default-height",
               sizes[HEIGHT], "maximized", ed_settings_get_int("maximized", false) != 0, NULL);
  add_pages(self);
}
