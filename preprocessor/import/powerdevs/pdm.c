#include "import/powerdevs/pdm.h"

#include "catalog/ports.h"
#include "document/model_file.h"
#include "import/powerdevs/importer.h"
#include "support/names.h"
#include "support/text_file.h"

#include <string.h>

/* The blocks of one System. */
typedef struct {
  PdmBlock *coupled;
  SalDiagram *diagram;
  GPtrArray *children, *ports; /* PdmBlock */
  GHashTable *names;           /* those taken */
} Level;

static void import_system(PdmBlock *coupled, SalDiagram *diagram);

static void block_free(PdmBlock *block) {
  g_free(block->name);
  g_free(block->path);
  GPtrArray *lists[] = {block->arguments, block->variables, block->inputs, block->outputs,
                        block->labels};
  for (size_t i = 0; i < G_N_ELEMENTS(lists); i++)
    g_ptr_array_unref(lists[i]);
  g_free(block);
}

static bool is_port(const PdmEntry *section) {
  return pdm_is_section(section, "Inport") || pdm_is_section(section, "Outport");
}

static void read_port_counts(PdmBlock *block) {
  const PdmEntry *section = block->section;
  if (is_port(section)) {
    block->output_count = pdm_is_section(section, "Inport");
    block->input_count = !block->output_count;
    return;
  }
  const PdmEntry *entry = pdm_find_line(section, "Ports");
  g_auto(GStrv) parts = pdm_split(pdm_value(section, "Ports"));
  guint64 counts[2] = {0};
  bool ok = g_strv_length(parts) == 2;
  for (int i = 0; ok && i < 2; i++)
    ok = g_ascii_string_to_unsigned(parts[i], 10, 0, SAL_MAX_GROUP_PORTS, &counts[i], NULL);
  if (!ok && block->parent)
    sal_error(block->import->diagnostics, pdm_place(block, (entry ? entry : section)->line),
              "expected \"Ports = inputs ; outputs\", with up to %d of each", SAL_MAX_GROUP_PORTS);
  block->input_count = (int)counts[0];
  block->output_count = (int)counts[1];
}

/* Takes `name`, which is NULL for the root. */
static PdmBlock *block_new(PdmImport *import, const PdmEntry *section, PdmBlock *parent,
                           char *name) {
  PdmBlock *block = g_new(PdmBlock, 1);
  *block = (PdmBlock){
      .import = import,
      .section = section,
      .parent = parent,
      .name = name,
      .path = parent && parent->path ? g_strjoin("/", parent->path, name, NULL) : g_strdup(name),
      .inputs = g_ptr_array_new_with_free_func(g_free),
      .outputs = g_ptr_array_new_with_free_func(g_free),
      .labels = g_ptr_array_new_with_free_func(g_free),
  };
  read_port_counts(block);
  pdm_read_arguments(block);
  return block;
}

char *pdm_take_name(const char *stem, GHashTable *names) {
  return g_strdup(sal_claim_name_as(names, g_strdup(stem), "%s %d"));
}

/* "/" parts a path, and "." parts a port's name from its block's. */
static char *dup_unique_name(Level *level, const PdmEntry *section) {
  const char *given = pdm_value(section, "Name");
  g_autofree char *stem = g_strdup(*given ? given : section->key);
  return pdm_take_name(g_strdelimit(stem, is_port(section) ? "/." : "/", '_'), level->names);
}

static bool is_command(const PdmEntry *section) {
  if (!pdm_is_section(section, "Atomic"))
    return false;
  g_autofree char *atomic = pdm_dup_atomic_name(section);
  return strcmp(atomic, "runscilabjob") == 0;
}

/* Statements at the start run before any parameter is evaluated, wherever their block is. */
static void collect_workspace(const PdmBlock *coupled, GString *statements) {
  const PdmEntry *system = pdm_find_section(coupled->section, "System");
  for (guint i = 0; system && i < system->entries->len; i++) {
    const PdmEntry *section = system->entries->pdata[i];
    if (!is_command(section) && !pdm_is_section(section, "Coupled"))
      continue;
    PdmBlock *block = block_new(coupled->import, section, (PdmBlock *)coupled, NULL);
    const PdmArgument *start = is_command(section) ? pdm_argument(block, 1) : NULL;
    if (start && !statements->len)
      coupled->import->document->workspace_line = start->line;
    if (start)
      g_string_append_printf(statements, statements->len ? "\n%s" : "%s", start->literal);
    collect_workspace(block, statements);
    block_free(block);
  }
}

