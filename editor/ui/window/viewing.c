/* The commands that change what is seen, and where the focus is. */
#include "ui/window/private.h"

#include "store/settings.h"
#include "ui/widgets/style.h"

static const double ZOOM_STEP = 1.25;

static void zoom(EdWindow *self, const char *way) {
  EdCanvas *canvas = ed_tab_get_canvas(self->tab);
  double now = ed_canvas_get_viewport(canvas)->zoom;
  ed_canvas_set_zoom(canvas, !way ? 1 : *way == '+' ? now * ZOOM_STEP : now / ZOOM_STEP);
}

static void fit(EdWindow *self, const char *unused) { ed_canvas_fit(ed_tab_get_canvas(self->tab)); }
static void find(EdWindow *self, const char *unused) { ed_tab_find(self->tab); }
static bool shows_grid(EdWindow *self, const char *unused) { return self->shows_grid; }

static void toggle_grid(EdWindow *self, const char *unused) {
  self->shows_grid = !self->shows_grid;
  ed_settings_set_int("grid", self->shows_grid);
  for (int i = 0; i < adw_tab_view_get_n_pages(self->tabs); i++) {
    EdTab *tab = ED_TAB(adw_tab_page_get_child(adw_tab_view_get_nth_page(self->tabs, i)));
    ed_canvas_set_grid(ed_tab_get_canvas(tab), self->shows_grid);
  }
}

static GtkWidget *get_pane(EdWindow *self, const char *name) {
  if (g_str_equal(name, "side"))
    return GTK_WIDGET(self->places[ED_PLACE_SIDE]);
  return g_str_equal(name, "library") ? self->library : self->below;
}

static bool shows_pane(EdWindow *self, const char *name) {
  return gtk_widget_get_visible(get_pane(self, name));
}

static void toggle_pane(EdWindow *self, const char *name) {
  gtk_widget_set_visible(get_pane(self, name), !shows_pane(self, name));
}

static EdTheme to_theme(const char *name) {
  return !name ? ED_THEME_SYSTEM : g_str_equal(name, "dark") ? ED_THEME_DARK : ED_THEME_LIGHT;
}

static bool has_theme(EdWindow *self, const char *name) { return ed_get_theme() == to_theme(name); }
static void set_theme(EdWindow *self, const char *name) { ed_set_theme(to_theme(name)); }

static void focus_diagram(EdWindow *self, const char *unused) {
  gtk_widget_grab_focus(GTK_WIDGET(self->tab));
}

static void focus_library(EdWindow *self, const char *unused) {
  gtk_widget_set_visible(self->library, TRUE);
  gtk_widget_grab_focus(self->library);
}

static void focus_page(EdWindow *self, const char *name) {
  ed_window_show_page(self, name);
  gtk_window_set_focus(GTK_WINDOW(self), NULL);
  for (int place = 0; place < ED_PLACE_COUNT; place++) {
    GtkStackPage *page = ed_pages_find(self->places[place], name);
    if (page && !gtk_widget_child_focus(gtk_stack_page_get_child(page), GTK_DIR_TAB_FORWARD))
      focus_diagram(self, NULL);
  }
}

static const EdAction viewing[] = {
    {"zoom-in", N_("Zoom _In"), zoom, "<Control>plus|<Control>equal|<Control>KP_Add",
     .argument = "+"},
    {"zoom-out", N_("Zoom _Out"), zoom, "<Control>minus|<Control>KP_Subtract", .argument = "-"},
    {"zoom-reset", N_("_Actual Size"), zoom, .keys = "<Control>0"},
    {"zoom-fit", N_("_Fit"), fit, .keys = "<Control>9"},
    {"find", N_("Find a _Block…"), find, .keys = "<Control>f"},
    {"grid", N_("_Grid"), toggle_grid, "<Control>apostrophe", .is_on = shows_grid},
    {"show-library", N_("_Library"), toggle_pane, "F9", .is_on = shows_pane, .argument = "library"},
    {"show-side", N_("I_nspector"), toggle_pane, "<Shift>F9", .is_on = shows_pane,
     .argument = "side"},
    {"show-below", N_("_Plots and Messages"), toggle_pane, "<Control>F9", .is_on = shows_pane,
     .argument = "below"},
    {"theme-system", N_("Follow the System’s Style"), set_theme, .is_on = has_theme},
    {"theme-light", N_("Light Style"), set_theme, .is_on = has_theme, .argument = "light"},
    {"theme-dark", N_("Dark Style"), set_theme, .is_on = has_theme, .argument = "dark"},
    {0},
};

static const EdAction focusing[] = {
    {"focus-library", N_("Library"), focus_library, .keys = "<Alt>1|<Control>l"},
    {"focus-diagram", N_("Diagram"), focus_diagram, .keys = "<Alt>2"},
    {"focus-inspector", N_("Inspector"), focus_page, "<Alt>3", .argument = "inspector"},
    {"focus-simulation", N_("Simulation"), focus_page, "<Alt>4", .argument = "simulation"},
    {"focus-plots", N_("Plots"), focus_page, "<Alt>5", .argument = "plots"},
    {"focus-workspace", N_("Workspace"), focus_page, "<Alt>6", .argument = "workspace"},
    {"focus-messages", N_("Messages"), focus_page, "<Alt>7", .argument = "messages"},
    {0},
};

/* A block that is picked is shown, unless its state is being watched. */
static void on_selected(EdWindow *self) {
  GtkWidget *focus = gtk_window_get_focus(GTK_WINDOW(self));
  if (focus && ED_IS_CANVAS(focus) && ed_sheet_count_selected(ed_window_get_sheet(self)) > 0 &&
      !ed_runner_get_status(self->runner)->stepper)
    ed_pages_show(self->places[ED_PLACE_SIDE], "inspector");
}

void ed_add_viewing(EdWindow *self) {
  ed_window_add_actions(self, _("Viewing"), viewing);
  ed_window_add_actions(self, _("Going to a Pane"), focusing);
  g_signal_connect(self, "selected", G_CALLBACK(on_selected), NULL);
}
