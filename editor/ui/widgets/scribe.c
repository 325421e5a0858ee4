#include "ui/widgets/scribe.h"

#include "edit/blocks.h"

struct _EdScribe {
  GtkBox parent;
  EdSheet *sheet;
  GtkWidget *home, *view, *hint;
  bool is_open;
  bool is_leaving; /* the focus is already on its way elsewhere */
  SalNode *node;
  SalWire *wire;
  SalNote *note;
  SalPoint at;
};

G_DEFINE_FINAL_TYPE(EdScribe, ed_scribe, GTK_TYPE_BOX)

static void close_scribe(EdScribe *self) {
  self->is_open = false;
  if (gtk_widget_is_focus(self->view) && !self->is_leaving)
    gtk_widget_grab_focus(self->home);
  gtk_widget_set_visible(GTK_WIDGET(self), FALSE);
}

static void show_hint(EdScribe *self, const char *text, bool is_fault) {
  gtk_label_set_text(GTK_LABEL(self->hint), text ? text : "");
  gtk_widget_set_visible(self->hint, text != NULL);
  ed_set_class(self->hint, "error", is_fault);
}

/* A change to the sheet closes it, so it stays open only if the text is refused. */
static void apply(EdScribe *self) {
  g_autofree char *text = NULL;
  if (!self->is_open)
    return;
  g_object_get(gtk_text_view_get_buffer(GTK_TEXT_VIEW(self->view)), "text", &text, NULL);
  g_strstrip(text);
  if (self->node)
    show_hint(self, ed_rename_block(self->sheet, self->node, text), true);
  else if (self->wire)
    ed_model_set_text(ed_sheet_get_model(self->sheet), _("Label Wire"), &self->wire->label, text);
  else
    ed_write_note(self->sheet, self->note, self->at, text);
}

static void on_settle(EdScribe *self) {
  apply(self);
  close_scribe(self);
}

static void on_leave(EdScribe *self) {
  if (ed_holds_focus(self))
    return;
  self->is_leaving = true;
  on_settle(self);
  self->is_leaving = false;
}

static gboolean on_key(EdScribe *self, guint key, guint code, GdkModifierType modifiers) {
  bool is_enter = key == GDK_KEY_Return || key == GDK_KEY_KP_Enter || key == GDK_KEY_Tab;
  if (key == GDK_KEY_Escape)
    close_scribe(self);
  else if (is_enter && (self->node || self->wire || !(modifiers & GDK_SHIFT_MASK)))
    apply(self);
  else
    return FALSE;
  return TRUE;
}

static void ed_scribe_class_init(EdScribeClass *class) {}

static void ed_scribe_init(EdScribe *self) {
  self->view = gtk_text_view_new();
  self->hint = ed_label_new(NULL, "caption");
  ed_add_classes(GTK_WIDGET(self), "floating scribe");
  gtk_box_append(GTK_BOX(self), self->view);
  gtk_box_append(GTK_BOX(self), self->hint);
  GtkEventController *keys = ed_add_controller(self, gtk_event_controller_key_new());
  gtk_event_controller_set_propagation_phase(keys, GTK_PHASE_CAPTURE);
  ed_connect_to(keys, "key-pressed", on_key, self);
  ed_connect_to(ed_add_controller(self, gtk_event_controller_focus_new()), "leave", on_leave, self);
}

EdScribe *ed_scribe_new(EdSheet *sheet, GtkWidget *home) {
  EdScribe *self = g_object_new(ED_TYPE_SCRIBE, "orientation", GTK_ORIENTATION_VERTICAL, "visible",
                                FALSE, "width-request", 150, NULL);
  self->sheet = sheet;
  self->home = home;
  ed_connect_to(sheet, "changed", close_scribe, self);
  ed_connect_to(ed_sheet_get_model(sheet), "settle", on_settle, self);
  return self;
}

SalPoint ed_scribe_open(EdScribe *self, SalPoint point) {
  const EdScene *scene = ed_sheet_get_scene(self->sheet);
  const EdShape *shape = ed_sheet_get_single_shape(self->sheet);
  self->node = shape ? shape->node : NULL;
  self->wire = ed_sheet_get_single(self->sheet, scene->diagram->wires);
  self->note = ed_sheet_get_single(self->sheet, scene->diagram->notes);
  const EdRoute *route = ed_scene_find_route(scene, self->wire);
  const char *text = shape        ? shape->name
                     : self->wire ? self->wire->label
                     : self->note ? self->note->text
                                  : NULL;
  self->at = shape        ? (SalPoint){MIN(shape->name_box.x, shape->box.x), shape->name_box.y}
             : route      ? ed_rect_center(ed_segment(route->points, route->points->len / 2 - 1))
             : self->note ? self->note->at
                          : point;
  gtk_text_buffer_set_text(gtk_text_view_get_buffer(GTK_TEXT_VIEW(self->view)), text ? text : "",
                           -1);
  show_hint(self, shape || route ? NULL : _("Shift+Enter starts a new line"), false);
  ed_set_accessible_name(self->view, shape ? _("Name") : route ? _("Label") : _("Note"));
  gtk_widget_set_visible(GTK_WIDGET(self), TRUE);
  gtk_widget_grab_focus(self->view);
  g_signal_emit_by_name(self->view, "select-all", !self->note);
  self->is_open = true;
  return self->at;
}
