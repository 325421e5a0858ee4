#include "draft/sections.h"

#include "emit/sources.h"

#include <string.h>

#define BLANKS " \t\n"

/* Where a pane's own definition stands in the file, with the comment above it. */
typedef struct {
  int pane;
  const char *start, *end;
} Landmark;

typedef struct {
  const char *text;
  GArray *landmarks;
  const char *item, *code; /* where the item being read starts, with and without its comment */
  const char *body;        /* its first brace; or NULL */
  int depth, conditions;   /* of brackets, and of #if */
} Scan;

static bool matches(const char *pattern, const char *start, const char *end) {
  g_autofree char *text = g_strndup(start, end - start);
  return g_regex_match_simple(pattern, text, 0, 0);
}

static bool is_found(const GArray *landmarks, int pane) {
  for (guint i = 0; i < landmarks->len; i++)
    if (g_array_index(landmarks, Landmark, i).pane == pane)
      return true;
  return false;
}

static int classify(const Scan *scan, const char *end) {
  if (!scan->body || scan->conditions > 0)
    return -1;
  g_autofree char *head = g_strndup(scan->code, scan->body - scan->code);
  if (g_regex_match_simple("^(typedef\\s+)?struct\\s+State\\s*$", head, 0, 0) ||
      (g_str_has_prefix(head, "typedef") && matches("\\}\\s*State\\s*;?\\s*$", scan->code, end)))
    return AE_PANE_STATE;
  for (int pane = AE_FIRST_FUNCTION; pane < AE_PANE_COUNT; pane++)
    if (sal_defines_function(head, ae_panes[pane].name))
      return pane;
  return -1;
}

/* A comment on the same line goes with what it follows. */
static const char *end_item(Scan *scan, const char *end) {
  int pane = scan->code ? classify(scan, end) : -1;
  const char *next = end + strspn(end, " \t");
  if (end > scan->text && end[-1] != '\n' && *next == '/' && sal_skip_c_text(next) > next)
    end = sal_skip_c_text(next);
  if (pane >= 0 && !is_found(scan->landmarks, pane))
    g_array_append_val(scan->landmarks, ((Landmark){pane, scan->item, end}));
  *scan = (Scan){scan->text, scan->landmarks, .conditions = scan->conditions};
  return end;
}

static const char *read_directive(Scan *scan, const char *start, const char *end) {
  if (scan->code)
    return end;
  if (matches("^#\\s*if", start, end))
    scan->conditions++;
  else if (matches("^#\\s*endif", start, end))
    scan->conditions = MAX(scan->conditions - 1, 0);
  scan->item = NULL;
  return end;
}

static const char *read_comment(Scan *scan, const char *start, const char *end) {
  /* One that a blank line follows, or that heads the file before a directive, stands alone. */
  const char *next = end + strspn(end, BLANKS);
  if (!scan->code)
    scan->item = matches("\\n[ \\t]*\\n", end - 1, next) ? NULL : scan->item ? scan->item : start;
  return end;
}

/* A missing bracket must not draw the rest of the file into one pane. */
static bool starts_afresh(const Scan *scan, const char *at) {
  return scan->body && at[-1] == '\n' && g_str_has_prefix(at, "static ") &&
         matches("^static \\w+ \\w+\\((const )?State\\b", at, at + strcspn(at, "\n"));
}

static const char *read_next(Scan *scan, const char *at) {
  const char *end = sal_skip_c_text(at);
  if (g_ascii_isspace(*at))
    return at + 1;
  if (end > at && *at == '#')
    return read_directive(scan, at, end);
  if (end > at && *at == '/')
    return read_comment(scan, at, end);
  if (starts_afresh(scan, at))
    end_item(scan, at);
  scan->item = scan->item ? scan->item : at;
  scan->code = scan->code ? scan->code : at;
  if (end > at)
    return end;
  if (*at == '{' && !scan->body)
    scan->body = at;
  scan->depth += (*at == '{') - (*at == '}');
  bool ends_function = *at == '}' && scan->body && matches("\\)\\s*$", scan->code, scan->body);
  return scan->depth <= 0 && (*at == ';' || ends_function) ? end_item(scan, at + 1) : at + 1;
}

static AeSection *find_section(const AeSource *source, int pane) {
  const AeSection *section = source->sections;
  while (section->pane != pane)
    section++;
  return (AeSection *)section;
}

static void add_section(GArray *sections, int pane, const char *start, const char *end) {
  const char *last = end;
  while (last > start && strchr(BLANKS, last[-1]))
    last--;
  AeSection section = {pane, last > start ? g_strndup(start, last - start) : NULL,
                       end > start ? g_strndup(last, end - last) : NULL};
  g_array_append_val(sections, section);
}

