#include "document/model_file.h"
#include "document/newer.h"
#include "document/xml_reader.h"
#include "document/xml_tree.h"
#include "document/xml_writer.h"
#include "support/text_file.h"

#include <string.h>

static void write_points(SalXmlWriter *writer, const char *name, const SalPoint *points,
                         guint count) {
  g_autoptr(GString) text = g_string_new(NULL);
  for (guint i = 0; i < count; i++)
    g_string_append_printf(text, "%s%d %d", i ? ", " : "", points[i].x, points[i].y);
  sal_xml_write_attribute(writer, name, count ? text->str : NULL);
}

static void write_text_element(SalXmlWriter *writer, const char *name, const char *text) {
  if (!text || !*text)
    return;
  sal_xml_start_tag(writer, name, NULL);
  sal_xml_end_with_text(writer, name, text);
}

static void write_params(SalXmlWriter *writer, const char *tag, const GPtrArray *params) {
  for (guint i = 0; i < params->len; i++) {
    const SalParam *param = params->pdata[i];
    sal_xml_start_tag(writer, tag, param->comments);
    sal_xml_write_attribute(writer, "name", param->name);
    sal_xml_write_attribute(writer, "help", param->help);
    sal_xml_end_with_text(writer, tag, param->value);
  }
}

static void write_wire(SalXmlWriter *writer, const SalWire *wire) {
  g_autofree char *from = g_strjoin(".", wire->from.block, wire->from.port, NULL);
  g_autofree char *to = g_strjoin(".", wire->to.block, wire->to.port, NULL);
  sal_xml_start_tag(writer, "wire", wire->comments);
  sal_xml_write_attribute(writer, "from", from);
  sal_xml_write_attribute(writer, "to", to);
  sal_xml_write_attribute(writer, "label", wire->label);
  write_points(writer, "via", (const SalPoint *)wire->via->data, wire->via->len);
  g_string_append(writer->out, "/>\n");
}

static void write_diagram(SalXmlWriter *writer, const SalDiagram *diagram);

static bool is_empty(const SalDiagram *diagram) {
  return !diagram || (!diagram->nodes->len && !diagram->wires->len && !diagram->notes->len &&
                      !diagram->closing_comments);
}

static void write_node(SalXmlWriter *writer, const SalNode *node) {
  sal_xml_start_tag(writer, "block", node->comments);
  sal_xml_write_attribute(writer, "name", node->name);
  sal_xml_write_attribute(writer, "type", node->type);
  write_points(writer, "at", &node->at, node->placed);
  write_points(writer, "size", &node->size, node->size.x || node->size.y);
  sal_xml_write_attribute(writer, "facing", node->facing ? sal_facing_names[node->facing] : NULL);
  sal_xml_write_attribute(writer, "flipped", node->flipped ? "true" : NULL);
  sal_xml_write_attribute(writer, "disabled", node->disabled ? "true" : NULL);
  sal_xml_write_attribute(writer, "icon", node->icon);
  if (!node->params->len && is_empty(node->diagram)) {
    g_string_append(writer->out, "/>\n");
    return;
  }
  g_string_append(writer->out, ">\n");
  writer->depth++;
  write_params(writer, "param", node->params);
  if (node->diagram)
    write_diagram(writer, node->diagram);
  writer->depth--;
  sal_xml_indent(writer);
  g_string_append(writer->out, "</block>\n");
}

static void write_diagram(SalXmlWriter *writer, const SalDiagram *diagram) {
  for (guint i = 0; i < diagram->nodes->len; i++)
    write_node(writer, diagram->nodes->pdata[i]);
  for (guint i = 0; i < diagram->wires->len; i++)
    write_wire(writer, diagram->wires->pdata[i]);
  for (guint i = 0; i < diagram->notes->len; i++) {
    const SalNote *note = diagram->notes->pdata[i];
    sal_xml_start_tag(writer, "note", note->comments);
    write_points(writer, "at", &note->at, 1);
    sal_xml_end_with_text(writer, "note", note->text);
  }
  sal_xml_write_comments(writer, diagram->closing_comments);
}

