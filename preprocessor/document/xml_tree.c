#include "document/xml_tree.h"

#include "document/document.h"
#include "support/xml_limits.h"

#include <libxml/parser.h>
#include <libxml/parserInternals.h>
#include <string.h>

/* Room for what surrounds the outermost coupled block, and for the contents of the innermost. */
enum { SPARE_LEVELS = 4 };

/* libxml2's own tree counts lines only to 65,535, so ours is built from its events. */
typedef struct {
  xmlParserCtxt *parser;
  const char *file;
  SalDiagnostics *diagnostics;
  SalElement *root;
  GPtrArray *open;     /* SalElement, the innermost last */
  GPtrArray *comments; /* those that no element has taken yet */
  bool failed;
} Builder;

void sal_element_free(SalElement *element) {
  if (!element)
    return;
  g_free(element->name);
  g_strfreev(element->attributes);
  g_string_free(element->text, TRUE);
  g_ptr_array_unref(element->children);
  g_strfreev(element->comments);
  g_strfreev(element->closing_comments);
  g_free(element);
}

const char *sal_element_get(const SalElement *element, const char *attribute) {
  for (char **pair = element->attributes; *pair; pair += 2)
    if (strcmp(*pair, attribute) == 0)
      return pair[1];
  return NULL;
}

void sal_comments_take(GStrv *comments, GStrv *more) {
  if (!*more)
    return;
  guint had = *comments ? g_strv_length(*comments) : 0;
  guint added = g_strv_length(*more);
  *comments = g_renew(char *, *comments, had + added + 1);
  for (guint i = 0; i <= added; i++)
    (*comments)[had + i] = (*more)[i];
  g_clear_pointer(more, g_free);
}

static void fail(Builder *builder, int line, const char *message) {
  if (!builder->failed)
    sal_error(builder->diagnostics, (SalPlace){.file = builder->file, .line = line}, "%s", message);
  builder->failed = true;
}

static void refuse(Builder *builder, const char *message) {
  fail(builder, builder->parser->input->line, message);
  xmlStopParser(builder->parser);
}

static GStrv take_pending_comments(Builder *builder) {
  if (builder->comments->len == 0)
    return NULL;
  g_ptr_array_add(builder->comments, NULL);
  return (GStrv)g_ptr_array_steal(builder->comments, NULL);
}

static SalElement *innermost(const Builder *builder) {
  return builder->open->len ? builder->open->pdata[builder->open->len - 1] : NULL;
}

/* The parser stands at the end of the tag, which may span lines. */
static int first_line_of_tag(const xmlParserInput *input) {
  int line = input->line;
  for (const xmlChar *c = input->cur; c > input->base && *c != '<'; c--)
    line -= *c == '\n';
  return line;
}

/* libxml2 gives five pointers for each: name, prefix, namespace, value and the value's end. Those
 * in a namespace, such as a schema's location, are for other tools. */
static GStrv copy_attributes(const xmlChar **attribute, int count) {
  GStrv pairs = g_new0(char *, 2 * (gsize)count + 1);
  for (char **next = pairs; count-- > 0; attribute += 5) {
    if (attribute[1])
      continue;
    *next++ = g_strdup((const char *)attribute[0]);
    *next++ = g_strndup((const char *)attribute[3], attribute[4] - attribute[3]);
  }
  return pairs;
}

static void on_start(void *data, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri,
                     int namespace_count, const xmlChar **namespaces, int attribute_count,
                     int defaulted_count, const xmlChar **attributes) {
  Builder *builder = data;
  if (builder->failed)
    return;
  SalElement *element = g_new(SalElement, 1);
  *element = (SalElement){
      .name = g_strdup((const char *)name),
      .attributes = copy_attributes(attributes, attribute_count),
      .text = g_string_new(NULL),
      .children = g_ptr_array_new_with_free_func((GDestroyNotify)sal_element_free),
      .comments = take_pending_comments(builder),
      .line = first_line_of_tag(builder->parser->input),
      .text_line = builder->parser->input->line,
  };
  if (builder->root)
    g_ptr_array_add(innermost(builder)->children, element);
  else
    builder->root = element;
  g_ptr_array_add(builder->open, element);
}

