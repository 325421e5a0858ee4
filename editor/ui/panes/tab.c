#include "ui/panes/tab.h"

#include "edit/names.h"
#include "ui/widgets/picker.h"
#include "ui/widgets/scribe.h"

struct _EdTab {
  GtkBox parent;
  EdSheet *sheet; /* the canvas owns it */
  EdCanvas *canvas;
  EdPicker *picker;
  EdScribe *scribe;
  GtkWidget *crumbs, *zoom, *hint, *menu;
  GMenuModel *menu_model;
  char *trail; /* what the breadcrumbs show */
  guint idle;
};

G_DEFINE_FINAL_TYPE(EdTab, ed_tab, GTK_TYPE_BOX)

static void add_crumbs(EdTab *self, const char *path, bool is_last) {
  g_autofree char *parent = ed_path_dup_parent(path);
  if (*path) {
    add_crumbs(self, parent, false);
    gtk_box_append(GTK_BOX(self->crumbs), gtk_image_new_from_icon_name("pan-end-symbolic"));
  }
  const char *name =
      *path ? ed_path_get_name(path) : ed_model_get_document(ed_sheet_get_model(self->sheet))->name;
  GtkWidget *button = ed_button_new(NULL, name, "win.go-to", path);
  gtk_button_set_child(GTK_BUTTON(button), ed_label_new(name, is_last ? NULL : "dim-label"));
  gtk_widget_add_css_class(button, "flat");
  gtk_box_append(GTK_BOX(self->crumbs), button);
}

static void on_sheet_changed(EdTab *self) {
  const SalDiagram *diagram = ed_sheet_get_diagram(self->sheet);
  const char *path = ed_sheet_get_path(self->sheet);
  g_autofree char *trail =
      g_strjoin("/", ed_model_get_document(ed_sheet_get_model(self->sheet))->name, path, NULL);
  gtk_widget_set_visible(self->hint, diagram->nodes->len + diagram->notes->len == 0);
  if (g_strcmp0(trail, self->trail) == 0)
    return;
  g_free(self->trail);
  self->trail = g_steal_pointer(&trail);
  ed_empty_box(self->crumbs);
  add_crumbs(self, path, true);
}

static void show_zoom(gpointer data) {
  EdTab *self = data;
  g_autofree char *text =
      g_strdup_printf("%.0f%%", 100 * ed_canvas_get_viewport(self->canvas)->zoom);
  gtk_button_set_label(GTK_BUTTON(self->zoom), text);
  self->idle = 0;
}

/* The view also moves while widgets are being laid out, when no label may change. */
static void on_moved(EdTab *self) {
  if (!self->idle)
    self->idle = g_idle_add_once(show_zoom, self);
}

static SalPoint to_widget(EdTab *self, SalPoint point) {
  return ed_rect_start(ed_viewport_to_widget(ed_canvas_get_viewport(self->canvas),
                                             (EdRect){point.x, point.y, 0, 0}));
}

static void on_menu(EdTab *self) {
  SalPoint at = to_widget(self, ed_canvas_get_cursor(self->canvas));
  if (!self->menu) {
    self->menu = gtk_popover_menu_new_from_model_full(self->menu_model, GTK_POPOVER_MENU_NESTED);
    g_object_set(self->menu, "has-arrow", FALSE, "halign", GTK_ALIGN_START, NULL);
    /* Only a parent with a layout manager resizes a popover, as its items come and go. */
    gtk_widget_set_parent(self->menu, gtk_widget_get_parent(GTK_WIDGET(self->canvas)));
    ed_connect_to(self->menu, "closed", gtk_widget_grab_focus, self->canvas);
  }
  gtk_popover_set_pointing_to(GTK_POPOVER(self->menu), &(GdkRectangle){at.x, at.y, 1, 1});
  gtk_popover_popup(GTK_POPOVER(self->menu));
}

static void ed_tab_dispose(GObject *object) {
  EdTab *self = ED_TAB(object);
  g_clear_pointer(&self->menu, gtk_widget_unparent);
  g_clear_object(&self->menu_model);
  g_clear_pointer(&self->trail, g_free);
  g_clear_handle_id(&self->idle, g_source_remove);
  G_OBJECT_CLASS(ed_tab_parent_class)->dispose(object);
}

static gboolean ed_tab_grab_focus(GtkWidget *widget) {
  return gtk_widget_grab_focus(GTK_WIDGET(ED_TAB(widget)->canvas));
}

static void ed_tab_class_init(EdTabClass *class) {
  G_OBJECT_CLASS(class)->dispose = ed_tab_dispose;
  GTK_WIDGET_CLASS(class)->grab_focus = ed_tab_grab_focus;
}

