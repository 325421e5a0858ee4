/* Takes the look of a plot out of its gnuplot commands. None of them is ever run. */
#include "import/powerdevs/importer.h"

#include <string.h>

enum { COMMANDS = 2, FIRST_FORMAT = 3, FORMATS = 5 };

#define SET "(?:^|[@;])\\s*set\\s+"
#define QUOTED "\\s*(?|'([^']*)'|\"([^\"]*)\")"

/* The first group of the last match; NULL if there is none. */
static char *dup_match(const char *pattern, const PdmArgument *argument) {
  if (!argument)
    return NULL;
  g_autoptr(GRegex) regex = g_regex_new(pattern, 0, 0, NULL);
  g_autoptr(GMatchInfo) match = NULL;
  char *found = NULL;
  g_regex_match(regex, argument->literal, 0, &match);
  for (; g_match_info_matches(match); g_match_info_next(match, NULL)) {
    g_free(found);
    found = g_match_info_fetch(match, 1);
  }
  return found;
}

static void copy_text(PdmBlock *block, const PdmArgument *commands, const char *name) {
  g_autofree char *pattern = g_strconcat(SET, name, QUOTED, NULL);
  g_autofree char *text = dup_match(pattern, commands);
  if (text)
    pdm_set_param(block, name, text, commands->line);
}

/* A range with an open end, or over the whole run, is left to fit the data. */
static void copy_range(PdmBlock *block, const PdmArgument *commands, const char *name) {
  g_autofree char *pattern = g_strconcat(SET, name, "\\s*\\[([^]:]*:[^]:]*)\\]", NULL);
  g_autofree char *text = dup_match(pattern, commands);
  if (!text)
    return;
  g_auto(GStrv) ends = g_strsplit(text, ":", 2);
  const char *until = block->import->document->experiment.until;
  bool is_to_the_end = strcmp(g_strstrip(ends[1]), "%tf") == 0;
  const char *last = is_to_the_end && until ? until : ends[1];
  double first = 0;
  if (!pdm_number(g_strstrip(ends[0]), &first) || !pdm_number(last, NULL) ||
      (is_to_the_end && first == 0))
    return;
  g_autofree char *range = g_strdup_printf("[%s, %s]", ends[0], last);
  pdm_set_param(block, name, range, commands->line);
}

static const char *style_of(const PdmArgument *format) {
  static const char *const styles[] = {"lines", "steps", "points", "impulses"};
  g_autofree char *word = dup_match("(?:^|\\s)w(?:ith)?\\s+([a-z]+)", format);
  for (size_t i = 0; word && i < G_N_ELEMENTS(styles); i++)
    if (g_str_has_prefix(styles[i], word) || g_str_has_prefix(word, styles[i]))
      return styles[i];
  return "auto";
}

static void copy_curves(PdmBlock *block) {
  g_autoptr(GString) styles = g_string_new(NULL);
  gsize chosen = 0;
  for (int i = 0; i < MIN(block->input_count, FORMATS); i++) {
    const PdmArgument *format = pdm_argument(block, FIRST_FORMAT + i);
    g_autofree char *title = dup_match("(?:^|\\s)t(?:itle)?" QUOTED, format);
    g_ptr_array_add(block->labels, title && *title ? g_steal_pointer(&title) : NULL);
    const char *style = style_of(format);
    g_string_append_printf(styles, i ? " %s" : "%s", style);
    if (strcmp(style, "auto") != 0)
      chosen = styles->len;
  }
  pdm_set_param(block, "styles", g_string_truncate(styles, chosen)->str, block->section->line);
}

void pdm_finish_plot(PdmBlock *block) {
  const PdmArgument *commands = pdm_argument(block, COMMANDS);
  copy_text(block, commands, "title");
  copy_text(block, commands, "xlabel");
  copy_text(block, commands, "ylabel");
  copy_range(block, commands, "xrange");
  copy_range(block, commands, "yrange");
  g_autofree char *grid = dup_match(SET "(grid)", commands);
  pdm_set_param(block, "grid", grid ? "1" : "0", block->section->line);
  copy_curves(block);
}
