#include "store/saving.h"
#include "ui/application.h"
#include "ui/private.h"
#include "ui/widgets/notices.h"

G_DEFINE_FINAL_TYPE(AeWindow, ae_window, ADW_TYPE_APPLICATION_WINDOW)

static void ae_window_dispose(GObject *object) {
  AeWindow *self = AE_WINDOW(object);
  for (guint i = 0; self->forms && i < self->forms->len; i++)
    ed_form_set_owner(self->forms->pdata[i], NULL);
  g_clear_pointer(&self->forms, g_ptr_array_unref);
  for (size_t i = 0; i < G_N_ELEMENTS(self->monitors); i++)
    g_clear_object(&self->monitors[i]);
  g_clear_object(&self->checker);
  g_clear_object(&self->bench);
  g_clear_pointer(&self->autosave, ed_autosave_free);
  g_clear_pointer(&self->orphan, ed_orphan_free);
  G_OBJECT_CLASS(ae_window_parent_class)->dispose(object);
}

static void ae_window_finalize(GObject *object) {
  g_ptr_array_unref(AE_WINDOW(object)->code_panes);
  g_object_unref(AE_WINDOW(object)->draft);
  G_OBJECT_CLASS(ae_window_parent_class)->finalize(object);
}

static void ae_window_class_init(AeWindowClass *class) {
  G_OBJECT_CLASS(class)->dispose = ae_window_dispose;
  G_OBJECT_CLASS(class)->finalize = ae_window_finalize;
}

static void ae_window_init(AeWindow *self) {
  self->forms = g_ptr_array_new();
  self->code_panes = g_ptr_array_new();
  self->bench = ae_bench_new();
}

AeDraft *ae_window_get_draft(AeWindow *self) { return self->draft; }

void ae_window_toast(AeWindow *self, const char *text) {
  g_autofree char *escaped = g_markup_escape_text(text, -1);
  adw_toast_overlay_add_toast(ADW_TOAST_OVERLAY(self->toasts), adw_toast_new(escaped));
}

void ae_window_settle(AeWindow *self) {
  for (guint i = 0; i < self->forms->len; i++)
    ed_form_settle(self->forms->pdata[i]);
}

void ae_window_go_to(AeWindow *self, const char *file, int line) {
  AeProblem place = ae_locate(self->draft, file, line);
  ae_show_problem(self, &place);
}

void ae_window_light(AeWindow *self, int phase, int transition) {
  ae_machine_canvas_light(self->canvas, phase, transition);
}

static void on_changed(AeWindow *self) {
  const SalBlockType *block = ae_draft_get_block(self->draft);
  g_autofree char *title =
      g_strconcat(ae_draft_is_modified(self->draft) ? "• " : "", block->title, NULL);
  g_autofree char *full = g_strdup_printf(_("%s – Atomic Editor"), title);
  g_autofree char *file = ed_dup_whereabouts(block->file);
  g_object_set(self->title, "title", title, "subtitle", file, NULL);
  gtk_window_set_title(GTK_WINDOW(self), full);
  for (guint i = 0; self->forms && i < self->forms->len; i++)
    ed_form_queue_refresh(self->forms->pdata[i]);
}

