#include "ui/widgets/dialogs.h"

#include "support/config.h"

#define CANCEL "cancel"

typedef struct {
  gpointer window;
  EdReply reply;
  char *context;
} Pending;

static void pending_free(gpointer data) {
  Pending *pending = data;
  g_clear_weak_pointer(&pending->window);
  g_free(pending->context);
  g_free(pending);
}

static Pending *attach_pending(gpointer dialog, gpointer window, EdReply reply,
                               const char *context) {
  Pending *pending = g_new(Pending, 1);
  *pending = (Pending){NULL, reply, g_strdup(context)};
  g_set_weak_pointer(&pending->window, window);
  g_object_set_data_full(dialog, "pending", pending, pending_free);
  return pending;
}

static void on_answer(AdwMessageDialog *dialog, const char *id, const Pending *pending) {
  /* The reply may close the window, and GTK does not expect a dialog to outlive its parent. */
  gtk_window_set_transient_for(GTK_WINDOW(dialog), NULL);
  if (pending->window && !g_str_equal(id, CANCEL))
    pending->reply(pending->window, id, pending->context);
}

void ed_ask(gpointer window, const char *heading, const char *body, const EdAnswer *answers,
            EdReply reply, const char *context) {
  g_autofree char *valid = body ? g_utf8_make_valid(body, -1) : NULL; /* it may hold a path */
  AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG(adw_message_dialog_new(window, heading, valid));
  adw_message_dialog_add_response(dialog, CANCEL, answers ? _("_Cancel") : _("_Close"));
  adw_message_dialog_set_close_response(dialog, CANCEL);
  adw_message_dialog_set_default_response(dialog, CANCEL);
  for (; answers && answers->id; answers++) {
    adw_message_dialog_add_response(dialog, answers->id, answers->label);
    adw_message_dialog_set_response_appearance(dialog, answers->id, answers->appearance);
    if (answers->appearance == ADW_RESPONSE_SUGGESTED)
      adw_message_dialog_set_default_response(dialog, answers->id);
  }
  g_signal_connect(dialog, "response", G_CALLBACK(on_answer),
                   attach_pending(dialog, window, reply, context));
  gtk_window_present(GTK_WINDOW(dialog));
}

void ed_tell(gpointer window, const char *heading, const char *body) {
  ed_ask(window, heading, body, NULL, NULL, NULL);
}

static void add_filters(GtkFileChooser *chooser, const char *filters) {
  g_auto(GStrv) lines = g_strsplit(filters ? filters : "", "\n", -1);
  for (char **line = lines; *line; line++) {
    g_auto(GStrv) parts = g_strsplit(*line, ":", 2);
    g_auto(GStrv) patterns = g_strsplit(parts[1], " ", -1);
    g_autoptr(GtkFileFilter) filter = gtk_file_filter_new();
    gtk_file_filter_set_name(filter, parts[0]);
    for (char **pattern = patterns; *pattern; pattern++)
      gtk_file_filter_add_pattern(filter, *pattern);
    g_object_set_data_full(G_OBJECT(filter), "extension", g_strdup(patterns[0] + 1), g_free);
    gtk_file_chooser_add_filter(chooser, filter);
  }
}

static void on_replace(gpointer window, const char *answer, const char *path) {
  const Pending *pending = g_object_get_data(window, "pending");
  pending->reply(window, path, pending->context);
}

/* The chooser has asked about replacing the name as it was typed, but not about this one. */
static void reply_with_extension(const Pending *pending, const char *typed, const char *extension) {
  g_autofree char *path = g_strconcat(typed, extension, NULL);
  if (!g_file_test(path, G_FILE_TEST_EXISTS)) {
    pending->reply(pending->window, path, pending->context);
    return;
  }
  const EdAnswer answers[] = {{"replace", _("_Replace"), ADW_RESPONSE_DESTRUCTIVE}, {0}};
  attach_pending(pending->window, pending->window, pending->reply, pending->context);
  ed_ask(pending->window, _("Replace the File?"), path, answers, on_replace, path);
}

static void on_chosen(GtkFileChooser *chooser, int response, const Pending *pending) {
  g_autoptr(GFile) file =
      response == GTK_RESPONSE_ACCEPT ? gtk_file_chooser_get_file(chooser) : NULL;
  const char *path = file && pending->window ? g_file_peek_path(file) : NULL;
  GtkFileFilter *filter = gtk_file_chooser_get_filter(chooser);
  bool saves = gtk_file_chooser_get_action(chooser) == GTK_FILE_CHOOSER_ACTION_SAVE;
  gtk_native_dialog_set_transient_for(GTK_NATIVE_DIALOG(chooser), NULL);
  if (path && saves && filter && !strchr(strrchr(path, '/'), '.'))
    reply_with_extension(pending, path, g_object_get_data(G_OBJECT(filter), "extension"));
  else if (path)
    pending->reply(pending->window, path, pending->context);
  g_object_unref(chooser);
}

void ed_choose_file(gpointer window, EdFileRequest request, EdReply reply, const char *context) {
  GtkFileChooser *chooser = GTK_FILE_CHOOSER(
      gtk_file_chooser_native_new(request.title, window, request.action, NULL, NULL));
  add_filters(chooser, request.filters);
  if (request.folder) {
    g_autoptr(GFile) folder = g_file_new_for_path(request.folder);
    gtk_file_chooser_set_current_folder(chooser, folder, NULL);
  }
  if (request.name)
    gtk_file_chooser_set_current_name(chooser, request.name);
  g_signal_connect(chooser, "response", G_CALLBACK(on_chosen),
                   attach_pending(chooser, window, reply, context));
  gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(chooser), TRUE);
  gtk_native_dialog_show(GTK_NATIVE_DIALOG(chooser));
}

void ed_show_about(gpointer window) {
  adw_show_about_window(window, "application-name", "Saltus", "application-icon", "saltus",
                        "version", SAL_VERSION, "license-type", GTK_LICENSE_MIT_X11, "comments",
                        _("Draw, simulate and plot hybrid systems."), "translator-credits",
                        _("translator-credits"), NULL);
}
