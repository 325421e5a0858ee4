#include "import/powerdevs/sections.h"

#include "document/document.h"

#include <math.h>
#include <string.h>

/* The file, a Coupled and a System for the root and for each level, an Atomic and its parts. */
enum { MAX_DEPTH = 1 + 2 * (SAL_MAX_NESTING + 1) + 2 };

typedef struct {
  GPtrArray *open; /* PdmEntry, the innermost last */
  SalPlace place;
  SalDiagnostics *diagnostics;
} Parser;

void pdm_entry_free(PdmEntry *entry) {
  g_free(entry->key);
  g_free(entry->value);
  g_clear_pointer(&entry->entries, g_ptr_array_unref);
  g_free(entry);
}

static PdmEntry *section_new(const char *name, int line) {
  PdmEntry *section = g_new(PdmEntry, 1);
  *section = (PdmEntry){.key = g_strdup(name),
                        .entries = g_ptr_array_new_with_free_func((GDestroyNotify)pdm_entry_free),
                        .line = line};
  return section;
}

static PdmEntry *innermost(const Parser *parser) {
  return parser->open->pdata[parser->open->len - 1];
}

static bool open_section(Parser *parser, const char *name) {
  if (parser->open->len >= MAX_DEPTH) {
    sal_error(parser->diagnostics, parser->place,
              "the nesting is deeper than the limit of %d levels", SAL_MAX_NESTING);
    return false;
  }
  PdmEntry *section = section_new(name, parser->place.line);
  g_ptr_array_add(innermost(parser)->entries, section);
  g_ptr_array_add(parser->open, section);
  return true;
}

/* A description may run over several lines, and an Extra section may hold anything. */
static bool allows_free_text(const PdmEntry *section) {
  const GPtrArray *entries = section->entries;
  const PdmEntry *last = entries->len ? entries->pdata[entries->len - 1] : NULL;
  return pdm_is_section(section, "Extra") || (last && strcmp(last->key, "Description") == 0);
}

static bool read_line(Parser *parser, const char *line) {
  const char *equals = strchr(line, '=');
  bool is_inside = parser->open->len > 1;
  if (is_inside && strcmp(line, "}") == 0) {
    g_ptr_array_remove_index(parser->open, parser->open->len - 1);
  } else if (is_inside && equals) {
    PdmEntry *entry = g_new(PdmEntry, 1);
    *entry = (PdmEntry){.key = g_strstrip(g_strndup(line, equals - line)),
                        .value = g_strstrip(g_strdup(equals + 1)),
                        .line = parser->place.line};
    g_ptr_array_add(innermost(parser)->entries, entry);
  } else if (!allows_free_text(innermost(parser))) {
    sal_error(
        parser->diagnostics, parser->place,
        is_inside
            ? N_("expected \"Key = value\", \"}\", or a section's name with \"{\" on the next line")
            : N_("expected a PowerDEVS model: \"Coupled\", with \"{\" on the next line"));
    return false;
  }
  return true;
}

static int skip_blank_lines(GStrv lines, int index) {
  while (lines[index] && !*lines[index])
    index++;
  return index;
}

static bool read_lines(Parser *parser, GStrv lines) {
  for (int i = skip_blank_lines(lines, 0); lines[i];) {
    parser->place.line = i + 1;
    int next = skip_blank_lines(lines, i + 1);
    bool opens = g_strcmp0(lines[next], "{") == 0;
    if (!(opens ? open_section(parser, lines[i]) : read_line(parser, lines[i])))
      return false;
    i = opens ? skip_blank_lines(lines, next + 1) : next;
  }
  if (parser->open->len > 1)
    sal_error(parser->diagnostics, parser->place,
              "the file ends before the %s section of line %d is closed", innermost(parser)->key,
              innermost(parser)->line);
  return parser->open->len == 1;
}

PdmEntry *pdm_parse(const char *text, const char *file, SalDiagnostics *diagnostics) {
  int line_count = 0;
  for (const char *c = text; *c; c++)
    line_count += *c == '\n';
  if (line_count > SAL_MAX_PDM_LINES) {
    sal_error(diagnostics, (SalPlace){.file = file}, "the file has more lines than the limit of %d",
              SAL_MAX_PDM_LINES);
    return NULL;
  }
  g_autoptr(PdmEntry) root = section_new("", 1);
  g_autoptr(GPtrArray) open = g_ptr_array_new();
  g_ptr_array_add(open, root);
  g_auto(GStrv) lines = g_strsplit_set(text, "\n", -1);
  for (char **line = lines; *line; line++)
    g_strstrip(*line);
  Parser parser = {open, {.file = file}, diagnostics};
  return read_lines(&parser, lines) ? g_steal_pointer(&root) : NULL;
}

bool pdm_is_section(const PdmEntry *entry, const char *name) {
  return entry->entries && strcmp(entry->key, name) == 0;
}

static const PdmEntry *find(const PdmEntry *section, const char *key, bool is_section) {
  for (guint i = 0; section && i < section->entries->len; i++) {
    const PdmEntry *entry = section->entries->pdata[i];
    if ((entry->entries != NULL) == is_section && strcmp(entry->key, key) == 0)
      return entry;
  }
  return NULL;
}

const PdmEntry *pdm_find_section(const PdmEntry *section, const char *name) {
  return find(section, name, true);
}

const PdmEntry *pdm_find_line(const PdmEntry *section, const char *key) {
  return find(section, key, false);
}

const char *pdm_value(const PdmEntry *section, const char *key) {
  const PdmEntry *entry = pdm_find_line(section, key);
  return entry ? entry->value : "";
}

GStrv pdm_split(const char *value) {
  g_autoptr(GStrvBuilder) parts = g_strv_builder_new();
  g_autoptr(GString) part = g_string_new(NULL);
  for (const char *c = value;; c++) {
    if (*c && *c != ';') {
      c += c[0] == '\\' && c[1] == ';';
      g_string_append_c(part, *c);
      continue;
    }
    g_strv_builder_add(parts, g_strstrip(part->str));
    g_string_truncate(part, 0);
    if (!*c)
      return g_strv_builder_end(parts);
  }
}

bool pdm_number(const char *text, double *number) {
  char *end = NULL;
  double value = g_ascii_strtod(text, &end);
  if (number)
    *number = value;
  return end != text && !*end && isfinite(value);
}
