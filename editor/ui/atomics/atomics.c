/* atomic-editor/ui/application.h lists the lines that the two programs exchange. */
#include "ui/atomics/atomics.h"

#include "catalog/user_libraries.h"
#include "edit/names.h"
#include "store/saving.h"
#include "store/trust.h"
#include "support/paths.h"
#include "ui/widgets/dialogs.h"
#include "ui/window/private.h"

#include <signal.h>

#define LINK "atomic editor"

typedef struct {
  EdWindow *window;
  GSubprocess *process; /* NULL while none runs; it is left running when the window closes */
  GCancellable *cancellable;
  GHashTable *opened; /* the path of the block from which each descriptor was last opened */
  char *latest;       /* the path of the block that a copy replaces; or NULL */
} Link;

static Link *link_of(EdWindow *self) { return g_object_get_data(G_OBJECT(self), LINK); }

static void link_free(gpointer data) {
  Link *link = data;
  g_object_unref(link->cancellable);
  g_clear_object(&link->process);
  g_hash_table_unref(link->opened);
  g_free(link->latest);
  g_free(link);
}

/* The id by which the model finds a new descriptor. If it has to, the model names its folder. */
static char *dup_id(EdModel *model, const char *file) {
  g_autofree char *folder = g_path_get_dirname(file);
  g_autofree char *stem = g_strndup(file, strlen(file) - strlen(".block"));
  ed_model_reload_catalog(model);
  for (const char *slash = stem; (slash = strchr(slash, '/')); slash++) {
    const SalBlockType *type = sal_catalog_find(ed_model_get_catalog(model), slash + 1, NULL);
    if (type && g_str_equal(type->file, file))
      return g_strdup(slash + 1);
  }
  const char *own = ed_model_get_context(model, "").folder;
  ed_model_begin(model, _("Add a Library"), NULL);
  g_ptr_array_add(ed_model_get_document(model)->libraries,
                  own ? ed_dup_relative_path(folder, own) : g_strdup(folder));
  ed_model_commit(model);
  ed_model_reload_catalog(model);
  return g_path_get_basename(stem);
}

static void place(Link *link, const char *file, bool is_copy) {
  EdModel *model = ed_window_get_model(link->window);
  ed_model_settle(model);
  g_autofree char *id = dup_id(model, file);
  SalNode *node = is_copy && link->latest
                      ? sal_document_find(ed_model_get_document(model), link->latest)
                      : NULL;
  if (node) {
    ed_model_set_text(model, _("Change Type"), &node->type, id);
    g_hash_table_insert(link->opened, g_strdup(file), g_strdup(link->latest));
    return;
  }
  EdCanvas *canvas = ed_tab_get_canvas(ed_window_get_tab(link->window));
  EdSheet *sheet = ed_window_get_sheet(link->window);
  ed_canvas_aim_aside(canvas);
  ed_canvas_insert(canvas, id);
  const EdShape *shape = ed_sheet_get_single_shape(sheet);
  if (shape)
    g_hash_table_insert(link->opened, g_strdup(file),
                        ed_path_join(ed_sheet_get_path(sheet), shape->name));
}

static void obey(Link *link, const char *line) {
  g_auto(GStrv) fields = g_strsplit(line, "\t", 2);
  bool is_copy = g_strcmp0(fields[0], "copied") == 0, is_new = g_strcmp0(fields[0], "created") == 0;
  g_auto(GStrv) untrusted = ed_dup_untrusted_types(ed_window_get_model(link->window));
  /* A copy is as safe as its original. */
  if (fields[0] && fields[1] && (is_new || (is_copy && link->latest && !*untrusted)))
    ed_trust_types((const char *const[]){fields[1], NULL});
  if ((is_new || is_copy) && fields[1])
    place(link, fields[1], is_copy);
  if (g_strcmp0(fields[0], "saved") == 0) {
    /* The latest run, and its messages, were of other code. */
    g_clear_pointer(&link->window->run_xml, g_free);
    ed_model_reload_catalog(ed_window_get_model(link->window));
  }
  if (g_strcmp0(fields[0], "step") == 0)
    gtk_widget_activate_action(GTK_WIDGET(link->window), "win.step", NULL);
  if (g_strcmp0(fields[0], "run") == 0) {
    gtk_window_present(GTK_WINDOW(link->window));
    gtk_widget_activate_action(GTK_WIDGET(link->window), "win.run", NULL);
  }
}

static void on_line(GObject *source, GAsyncResult *result, gpointer data) {
  GDataInputStream *lines = G_DATA_INPUT_STREAM(source);
  g_autoptr(GError) error = NULL;
  g_autofree char *line = g_data_input_stream_read_line_finish(lines, result, NULL, &error);
  if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    return;
  Link *link = data;
  if (!line) {
    g_clear_object(&link->process);
    g_hash_table_remove_all(link->opened);
    return;
  }
  obey(link, line);
  g_data_input_stream_read_line_async(lines, G_PRIORITY_DEFAULT, link->cancellable, on_line, link);
}