static void read_workspace(PdmBlock *root) {
  /* Faults in these blocks are reported when their turn comes. */
  g_autoptr(SalDiagnostics) unheard = sal_diagnostics_new();
  SalDiagnostics *diagnostics = root->import->diagnostics;
  root->import->diagnostics = unheard;
  GString *statements = g_string_new(NULL);
  collect_workspace(root, statements);
  root->import->document->workspace = g_string_free(statements, statements->len == 0);
  root->import->diagnostics = diagnostics;
}

/* Only a model whose statements go beyond the built-in language needs Scilab. */
static void choose_language(PdmImport *import) {
  SalDocument *document = import->document;
  SalWorkspaceError error;
  import->workspace = sal_scope_new_root(0);
  if (sal_scope_run(import->workspace, document->workspace, NULL, 0, &error))
    return;
  document->workspace_language = g_strdup("scilab");
  sal_warning(import->diagnostics, (SalPlace){import->file, document->workspace_line, NULL},
              "the workspace is left to Scilab, since the built-in language stops at: %s",
              error.message);
}

static void make_node(PdmBlock *block) {
  if (is_command(block->section)) {
    if (!pdm_argument(block, 2) && !pdm_argument(block, 3))
      return;
    /* In PowerDEVS, what such statements leave is there for the next run. */
    block->import->document->keeps_workspace = true;
  }
  if (pdm_is_section(block->section, "Atomic")) {
    pdm_map_atomic(block);
  } else if (pdm_is_section(block->section, "Coupled")) {
    block->node = sal_node_new(block->name, SAL_COUPLED_TYPE);
    import_system(block, block->node->diagram);
    pdm_declare_variables(block);
  } else if (pdm_is_section(block->section, "Inport")) {
    block->node = sal_node_new(block->name, SAL_INPORT_TYPE);
    g_ptr_array_add(block->outputs, g_strdup("y"));
  } else {
    block->node = sal_node_new(block->name, SAL_OUTPORT_TYPE);
    g_ptr_array_add(block->inputs, g_strdup("u"));
  }
  if (block->node) {
    block->node->line = block->section->line;
    pdm_place_block(block);
  }
}

static void add_block(Level *level, const PdmEntry *section) {
  PdmBlock *block =
      block_new(level->coupled->import, section, level->coupled, dup_unique_name(level, section));
  make_node(block);
  g_ptr_array_add(is_port(section) ? level->ports : level->children, block);
}

static int port_number(const PdmBlock *port) {
  return pdm_coordinate(pdm_value(port->section, "CoupledPort"));
}

static int compare_ports(gconstpointer a, gconstpointer b) {
  return port_number(*(const PdmBlock *const *)a) - port_number(*(const PdmBlock *const *)b);
}

/* Adds the inports or the outports in the order of their numbers, which name the outer ports. */
static void add_port_nodes(const Level *level, const char *kind, GPtrArray *names, int count) {
  g_autoptr(GPtrArray) ports = g_ptr_array_new();
  for (guint i = 0; i < level->ports->len; i++)
    if (pdm_is_section(((const PdmBlock *)level->ports->pdata[i])->section, kind))
      g_ptr_array_add(ports, level->ports->pdata[i]);
  g_ptr_array_sort(ports, compare_ports);
  g_ptr_array_set_size(names, count);
  for (guint i = 0; i < ports->len; i++) {
    const PdmBlock *port = ports->pdata[i];
    int index = port_number(port) - 1;
    g_ptr_array_add(level->diagram->nodes, port->node);
    if (index >= 0 && index < count && !names->pdata[index])
      names->pdata[index] = g_strdup(port->name);
    else if (level->coupled->parent)
      sal_error(port->import->diagnostics, pdm_place(port, port->section->line),
                "CoupledPort must be a number from 1 to %d that no other %s has", count, kind);
  }
}

static void add_nodes(const Level *level) {
  PdmBlock *coupled = level->coupled;
  add_port_nodes(level, "Inport", coupled->inputs, coupled->input_count);
  for (guint i = 0; i < level->children->len; i++) {
    const PdmBlock *child = level->children->pdata[i];
    if (child->node)
      g_ptr_array_add(level->diagram->nodes, child->node);
  }
  add_port_nodes(level, "Outport", coupled->outputs, coupled->output_count);
}