/* Past the blanks, but not past the indentation of the line that they lead to. */
static const char *start_of_next(const char *at) {
  const char *next = at + strspn(at, BLANKS), *line = next;
  while (line > at && line[-1] != '\n')
    line--;
  return *next && line > at ? line : next;
}

/* What stands between two functions goes with the second, and what follows the last, with that. */
static GArray *cut(const char *text, const GArray *landmarks) {
  GArray *sections = g_array_new(FALSE, FALSE, sizeof(AeSection));
  const Landmark *marks = (const Landmark *)landmarks->data;
  const char *end = text + strlen(text), *from = landmarks->len ? marks[0].start : end;
  add_section(sections, AE_PANE_INCLUDES, text, from);
  for (guint i = 0; i < landmarks->len; i++) {
    bool is_last = i + 1 == landmarks->len, is_state = marks[i].pane == AE_PANE_STATE;
    const char *next = is_last ? end : marks[i + 1].start;
    const char *to = is_last && !is_state ? end : MIN(start_of_next(marks[i].end), next);
    add_section(sections, marks[i].pane, from, to);
    from = is_state ? next : to;
    if (is_state)
      add_section(sections, AE_PANE_HELPERS, to, next);
  }
  return sections;
}

/* A part that is not in the file yet will go after all that it may call. */
static void add_absent(GArray *sections, int pane) {
  guint place = 0;
  for (guint i = 0; i < sections->len; i++) {
    int other = g_array_index(sections, AeSection, i).pane;
    if (other == pane)
      return;
    place = other < pane ? i + 1 : place;
  }
  g_array_insert_val(sections, place, ((AeSection){.pane = pane}));
}

AeSource *ae_source_new(const char *text) {
  g_autoptr(GArray) landmarks = g_array_new(FALSE, FALSE, sizeof(Landmark));
  Scan scan = {.text = text, .landmarks = landmarks};
  const char *at = text;
  while (*at)
    at = read_next(&scan, at);
  end_item(&scan, at);
  g_autoptr(GArray) sections = cut(text, landmarks);
  for (int pane = 0; pane < AE_PANE_COUNT; pane++)
    add_absent(sections, pane);
  return g_memdup2(sections->data, sizeof(AeSource));
}

void ae_source_free(AeSource *source) {
  for (int i = 0; source && i < AE_PANE_COUNT; i++) {
    g_free(source->sections[i].text);
    g_free(source->sections[i].gap);
  }
  g_free(source);
}

const char *ae_source_get(const AeSource *source, int pane) {
  return find_section(source, pane)->text;
}

void ae_source_set(AeSource *source, int pane, const char *text) {
  AeSection *section = find_section(source, pane);
  g_autofree char *old = section->text;
  section->text = text[strspn(text, BLANKS)] ? g_strdup(text) : NULL;
  /* What was typed may end in a comment, and must not run into the next part. */
  if (!section->text || (section->gap && !strchr(section->gap, '\n')))
    g_clear_pointer(&section->gap, g_free);
}

static const char *gap_after(const AeSource *source, int index) {
  const AeSection *section = &source->sections[index];
  int next = index + 1;
  while (next < AE_PANE_COUNT && !source->sections[next].text)
    next++;
  if (!section->text)
    return section->gap ? section->gap : "";
  if (next == AE_PANE_COUNT)
    return section->gap ? section->gap : "\n";
  return section->gap && source->sections[next].gap ? section->gap : "\n\n";
}

char *ae_source_dup_text(const AeSource *source) {
  GString *text = g_string_new(NULL);
  for (int i = 0; i < AE_PANE_COUNT; i++)
    g_string_append_printf(text, "%s%s", source->sections[i].text ? source->sections[i].text : "",
                           gap_after(source, i));
  return g_string_free(text, FALSE);
}

static int count_breaks(const char *text) {
  int count = 0;
  for (; text && *text; text++)
    count += *text == '\n';
  return count;
}

int ae_source_locate(const AeSource *source, int *line) {
  int wanted = *line, pane = AE_PANE_INCLUDES;
  *line = 1;
  for (int i = 0, first = 1; i < AE_PANE_COUNT && first <= wanted; i++) {
    const AeSection *section = &source->sections[i];
    int breaks = count_breaks(section->text);
    if (section->text) {
      pane = section->pane;
      *line = MIN(wanted - first, breaks) + 1;
    }
    first += breaks + count_breaks(gap_after(source, i));
  }
  return pane;
}
