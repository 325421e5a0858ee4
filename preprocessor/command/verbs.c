#include "command/verbs.h"

#include "build/build.h"
#include "command/accuracy.h"
#include "document/model_file.h"
#include "support/files.h"
#include "support/paths.h"

static int become_editor(SalPath which, const char *const *arguments) {
  g_autofree char *editor = sal_dup_path(which);
  g_autoptr(GStrvBuilder) command = g_strv_builder_new();
  g_strv_builder_add(command, editor);
  for (const char *atomics = NULL; *arguments; arguments++)
    if (!sal_take_option(&arguments, "--atomics", &atomics))
      g_strv_builder_add(command, *arguments);
    else if (!sal_take_atomics_folder(atomics))
      return SAL_BAD_INPUT;
  return sal_become(editor, command);
}

int sal_verb_atomic(const char *const *arguments) {
  return become_editor(SAL_PATH_ATOMIC_EDITOR, arguments);
}

int sal_verb_edit(const char *const *arguments) {
  bool is_block_type = *arguments && g_str_has_suffix(*arguments, ".block");
  return become_editor(is_block_type ? SAL_PATH_ATOMIC_EDITOR : SAL_PATH_EDITOR, arguments);
}

/* The simulator takes this process's place, so signals and pipes reach it directly. */
int sal_verb_run(const char *const *arguments) {
  g_autoptr(SalRequest) request = sal_request_new("run", arguments, NULL);
  if (!request)
    return SAL_BAD_INPUT;
  sal_request_build(request, false);
  int status = sal_request_report(request);
  if (status == SAL_OK && request->checks_accuracy)
    status = sal_check_accuracy(request);
  const SalOptions *options = &request->options;
  if (status != SAL_OK ||
      (request->checks_accuracy && !options->output && !options->plot && !options->stats))
    return status;
  g_autoptr(GStrvBuilder) command = sal_request_start_command(request);
  if (request->interpreter)
    sal_interpreter_hand_down(request->interpreter);
  return command ? sal_become(request->program, command) : SAL_FAILED;
}

int sal_verb_check(const char *const *arguments) {
  g_autoptr(SalRequest) request = sal_request_new("check", arguments, NULL);
  if (!request)
    return SAL_BAD_INPUT;
  sal_request_check(request);
  return sal_request_report(request);
}

int sal_verb_build(const char *const *arguments) {
  const char *folder = NULL;
  g_autoptr(SalRequest) request = sal_request_new("build", arguments, &folder);
  if (!request)
    return SAL_BAD_INPUT;
  if (sal_request_build(request, true))
    sal_export_project(request->project, request->program, folder, request->diagnostics);
  return sal_request_report(request);
}

static bool is_archive(const char *path) {
  return sal_has_extension(path, ".fmu") || sal_has_extension(path, ".ssp");
}

/* A model finds an archive by its name, and by its folder too unless it lies beside it. */
static bool can_be_named_in(const char *archive, const char *model) {
  g_autofree char *path = g_canonicalize_filename(archive, NULL), *name = g_path_get_basename(path);
  g_autofree char *folder = g_path_get_dirname(path), *home = g_path_get_dirname(model);
  return g_utf8_validate(sal_is_same_file(folder, home) ? name : path, -1, NULL);
}

int sal_verb_import(const char *const *arguments) {
  const char *file = NULL;
  g_autoptr(SalRequest) request = sal_request_new("import", arguments, &file);
  if (!request)
    return SAL_BAD_INPUT;
  if (request->arguments->len > 0)
    return sal_complain("import takes no option but -o");
  if (sal_has_extension(file, ".pdm") || sal_has_extension(file, ".mo") || is_archive(file))
    return sal_complain("import writes a .saltus file, so it will not write %s", file);
  if (is_archive(request->model) && !can_be_named_in(request->model, file))
    return sal_complain("a model could not name %s, whose path is not in UTF-8; rename it first",
                        request->model);
  if (sal_request_load(request) && g_str_equal(file, "-")) {
    g_autofree char *xml = sal_document_to_xml(request->document);
    sal_print_output(xml, request->diagnostics);
  } else if (request->document) {
    sal_document_save(request->document, file, request->diagnostics);
  }
  return sal_request_report(request);
}
