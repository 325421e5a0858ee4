#include "run/console.h"

#include "workspace/host.h"
#include "workspace/variables_file.h"

#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <unistd.h>

enum { MOST_PRINTED = 200000, MOST_ROWS = 40, MOST_COLUMNS = 12 };

struct _EdConsole {
  GObject parent;
  EdModel *model;
  const SalLanguage *language; /* of `child` */
  SalInterpreter *child;       /* owned, and never asked anything: others attach to it */
  char *variables;
  bool is_busy, has_typed; /* the latter, to this child */
};

G_DEFINE_FINAL_TYPE(EdConsole, ed_console, G_TYPE_OBJECT)

/* All of it belongs to the worker while it runs. */
typedef struct {
  SalInterpreter *child; /* or NULL, for the built-in language */
  char *statements, *variables, *workspace;
  char *model_file; /* to work beside from now on; or NULL */
  GString *printed;
  bool is_done;
  SalWorkspaceError error;
} Request;

static void request_free(gpointer data) {
  Request *request = data;
  sal_interpreter_free(request->child);
  g_free(request->statements);
  g_free(request->variables);
  g_free(request->workspace);
  g_free(request->model_file);
  g_string_free(request->printed, TRUE);
  g_free(request);
}

void ed_console_reset(EdConsole *self) {
  g_clear_pointer(&self->child, sal_interpreter_free);
  if (self->variables)
    g_unlink(self->variables);
  g_clear_pointer(&self->variables, g_free);
}

static void ed_console_finalize(GObject *object) {
  EdConsole *self = ED_CONSOLE(object);
  ed_console_reset(self);
  g_object_unref(self->model);
  G_OBJECT_CLASS(ed_console_parent_class)->finalize(object);
}

