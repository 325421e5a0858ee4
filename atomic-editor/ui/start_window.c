#include "ui/start_window.h"

#include "draft/create.h"
#include "support/language.h"
#include "ui/application.h"
#include "ui/widgets/dialogs.h"

#define AE_TYPE_START_WINDOW (ae_start_window_get_type())
G_DECLARE_FINAL_TYPE(AeStartWindow, ae_start_window, AE, START_WINDOW, AdwApplicationWindow)

struct _AeStartWindow {
  AdwApplicationWindow parent;
  GPtrArray *templates; /* NULL for a copy */
  GtkWidget *list, *name, *folder, *refusal;
};

G_DEFINE_FINAL_TYPE(AeStartWindow, ae_start_window, ADW_TYPE_APPLICATION_WINDOW)

static void ae_start_window_finalize(GObject *object) {
  g_clear_pointer(&AE_START_WINDOW(object)->templates, g_ptr_array_unref);
  G_OBJECT_CLASS(ae_start_window_parent_class)->finalize(object);
}

static void ae_start_window_class_init(AeStartWindowClass *class) {
  G_OBJECT_CLASS(class)->finalize = ae_start_window_finalize;
  gtk_widget_class_add_binding_action(GTK_WIDGET_CLASS(class), GDK_KEY_Escape, 0, "window.close",
                                      NULL);
}

static void ae_start_window_init(AeStartWindow *self) {}

static void create(AeStartWindow *self) {
  GtkWindow *window = GTK_WINDOW(self), *original = gtk_window_get_transient_for(window);
  GtkListBoxRow *row =
      self->templates ? gtk_list_box_get_selected_row(GTK_LIST_BOX(self->list)) : NULL;
  if (!row && !original)
    return;
  const SalBlockType *from = row ? self->templates->pdata[gtk_list_box_row_get_index(row)]
                                 : ae_draft_get_block(ae_window_get_draft(AE_WINDOW(original)));
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  g_autofree char *name = g_strstrip(g_strdup(gtk_editable_get_text(GTK_EDITABLE(self->name))));
  g_autofree char *path = ae_copy_block_type(
      from, gtk_editable_get_text(GTK_EDITABLE(self->folder)), name, name, diagnostics);
  if (!path) {
    g_autofree char *why = sal_diagnostics_to_string(diagnostics);
    gtk_label_set_text(GTK_LABEL(self->refusal), g_strchomp(why));
    gtk_widget_show(self->refusal);
    return;
  }
  ae_tell_editor(original ? "copied" : "created", path);
  if (!ae_open_window(window, path))
    return;
  gtk_window_destroy(window);
  if (original)
    gtk_window_close(original);
}

static void on_folder_chosen(gpointer window, const char *path, const char *unused) {
  gtk_editable_set_text(GTK_EDITABLE(AE_START_WINDOW(window)->folder), path);
}

static void choose_folder(AeStartWindow *self) {
  ed_choose_file(self,
                 (EdFileRequest){GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER, _("Choose a Folder"), NULL,
                                 NULL, NULL},
                 on_folder_chosen, NULL);
}

static void open_other(AeStartWindow *self) {
  ae_choose_and_open(GTK_WINDOW(self), gtk_window_destroy);
}

static GtkWidget *template_row_new(const SalBlockType *type) {
  GtkWidget *row = g_object_new(ADW_TYPE_ACTION_ROW, "use-markup", FALSE, "title",
                                sal_translate_prose(type->title), "subtitle",
                                sal_translate_prose(type->summary), NULL);
  adw_action_row_add_suffix(ADW_ACTION_ROW(row), ed_label_new(type->machine     ? _("drawn")
                                                              : type->equations ? _("equations")
                                                                                : "C",
                                                              "dim-label"));
  return row;
}

static void add_templates(AeStartWindow *self, GtkWidget *body) {
  self->templates = ae_load_templates();
  self->list = g_object_new(GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_BROWSE,
                            "activate-on-single-click", FALSE, NULL);
  gtk_widget_add_css_class(self->list, "boxed-list");
  ed_set_accessible_name(self->list, _("Templates"));
  for (guint i = 0; i < self->templates->len; i++)
    gtk_list_box_append(GTK_LIST_BOX(self->list), template_row_new(self->templates->pdata[i]));
  gtk_list_box_select_row(GTK_LIST_BOX(self->list),
                          gtk_list_box_get_row_at_index(GTK_LIST_BOX(self->list), 0));
  gtk_box_append(GTK_BOX(body), ed_label_new(_("Start from"), "heading"));
  gtk_box_append(GTK_BOX(body), self->list);
}

static GtkWidget *add_entry(AeStartWindow *self, GtkWidget *body, const char *title,
                            const char *text) {
  GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6), *label = ed_label_new(title, NULL);
  GtkWidget *entry = g_object_new(GTK_TYPE_ENTRY, "text", text, "hexpand", TRUE, NULL);
  gtk_widget_set_size_request(label, 70, -1);
  ed_set_accessible_name(entry, title);
  ed_connect_to(entry, "activate", create, self);
  gtk_box_append(GTK_BOX(row), label);
  gtk_box_append(GTK_BOX(row), entry);
  gtk_box_append(GTK_BOX(body), row);
  return entry;
}

static GtkWidget *button_new(AeStartWindow *self, const char *title, void (*act)(AeStartWindow *)) {
  GtkWidget *button = gtk_button_new_with_mnemonic(title);
  ed_connect_to(button, "clicked", act, self);
  return button;
}

GtkWindow *ae_start_window_new(GtkApplication *application, AeWindow *original) {
  AeStartWindow *self =
      g_object_new(AE_TYPE_START_WINDOW, "application", application, "title",
                   original ? _("Make My Copy") : _("New Atomic"), "default-width", 560,
                   "transient-for", original, "modal", original != NULL, NULL);
  GtkWidget *all = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0), *header = adw_header_bar_new();
  GtkWidget *body = ed_box_new(GTK_ORIENTATION_VERTICAL, 10, "dialog-body");
  GtkWidget *go = button_new(self, _("_Create"), create);
  g_autofree char *folder = ae_dup_usual_folder();
  g_autofree char *name = g_strconcat(
      "my-", original ? ae_draft_get_block(ae_window_get_draft(original))->id : "atomic", NULL);
  gtk_widget_add_css_class(go, "suggested-action");
  adw_header_bar_pack_end(ADW_HEADER_BAR(header), go);
  self->name = add_entry(self, body, _("Name"), name);
  self->folder = add_entry(self, body, _("Folder"), folder);
  gtk_box_append(GTK_BOX(gtk_widget_get_parent(self->folder)),
                 button_new(self, _("C_hoose…"), choose_folder));
  self->refusal = ed_paragraph_new(NULL, "error");
  gtk_widget_hide(self->refusal);
  gtk_box_append(GTK_BOX(body), self->refusal);
  if (!original) {
    adw_header_bar_pack_start(ADW_HEADER_BAR(header), button_new(self, _("_Open…"), open_other));
    add_templates(self, body);
  }
  gtk_box_append(GTK_BOX(all), header);
  gtk_box_append(GTK_BOX(all), body);
  adw_application_window_set_content(ADW_APPLICATION_WINDOW(self), all);
  gtk_widget_grab_focus(self->name);
  return GTK_WINDOW(self);
}
