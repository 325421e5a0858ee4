#include "document/xml_writer.h"

#include <string.h>

void sal_xml_indent(SalXmlWriter *writer) {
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

void sal_xml_write_comments(SalXmlWriter *writer, GStrv comments) {
  for (; comments && *comments; comments++) {
    sal_xml_indent(writer);
    g_string_append_printf(writer->out, "<!--%s-->\n", *comments);
  }
}

void sal_xml_start_tag(SalXmlWriter *writer, const char *name, GStrv comments) {
  sal_xml_write_comments(writer, comments);
  sal_xml_indent(writer);
  g_string_append_printf(writer->out, "<%s", name);
}

void sal_xml_write_attribute(SalXmlWriter *writer, const char *name, const char *value) {
  if (!value)
    return;
  g_string_append_printf(writer->out, " %s=\"", name);
  append_escaped(writer->out, value, "<&\"\t\n\r");
  g_string_append_c(writer->out, '"');
}

void sal_xml_end_with_text(SalXmlWriter *writer, const char *name, const char *text) {
  bool framed = strchr(text, '\n') || g_ascii_isspace(*text);
  bool has_cdata_end = strstr(text, "]]>") != NULL;
  bool cdata = strpbrk(text, "<&") && !has_cdata_end && !strchr(text, '\r');
  g_string_append_printf(writer->out, ">%s%s", cdata ? "<![CDATA[" : "", framed ? "\n" : "");
  append_escaped(writer->out, text, cdata ? "" : has_cdata_end ? "<>&\r" : "<&\r");
  if (framed) {
    g_string_append_c(writer->out, '\n');
    sal_xml_indent(writer);
  }
  g_string_append_printf(writer->out, "%s</%s>\n", cdata ? "]]>" : "", name);
}

static void write_element(SalXmlWriter *writer, const SalElement *element) {
  sal_xml_start_tag(writer, element->name, element->comments);
  for (char **pair = element->attributes; *pair; pair += 2)
    sal_xml_write_attribute(writer, pair[0], pair[1]);
  if (element->children->len == 0 && !element->closing_comments && !*element->text->str) {
    g_string_append(writer->out, "/>\n");
    return;
  }
  const char *text = element->text->str;
  if (element->children->len == 0 && text[strspn(text, " \t\n")]) {
    sal_xml_end_with_text(writer, element->name, text);
    sal_xml_write_comments(writer, element->closing_comments);
    return;
  }
  g_string_append(writer->out, ">\n");
  writer->depth++;
  for (guint i = 0; i < element->children->len; i++)
    write_element(writer, element->children->pdata[i]);
  sal_xml_write_comments(writer, element->closing_comments);
  writer->depth--;
  sal_xml_indent(writer);
  g_string_append_printf(writer->out, "</%s>\n", element->name);
}

char *sal_element_to_xml(const SalElement *root) {
  SalXmlWriter writer = {.out = g_string_new(NULL)};
  write_element(&writer, root);
  return g_string_free(writer.out, FALSE);
}
