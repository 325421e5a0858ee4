#include "store/library.h"

#include "support/language.h"

typedef struct {
  const SalBlockType *type;
  int score;
} Match;

/* Without case, accents and soft hyphens, which people leave out when they search. */
static char *dup_folded(const char *text) {
  g_autofree char *valid = g_utf8_make_valid(text, -1), *lower = g_utf8_casefold(valid, -1);
  g_autofree char *spread = g_utf8_normalize(lower, -1, G_NORMALIZE_NFD);
  GString *folded = g_string_new(NULL);
  for (const char *c = spread; *c; c = g_utf8_next_char(c))
    if (!g_unichar_ismark(g_utf8_get_char(c)) &&
        g_unichar_type(g_utf8_get_char(c)) != G_UNICODE_FORMAT)
      g_string_append_unichar(folded, g_utf8_get_char(c));
  return g_string_free(folded, FALSE);
}

/* 3 for all of the text, 2 for its start, 1 for the start of a word in it. */
static int closeness_to(const char *text, const char *word) {
  g_autofree char *folded = dup_folded(text);
  if (g_str_has_prefix(folded, word))
    return g_str_equal(folded, word) ? 3 : 2;
  for (const char *at = strstr(folded, word); at; at = strstr(at + 1, word))
    if (!g_ascii_isalpha(at[-1]))
      return 1;
  return 0;
}

/* In English or in the user's language. */
static int closeness(const char *text, const char *word) {
  const char *translated = sal_translate_prose(text);
  int english = closeness_to(text, word),
      local = translated == text ? 0 : closeness_to(translated, word);
  return MAX(english, local);
}

static int score_type(const SalBlockType *type, char **words) {
  const char *slash = strrchr(type->id, '/');
  int total = 1;
  for (; *words; words++) {
    if (!**words)
      continue;
    int score =
        100 * MAX(closeness(type->title, *words), closeness(slash ? slash + 1 : type->id, *words)) +
        10 * !!closeness(type->keywords, *words) + 5 * !!closeness(type->id, *words) +
        !!closeness(type->summary, *words);
    if (score == 0)
      return 0;
    total += score;
  }
  return total;
}

static int compare_matches(gconstpointer a, gconstpointer b) {
  const Match *first = a, *second = b;
  if (first->score != second->score || first->score == 1)
    return second->score - first->score;
  return (int)strlen(sal_translate_prose(first->type->title)) -
         (int)strlen(sal_translate_prose(second->type->title));
}

GPtrArray *ed_search_types(SalCatalog *catalog, const char *query) {
  g_autofree char *folded = dup_folded(query);
  g_auto(GStrv) words = g_strsplit(folded, " ", -1);
  g_autoptr(GArray) matches = g_array_new(FALSE, FALSE, sizeof(Match));
  const GPtrArray *ids = sal_catalog_get_ids(catalog);
  for (guint i = 0; i < ids->len; i++) {
    Match match = {sal_catalog_find(catalog, ids->pdata[i], NULL), 0};
    if (match.type && match.type->definition != SAL_ROLE_PLACEHOLDER)
      match.score = score_type(match.type, words);
    if (match.score > 0)
      g_array_append_val(matches, match);
  }
  g_array_sort(matches, compare_matches);
  GPtrArray *types = g_ptr_array_new();
  for (guint i = 0; i < matches->len; i++)
    g_ptr_array_add(types, (gpointer)g_array_index(matches, Match, i).type);
  return types;
}

char *ed_dup_category(const SalBlockType *type) {
  const char *slash = strrchr(type->id, '/');
  if (!slash || g_str_has_prefix(type->id, "my-blocks/"))
    return g_strdup(_("My Blocks"));
  g_autofree char *category = g_strdelimit(g_strndup(type->id, slash - type->id), "-_", ' ');
  category[0] = g_ascii_toupper(category[0]);
  return g_strdup(g_dpgettext2(NULL, "category", category));
}
