#include "support/pattern.h"

static void append_turn(GString *out, const char *text, int turn) {
  for (; *text; text++)
    if (*text == '@' || *text == '#' || *text == '$')
      g_string_append_printf(out, "%d", turn - (*text == '@') + (*text == '$'));
    else
      g_string_append_c(out, *text);
}

char *test_dup_expanded(const char *pattern, int count) {
  GString *out = g_string_new(NULL);
  g_auto(GStrv) parts = g_strsplit(pattern, "`", -1);
  for (int i = 0; parts[i]; i++)
    for (int turn = i % 2 ? 1 : count; turn <= count; turn++)
      append_turn(out, parts[i], turn);
  return g_string_free(out, FALSE);
}
