#include "import/modelica.h"

#include "equations/interface.h"

#include <math.h>

enum { PORT_PITCH = 20, MIN_HEIGHT = 60 };

/* The shortest text that reads back as the number; NULL leaves the default. */
static char *dup_setting(SalAnnotated setting, const char *name, const char *file,
                         SalDiagnostics *diagnostics) {
  const double number = setting.value;
  if (setting.is_given && isnan(number))
    sal_warning(diagnostics, (SalPlace){file, setting.line, NULL},
                "%s is ignored, since it is not arithmetic on numbers and parameters", name);
  if (!setting.is_given || isnan(number))
    return NULL;
  char text[G_ASCII_DTOSTR_BUF_SIZE];
  g_ascii_formatd(text, sizeof text, "%.15g", number);
  if (g_ascii_strtod(text, NULL) != number)
    g_ascii_dtostr(text, sizeof text, number);
  return g_strdup(text);
}

static SalNode *add_node(SalDiagram *diagram, const char *name, const char *type, int x,
                         SalPoint size) {
  SalNode *node = sal_node_new(name, type);
  node->placed = true;
  node->at = (SalPoint){x, 80};
  node->size = size;
  node->line = 1;
  g_ptr_array_add(diagram->nodes, node);
  return node;
}

static void plot_outputs(SalDiagram *diagram, const SalNode *model, GStrv outputs) {
  const char *name = sal_diagram_find(diagram, "plot") ? "scope" : "plot";
  SalNode *plot = add_node(diagram, name, "sinks/plot", 360, (SalPoint){60, model->size.y});
  g_autofree char *count = g_strdup_printf("%u", g_strv_length(outputs));
  sal_node_set_param(plot, "inputs", count);
  for (guint i = 0; outputs[i]; i++) {
    g_autofree char *port = g_strdup_printf("u%u", i + 1);
    SalWire *wire = sal_wire_new(model->name, outputs[i], plot->name, port);
    wire->label = g_strdup(outputs[i]);
    wire->line = 1;
    g_ptr_array_add(diagram->wires, wire);
  }
}

SalDocument *sal_import_modelica(const char *text, const char *file, SalDiagnostics *diagnostics) {
  g_autoptr(SalInterface) interface =
      sal_interface_parse(text, (SalPlace){.file = file, .line = 1}, diagnostics);
  if (!interface)
    return NULL;
  SalDocument *document = sal_document_new(interface->name);
  document->file = g_strdup(file);
  document->description = g_strdup(interface->description);
  document->experiment.from = dup_setting(interface->start_time, "StartTime", file, diagnostics);
  document->experiment.until = dup_setting(interface->stop_time, "StopTime", file, diagnostics);
  document->experiment.dqrel = dup_setting(interface->tolerance, "Tolerance", file, diagnostics);
  guint ports = MAX(g_strv_length(interface->inputs), g_strv_length(interface->outputs));
  SalPoint size = {140, MAX(MIN_HEIGHT, PORT_PITCH * ((int)ports + 1))};
  SalNode *model = add_node(document->diagram, interface->name, "continuous/equations", 80, size);
  sal_node_set_param(model, "equations", text)->line = 1;
  if (*interface->outputs)
    plot_outputs(document->diagram, model, interface->outputs);
  return document;
}
