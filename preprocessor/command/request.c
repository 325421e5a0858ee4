#define _GNU_SOURCE /* for memfd_create */
#include "command/request.h"

#include "build/build.h"
#include "check/check.h"
#include "fmi/open.h"
#include "import/load.h"
#include "powerdevs/search.h"
#include "support/files.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

int sal_complain(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *message = g_strdup_vprintf(sal_translate(format), arguments);
  va_end(arguments);
  fprintf(stderr, "saltus: %s\n", message);
  return SAL_BAD_INPUT;
}

int sal_become(const char *program, GStrvBuilder *arguments) {
  g_auto(GStrv) command = g_strv_builder_end(arguments);
  execv(program, command);
  return sal_complain("cannot run %s: %s", program, g_strerror(errno));
}

void sal_print_output(const char *text, SalDiagnostics *diagnostics) {
  if (fputs(text, stdout) < 0 || fflush(stdout) != 0)
    sal_error(diagnostics, (SalPlace){0}, "cannot write to standard output: %s", g_strerror(errno));
}

bool sal_take_option(const char *const **arguments, const char *name, const char **value) {
  const char *argument = **arguments;
  if (!g_str_has_prefix(argument, name) || !strchr("=", argument[strlen(name)]))
    return false;
  if (argument[strlen(name)])
    *value = argument + strlen(name) + 1;
  else if ((*value = (*arguments)[1]))
    ++*arguments;
  return true;
}

bool sal_take_atomics_folder(const char *folder) {
  if (!folder || !g_file_test(folder, G_FILE_TEST_IS_DIR)) {
    sal_complain("--atomics needs a folder, and \"%s\" is not one", folder ? folder : "");
    return false;
  }
  sal_add_atomics_folder(folder);
  return true;
}

static bool is_value_of(const char *option, const char *next) {
  double speed;
  return next && (sal_option_takes_value(option) ||
                  (g_str_equal(option, "--realtime") && sal_parse_number(next, &speed)));
}

static bool is_model_with_dash(const char *word) {
  return strchr(word, '.') && g_file_test(word, G_FILE_TEST_IS_REGULAR);
}

static bool read_arguments(SalRequest *request, const char *const *next, const char **product) {
  for (; *next; next++) {
    if (product &&
        (sal_take_option(&next, "-o", product) || sal_take_option(&next, "--output", product)))
      continue;
    if (sal_take_option(&next, "--origin", &request->origin))
      continue;
    const char *atomics = NULL;
    if (sal_take_option(&next, "--atomics", &atomics)) {
      if (!sal_take_atomics_folder(atomics))
        return false;
    } else if (g_str_equal(*next, "--check-accuracy") && g_str_equal(request->verb, "run")) {
      request->checks_accuracy = true;
    } else if (g_str_equal(*next, "--") && next[1] && !request->model) {
      request->model = *++next;
    } else if (!request->model && (**next != '-' || is_model_with_dash(*next))) {
      request->model = *next;
    } else {
      g_ptr_array_add(request->arguments, (gpointer)*next);
      if (is_value_of(*next, next[1]))
        g_ptr_array_add(request->arguments, (gpointer) * ++next);
    }
  }
  char error[1024] = "";
  if (!sal_options_parse(&request->options, (int)request->arguments->len,
                         (const char *const *)request->arguments->pdata, error, sizeof error))
    sal_complain("%s", error);
  else if (!request->model)
    sal_complain("%s needs a model; see saltus --help", request->verb);
  else if (sal_is_same_file(request->options.output, request->model) ||
           sal_is_same_file(request->options.curves, request->model))
    sal_complain("the results would replace the model %s; choose another file", request->model);
  else if (product && !(*product && **product))
    sal_complain("%s needs -o to say where to write; see saltus --help", request->verb);
  else
    return true;
  return false;
}

SalRequest *sal_request_new(const char *verb, const char *const *arguments, const char **product) {
  g_autoptr(SalRequest) request = g_new0(SalRequest, 1);
  request->verb = verb;
  request->arguments = g_ptr_array_new_null_terminated(1, NULL, TRUE);
  request->diagnostics = sal_diagnostics_new();
  sal_options_init(&request->options);
  return read_arguments(request, arguments, product) ? g_steal_pointer(&request) : NULL;
}

void sal_request_unbuild(SalRequest *request) {
  g_clear_pointer(&request->program, g_free);
  g_clear_pointer(&request->project, sal_project_free);
  g_clear_pointer(&request->system, sal_system_free);
  g_clear_pointer(&request->flat, sal_flat_model_free);
  g_clear_pointer(&request->catalog, sal_catalog_free);
}

void sal_request_free(SalRequest *request) {
  if (!request)
    return;
  sal_request_unbuild(request);
  sal_interpreter_free(request->interpreter);
  g_clear_pointer(&request->document, sal_document_free);
  sal_diagnostics_free(request->diagnostics);
  sal_options_clear(&request->options);
  g_ptr_array_unref(request->arguments);
  g_free(request);
}

