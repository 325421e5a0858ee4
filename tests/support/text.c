#include "support/text.h"

#include "support/suite.h"

double test_figure(const char *text, const char *label) {
  assert_contains(text, label);
  const char *start = strstr(text, label) + strlen(label);
  char *end = NULL;
  double figure = g_ascii_strtod(start, &end);
  ck_assert_msg(end > start, "no number follows \"%s\" in:\n%.2000s", label, text);
  return figure;
}

void test_edit(GString *text, const char *old, const char *replacement) {
  ck_assert_msg(g_string_replace(text, old, replacement, 1) == 1, "there is no \"%s\"", old);
}

int test_compare_texts(gconstpointer a, gconstpointer b) {
  return strcmp(*(char *const *)a, *(char *const *)b);
}

void test_append_block(GString *xml, const char *name, const char *type, char *const *settings) {
  g_string_append_printf(xml, "<block name='%s' type='%s'>", name, type);
  for (; *settings; settings++) {
    g_auto(GStrv) sides = g_strsplit(*settings, "=", 2);
    g_string_append_printf(xml, "<param name='%s'><![CDATA[%s]]></param>", sides[0], sides[1]);
  }
  g_string_append(xml, "</block>\n");
}
