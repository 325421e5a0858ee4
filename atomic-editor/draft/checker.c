#include "draft/checker.h"

#include "build/compiler.h"
#include "check/check.h"
#include "draft/trial.h"
#include "emit/atomics.h"
#include "emit/c_text.h"
#include "emit/sources.h"
#include "flatten/flat_model.h"
#include "machine/verify.h"

#include <glib/gi18n.h>

enum { PAUSE_MS = 350, MOST_PROBLEMS = 100 };

struct _AeChecker {
  GObject parent;
  AeDraft *draft;
  GArray *problems, *coming;
  char *checked; /* all the text that the latest check to start was about */
  guint timer;
  GSubprocess *compiler;
  GCancellable *cancellable;
};

G_DEFINE_FINAL_TYPE(AeChecker, ae_checker, G_TYPE_OBJECT)

static void stop(AeChecker *self) {
  g_clear_handle_id(&self->timer, g_source_remove);
  if (self->compiler)
    g_subprocess_force_exit(self->compiler);
  g_cancellable_cancel(self->cancellable);
  g_clear_object(&self->cancellable);
  g_clear_object(&self->compiler);
}

static void ae_checker_finalize(GObject *object) {
  AeChecker *self = AE_CHECKER(object);
  stop(self);
  g_object_unref(self->draft);
  g_array_unref(self->problems);
  g_array_unref(self->coming);
  g_free(self->checked);
  G_OBJECT_CLASS(ae_checker_parent_class)->finalize(object);
}