static GtkWidget *header_new(AeWindow *self) {
  AdwHeaderBar *header = ADW_HEADER_BAR(adw_header_bar_new());
  g_autoptr(GMenuModel) menu = ae_menu_new();
  GtkWidget *test = ed_button_new(NULL, _("Test"), "win.test", NULL);
  GtkWidget *run = ed_button_new(NULL, ae_is_linked() ? _("Run the Model") : _("Try in a Model"),
                                 "win.run", NULL);
  gtk_widget_set_tooltip_text(test, _("Save, and run the test bench (F5)"));
  gtk_widget_set_tooltip_text(run, _("Save, and go on in the diagram editor (Ctrl+F5)"));
  gtk_widget_add_css_class(test, "suggested-action");
  self->title = adw_window_title_new(NULL, NULL);
  adw_header_bar_set_title_widget(header, self->title);
  adw_header_bar_pack_start(header, ed_button_new(NULL, _("Save"), "win.save", NULL));
  adw_header_bar_pack_start(header,
                            ed_button_new("edit-undo-symbolic", _("Undo"), "win.undo", NULL));
  adw_header_bar_pack_start(header,
                            ed_button_new("edit-redo-symbolic", _("Redo"), "win.redo", NULL));
  adw_header_bar_pack_start(
      header, ed_button_new("edit-find-symbolic", _("Find and Replace"), "win.find", NULL));
  adw_header_bar_pack_end(header, g_object_new(GTK_TYPE_MENU_BUTTON, "icon-name",
                                               "open-menu-symbolic", "menu-model", menu, "primary",
                                               TRUE, "tooltip-text", _("Menu"), NULL));
  if (ae_is_linked())
    adw_header_bar_pack_end(header, ed_button_new("media-skip-forward-symbolic",
                                                  _("Step the Model (F4)"), "win.step", NULL));
  adw_header_bar_pack_end(header, run);
  adw_header_bar_pack_end(header, test);
  return GTK_WIDGET(header);
}

static GtkWidget *body_new(AeWindow *self) {
  GtkWidget *body = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0),
            *top = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
  self->sidebar = gtk_list_box_new();
  self->stack = g_object_new(GTK_TYPE_STACK, "vexpand", TRUE, "vhomogeneous", FALSE, NULL);
  self->results = ed_pages_new();
  ae_add_pages(self);
  ae_add_problem_list(self);
  ae_add_bench_pane(self);
  gtk_box_append(GTK_BOX(top), ae_search_bar_new(self));
  gtk_box_append(GTK_BOX(top), self->stack);
  GtkWidget *side = ed_scroller_new(self->sidebar);
  gtk_widget_set_size_request(side, 180, -1);
  gtk_widget_set_hexpand(side, FALSE);
  gtk_widget_set_size_request(GTK_WIDGET(self->results), -1, 230);
  gtk_box_append(GTK_BOX(body), side);
  gtk_box_append(GTK_BOX(body), gtk_separator_new(GTK_ORIENTATION_VERTICAL));
  gtk_box_append(GTK_BOX(body),
                 g_object_new(GTK_TYPE_PANED, "orientation", GTK_ORIENTATION_VERTICAL, "hexpand",
                              TRUE, "start-child", top, "end-child", self->results,
                              "resize-end-child", FALSE, "shrink-start-child", FALSE,
                              "shrink-end-child", FALSE, NULL));
  return body;
}

AeWindow *ae_window_new(GtkApplication *application, AeDraft *draft) {
  AeWindow *self = g_object_new(AE_TYPE_WINDOW, "application", application, "default-width", 1180,
                                "default-height", 780, NULL);
  self->draft = g_object_ref(draft);
  self->checker = ae_checker_new(draft);
  self->notices = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
  self->toasts = g_object_new(ADW_TYPE_TOAST_OVERLAY, "vexpand", TRUE, NULL);
  GtkWidget *all = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
  gtk_box_append(GTK_BOX(all), header_new(self));
  gtk_box_append(GTK_BOX(all), self->notices);
  gtk_box_append(GTK_BOX(all), self->toasts);
  adw_toast_overlay_set_child(ADW_TOAST_OVERLAY(self->toasts), body_new(self));
  adw_application_window_set_content(ADW_APPLICATION_WINDOW(self), all);
  ae_add_actions(self);
  ae_watch_files(self);
  ae_add_recovery(self);
  ed_connect_to(draft, "changed", on_changed, self);
  on_changed(self);
  if (ae_draft_is_read_only(draft))
    ed_notice_show(self->notices, "read-only",
                   _("This block belongs to a library, and is read-only."),
                   (EdButtonSpec[]){{NULL, _("Make My Copy…"), "win.copy", NULL, false}, {0}});
  gtk_widget_grab_focus(gtk_stack_get_visible_child(GTK_STACK(self->stack)));
  return self;
}
