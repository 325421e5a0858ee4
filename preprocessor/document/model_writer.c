#include "document/model_file.h"
#include "document/xml_reader.h"
#include "support/text_file.h"

#include <string.h>

typedef struct {
  GString *out;
  int depth;
} Writer;

static void indent(Writer *writer) {
  for (int i = 0; i < writer->depth; i++)
    g_string_append(writer->out, "  ");
}

/* XML has no way to write most control characters, and a file that held one would not load. */
static void append_escaped(GString *out, const char *text, const char *special) {
  g_autofree char *valid = g_utf8_make_valid(text, -1);
  for (const char *at = valid; *at; at = g_utf8_next_char(at)) {
    gunichar c = g_utf8_get_char(at);
    if ((c < ' ' && !strchr("\t\n\r", *at)) || c == 0xfffe || c == 0xffff)
      g_string_append_unichar(out, 0xfffd);
    else if (!strchr(special, *at))
      g_string_append_unichar(out, c);
    else if (c < ' ')
      g_string_append_printf(out, "&#%u;", c);
    else
      g_string_append(out, c == '<' ? "&lt;" : c == '>' ? "&gt;" : c == '&' ? "&amp;" : "&quot;");
  }
}

static void write_comments(Writer *writer, GStrv comments) {
  for (; comments && *comments; comments++) {
    indent(writer);
    g_string_append_printf(writer->out, "<!--%s-->\n", *comments);
  }
}

static void start_tag(Writer *writer, const char *name, GStrv comments) {
  write_comments(writer, comments);
  indent(writer);
  g_string_append_printf(writer->out, "<%s", name);
}

/* A NULL value is left out. */
static void write_attribute(Writer *writer, const char *name, const char *value) {
  if (!value)
    return;
  g_string_append_printf(writer->out, " %s=\"", name);
  append_escaped(writer->out, value, "<&\"\t\n\r");
  g_string_append_c(writer->out, '"');
}

static void write_points(Writer *writer, const char *name, const SalPoint *points, guint count) {
  g_autoptr(GString) text = g_string_new(NULL);
  for (guint i = 0; i < count; i++)
    g_string_append_printf(text, "%s%d %d", i ? ", " : "", points[i].x, points[i].y);
  write_attribute(writer, name, count ? text->str : NULL);
}

/* Text of several lines stands between the tags on lines of its own, and is never indented. */
static void end_with_text(Writer *writer, const char *name, const char *text) {
  bool framed = strchr(text, '\n') || g_ascii_isspace(*text);
  bool has_cdata_end = strstr(text, "]]>") != NULL;
  bool cdata = strpbrk(text, "<&") && !has_cdata_end && !strchr(text, '\r');
  g_string_append_printf(writer->out, ">%s%s", cdata ? "<![CDATA[" : "", framed ? "\n" : "");
  append_escaped(writer->out, text, cdata ? "" : has_cdata_end ? "<>&\r" : "<&\r");
  if (framed) {
    g_string_append_c(writer->out, '\n');
    indent(writer);
  }
  g_string_append_printf(writer->out, "%s</%s>\n", cdata ? "]]>" : "", name);
}

static void write_text_element(Writer *writer, const char *name, const char *text) {
  if (!text || !*text)
    return;
  start_tag(writer, name, NULL);
  end_with_text(writer, name, text);
}

static void write_wire(Writer *writer, const SalWire *wire) {
  g_autofree char *from = g_strjoin(".", wire->from.block, wire->from.port, NULL);
  g_autofree char *to = g_strjoin(".", wire->to.block, wire->to.port, NULL);
  start_tag(writer, "wire", wire->comments);
  write_attribute(writer, "from", from);
  write_attribute(writer, "to", to);
  write_attribute(writer, "label", wire->label);
  write_points(writer, "via", (const SalPoint *)wire->via->data, wire->via->len);
  g_string_append(writer->out, "/>\n");
}

static void write_diagram(Writer *writer, const SalDiagram *diagram);

