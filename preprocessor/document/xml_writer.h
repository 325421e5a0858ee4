/* Writes XML a tag a line, such that xml_tree.h reads the same back. */
#pragma once

#include "document/xml_tree.h"

typedef struct {
  GString *out;
  int depth;
} SalXmlWriter;

void sal_xml_indent(SalXmlWriter *writer);
void sal_xml_write_comments(SalXmlWriter *writer, GStrv comments);
/* Leaves the tag open for attributes. */
void sal_xml_start_tag(SalXmlWriter *writer, const char *name, GStrv comments);
/* A NULL value is left out. */
void sal_xml_write_attribute(SalXmlWriter *writer, const char *name, const char *value);
/* Text of several lines stands between the tags on lines of its own, and is never indented. */
void sal_xml_end_with_text(SalXmlWriter *writer, const char *name, const char *text);

char *sal_element_to_xml(const SalElement *root);
