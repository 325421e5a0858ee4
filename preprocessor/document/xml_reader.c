#include "document/xml_reader.h"

#include <string.h>

/* More would only bury the first, in a file that is something else altogether. */
enum { MAX_ERRORS = 50 };

void sal_reader_fail(SalReader *reader, const SalElement *element, const char *format, ...) {
  if (reader->error_count++ >= MAX_ERRORS)
    return;
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *message = g_strdup_vprintf(sal_translate(format), arguments);
  va_end(arguments);
  sal_error(reader->diagnostics, (SalPlace){reader->file, element->line, reader->block}, "%s",
            message);
}

bool sal_reader_check_root(SalReader *reader, const SalElement *root, const char *name) {
  const char *text = sal_element_get(root, "format");
  guint64 format = 0;
  if (strcmp(root->name, name) != 0)
    sal_reader_fail(reader, root, "expected <%s>, but the file holds <%s>", name, root->name);
  else if (!text || !g_ascii_string_to_unsigned(text, 10, 1, G_MAXUINT64, &format, NULL))
    sal_reader_fail(reader, root, "<%s> needs a format number, such as format=\"%d\"", name,
                    SAL_DOCUMENT_FORMAT);
  else if (format > SAL_DOCUMENT_FORMAT)
    sal_reader_fail(reader, root,
                    "the file is in format %s, and this Saltus reads up to format %d; "
                    "open it with a newer Saltus",
                    text, SAL_DOCUMENT_FORMAT);
  else
    return true;
  return false;
}

/* The place of `word` in a list with spaces between its words, or -1. */
static int find_word(const char *list, const char *word) {
  for (int index = 0; list && *list; index++) {
    size_t length = strcspn(list, " ");
    if (strncmp(list, word, length) == 0 && word[length] == '\0')
      return index;
    list += length + (list[length] == ' ');
  }
  return -1;
}

/* The nearest of the candidates, or else all of them. */
static char *hint(const char *name, const char *const *candidates) {
  g_autofree char *nearest = sal_suggestion(name, candidates, g_strv_length((GStrv)candidates));
  if (*nearest || !*candidates)
    return g_steal_pointer(&nearest);
  g_autofree char *all = g_strjoinv(", ", (GStrv)candidates);
  return g_strdup_printf(_("; expected one of: %s"), all);
}

static void fail_unknown(SalReader *reader, const SalElement *at, const char *owner,
                         const char *format, const char *name, const char *list, const char *more) {
  g_autofree char *words = g_strconcat(list ? list : "", " ", more, NULL);
  g_auto(GStrv) known = g_strsplit(g_strstrip(words), " ", -1);
  g_autofree char *advice = hint(name, (const char *const *)known);
  sal_reader_fail(reader, at, format, owner, name, advice);
}

static void check_children(SalReader *reader, const SalElement *element, SalElementShape shape) {
  guint seen = 0;
  for (guint i = 0; i < element->children->len; i++) {
    const SalElement *child = element->children->pdata[i];
    int once = find_word(shape.once, child->name);
    if (once < 0 && find_word(shape.repeated, child->name) < 0)
      fail_unknown(reader, child, element->name, N_("<%s> has no element \"%s\"%s"), child->name,
                   shape.once, shape.repeated);
    if (once < 0)
      continue;
    if (seen & (1U << once))
      sal_reader_fail(reader, child, "<%s> can have only one <%s>", element->name, child->name);
    seen |= 1U << once;
  }
}

bool sal_reader_check_shape(SalReader *reader, const SalElement *element, SalElementShape shape) {
  for (char **pair = element->attributes; *pair; pair += 2)
    if (find_word(shape.required, *pair) < 0 && find_word(shape.optional, *pair) < 0)
      fail_unknown(reader, element, element->name, N_("<%s> has no attribute \"%s\"%s"), *pair,
                   shape.required, shape.optional);
  check_children(reader, element, shape);
  const char *text = element->text->str + strspn(element->text->str, " \t\n");
  if (!shape.text && *text) {
    g_autofree char *line = g_strndup(text, strcspn(text, "\n"));
    sal_reader_fail(reader, &(SalElement){.line = element->word_line},
                    "<%s> cannot hold the text \"%s\"", element->name, line);
  }
  bool complete = true;
  g_auto(GStrv) required = g_strsplit(shape.required ? shape.required : "", " ", -1);
  for (char **name = required; *name; name++) {
    const char *value = sal_element_get(element, *name);
    if (!value || !*value) {
      sal_reader_fail(reader, element, "<%s> needs the attribute \"%s\"", element->name, *name);
      complete = false;
    }
  }
  return complete;
}

