/* XML as Saltus's files use it: elements that hold either text or other elements. */
#pragma once

#include "support/diagnostics.h"

typedef struct {
  char *name;
  GStrv attributes; /* name, value, name, value, ... */
  /* Text that starts with a line break loses it, and also the one before the closing tag. */
  GString *text;
  GPtrArray *children;    /* SalElement */
  GStrv comments;         /* those before it; or NULL */
  GStrv closing_comments; /* those after its last child; or NULL */
  int line, text_line;
  int word_line; /* where its text is first not blank; or 0 */
} SalElement;

/* The root element of UTF-8 text, or NULL after an error. Document type declarations, and with
 * them entities, are refused. */
SalElement *sal_xml_parse(const char *xml, const char *file, SalDiagnostics *diagnostics);
/* Whether a file with this text is within the limits on what is read. */
bool sal_xml_fits(const char *xml, const char *file, SalDiagnostics *diagnostics);
void sal_element_free(SalElement *element);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SalElement, sal_element_free)

/* NULL when it is absent. */
const char *sal_element_get(const SalElement *element, const char *attribute);

/* Moves the strings of *more to the end of *comments. Either may hold NULL. */
void sal_comments_take(GStrv *comments, GStrv *more);