static void write_experiment(SalXmlWriter *writer, const SalExperiment *experiment) {
  gsize before = writer->out->len;
  sal_xml_start_tag(writer, "experiment", NULL);
  gsize bare = writer->out->len;
  for (const SalExperimentField *field = sal_experiment_fields; field->name; field++)
    sal_xml_write_attribute(writer, field->name, *sal_experiment_field(experiment, field));
  if (writer->out->len == bare)
    g_string_truncate(writer->out, before);
  else
    g_string_append(writer->out, "/>\n");
}

static void write_workspace(SalXmlWriter *writer, const SalDocument *document) {
  const char *text = document->workspace ? document->workspace : "";
  if (!*text && !document->workspace_language && !document->workspace_timeout &&
      !document->keeps_workspace)
    return;
  sal_xml_start_tag(writer, "workspace", NULL);
  sal_xml_write_attribute(writer, "language", document->workspace_language);
  sal_xml_write_attribute(writer, "keep", document->keeps_workspace ? "true" : NULL);
  sal_xml_write_attribute(writer, "timeout", document->workspace_timeout);
  sal_xml_end_with_text(writer, "workspace", text);
}

static void write_sweep(SalXmlWriter *writer, const SalSweep *sweep) {
  sal_xml_write_comments(writer, sweep->comments);
  if (!sweep->varied->len && !sweep->measures->len && !sweep->runs)
    return;
  sal_xml_start_tag(writer, "sweep", NULL);
  sal_xml_write_attribute(writer, "runs", sweep->runs);
  g_string_append(writer->out, ">\n");
  writer->depth++;
  write_params(writer, "vary", sweep->varied);
  write_params(writer, "measure", sweep->measures);
  writer->depth--;
  sal_xml_indent(writer);
  g_string_append(writer->out, "</sweep>\n");
}

char *sal_document_to_xml(const SalDocument *document) {
  SalXmlWriter writer = {.out = g_string_new(NULL)};
  sal_xml_start_tag(&writer, "model", document->comments);
  g_string_append_printf(writer.out, " format=\"%d\"", SAL_DOCUMENT_FORMAT);
  sal_xml_write_attribute(&writer, "name", document->name);
  g_string_append(writer.out, ">\n");
  writer.depth++;
  write_text_element(&writer, "description", document->description);
  for (guint i = 0; i < document->libraries->len; i++) {
    sal_xml_start_tag(&writer, "library", NULL);
    sal_xml_write_attribute(&writer, "path", document->libraries->pdata[i]);
    g_string_append(writer.out, "/>\n");
  }
  sal_xml_write_comments(&writer, document->workspace_comments);
  write_workspace(&writer, document);
  sal_xml_write_comments(&writer, document->experiment_comments);
  write_experiment(&writer, &document->experiment);
  write_sweep(&writer, &document->sweep);
  write_diagram(&writer, document->diagram);
  g_string_append(writer.out, "</model>\n");
  return g_string_free(writer.out, FALSE);
}

char *sal_diagram_to_xml(const SalDiagram *diagram, int depth) {
  SalXmlWriter writer = {g_string_new(NULL), depth};
  write_diagram(&writer, diagram);
  return g_string_free(writer.out, FALSE);
}

bool sal_document_save(const SalDocument *document, const char *path, SalDiagnostics *diagnostics) {
  g_autofree char *xml = sal_document_to_xml(document);
  /* A file that opens is never replaced by one that does not. */
  if (strlen(xml) > (size_t)SAL_MAX_FILE_MIB << 20) {
    sal_error(diagnostics, (SalPlace){.file = path}, "the file is larger than the limit of %d MB",
              SAL_MAX_FILE_MIB);
    return false;
  }
  return sal_xml_fits(xml, path, diagnostics) && !sal_refuse_newer_file(path, diagnostics) &&
         sal_write_text_file(path, xml, diagnostics);
}
