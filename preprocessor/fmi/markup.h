/* The XML of FMI and SSP. Other tools write it, so it is read leniently: in any encoding, with no
 * regard to namespaces, and passing over what is not known. */
#pragma once

#include "document/xml_writer.h"
#include "fmi/archive.h"
#include "support/names.h"

#include <libxml/tree.h>

G_DEFINE_AUTOPTR_CLEANUP_FUNC(xmlDoc, xmlFreeDoc)

/* NULL after an error, also if the root element is not `root`. */
xmlDoc *sal_markup_read(SalArchive *archive, const char *entry, const char *root,
                        SalDiagnostics *diagnostics);

/* Each takes NULL for an element that is not there. A NULL name matches any element. */
const xmlNode *sal_markup_child(const xmlNode *parent, const char *name);
const xmlNode *sal_markup_next(const xmlNode *element, const char *name);
const char *sal_markup_get(const xmlNode *element, const char *attribute);
bool sal_markup_is(const xmlNode *element, const char *attribute, const char *value);
bool sal_markup_flag(const xmlNode *element, const char *attribute);
double sal_markup_number(const xmlNode *element, const char *attribute, double otherwise);
/* A list of numbers and truth values, as doubles. NULL if it is absent or holds anything else. */
GArray *sal_markup_numbers(const xmlNode *element, const char *attribute);

static inline const char *sal_markup_name(const xmlNode *element) {
  return (const char *)element->name;
}

#define SAL_MARKUP_EACH(child, parent, name)                                                       \
  for (const xmlNode *(child) = sal_markup_child(parent, name); child;                             \
       (child) = sal_markup_next(child, name))

/* Writing. Attributes follow the name in pairs; one whose value is NULL is left out. */
SalXmlWriter sal_markup_begin(void);
void sal_markup_leaf(SalXmlWriter *writer, const char *name, ...) G_GNUC_NULL_TERMINATED;
void sal_markup_open(SalXmlWriter *writer, const char *name, ...) G_GNUC_NULL_TERMINATED;
/* An element that has stayed empty becomes a leaf. */
void sal_markup_close(SalXmlWriter *writer, const char *name);
