#include "fmi/open.h"
#include "simulator/number.h"

#include <string.h>

static const double usual_tolerance = 1e-6;

static char *dup_number(double number) {
  return isfinite(number) ? g_strdup(sal_number_text(number).text) : NULL;
}

/* The folder is also a library, so that the model may be saved elsewhere. */
SalDocument *sal_fmi_document_new(const char *path, const char *name, double start, double stop,
                                  double tolerance) {
  SalDocument *document = sal_document_new(name);
  g_autofree char *absolute = g_canonicalize_filename(path, NULL);
  document->file = g_strdup(path);
  g_ptr_array_add(document->libraries, g_path_get_dirname(absolute));
  document->experiment.from = start == 0 ? NULL : dup_number(start);
  document->experiment.until = dup_number(isnan(stop) && start != 0 ? start + 1 : stop);
  document->experiment.method = g_strdup("bdf");
  document->experiment.dqrel = dup_number(tolerance > 0 ? tolerance : usual_tolerance);
  document->experiment.dqmin = g_strdup("1e-9");
  return document;
}

SalNode *sal_fmi_add_node(SalDiagram *diagram, const char *name, const char *type) {
  g_autofree char *stem = g_strdelimit(g_strdup(*name ? name : "unnamed"), "/", '_');
  g_autofree char *unique = g_strdup(stem);
  for (int number = 2; sal_diagram_find(diagram, unique); number++) {
    g_free(unique);
    unique = g_strdup_printf("%s_%d", stem, number);
  }
  SalNode *node = sal_node_new(unique, type);
  g_ptr_array_add(diagram->nodes, node);
  return node;
}

SalEnd sal_fmi_add_plot_input(SalDiagram *diagram, SalNode **plot) {
  const guint64 before =
      *plot ? g_ascii_strtoull(sal_node_find_param(*plot, "inputs")->value, NULL, 10) : 0;
  g_autofree char *port = g_strdup_printf("u%" G_GUINT64_FORMAT, before + 1);
  if (!*plot)
    *plot = sal_fmi_add_node(diagram, "plot", "sinks/plot");
  sal_node_set_param(*plot, "inputs", port + 1);
  return (SalEnd){(*plot)->name, (char *)g_intern_string(port)};
}

SalWire *sal_fmi_add_wire(SalDiagram *diagram, SalEnd from, SalEnd to, const char *label) {
  SalWire *wire = sal_wire_new(from.block, from.port, to.block, to.port);
  wire->label = g_strdup(label);
  g_ptr_array_add(diagram->wires, wire);
  return wire;
}

void sal_fmi_plot_outputs(SalDiagram *diagram, SalNode **plot, const SalNode *node,
                          const SalFmu *fmu, const char *prefix) {
  for (guint i = 0; i < fmu->outputs->len; i++) {
    const SalFmiVariable *output = fmu->outputs->pdata[i];
    g_autofree char *label = g_strconcat(prefix, output->name, NULL);
    if (output->type < SAL_FMI_STRING)
      sal_fmi_add_wire(diagram, (SalEnd){node->name, (char *)output->port},
                       sal_fmi_add_plot_input(diagram, plot), label);
  }
}

bool sal_fmi_define(GString *workspace, const char *name, const char *value) {
  g_autofree char *statement = g_strdup_printf("%s = %s", name, value);
  SalScope *scope = sal_scope_new_root(0);
  const bool is_allowed = sal_scope_run(scope, statement, NULL, 0, &(SalWorkspaceError){0}) &&
                          sal_scope_get(scope, name);
  sal_scope_free(scope);
  if (is_allowed)
    g_string_append_printf(workspace, "%s%s", workspace->len ? "\n" : "", statement);
  return is_allowed;
}

/* So that --set reaches them. */
static char *lift_parameters(SalNode *node, const SalBlockType *type) {
  GString *workspace = g_string_new(NULL);
  for (guint i = 0; i < type->params->len; i++) {
    const SalParamSpec *spec = type->params->pdata[i];
    if (spec->type < SAL_PARAM_CHOICE && sal_fmi_define(workspace, spec->name, spec->fallback))
      sal_node_add_param(node, spec->name, spec->name);
  }
  return g_string_free(workspace, FALSE);
}

SalDocument *sal_open_fmu(const char *path, SalDiagnostics *diagnostics) {
  g_autofree char *id = g_path_get_basename(path);
  g_autoptr(SalBlockType) type = sal_fmu_type_load(path, id, diagnostics);
  if (!type)
    return NULL;
  const SalFmiDescription *description = type->fmu->description;
  g_autofree char *name = g_strndup(id, strlen(id) - strlen(".fmu"));
  SalDocument *document = sal_fmi_document_new(path, name, description->start, description->stop,
                                               description->tolerance);
  SalNode *node = sal_fmi_add_node(document->diagram, name, id), *plot = NULL;
  document->description = g_strdup(description->description);
  document->workspace = lift_parameters(node, type);
  if (!type->fmu->is_exchange)
    g_clear_pointer(&document->experiment.method, g_free);
  sal_fmi_plot_outputs(document->diagram, &plot, node, type->fmu, "");
  return document;
}

static void prefer_exchange_in(const SalDiagram *diagram, SalCatalog *catalog) {
  for (guint i = 0; i < diagram->nodes->len; i++) {
    SalNode *node = diagram->nodes->pdata[i];
    const SalBlockType *type = sal_catalog_find(catalog, node->type, NULL);
    if (node->diagram)
      prefer_exchange_in(node->diagram, catalog);
    if (type && type->fmu && type->fmu->description->interfaces[true].library &&
        !sal_node_find_param(node, SAL_FMI_INTERFACE_NAME))
      sal_node_add_param(node, SAL_FMI_INTERFACE_NAME, SAL_FMI_EXCHANGE);
  }
}

void sal_prefer_exchange(SalDocument *document) {
  g_autoptr(SalCatalog) catalog = sal_catalog_new(document);
  prefer_exchange_in(document->diagram, catalog);
}