static void ed_tab_init(EdTab *self) {
  GtkBox *bar = GTK_BOX(ed_box_new(GTK_ORIENTATION_HORIZONTAL, 0, "pane-bar compact"));
  self->crumbs = g_object_new(GTK_TYPE_BOX, "hexpand", TRUE, NULL);
  gtk_widget_add_css_class(self->crumbs, "crumbs");
  self->zoom = ed_button_new(NULL, "100%", "win.zoom-reset", NULL);
  ed_add_classes(self->zoom, "flat numeric zoom-level");
  gtk_widget_set_tooltip_text(self->zoom, _("Actual Size"));
  gtk_box_append(bar, ed_button_new("go-up-symbolic", _("Go Out (Esc)"), "win.go-out", NULL));
  gtk_box_append(bar, self->crumbs);
  gtk_box_append(bar,
                 ed_button_new("tab-new-symbolic", _("Open in a New Tab"), "win.new-tab", NULL));
  gtk_box_append(bar, ed_button_new("edit-find-symbolic", _("Find a Block"), "win.find", NULL));
  gtk_box_append(bar, ed_button_new("zoom-out-symbolic", _("Zoom Out"), "win.zoom-out", NULL));
  gtk_box_append(bar, self->zoom);
  gtk_box_append(bar, ed_button_new("zoom-in-symbolic", _("Zoom In"), "win.zoom-in", NULL));
  gtk_box_append(bar, ed_button_new("zoom-fit-best-symbolic", _("Fit"), "win.zoom-fit", NULL));
  gtk_box_append(GTK_BOX(self), GTK_WIDGET(bar));
  self->hint = g_object_new(
      ADW_TYPE_STATUS_PAGE, "title", _("An Empty Diagram"), "description",
      _("Drag a block here from the library, or just type its name.\nDrag from one port to another "
        "to wire them, and press F5 to simulate."),
      "can-target", FALSE, "can-focus", FALSE, NULL);
  ed_add_classes(self->hint, "compact dim-label");
}

EdTab *ed_tab_new(EdModel *model, const char *path, GMenuModel *context_menu) {
  EdTab *self = g_object_new(ED_TYPE_TAB, "orientation", GTK_ORIENTATION_VERTICAL, NULL);
  g_autoptr(EdSheet) sheet = ed_sheet_new(model, path);
  self->sheet = sheet;
  self->menu_model = g_object_ref(context_menu);
  self->canvas = ed_canvas_new(sheet);
  self->picker = ed_picker_new(sheet, GTK_WIDGET(self->canvas));
  self->scribe = ed_scribe_new(sheet, GTK_WIDGET(self->canvas));
  GtkOverlay *overlay = g_object_new(GTK_TYPE_OVERLAY, "child", self->canvas, NULL);
  gtk_overlay_add_overlay(overlay, self->hint);
  gtk_overlay_add_overlay(overlay, GTK_WIDGET(self->picker));
  gtk_overlay_add_overlay(overlay, GTK_WIDGET(self->scribe));
  gtk_box_append(GTK_BOX(self), GTK_WIDGET(overlay));
  ed_connect_to(sheet, "changed", on_sheet_changed, self);
  ed_connect_to(self->canvas, "moved", on_moved, self);
  ed_connect_to(self->canvas, "menu", on_menu, self);
  on_sheet_changed(self);
  return self;
}

EdSheet *ed_tab_get_sheet(EdTab *self) { return self->sheet; }

EdCanvas *ed_tab_get_canvas(EdTab *self) { return self->canvas; }

/* As near to the point as leaves it `room` within the canvas. */
static void float_at(EdTab *self, gpointer widget, SalPoint at, SalPoint room) {
  const EdViewport *view = ed_canvas_get_viewport(self->canvas);
  g_object_set(widget, "halign", GTK_ALIGN_START, "valign", GTK_ALIGN_START, "margin-start",
               MAX(MIN(at.x, view->width - room.x), 0), "margin-top",
               MAX(MIN(at.y, view->height - room.y), 0), NULL);
}

static void ask(EdTab *self, SalPoint at, EdQuestion question, const char *text) {
  float_at(self, self->picker, at, (SalPoint){ED_PICKER_WIDTH + ED_GRID, ED_PICKER_HEIGHT});
  ed_picker_open(self->picker, question, text);
}

static void insert(gpointer canvas, const char *type) { ed_canvas_insert(canvas, type); }

void ed_tab_insert(EdTab *self, const char *first_letters) {
  ed_canvas_aim(self->canvas);
  ask(self, to_widget(self, ed_canvas_get_cursor(self->canvas)),
      (EdQuestion){_("Insert a block"), ed_choose_types, insert, self->canvas}, first_letters);
}

void ed_tab_reveal(EdTab *self, const char *block_path) {
  ed_sheet_reveal(self->sheet, block_path);
  ed_canvas_show_selection(self->canvas);
}

static void reveal(gpointer self, const char *path) { ed_tab_reveal(self, path); }

void ed_tab_find(EdTab *self) {
  ask(self, (SalPoint){G_MAXINT, ED_GRID},
      (EdQuestion){_("Find a block by name, type or parameter"), ed_choose_blocks, reveal, self},
      "");
}

static void join(gpointer sheet, const char *value) { ed_make_connection(sheet, value); }

void ed_tab_connect(EdTab *self) {
  ask(self, (SalPoint){G_MAXINT, ED_GRID},
      (EdQuestion){_("Connect to"), ed_choose_connections, join, self->sheet}, "");
}

void ed_tab_write(EdTab *self) {
  SalPoint at = ed_scribe_open(self->scribe, ed_canvas_get_cursor(self->canvas));
  float_at(self, self->scribe, to_widget(self, at), (SalPoint){220, 60});
}
