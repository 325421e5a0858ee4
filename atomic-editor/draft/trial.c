#include "draft/trial.h"

#include "document/model_file.h"
#include "machine/machine.h"

SalDocument *ae_trial_document_new(const SalBlockType *type) {
  SalDocument *document = sal_document_new(type->id);
  /* A diagram's blocks may be named from the library's top, one folder up. */
  char *folder = g_path_get_dirname(type->file);
  g_ptr_array_add(document->libraries, folder);
  if (type->diagram)
    g_ptr_array_add(document->libraries, g_path_get_dirname(folder));
  g_ptr_array_add(document->diagram->nodes, sal_node_new(type->id, type->id));
  return document;
}

SalNodePorts *ae_trial_dup_ports(const SalDocument *document, const SalBlockType *type,
                                 SalDiagnostics *diagnostics) {
  SalScope *scope = sal_scope_new_root(0);
  SalNodePorts *ports = sal_node_ports_new(sal_diagram_find(document->diagram, type->id), type,
                                           scope, (SalPlace){0}, diagnostics);
  sal_scope_free(scope);
  return ports;
}

static SalDataType type_of(const SalNodePort *port) {
  return sal_data_type_named(port->spec ? port->spec->type : NULL);
}

static void add_sources(SalDiagram *diagram, const SalBlockType *type, const GArray *inputs) {
  for (guint i = 0; i < inputs->len; i++) {
    const SalNodePort *port = &g_array_index(inputs, SalNodePort, i);
    if (type_of(port) == SAL_DATA_OTHER)
      continue;
    g_autofree char *name = g_strconcat(port->name, " source", NULL);
    SalNode *source = sal_node_new(name, type->equations ? "sources/sine" : "queueing/generator");
    if (!type->equations)
      sal_node_set_param(source, "sends", "count");
    g_ptr_array_add(diagram->nodes, source);
    g_ptr_array_add(diagram->wires,
                    sal_wire_new(name, type->equations ? "y" : "out", type->id, port->name));
  }
}

static void add_plot(SalDiagram *diagram, const SalBlockType *type, const GArray *outputs) {
  g_autofree char *name = g_strconcat(type->id, " outputs", NULL);
  int count = 0;
  for (guint i = 0; i < outputs->len; i++) {
    const SalNodePort *port = &g_array_index(outputs, SalNodePort, i);
    if (type_of(port) == SAL_DATA_OTHER)
      continue;
    g_autofree char *input = g_strdup_printf("u%d", ++count);
    SalWire *wire = sal_wire_new(type->id, port->name, name, input);
    wire->label = g_strdup(port->name);
    g_ptr_array_add(diagram->wires, wire);
  }
  if (count == 0)
    return;
  g_autofree char *inputs = g_strdup_printf("%d", count);
  SalNode *plot = sal_node_new(name, "sinks/plot");
  sal_node_set_param(plot, "inputs", inputs);
  g_ptr_array_add(diagram->nodes, plot);
}

bool ae_trial_surround(SalDocument *document, const SalBlockType *type,
                       SalDiagnostics *diagnostics) {
  g_autoptr(SalNodePorts) ports = ae_trial_dup_ports(document, type, diagnostics);
  if (!ports)
    return false;
  add_sources(document->diagram, type, ports->inputs);
  add_plot(document->diagram, type, ports->outputs);
  return true;
}

bool ae_trial_write_model(const SalBlockType *type, const char *path, SalDiagnostics *diagnostics) {
  g_autoptr(SalDocument) document = ae_trial_document_new(type);
  g_ptr_array_set_size(document->libraries, 0);
  return g_file_test(path, G_FILE_TEST_EXISTS) || (ae_trial_surround(document, type, diagnostics) &&
                                                   sal_document_save(document, path, diagnostics));
}
