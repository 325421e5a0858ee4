/* The parsers of text, each followed by every stage up to the generated C. */
#include "harnesses.h"

#include "check/check.h"
#include "document/model_file.h"
#include "emit/emit.h"
#include "import/modelica.h"
#include "import/powerdevs/pdm.h"
#include "machine/machine.h"
#include "machine/verify.h"

#include <string.h>

/* No such folder exists, so that an input reads nothing beside itself. */
#define FOLDER "/nonexistent/"

const NamedHarness harnesses[] = {
    {"model", fuzz_model}, {"pdm", fuzz_pdm},       {"equations", fuzz_equations},
    {"block", fuzz_block}, {"labels", fuzz_labels}, {"workspace", fuzz_workspace},
    {"csv", fuzz_csv},     {"wav", fuzz_wav},       {NULL, NULL},
};

/* Parsers are given UTF-8 with \n line ends. */
static char *dup_text(const char *bytes, size_t size) {
  return g_strdelimit(g_utf8_make_valid(size ? bytes : "", (gssize)size), "\r", '\n');
}

/* The standard blocks alone, read once. */
static SalCatalog *catalog(void) {
  static SalCatalog *kept;
  return kept ? kept : (kept = sal_catalog_new(NULL));
}

/* What is refused is refused with a message, and what is accepted has none. */
static bool agrees(const void *result, const SalDiagnostics *diagnostics) {
  g_autofree char *messages = sal_diagnostics_to_string(diagnostics);
  if (!result == !diagnostics->error_count)
    g_error("%s with these messages:\n%s", result ? "accepted" : "refused", messages);
  return result != NULL;
}

static bool generates(const SalDocument *document) {
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  g_autoptr(SalFlatModel) model = sal_flatten(document, catalog(), (SalSettings){0}, diagnostics);
  g_autoptr(SalSystem) system = sal_check_model(model);
  if (model->unevaluated || !agrees(system, diagnostics))
    return false;
  SalOptions options;
  sal_options_init(&options);
  g_autoptr(SalProject) project = sal_emit(system, &options, (const char *const[]){NULL});
  sal_options_clear(&options);
  return agrees(project, diagnostics);
}

/* Whatever opens can be saved, and opens again. */
static void save_and_reopen(const SalDocument *document) {
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  g_autofree char *xml = sal_document_to_xml(document);
  g_autoptr(SalDocument) again = sal_document_parse(xml, "saved.saltus", diagnostics);
  if (!again)
    g_error("%s%s", sal_diagnostics_to_string(diagnostics), xml);
}

typedef SalDocument *Parse(const char *text, const char *file, SalDiagnostics *diagnostics);

static bool fuzz_document(Parse *parse, const char *file, const char *bytes, size_t size) {
  g_autofree char *text = dup_text(bytes, size);
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  g_autoptr(SalDocument) document = parse(text, file, diagnostics);
  if (!agrees(document, diagnostics))
    return false;
  save_and_reopen(document);
  return generates(document);
}

bool fuzz_model(const char *bytes, size_t size) {
  return fuzz_document(sal_document_parse, FOLDER "m.saltus", bytes, size);
}

bool fuzz_pdm(const char *bytes, size_t size) {
  return fuzz_document(sal_import_pdm, FOLDER "m.pdm", bytes, size);
}

bool fuzz_equations(const char *bytes, size_t size) {
  return fuzz_document(sal_import_modelica, FOLDER "m.mo", bytes, size);
}

static SalBlockType *parse_type(const char *xml) {
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  SalBlockType *type = sal_block_type_parse(xml, FOLDER "own.block", "own", diagnostics);
  return agrees(type, diagnostics) ? type : NULL;
}

/* The type is called "own", and is used between a source and a sink. */
bool fuzz_block(const char *bytes, size_t size) {
  g_autofree char *xml = dup_text(bytes, size);
  g_autoptr(SalBlockType) type = parse_type(xml);
  if (!type || type->source) /* the input chose which C files would be read */
    return type != NULL;
  g_autoptr(SalDocument) document = sal_document_new("m");
  SalDiagram *diagram = document->diagram;
  g_ptr_array_add(diagram->nodes, sal_node_new("source", "sources/sine"));
  g_ptr_array_add(diagram->nodes, sal_node_new("subject", "own"));
  g_ptr_array_add(diagram->nodes, sal_node_new("sink", "sinks/plot"));
  g_ptr_array_add(diagram->wires, sal_wire_new("source", "y", "subject", "u"));
  g_ptr_array_add(diagram->wires, sal_wire_new("subject", "y", "sink", "u1"));
  sal_catalog_adopt(catalog(), g_steal_pointer(&type));
  return generates(document);
}

/* The first line is a variable's start value, the second a time advance, and the rest are the
 * labels of transitions between two phases. */
bool fuzz_labels(const char *bytes, size_t size) {
  static const char descriptor[] =
      "<block-type format='1'><input name='u'/><input name='go' type='event'/>"
      "<output name='y'/><output name='done' type='event'/><output name='count' type='integer'/>"
      "<param name='k' type='real' default='1'/><param name='v' type='vector' default='[1 2]'/>"
      "<param name='mode' type='choice' choices='low high' default='low'/>"
      "<machine><variable name='n' type='integer' start='0'/><variable name='x' start='0'/>"
      "<variable name='on' type='boolean'/><phase name='a' advance='1'/><phase name='b'/>"
      "</machine></block-type>";
  g_autofree char *text = dup_text(bytes, size);
  g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
  const int count = (int)g_strv_length(lines) - 2;
  if (count < 0)
    return false;
  g_autoptr(SalBlockType) type = parse_type(descriptor);
  SalMachine *machine = type->machine;
  g_free(machine->variables[1].start);
  g_free(machine->phases[0].advance);
  machine->variables[1].start = g_strdup(lines[0]);
  machine->phases[0].advance = g_strdup(lines[1]);
  machine->transitions = g_renew(SalTransition, machine->transitions, count);
  for (int i = 0; i < count; i++)
    if (*g_strstrip(lines[i + 2]))
      machine->transitions[machine->transition_count++] =
          (SalTransition){.from = i % 3 == 2, .to = i % 3 != 2, .label = g_strdup(lines[i + 2])};
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  sal_machine_verify(type, diagnostics);
  g_autofree char *code = sal_machine_to_c(type);
  return agrees(code, diagnostics);
}

/* As statements, and then as a parameter's expression. */
bool fuzz_workspace(const char *bytes, size_t size) {
  g_autofree char *text = dup_text(bytes, size);
  SalScope *scope = sal_scope_new_root(1);
  SalWorkspaceError error = {0};
  SalValue value = {0};
  bool has_run = sal_scope_run(scope, text, &(SalOverride){"k", "2 * pi"}, 1, &error);
  if (!has_run && !*error.message)
    g_error("refused with no message");
  sal_scope_evaluate(scope, text, "p", &value, &error);
  sal_value_clear(&value);
  sal_scope_free(scope);
  return has_run;
}
