#include "run/snapshot.h"

#include "edit/names.h"

#define PLOT_TYPE "sinks/plot"

static void add_plot(SalDiagram *diagram, const char *path, const char *block, const char *port) {
  g_autofree char *output = g_strjoin(".", block, port, NULL);
  g_autofree char *title = ed_path_join(path, output);
  g_autofree char *wish = g_strconcat("probe on ", output, NULL);
  g_autofree char *name = ed_dup_unique_name(diagram, wish);
  SalNode *plot = sal_node_new(name, PLOT_TYPE);
  sal_node_add_param(plot, "title", title);
  g_ptr_array_add(diagram->nodes, plot);
  g_ptr_array_add(diagram->wires, sal_wire_new(block, port, name, "u1"));
}

static SalDiagram *find_diagram(const SalDocument *document, const char *path) {
  const SalNode *node = *path ? sal_document_find(document, path) : NULL;
  return *path ? (node ? node->diagram : NULL) : document->diagram;
}

static void isolate(SalDocument *document, const char *path) {
  g_autofree char *parent = ed_path_dup_parent(path);
  SalDiagram *diagram = find_diagram(document, parent);
  SalNode *kept = sal_document_find(document, path);
  kept->disabled = false;
  g_ptr_array_set_size(diagram->wires, 0);
  for (guint i = diagram->nodes->len; i-- > 0;)
    if (diagram->nodes->pdata[i] != kept)
      g_ptr_array_remove_index(diagram->nodes, i);
  if (*parent)
    isolate(document, parent);
}

static void plot_outputs(SalDocument *document, const char *path) {
  g_autofree char *parent = ed_path_dup_parent(path);
  const SalNode *coupled = sal_document_find(document, path);
  for (guint i = 0; i < coupled->diagram->nodes->len; i++) {
    const SalNode *node = coupled->diagram->nodes->pdata[i];
    if (g_str_equal(node->type, SAL_OUTPORT_TYPE) && !node->disabled)
      add_plot(find_diagram(document, parent), parent, coupled->name, node->name);
  }
}

/* A probe counts only while a wire leaves its output, since only there can it be seen. */
static void add_probe(SalDocument *document, const char *output) {
  g_autofree char *parent = ed_path_dup_parent(output);
  SalDiagram *diagram = find_diagram(document, parent);
  for (guint i = 0; diagram && i < diagram->wires->len; i++) {
    const SalWire *wire = diagram->wires->pdata[i];
    g_autofree char *source = ed_dup_output_path(parent, wire);
    if (g_str_equal(source, output)) {
      add_plot(diagram, parent, wire->from.block, wire->from.port);
      return;
    }
  }
}

SalDocument *ed_snapshot_new(EdModel *model, const char *coupled) {
  SalDocument *snapshot = sal_document_copy(ed_model_get_document(model));
  const GPtrArray *probes = ed_model_get_marks(model)->probes;
  if (coupled)
    isolate(snapshot, coupled);
  for (guint i = 0; i < probes->len; i++)
    add_probe(snapshot, probes->pdata[i]);
  if (coupled)
    plot_outputs(snapshot, coupled);
  return snapshot;
}