static void drop_framing_lines(SalElement *element) {
  GString *text = element->text;
  size_t blanks = strspn(text->str, " \t");
  if (text->str[blanks] != '\n')
    return;
  g_string_erase(text, 0, (gssize)blanks + 1);
  element->text_line++;
  const char *last_break = strrchr(text->str, '\n');
  const char *last_line = last_break ? last_break + 1 : text->str;
  if (last_line[strspn(last_line, " \t")] == '\0')
    g_string_truncate(text, last_break ? (gsize)(last_break - text->str) : 0);
}

static void on_end(void *data, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri) {
  Builder *builder = data;
  if (builder->failed)
    return;
  SalElement *element = g_ptr_array_steal_index(builder->open, builder->open->len - 1);
  element->closing_comments = take_pending_comments(builder);
  drop_framing_lines(element);
}

static void on_text(void *data, const xmlChar *text, int length) {
  Builder *builder = data;
  SalElement *element = innermost(builder);
  if (!element)
    return;
  g_string_append_len(element->text, (const char *)text, length);
  if (element->word_line)
    return;
  /* The parser stands at the end of the piece. */
  int line = builder->parser->input->line;
  for (int i = length; i-- > 0; line -= text[i] == '\n')
    if (!g_ascii_isspace(text[i]))
      element->word_line = line;
}

static void on_comment(void *data, const xmlChar *text) {
  Builder *builder = data;
  g_ptr_array_add(builder->comments, g_strdup((const char *)text));
}

static void on_doctype(void *data, const xmlChar *name, const xmlChar *id, const xmlChar *system) {
  refuse(data, _("a <!DOCTYPE> is not allowed; remove it"));
}

static void on_error(void *data, xmlErrorPtr error) {
  if (error->level == XML_ERR_WARNING)
    return;
  bool is_unescaped =
      error->code == XML_ERR_NAME_REQUIRED || error->code == XML_ERR_LT_IN_ATTRIBUTE;
  g_autofree char *why = g_strdup(error->message ? error->message : "");
  g_autofree char *message = g_strdup_printf(
      _("this is not well-formed XML: %s%s"), g_strdelimit(g_strchomp(why), "\n", ' '),
      is_unescaped ? _("; in text, write < as &lt; and & as &amp;") : "");
  fail(data, error->line, message);
}

static void build(Builder *builder) {
  xmlParserCtxt *parser = builder->parser;
  /* With no document type, the only entities to replace are the five built in. The text has been
   * decoded already, whatever its declaration says, and the limits are our own. */
  xmlCtxtUseOptions(parser,
                    XML_PARSE_NONET | XML_PARSE_NOENT | XML_PARSE_IGNORE_ENC | XML_PARSE_HUGE);
  *parser->sax = (xmlSAXHandler){.initialized = XML_SAX2_MAGIC,
                                 .startElementNs = on_start,
                                 .endElementNs = on_end,
                                 .characters = on_text,
                                 .ignorableWhitespace = on_text,
                                 .cdataBlock = on_text,
                                 .comment = on_comment,
                                 .internalSubset = on_doctype,
                                 .serror = (xmlStructuredErrorFunc)on_error};
  parser->userData = builder;
  xmlParseDocument(parser);
}

bool sal_xml_fits(const char *xml, const char *file, SalDiagnostics *diagnostics) {
  return sal_xml_is_within_limits(xml, file, SAL_MAX_NESTING, SPARE_LEVELS, diagnostics);
}

SalElement *sal_xml_parse(const char *xml, const char *file, SalDiagnostics *diagnostics) {
  if (!sal_xml_fits(xml, file, diagnostics))
    return NULL;
  g_autoptr(GPtrArray) open = g_ptr_array_new();
  g_autoptr(GPtrArray) comments = g_ptr_array_new_with_free_func(g_free);
  Builder builder = {.file = file, .diagnostics = diagnostics, .open = open, .comments = comments};
  xmlInitParser();
  builder.parser = xmlCreateMemoryParserCtxt(xml, (int)MIN(strlen(xml), G_MAXINT));
  if (builder.parser) {
    build(&builder);
    xmlFreeParserCtxt(builder.parser);
  }
  if (!builder.root)
    fail(&builder, 1, _("the file is empty"));
  if (builder.failed) {
    sal_element_free(builder.root);
    return NULL;
  }
  GStrv last_comments = take_pending_comments(&builder);
  sal_comments_take(&builder.root->closing_comments, &last_comments);
  return builder.root;
}