static void ae_checker_class_init(AeCheckerClass *class) {
  G_OBJECT_CLASS(class)->finalize = ae_checker_finalize;
  g_signal_new("checked", AE_TYPE_CHECKER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void problem_clear(gpointer problem) { g_free(((AeProblem *)problem)->message); }

static void ae_checker_init(AeChecker *self) {
  self->problems = g_array_new(FALSE, FALSE, sizeof(AeProblem));
  self->coming = g_array_new(FALSE, FALSE, sizeof(AeProblem));
  g_array_set_clear_func(self->problems, problem_clear);
  g_array_set_clear_func(self->coming, problem_clear);
}

AeProblem ae_locate(AeDraft *draft, const char *file, int line) {
  const SalBlockType *block = ae_draft_get_block(draft);
  AeProblem place = {.pane = AE_ELSEWHERE, .line = line};
  if (file && g_strcmp0(file, block->source) == 0)
    place.pane = ae_source_locate(ae_draft_get_source(draft), &place.line);
  else if (g_strcmp0(file, block->file) == 0 && block->equations && line >= block->equations_line)
    place = (AeProblem){.pane = AE_IN_EQUATIONS, .line = line - block->equations_line + 1};
  else if (g_strcmp0(file, block->file) == 0)
    place.pane = AE_IN_DESCRIPTOR;
  return place;
}

static void add_problem(AeChecker *self, SalSeverity severity, const char *file, int line,
                        int column, const char *message) {
  AeProblem problem = ae_locate(self->draft, file, line);
  problem.severity = severity;
  problem.column = column;
  problem.message = problem.pane == AE_ELSEWHERE && file && *file != '<'
                        ? g_strdup_printf("%s:%d: %s", file, line, message)
                        : g_strdup(message);
  if (self->coming->len < MOST_PROBLEMS)
    g_array_append_val(self->coming, problem);
  else
    g_free(problem.message);
}

static void add_mismatch(AeChecker *self, int pane) {
  const char *skeleton = ae_panes[pane].skeleton;
  AeProblem problem = {SAL_SEVERITY_ERROR, pane, 1, 0,
                       pane == AE_PANE_STATE
                           ? g_strdup(_("The file must define the type State."))
                           : g_strdup_printf(_("This function must be declared as %.*s"),
                                             (int)strcspn(skeleton, "{"), skeleton)};
  g_array_append_val(self->coming, problem);
}

static void publish(AeChecker *self) {
  GArray *old = self->problems;
  self->problems = self->coming;
  self->coming = g_array_set_size(old, 0);
  g_signal_emit_by_name(self, "checked");
}

/* Checks a model of the one block, with its defaults. */
static void check_descriptor(AeChecker *self, SalDiagnostics *diagnostics) {
  const SalBlockType *block = ae_draft_get_block(self->draft);
  g_autoptr(SalDocument) document = ae_trial_document_new(block);
  g_autoptr(SalCatalog) catalog = sal_catalog_new(document);
  sal_catalog_adopt(catalog, sal_block_type_parse(ae_draft_get_xml(self->draft), block->file,
                                                  block->id, diagnostics));
  for (char **file = block->extra_sources; *file; file++)
    if (!g_file_test(*file, G_FILE_TEST_IS_REGULAR))
      sal_error(diagnostics, (SalPlace){0}, _("The source %s is not there."), *file);
  /* With no wires the inputs would be constants, and the branches that they rule out not be read.
   */
  if (block->equations && ae_trial_surround(document, block, diagnostics))
    g_hash_table_unref(sal_check_document(document, catalog, diagnostics));
  else if (!block->equations && block->definition < SAL_ROLE_COUPLED)
    sal_flat_model_free(sal_flatten(document, catalog, (SalSettings){0}, diagnostics));
  if (block->machine)
    sal_machine_verify(block, diagnostics);
}

static void on_compiled(GObject *process, GAsyncResult *result, gpointer data) {
  g_autoptr(GBytes) bytes = NULL;
  g_autoptr(GError) error = NULL;
  g_subprocess_communicate_finish(G_SUBPROCESS(process), result, &bytes, NULL, &error);
  if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    return;
  AeChecker *self = data;
  g_autofree char *output =
      bytes && g_bytes_get_size(bytes)
          ? g_utf8_make_valid(g_bytes_get_data(bytes, NULL), (gssize)g_bytes_get_size(bytes))
          : g_strdup("");
  g_autoptr(GRegex) pattern = g_regex_new(SAL_COMPILER_MESSAGE, G_REGEX_MULTILINE, 0, NULL);
  g_autoptr(GMatchInfo) match = NULL;
  bool has_error = false;
  for (g_regex_match(pattern, output, 0, &match); g_match_info_matches(match);
       g_match_info_next(match, NULL)) {
    g_auto(GStrv) parts = g_match_info_fetch_all(match);
    bool is_error = g_str_equal(parts[4], "error");
    /* What Saltus adds fails whenever the user's text does. */
    int pane = *parts[1] == '<' ? (int)g_ascii_strtoll(parts[1] + 1, NULL, 10) : 0;
    if (pane > 0 && is_error && !has_error)
      add_mismatch(self, pane);
    else if (*parts[1] != '<' || (is_error && !has_error))
      add_problem(self, is_error ? SAL_SEVERITY_ERROR : SAL_SEVERITY_WARNING, parts[1],
                  (int)g_ascii_strtoll(parts[2], NULL, 10),
                  (int)g_ascii_strtoll(parts[3], NULL, 10), parts[5]);
    has_error |= is_error;
  }
  if (!has_error && (error || !g_subprocess_get_successful(self->compiler)))
    add_problem(self, SAL_SEVERITY_ERROR, NULL, 0, 0, error ? error->message : output);
  g_clear_object(&self->compiler);
  publish(self);
}

/* Each function is assigned to a pointer of its proper type, in a "file" that is its pane's number.
 */
static void append_uses(GString *unit, AeDraft *draft) {
  const AeSource *source = ae_draft_get_source(draft);
  for (int pane = AE_FIRST_FUNCTION; pane < AE_PANE_COUNT; pane++) {
    const char *text = ae_source_get(source, pane), *name = ae_panes[pane].name;
    if (!text || !sal_defines_function(text, name))
      continue;
    const char *result = ae_panes[pane].skeleton + strlen("static ");
    const char *arguments = strchr(result, '(');
    g_string_append_printf(unit, "#line 1 \"<%d>\"\n%.*s (*sal_%s)%.*s) = %s;\n", pane,
                           (int)strcspn(result, " "), result, name, (int)strcspn(arguments, ")"),
                           arguments, name);
  }
}

static GBytes *dup_unit(AeDraft *draft) {
  const SalBlockType *block = ae_draft_get_block(draft);
  g_autofree char *prelude = sal_dup_atomic_prelude(block);
  g_autofree char *code = ae_source_dup_text(ae_draft_get_source(draft));
  GString *unit = g_string_new("#line 1 \"<declarations>\"\n");
  sal_write_c_string(g_string_append(g_string_append(unit, prelude), "#line 1 "), block->source);
  g_string_append_printf(unit, "\n%s\n#line 1 \"<%d>\"\nchar sal_state[sizeof(State) + 1];\n", code,
                         AE_PANE_STATE);
  append_uses(unit, draft);
  return g_string_free_to_bytes(unit);
}

/* The compiler would blame the panes that follow. */
static bool check_braces(AeChecker *self) {
  const AeSource *source = ae_draft_get_source(self->draft);
  int total = 0;
  AeProblem problem = {.severity = SAL_SEVERITY_ERROR};
  for (int pane = 0; pane < AE_PANE_COUNT; pane++) {
    int depth = 0, line = 1;
    for (const char *c = ae_source_get(source, pane), *end = NULL; c && *c; c = end) {
      depth += (*c == '{') - (*c == '}');
      for (end = MAX(sal_skip_c_text(c), c + 1); c < end; c++)
        line += *c == '\n' && c[1];
    }
    if (depth > 0 && !problem.line)
      problem = (AeProblem){SAL_SEVERITY_ERROR, pane, line, 0, NULL};
    total += depth;
  }
  g_autofree char *code = ae_source_dup_text(source);
  if (total <= 0 || strstr(code, "#else"))
    return true;
  problem.message = g_strdup(_("A closing brace } is missing in this pane."));
  g_array_append_val(self->coming, problem);
  return false;
}

static void start_compiler(AeChecker *self, SalDiagnostics *diagnostics) {
  g_autoptr(SalCompiler) compiler = sal_compiler_find(diagnostics);
  g_autofree char *folder = g_path_get_dirname(ae_draft_get_block(self->draft)->source);
  self->compiler = compiler ? sal_start_checking(compiler, folder, diagnostics) : NULL;
  if (!self->compiler)
    return;
  g_autoptr(GBytes) unit = dup_unit(self->draft);
  self->cancellable = g_cancellable_new();
  g_subprocess_communicate_async(self->compiler, unit, self->cancellable, on_compiled, self);
}

static void check(gpointer data) {
  AeChecker *self = data;
  self->timer = 0;
  g_array_set_size(self->coming, 0);
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  check_descriptor(self, diagnostics);
  if (ae_draft_get_source(self->draft) && check_braces(self))
    start_compiler(self, diagnostics);
  for (guint i = 0; i < diagnostics->items->len; i++) {
    const SalDiagnostic *item = diagnostics->items->pdata[i];
    /* A default may name a variable of the model that the block will be in. */
    bool is_default = !item->file && item->topic == SAL_ABOUT_PARAMETER;
    if (item->topic != SAL_ABOUT_LOOSE_INPUT)
      add_problem(self, is_default ? SAL_SEVERITY_WARNING : item->severity, item->file, item->line,
                  0, item->message);
  }
  if (!self->compiler)
    publish(self);
}

static void on_changed(AeChecker *self) {
  const AeSource *source = ae_draft_get_source(self->draft);
  g_autofree char *code = source ? ae_source_dup_text(source) : NULL;
  g_autofree char *all = g_strconcat(ae_draft_get_xml(self->draft), code, NULL);
  if (g_strcmp0(all, self->checked) == 0)
    return;
  g_free(self->checked);
  self->checked = g_steal_pointer(&all);
  stop(self);
  /* A machine's marks go by the descriptor's lines, so they must not lag behind it. */
  if (ae_draft_get_block(self->draft)->machine)
    check(self);
  else
    self->timer = g_timeout_add_once(PAUSE_MS, check, self);
}

AeChecker *ae_checker_new(AeDraft *draft) {
  AeChecker *self = g_object_new(AE_TYPE_CHECKER, NULL);
  self->draft = g_object_ref(draft);
  g_signal_connect_object(draft, "changed", G_CALLBACK(on_changed), self, G_CONNECT_SWAPPED);
  on_changed(self);
  return self;
}

const GArray *ae_checker_get_problems(AeChecker *self) { return self->problems; }

bool ae_checker_is_current(AeChecker *self) { return !self->timer && !self->compiler; }
