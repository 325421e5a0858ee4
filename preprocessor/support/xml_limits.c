#include "support/xml_limits.h"

#include "workspace/limits.h"

#include <string.h>

/* Just after the next `closer`, or else at the end. */
static const char *after(const char *text, const char *closer) {
  for (; *text; text++)
    if (*text == *closer && strncmp(text, closer, strlen(closer)) == 0)
      return text + strlen(closer);
  return text;
}

/* After a comment, a CDATA section, an instruction or an end tag. */
static const char *after_markup(const char *tag) {
  if (strncmp(tag, "!--", 3) == 0)
    return after(tag + 3, "-->");
  return after(tag, strncmp(tag, "![", 2) == 0 ? "]]>" : *tag == '?' ? "?>" : ">");
}

/* Returns the tag's ">", or the end of the text. */
static const char *scan_tag(const char *text, int *attributes) {
  while (*text && *text != '>') {
    const char c = *text++;
    *attributes += c == '=';
    if (c == '"' || c == '\'')
      text = after(text, (const char[]){c, '\0'});
  }
  return text;
}

static SalPlace place_of(const char *at, const char *xml, const char *file) {
  SalPlace place = {.file = file, .line = 1};
  for (; xml < at; xml++)
    place.line += *xml == '\n';
  return place;
}

bool sal_xml_is_within_limits(const char *xml, const char *file, int nesting, int spare,
                              SalDiagnostics *diagnostics) {
  int elements = 0, depth = 0;
  for (const char *tag = after(xml, "<"), *end = NULL; *tag; tag = after(end, "<")) {
    if (strchr("!?/", *tag)) {
      depth -= *tag == '/';
      end = after_markup(tag);
      continue;
    }
    int attributes = 0;
    end = scan_tag(tag, &attributes);
    if (depth >= nesting + spare)
      sal_error(diagnostics, place_of(tag, xml, file),
                "the nesting is deeper than the limit of %d levels", nesting);
    else if (attributes > SAL_MAX_XML_ATTRIBUTES)
      sal_error(diagnostics, place_of(tag, xml, file),
                "this element has more attributes than the limit of %d", SAL_MAX_XML_ATTRIBUTES);
    else if (++elements > SAL_MAX_XML_ELEMENTS)
      sal_error(diagnostics, place_of(tag, xml, file),
                "the file passes the limit of %d XML elements here", SAL_MAX_XML_ELEMENTS);
    else {
      depth += end[-1] != '/';
      continue;
    }
    return false;
  }
  return true;
}