static void read_options_again(SalRequest *request) {
  char error[256];
  sal_options_clear(&request->options);
  sal_options_parse(&request->options, (int)request->arguments->len,
                    (const char *const *)request->arguments->pdata, error, sizeof error);
}

void sal_request_add_option(SalRequest *request, const char *name, const char *value) {
  g_ptr_array_add(request->arguments, (gpointer)name);
  if (value)
    g_ptr_array_add(request->arguments, (gpointer)g_intern_string(value));
  read_options_again(request);
}

static void insert_option(SalRequest *request, const char *name, const char *value) {
  if (!value)
    return;
  g_ptr_array_insert(request->arguments, 0, (gpointer)g_intern_string(value));
  g_ptr_array_insert(request->arguments, 0, (gpointer)name);
}

/* The model's choice of workspace reaches its simulator as options, before the user's own. */
static void choose_workspace(SalRequest *request) {
  SalDocument *document = request->document;
  const SalOptions *options = &request->options;
  insert_option(request, "--workspace", document->workspace_language);
  insert_option(request, "--workspace-timeout", document->workspace_timeout);
  read_options_again(request);
  g_free(document->workspace_language);
  document->workspace_language = options->language ? g_strdup(options->language->name) : NULL;
}

bool sal_request_load(SalRequest *request) {
  request->document = sal_document_load(request->model, request->diagnostics);
  if (request->document && request->options.method &&
      (sal_has_extension(request->model, ".fmu") || sal_has_extension(request->model, ".ssp")))
    sal_prefer_exchange(request->document);
  if (request->document && request->origin) {
    g_free(request->document->file);
    request->document->file = g_strdup(request->origin);
  }
  if (request->document)
    choose_workspace(request);
  return request->document != NULL;
}

bool sal_request_host(SalRequest *request) {
  if (!request->document && !sal_request_load(request))
    return false;
  const SalDocument *document = request->document;
  SalWorkspaceError error;
  const SalOptions *options = &request->options;
  if (request->interpreter)
    return true;
  bool clears = options->language && options->session && !document->keeps_workspace;
  if (sal_options_reach_interpreter(options, document->file, document->workspace,
                                    &request->interpreter, &error) &&
      (!clears || sal_interpreter_clear(request->interpreter, &error)))
    return true;
  sal_error(request->diagnostics, (SalPlace){document->file, document->workspace_line, NULL},
            "workspace: %s", error.message);
  return false;
}

bool sal_request_check(SalRequest *request) {
  const SalOptions *options = &request->options;
  if (!request->document && !sal_request_load(request))
    return false;
  request->catalog = sal_catalog_new(request->document);
  request->flat = sal_flatten(request->document, request->catalog,
                              (SalSettings){options->overrides,
                                            options->override_count,
                                            options->has_seed,
                                            options->seed,
                                            {request->interpreter, options->variables, false}},
                              request->diagnostics);
  request->system = sal_check_model(request->flat);
  return request->system != NULL;
}

bool sal_request_build(SalRequest *request, bool stands_alone) {
  if (!request->system && !(sal_request_host(request) && sal_request_check(request)))
    return false;
  request->project = sal_emit(request->system, &request->options,
                              stands_alone ? (const char *const *)request->arguments->pdata : NULL);
  if (request->project)
    request->program = sal_build_program(request->project, request->diagnostics);
  return request->program != NULL;
}

int sal_request_report(SalRequest *request) {
  SalDiagnostics *diagnostics = request->diagnostics;
  for (guint i = 0; i < diagnostics->items->len; i++) {
    const SalDiagnostic *diagnostic = diagnostics->items->pdata[i];
    g_autofree char *text = sal_diagnostic_to_string(diagnostic);
    fprintf(stderr, "%s\n", text);
  }
  g_ptr_array_set_size(diagnostics->items, 0);
  return diagnostics->error_count ? SAL_BAD_INPUT : SAL_OK;
}

/* The file is in memory, so it needs no room on a disk, and nothing is left behind. */
GStrvBuilder *sal_request_start_command(const SalRequest *request) {
  const GString *values = request->project->values;
  int file = memfd_create("saltus-values", 0);
  if (file < 0 || write(file, values->str, values->len) != (gssize)values->len) {
    sal_complain("cannot pass the values to the simulator: %s",
                 g_strerror(file < 0 ? errno : ENOSPC));
    return NULL;
  }
  g_autofree char *path = g_strdup_printf("/proc/self/fd/%d", file);
  GStrvBuilder *command = g_strv_builder_new();
  g_strv_builder_add_many(command, "saltus", "--values", path, NULL);
  g_strv_builder_addv(command, (const char **)request->arguments->pdata);
  if (request->interpreter)
    g_strv_builder_add_many(command, "--prepared", "--session",
                            sal_interpreter_folder(request->interpreter), NULL);
  return command;
}