static void import_system(PdmBlock *coupled, SalDiagram *diagram) {
  const PdmEntry *system = pdm_find_section(coupled->section, "System");
  if (!system) {
    sal_error(coupled->import->diagnostics, pdm_place(coupled, coupled->section->line),
              "the Coupled section has no System section");
    return;
  }
  g_autoptr(GPtrArray) children = g_ptr_array_new_with_free_func((GDestroyNotify)block_free);
  g_autoptr(GPtrArray) ports = g_ptr_array_new_with_free_func((GDestroyNotify)block_free);
  g_autoptr(GHashTable) names = sal_name_set_new();
  Level level = {coupled, diagram, children, ports, names};
  for (guint i = 0; i < system->entries->len; i++) {
    const PdmEntry *entry = system->entries->pdata[i];
    if (is_port(entry) || pdm_is_section(entry, "Atomic") || pdm_is_section(entry, "Coupled"))
      add_block(&level, entry);
    else if (entry->entries &&
             !g_strv_contains((const char *const[]){"Line", "Point", "Extra", NULL}, entry->key))
      sal_warning(coupled->import->diagnostics, pdm_place(coupled, entry->line),
                  "the unknown section \"%s\" is left out", entry->key);
  }
  add_nodes(&level);
  g_autoptr(GArray) links = pdm_connect(coupled, children, ports, diagram);
  pdm_finish_layout(diagram, links);
  pdm_learn_from_neighbours(links);
  pdm_join_shared_inputs(links, diagram, names);
  for (guint i = 0; i < children->len; i++)
    pdm_drop_usual_size(children->pdata[i]);
}

static char *dup_times_path(const char *file) {
  const char *dot = strrchr(file, '.');
  g_autofree char *stem = dot ? g_strndup(file, dot - file) : g_strdup(file);
  return g_strconcat(stem, dot && dot[1] == 'P' ? ".STM" : ".stm", NULL);
}

static void read_times(PdmImport *import) {
  g_autofree char *path = import->file ? dup_times_path(import->file) : NULL;
  if (!path || !g_file_test(path, G_FILE_TEST_EXISTS))
    return;
  g_autofree char *text = sal_read_text_file(path, import->diagnostics);
  g_auto(GStrv) lines = g_strsplit(text ? text : "", "\n", -1);
  SalExperiment *experiment = &import->document->experiment;
  char **times[] = {&experiment->from, &experiment->until};
  guint found = 0;
  for (int i = 0; lines[i] && found < G_N_ELEMENTS(times); i++) {
    double time = 0;
    if (!*g_strstrip(lines[i]))
      continue;
    if (!pdm_number(lines[i], &time))
      sal_error(import->diagnostics, (SalPlace){.file = path, .line = i + 1},
                found ? N_("the final time must be a number, not \"%s\"")
                      : N_("the start time must be a number, not \"%s\""),
                lines[i]);
    *times[found] = found == 0 && time == 0 ? NULL : g_strdup(lines[i]);
    found++;
  }
  if (found == 1)
    sal_error(import->diagnostics, (SalPlace){.file = path, .line = 1},
              "expected the start time and the final time, a line each");
}

static void import_root(PdmImport *import, const PdmEntry *section) {
  SalDocument *document = import->document;
  const char *description = pdm_value(section, "Description");
  document->description = *description ? g_strdup(description) : NULL;
  document->experiment.semantics = g_strdup("classic");
  read_times(import);
  PdmBlock *root = block_new(import, section, NULL, NULL);
  read_workspace(root);
  choose_language(import);
  import_system(root, document->diagram);
  pdm_share_integrator_settings(import);
  block_free(root);
}

SalDocument *sal_import_pdm(const char *text, const char *file, SalDiagnostics *diagnostics) {
  g_autoptr(PdmEntry) sections = pdm_parse(text, file, diagnostics);
  const PdmEntry *root = pdm_find_section(sections, "Coupled");
  if (sections && !root)
    sal_error(diagnostics, (SalPlace){.file = file, .line = 1},
              "this is not a PowerDEVS model: it has no Coupled section");
  if (!root)
    return NULL;
  /* A model's Name is often left as PowerDEVS's default, so its file says more. */
  g_autofree char *name = sal_dup_model_name(file);
  g_autoptr(SalDocument) document = sal_document_new(name);
  document->file = g_strdup(file);
  g_autoptr(SalCatalog) catalog = sal_catalog_new(NULL);
  g_autoptr(GPtrArray) integrators = g_ptr_array_new();
  PdmImport import = {file, diagnostics, document, catalog, NULL, integrators};
  int earlier_errors = diagnostics->error_count;
  import_root(&import, root);
  sal_scope_free(import.workspace);
  return diagnostics->error_count == earlier_errors ? g_steal_pointer(&document) : NULL;
}
