#include "store/library.h"

#include <glib/gi18n.h>

typedef struct {
  const SalBlockType *type;
  int score;
} Match;

/* 3 for all of the text, 2 for its start, 1 for the start of a word in it. */
static int closeness(const char *text, const char *word) {
  g_autofree char *folded = g_utf8_casefold(text, -1);
  if (g_str_has_prefix(folded, word))
    return g_str_equal(folded, word) ? 3 : 2;
  for (const char *at = strstr(folded, word); at; at = strstr(at + 1, word))
    if (!g_ascii_isalpha(at[-1]))
      return 1;
  return 0;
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
  return (int)strlen(first->type->title) - (int)strlen(second->type->title);
}

GPtrArray *ed_search_types(SalCatalog *catalog, const char *query) {
  g_autofree char *folded = g_utf8_casefold(query, -1);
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
  char *category = g_strdelimit(g_strndup(type->id, slash - type->id), "-_", ' ');
  category[0] = g_ascii_toupper(category[0]);
  return category;
}