static bool is_empty(const SalDiagram *diagram) {
  return !diagram || (!diagram->nodes->len && !diagram->wires->len && !diagram->notes->len &&
                      !diagram->closing_comments);
}

static void write_node(Writer *writer, const SalNode *node) {
  start_tag(writer, "block", node->comments);
  write_attribute(writer, "name", node->name);
  write_attribute(writer, "type", node->type);
  write_points(writer, "at", &node->at, node->placed);
  write_points(writer, "size", &node->size, node->size.x || node->size.y);
  write_attribute(writer, "facing", node->facing ? sal_facing_names[node->facing] : NULL);
  write_attribute(writer, "flipped", node->flipped ? "true" : NULL);
  write_attribute(writer, "disabled", node->disabled ? "true" : NULL);
  write_attribute(writer, "icon", node->icon);
  if (!node->params->len && is_empty(node->diagram)) {
    g_string_append(writer->out, "/>\n");
    return;
  }
  g_string_append(writer->out, ">\n");
  writer->depth++;
  for (guint i = 0; i < node->params->len; i++) {
    const SalParam *param = node->params->pdata[i];
    start_tag(writer, "param", param->comments);
    write_attribute(writer, "name", param->name);
    write_attribute(writer, "help", param->help);
    end_with_text(writer, "param", param->value);
  }
  if (node->diagram)
    write_diagram(writer, node->diagram);
  writer->depth--;
  indent(writer);
  g_string_append(writer->out, "</block>\n");
}

static void write_diagram(Writer *writer, const SalDiagram *diagram) {
  for (guint i = 0; i < diagram->nodes->len; i++)
    write_node(writer, diagram->nodes->pdata[i]);
  for (guint i = 0; i < diagram->wires->len; i++)
    write_wire(writer, diagram->wires->pdata[i]);
  for (guint i = 0; i < diagram->notes->len; i++) {
    const SalNote *note = diagram->notes->pdata[i];
    start_tag(writer, "note", note->comments);
    write_points(writer, "at", &note->at, 1);
    end_with_text(writer, "note", note->text);
  }
  write_comments(writer, diagram->closing_comments);
}

static void write_experiment(Writer *writer, const SalExperiment *experiment) {
  gsize before = writer->out->len;
  start_tag(writer, "experiment", NULL);
  gsize bare = writer->out->len;
  for (const SalExperimentField *field = sal_experiment_fields; field->name; field++)
    write_attribute(writer, field->name, *sal_experiment_field(experiment, field));
  if (writer->out->len == bare)
    g_string_truncate(writer->out, before);
  else
    g_string_append(writer->out, "/>\n");
}

char *sal_document_to_xml(const SalDocument *document) {
  Writer writer = {.out = g_string_new(NULL)};
  start_tag(&writer, "model", document->comments);
  g_string_append_printf(writer.out, " format=\"%d\"", SAL_DOCUMENT_FORMAT);
  write_attribute(&writer, "name", document->name);
  g_string_append(writer.out, ">\n");
  writer.depth++;
  write_text_element(&writer, "description", document->description);
  for (guint i = 0; i < document->libraries->len; i++) {
    start_tag(&writer, "library", NULL);
    write_attribute(&writer, "path", document->libraries->pdata[i]);
    g_string_append(writer.out, "/>\n");
  }
  write_comments(&writer, document->workspace_comments);
  write_text_element(&writer, "workspace", document->workspace);
  write_comments(&writer, document->experiment_comments);
  write_experiment(&writer, &document->experiment);
  write_diagram(&writer, document->diagram);
  g_string_append(writer.out, "</model>\n");
  return g_string_free(writer.out, FALSE);
}

char *sal_diagram_to_xml(const SalDiagram *diagram, int depth) {
  Writer writer = {g_string_new(NULL), depth};
  write_diagram(&writer, diagram);
  return g_string_free(writer.out, FALSE);
}

bool sal_document_save(const SalDocument *document, const char *path, SalDiagnostics *diagnostics) {
  g_autofree char *xml = sal_document_to_xml(document);
  return sal_write_text_file(path, xml, diagnostics);
}