static void ed_console_class_init(EdConsoleClass *class) {
  G_OBJECT_CLASS(class)->finalize = ed_console_finalize;
  g_signal_new("printed", ED_TYPE_CONSOLE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 2,
               G_TYPE_STRING, G_TYPE_BOOLEAN);
  g_signal_new("changed", ED_TYPE_CONSOLE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void ed_console_init(EdConsole *self) {}

EdConsole *ed_console_new(EdModel *model) {
  EdConsole *self = g_object_new(ED_TYPE_CONSOLE, NULL);
  self->model = g_object_ref(model);
  return self;
}

bool ed_console_is_busy(EdConsole *self) { return self->is_busy; }

static void complain(EdConsole *self, const char *message) {
  g_autofree char *line = g_utf8_make_valid(message, -1);
  g_signal_emit_by_name(self, "printed", line, TRUE);
}

/* Makes the child or the file that the model's language needs. False after a message. */
static bool get_ready(EdConsole *self) {
  const SalLanguage *language =
      sal_language_find(ed_model_get_document(self->model)->workspace_language);
  SalWorkspaceError error;
  if (self->child && language == self->language && sal_interpreter_is_lost(self->child))
    complain(self, _("The workspace had ended, so it starts again with no variables."));
  if (self->child && (language != self->language || sal_interpreter_is_lost(self->child)))
    g_clear_pointer(&self->child, sal_interpreter_free);
  self->language = language;
  self->has_typed &= self->child != NULL;
  if (language && !self->child && !(self->child = sal_interpreter_start(language, &error))) {
    complain(self, error.message);
    return false;
  }
  if (language || self->variables)
    return true;
  g_autoptr(GError) problem = NULL;
  int file = g_file_open_tmp("saltus-variables-XXXXXX", &self->variables, &problem);
  if (file < 0)
    complain(self, problem->message);
  return file >= 0 && close(file) == 0;
}

void ed_console_lend(EdConsole *self, GStrvBuilder *arguments) {
  if (!get_ready(self))
    return;
  if (self->child) {
    g_strv_builder_add_many(arguments, "--session", sal_interpreter_folder(self->child), NULL);
    return;
  }
  if (!ed_model_get_document(self->model)->keeps_workspace)
    g_file_set_contents_full(self->variables, "", 0, G_FILE_SET_CONTENTS_NONE, 0600, NULL);
  g_strv_builder_add_many(arguments, "--variables", self->variables, NULL);
}

static void print_value(GString *out, const char *name, const SalValue *value) {
  g_string_append_printf(out, "%s =", name);
  if (value->text)
    g_string_append_printf(out, " '%s'", value->text);
  else if (sal_value_length(value) == 0)
    g_string_append(out, " []");
  else if (sal_value_length(value) == 1)
    g_string_append_printf(out, " %.10g", value->numbers[0]);
  for (int row = 0; sal_value_length(value) > 1 && row < MIN(value->rows, MOST_ROWS); row++) {
    g_string_append_c(out, '\n');
    for (int column = 0; column < MIN(value->columns, MOST_COLUMNS); column++)
      g_string_append_printf(out, " %12.6g", value->numbers[column * value->rows + row]);
  }
  if (value->rows > MOST_ROWS || value->columns > MOST_COLUMNS)
    g_string_append_printf(out, _("\n  … of %d×%d"), value->rows, value->columns);
  g_string_append_c(out, '\n');
}

/* Shows an expression's value, or what a statement assigns first, unless a semicolon ends it. */
static bool run_built_in(Request *request, SalScope *scope) {
  const char *text = request->statements;
  g_autofree char *first = g_strndup(text, strspn(text, SAL_NAME_CHARACTERS));
  SalValue value = {0};
  bool is_expression = sal_host_evaluate(scope, text, &value, &request->error);
  if (!is_expression && !sal_scope_run(scope, text, NULL, 0, &request->error))
    return false;
  const char *name = is_expression && !g_str_equal(first, text) ? "ans" : first;
  if (is_expression)
    print_value(request->printed, name, &value);
  else if (!g_str_has_suffix(text, ";") && sal_scope_get(scope, first))
    print_value(request->printed, first, sal_scope_get(scope, first));
  if (is_expression && name != first)
    sal_scope_set(scope, name, &value);
  sal_value_clear(&value);
  return true;
}

/* Until there are variables, the console starts from the model's own statements. */
static bool answer_built_in(Request *request) {
  GStatBuf file;
  bool is_new = g_stat(request->variables, &file) != 0 || file.st_size == 0;
  bool clears = g_str_equal(request->statements, "clear");
  SalScope *scope = sal_scope_new_root(g_random_int());
  bool is_done = clears || sal_load_variables(scope, request->variables, &request->error);
  if (is_new && !clears)
    sal_scope_run(scope, request->workspace, NULL, 0, NULL);
  if (g_str_equal(request->statements, "who"))
    for (int i = 0; i < sal_scope_count(scope); i++)
      g_string_append_printf(request->printed, "%s ", sal_scope_name(scope, i));
  else if (is_done && !clears)
    is_done = run_built_in(request, scope) &&
              sal_save_variables(scope, request->variables, &request->error);
  else if (is_done)
    is_done = sal_save_variables(scope, request->variables, &request->error);
  sal_scope_free(scope);
  return is_done;
}

static void gather(void *data, const char *bytes, size_t size) {
  GString *printed = data;
  if (printed->len < MOST_PRINTED)
    g_string_append_len(printed, bytes, (gssize)size);
}

static void answer(GTask *task, gpointer source, gpointer data, GCancellable *cancellable) {
  Request *request = data;
  if (request->child) {
    sal_interpreter_set_timeout(request->child, INFINITY);
    sal_interpreter_set_printer(request->child, gather, request->printed);
    if (request->model_file)
      sal_interpreter_work_beside(request->child, request->model_file, &request->error);
  }
  request->is_done =
      request->child ? sal_interpreter_type(request->child, request->statements, &request->error)
                     : answer_built_in(request);
  g_task_return_boolean(task, TRUE);
}

static void on_answered(GObject *source, GAsyncResult *result, gpointer data) {
  g_autoptr(EdConsole) self = data;
  const Request *request = g_task_get_task_data(G_TASK(result));
  g_autofree char *printed = g_utf8_make_valid(request->printed->str, -1);
  if (*g_strchomp(printed))
    g_signal_emit_by_name(self, "printed", printed + strspn(printed, "\n"), FALSE);
  if (!request->is_done)
    complain(self, request->error.message);
  self->is_busy = false;
  g_signal_emit_by_name(self, "changed");
}

void ed_console_type(EdConsole *self, const char *statements) {
  if (self->is_busy || !get_ready(self))
    return;
  Request *request = g_new(Request, 1);
  *request = (Request){.statements = g_strstrip(g_strdup(statements)),
                       .variables = g_strdup(self->variables),
                       .workspace = g_strdup(ed_model_get_document(self->model)->workspace),
                       .printed = g_string_new(NULL)};
  if (self->child && !(request->child = sal_interpreter_attach(
                           self->language, sal_interpreter_folder(self->child), &request->error))) {
    complain(self, request->error.message);
    request_free(request);
    return;
  }
  if (!self->has_typed)
    request->model_file = g_strdup(ed_model_get_document(self->model)->file);
  self->is_busy = self->has_typed = true;
  g_signal_emit_by_name(self, "changed");
  g_autoptr(GTask) task = g_task_new(NULL, NULL, on_answered, g_object_ref(self));
  g_task_set_task_data(task, request, request_free);
  g_task_run_in_thread(task, answer);
}
