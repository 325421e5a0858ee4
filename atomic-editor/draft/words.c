/* The words come from the declarations that the compiler sees, so they cannot fall behind. */
#include "draft/words.h"

#include "emit/atomics.h"
#include "support/paths.h"

#include <glib/gi18n.h>

static void word_clear(gpointer word) {
  g_free(((AeWord *)word)->text);
  g_free(((AeWord *)word)->detail);
}

static void add_word(GArray *words, const char *text, const char *detail) {
  for (guint i = 0; i < words->len; i++)
    if (g_str_equal(g_array_index(words, AeWord, i).text, text))
      return;
  g_array_append_val(words, ((AeWord){g_strdup(text), g_strdup(detail ? detail : "")}));
}

static char *dup_replaced(const char *text, const char *pattern, const char *replacement) {
  g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_DOTALL, 0, NULL);
  return g_regex_replace(regex, text ? text : "", -1, 0, replacement, 0, NULL);
}

/* The pattern has the group "word", and perhaps "detail". */
static void add_matches(GArray *words, const char *text, const char *pattern) {
  g_autofree char *code = dup_replaced(text, "/\\*.*?\\*/|//[^\\n]*", " ");
  g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_MULTILINE, 0, NULL);
  g_autoptr(GMatchInfo) match = NULL;
  for (g_regex_match(regex, code, 0, &match); g_match_info_matches(match);
       g_match_info_next(match, NULL)) {
    g_autofree char *word = g_match_info_fetch_named(match, "word");
    g_autofree char *detail = g_match_info_fetch_named(match, "detail");
    g_autofree char *tidy = dup_replaced(detail, "\\s+", " ");
    add_word(words, word, g_strstrip(tidy));
  }
}

static void add_api(GArray *words) {
  g_autofree char *engine = sal_dup_path(SAL_PATH_ENGINE_SOURCES);
  g_autofree char *path = g_build_filename(engine, "include", "saltus", "block.h", NULL);
  g_autofree char *header = NULL;
  g_file_get_contents(path, &header, NULL, NULL);
  add_matches(words, header, "^\\w[\\w *]*\\b(?<word>sal_\\w+)(?<detail>\\([^)]*\\))");
  add_matches(words, header, "\\b(?<word>Sal[A-Z]\\w+|SAL_(EVENT|SEGMENT)_\\w+|INFINITY)\\b");
  add_word(words, "INFINITY", NULL);
}

static void add_named(GArray *words, const GPtrArray *ports, const char *detail) {
  for (guint i = 0; i < ports->len; i++)
    add_word(words, ((const SalPortSpec *)ports->pdata[i])->name, detail);
}

static void add_equation_words(GArray *words, const SalBlockType *block) {
  add_named(words, block->inputs, _("input"));
  add_named(words, block->outputs, _("output"));
  for (guint i = 0; i < block->params->len; i++) {
    const SalParamSpec *param = block->params->pdata[i];
    if (!param->standard)
      add_word(words, param->name, _("parameter"));
  }
}

GArray *ae_dup_words(AeDraft *draft, const char *before) {
  GArray *words = g_array_new(FALSE, FALSE, sizeof(AeWord));
  g_array_set_clear_func(words, word_clear);
  const SalBlockType *block = ae_draft_get_block(draft);
  const AeSource *source = ae_draft_get_source(draft);
  if (!source) {
    add_equation_words(words, block);
    return words;
  }
  g_autofree char *prelude = sal_dup_atomic_prelude(block);
  if (g_regex_match_simple("\\bp->$", before, 0, 0)) {
    add_matches(words, prelude, "^  (?<detail>\\w[\\w ]*[ *])(?<word>\\w+);");
  } else if (g_regex_match_simple("\\bs->$", before, 0, 0)) {
    add_matches(words, ae_source_get(source, AE_PANE_STATE),
                "\\b(?!State\\b)(?<word>[A-Za-z_]\\w*)\\s*(\\[[^]]*\\]\\s*)*[,;]");
  } else if (!g_regex_match_simple("(->|\\.)$", before, 0, 0)) {
    add_matches(words, prelude, "^enum \\{ (?<word>\\w+)");
    add_matches(words, ae_source_get(source, AE_PANE_HELPERS),
                "^static [\\w *]*\\b(?<word>\\w+)(?<detail>\\([^)]*\\))");
    add_api(words);
  }
  return words;
}