bool sal_reader_check_unique(SalReader *reader, const SalElement *element, GHashTable *seen) {
  const char *name = sal_element_get(element, "name");
  const SalElement *first = g_hash_table_lookup(seen, name);
  if (first)
    sal_reader_fail(reader, element,
                    "the name \"%s\" is taken by the <%s> on line %d; rename one of them", name,
                    first->name, first->line);
  else
    g_hash_table_insert(seen, (gpointer)name, (gpointer)element);
  return !first;
}

void sal_reader_check_identifier(SalReader *reader, const SalElement *element, const char *name) {
  if (name && (!*name || g_ascii_isdigit(*name) || name[strspn(name, SAL_NAME_CHARACTERS)]))
    sal_reader_fail(reader, element,
                    "\"%s\" is not a name: use letters, digits and _, and no digit first", name);
}

bool sal_reader_check_named(SalReader *reader, const SalElement *element, SalElementShape shape,
                            GHashTable *seen) {
  if (!sal_reader_check_shape(reader, element, shape))
    return false;
  sal_reader_check_identifier(reader, element, sal_element_get(element, "name"));
  return sal_reader_check_unique(reader, element, seen);
}

int sal_reader_choice(SalReader *reader, const SalElement *element, const char *attribute,
                      const char *const *choices) {
  const char *value = sal_element_get(element, attribute);
  if (!value || reader->error_count >= MAX_ERRORS)
    return 0;
  for (int i = 0; choices[i]; i++)
    if (strcmp(value, choices[i]) == 0)
      return i;
  g_autofree char *advice = hint(value, choices);
  sal_reader_fail(reader, element, "%s cannot be \"%s\"%s", attribute, value, advice);
  return 0;
}

bool sal_reader_flag(SalReader *reader, const SalElement *element, const char *attribute) {
  static const char *const flags[] = {"false", "true", NULL};
  return sal_reader_choice(reader, element, attribute, flags);
}

static bool scan_coordinate(const char **text, int *coordinate) {
  char *end = NULL;
  gint64 value = g_ascii_strtoll(*text, &end, 10);
  if (end == *text || value < -SAL_MAX_COORDINATE || value > SAL_MAX_COORDINATE)
    return false;
  *coordinate = (int)value;
  *text = end + strspn(end, " ");
  return true;
}

static bool scan_point(const char **text, SalPoint *point) {
  return scan_coordinate(text, &point->x) && scan_coordinate(text, &point->y);
}

SalPoint sal_reader_point(SalReader *reader, const SalElement *element, const char *attribute) {
  const char *text = sal_element_get(element, attribute);
  SalPoint point = {0};
  if (text && (!scan_point(&text, &point) || *text))
    sal_reader_fail(reader, element, "%s must be two whole numbers up to %d, such as \"200 80\"",
                    attribute, SAL_MAX_COORDINATE);
  return point;
}

SalPoint sal_reader_size(SalReader *reader, const SalElement *element) {
  SalPoint size = sal_reader_point(reader, element, "size");
  if (size.x < 0 || size.y < 0)
    sal_reader_fail(reader, element, "size cannot be negative");
  return size;
}

void sal_reader_points(SalReader *reader, const SalElement *element, const char *attribute,
                       GArray *points) {
  const char *text = sal_element_get(element, attribute);
  while (text && *text) {
    SalPoint point = {0};
    if (!scan_point(&text, &point) || (*text && *text++ != ',')) {
      sal_reader_fail(reader, element,
                      "%s must be pairs of whole numbers, such as \"200 80, 200 140\"", attribute);
      return;
    }
    g_array_append_val(points, point);
  }
}