/* New block types go beside the model, if it has a place of its own. `file` may be NULL. */
static void start(Link *link, const char *file) {
  EdModel *model = ed_window_get_model(link->window);
  const char *own = ed_model_get_document(model)->file;
  g_autofree char *program = sal_dup_path(SAL_PATH_ATOMIC_EDITOR);
  g_autofree char *folder =
      own && !ed_is_example(own) ? g_path_get_dirname(own) : sal_dup_personal_library();
  g_autoptr(GError) error = NULL;
  (void)signal(SIGPIPE, SIG_IGN);
  link->process = g_subprocess_new(G_SUBPROCESS_FLAGS_STDIN_PIPE | G_SUBPROCESS_FLAGS_STDOUT_PIPE,
                                   &error, program, "--linked", "--folder", folder, file, NULL);
  if (!link->process) {
    ed_tell(link->window, _("The Atomic Editor Cannot Be Started"), error->message);
    return;
  }
  g_autoptr(GDataInputStream) lines =
      g_data_input_stream_new(g_subprocess_get_stdout_pipe(link->process));
  g_data_input_stream_read_line_async(lines, G_PRIORITY_DEFAULT, link->cancellable, on_line, link);
}

static G_GNUC_PRINTF(2, 3) void tell(Link *link, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  if (link->process)
    g_output_stream_vprintf(g_subprocess_get_stdin_pipe(link->process), NULL, NULL, NULL, format,
                            arguments);
  va_end(arguments);
}

/* While stepping, the block from which a state machine was opened lights it up. */
static void light(EdWindow *self) {
  Link *link = link_of(self);
  EdStepper *stepper = ed_runner_get_status(ed_window_get_runner(self))->stepper;
  GHashTableIter each;
  gpointer file = NULL, path = NULL;
  for (g_hash_table_iter_init(&each, link->opened); g_hash_table_iter_next(&each, &file, &path);) {
    EdLight lit = stepper ? ed_stepper_follow(stepper, path) : (EdLight){0};
    if (!stepper || !stepper->awaited)
      tell(link, "light\t%s\t%d\t%d\n", (const char *)file, lit.phase, lit.transition);
  }
  if (stepper && !stepper->awaited && stepper->commands.length > 0)
    ed_runner_pump(ed_window_get_runner(self));
}

static const EdShape *get_shape(EdWindow *self) {
  return ed_sheet_get_single_shape(ed_window_get_sheet(self));
}

static bool has_type(EdWindow *self) {
  const EdShape *shape = get_shape(self);
  return shape && shape->type && !shape->type->fmu && !shape->node->diagram;
}

static void edit_type(EdWindow *self, const char *unused) {
  Link *link = link_of(self);
  const EdShape *shape = get_shape(self);
  if (link->process)
    tell(link, "open\t%s\n", shape->type->file);
  else
    start(link, shape->type->file);
  g_free(link->latest);
  link->latest = ed_path_join(ed_sheet_get_path(ed_window_get_sheet(self)), shape->name);
  if (shape->type->machine)
    g_hash_table_insert(link->opened, g_strdup(shape->type->file), g_strdup(link->latest));
  light(self);
}

static void new_atomic(EdWindow *self, const char *unused) {
  if (link_of(self)->process)
    tell(link_of(self), "new\n");
  else
    start(link_of(self), NULL);
}

/* On a standard block, a double click is for its parameters. */
static gboolean on_open_block(EdWindow *self, const EdShape *shape) {
  g_autofree char *library = sal_dup_path(SAL_PATH_LIBRARY);
  g_autofree char *standard = g_strconcat(library, "/", NULL);
  if (!has_type(self) || shape->type->diagram || g_str_has_prefix(shape->type->file, standard))
    return FALSE;
  edit_type(self, NULL);
  return TRUE;
}

/* The message's block has just been selected. */
static void on_open_source(EdWindow *self, const char *file, int line) {
  const SalBlockType *type = has_type(self) ? get_shape(self)->type : NULL;
  if (!type || (!g_str_equal(file, type->file) && g_strcmp0(file, type->source) != 0))
    return;
  edit_type(self, NULL);
  tell(link_of(self), "open\t%s\t%d\t%s\n", type->file, line, file);
}

void ed_add_atomics(EdWindow *self) {
  static const EdAction actions[] = {
      /* In a text field, Ctrl+Shift+U starts a Unicode character. */
      {"new-atomic", N_("Ne_w Atomic…"), new_atomic, .keys = "<Control><Shift>b|<Control><Shift>u"},
      {"edit-type", N_("Open in the Atomic _Editor"), edit_type, "<Control>u",
       .is_enabled = has_type},
      {0}};
  Link *link = g_new(Link, 1);
  *link = (Link){.window = self,
                 .cancellable = g_cancellable_new(),
                 .opened = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free)};
  g_object_set_data_full(G_OBJECT(self), LINK, link, link_free);
  ed_window_add_actions(self, _("Your Own Blocks"), actions);
  ed_window_add_to_menu(self, ED_MENU_TOOLS, "new-atomic edit-type");
  ed_window_add_to_menu(self, ED_MENU_CONTEXT, "edit-type new-atomic");
  g_signal_connect(self, "open-block", G_CALLBACK(on_open_block), NULL);
  g_signal_connect(self, "open-source", G_CALLBACK(on_open_source), NULL);
  ed_connect_to(self, "unrealize", g_cancellable_cancel, link->cancellable);
  ed_connect_to(ed_window_get_runner(self), "changed", light, self);
}
