#include "support/names.h"

#include <stdbool.h>

GHashTable *sal_name_set_new(void) {
  return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
}

/* Each name remembers the last number that was put after it. */
const char *sal_claim_name_as(GHashTable *taken, char *name, const char *format) {
  g_autofree char *stem = name;
  gpointer tried = g_hash_table_lookup(taken, stem);
  int number = GPOINTER_TO_INT(tried);
  char *unique = g_strdup(stem);
  while (g_hash_table_contains(taken, unique)) {
    g_free(unique);
    unique = g_strdup_printf(format, stem, ++number);
  }
  if (tried)
    g_hash_table_insert(taken, g_strdup(stem), GINT_TO_POINTER(number));
  g_hash_table_insert(taken, unique, GINT_TO_POINTER(1));
  return unique;
}

const char *sal_claim_name(GHashTable *taken, char *name) {
  return sal_claim_name_as(taken, name, "%s_%d");
}

char *sal_dup_identifier(const char *name) {
  GString *out = g_string_new(NULL);
  bool has_gap = false;
  for (const char *c = name; *c; c++) {
    const bool is_kept = g_ascii_isalnum(*c) || *c == '_';
    if (is_kept && has_gap && out->len > 0)
      g_string_append_c(out, '_');
    if (is_kept)
      g_string_append_c(out, *c);
    has_gap = !is_kept;
  }
  if (!g_ascii_isalpha(*out->str))
    g_string_prepend_c(out, 'v');
  return g_string_free(out, FALSE);
}
