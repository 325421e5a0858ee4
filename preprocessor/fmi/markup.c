#include "fmi/markup.h"

#include "support/xml_limits.h"
#include "workspace/limits.h"

#include <libxml/parser.h>
#include <string.h>

/* Before any entity is declared, let alone read or expanded. */
static void stop_at_doctype(void *data, const xmlChar *name, const xmlChar *id,
                            const xmlChar *system) {
  xmlParserCtxt *parser = data;
  *(bool *)parser->_private = true;
  xmlStopParser(parser);
}

static bool is_within_limits(GBytes *bytes, const char *archive, const char *entry,
                             SalDiagnostics *diagnostics) {
  g_autofree char *xml = g_strndup(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
  g_autofree char *file = g_strconcat(archive, "/", entry, NULL);
  return !xml || sal_xml_is_within_limits(xml, file, SAL_MAX_FMI_NESTING, 0, diagnostics);
}

xmlDoc *sal_markup_read(SalArchive *archive, const char *entry, const char *root,
                        SalDiagnostics *diagnostics) {
  g_autoptr(GBytes) bytes = sal_archive_read(archive, entry);
  if (!bytes || !is_within_limits(bytes, sal_archive_get_name(archive), entry, diagnostics))
    return NULL;
  const SalPlace place = {.file = sal_archive_get_name(archive)};
  xmlParserCtxt *parser = xmlNewParserCtxt();
  bool has_doctype = false;
  parser->_private = &has_doctype;
  parser->sax->internalSubset = stop_at_doctype;
  g_autoptr(xmlDoc) document = xmlCtxtReadMemory(
      parser, g_bytes_get_data(bytes, NULL), (int)g_bytes_get_size(bytes), entry, NULL,
      XML_PARSE_NONET | XML_PARSE_NOERROR | XML_PARSE_NOWARNING | XML_PARSE_BIG_LINES);
  const xmlError *error = xmlCtxtGetLastError(parser);
  g_autofree char *why =
      g_utf8_make_valid(error && error->message ? error->message : _("it is empty"), -1);
  const int line = error ? error->line : 1;
  xmlFreeParserCtxt(parser);
  if (has_doctype)
    sal_error(diagnostics, place, "%s has a document type declaration, which is not read", entry);
  else if (!document)
    sal_error(diagnostics, place, "%s, line %d: %s", entry, line, g_strchomp(why));
  else if (!g_str_equal(sal_markup_name(xmlDocGetRootElement(document)), root))
    sal_error(diagnostics, place, "%s does not start with <%s>", entry, root);
  else
    return g_steal_pointer(&document);
  return NULL;
}

static const xmlNode *first_from(const xmlNode *node, const char *name) {
  while (node &&
         (node->type != XML_ELEMENT_NODE || (name && !g_str_equal(sal_markup_name(node), name))))
    node = node->next;
  return node;
}

const xmlNode *sal_markup_child(const xmlNode *parent, const char *name) {
  return parent ? first_from(parent->children, name) : NULL;
}

const xmlNode *sal_markup_next(const xmlNode *element, const char *name) {
  return first_from(element->next, name);
}

const char *sal_markup_get(const xmlNode *element, const char *attribute) {
  for (const xmlAttr *found = element ? element->properties : NULL; found; found = found->next)
    if (g_str_equal(found->name, attribute))
      return found->children && found->children->content ? (const char *)found->children->content
                                                         : "";
  return NULL;
}

bool sal_markup_is(const xmlNode *element, const char *attribute, const char *value) {
  return g_strcmp0(sal_markup_get(element, attribute), value) == 0;
}

bool sal_markup_flag(const xmlNode *element, const char *attribute) {
  return sal_markup_number(element, attribute, 0) != 0;
}

GArray *sal_markup_numbers(const xmlNode *element, const char *attribute) {
  const char *text = sal_markup_get(element, attribute);
  if (!text)
    return NULL;
  g_autoptr(GArray) numbers = g_array_new(FALSE, FALSE, sizeof(double));
  g_auto(GStrv) words = g_strsplit_set(text, " \t\r\n", -1);
  for (char **word = words; *word; word++) {
    char *end = NULL;
    double number = g_ascii_strtod(*word, &end);
    if (g_str_equal(*word, "true") || g_str_equal(*word, "false"))
      number = **word == 't';
    else if (*end)
      return NULL;
    if (**word)
      g_array_append_val(numbers, number);
  }
  return g_steal_pointer(&numbers);
}

double sal_markup_number(const xmlNode *element, const char *attribute, double otherwise) {
  g_autoptr(GArray) numbers = sal_markup_numbers(element, attribute);
  return numbers && numbers->len == 1 ? g_array_index(numbers, double, 0) : otherwise;
}

SalXmlWriter sal_markup_begin(void) {
  return (SalXmlWriter){.out = g_string_new("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n")};
}

static void write_tag(SalXmlWriter *writer, const char *name, va_list attributes, const char *end) {
  sal_xml_start_tag(writer, name, NULL);
  for (const char *attribute; (attribute = va_arg(attributes, const char *));)
    sal_xml_write_attribute(writer, attribute, va_arg(attributes, const char *));
  g_string_append(writer->out, end);
}

void sal_markup_leaf(SalXmlWriter *writer, const char *name, ...) {
  va_list attributes;
  va_start(attributes, name);
  write_tag(writer, name, attributes, "/>\n");
  va_end(attributes);
}

void sal_markup_open(SalXmlWriter *writer, const char *name, ...) {
  va_list attributes;
  va_start(attributes, name);
  write_tag(writer, name, attributes, ">\n");
  va_end(attributes);
  writer->depth++;
}

void sal_markup_close(SalXmlWriter *writer, const char *name) {
  GString *out = writer->out;
  const char *tag = out->str + out->len;
  while (*tag != '<')
    tag--;
  writer->depth--;
  if (tag[1] != '/' && !g_str_has_suffix(tag, "/>\n")) {
    g_string_insert_c(out, (gssize)(out->len - strlen(">\n")), '/');
    return;
  }
  sal_xml_indent(writer);
  g_string_append_printf(out, "</%s>\n", name);
}
