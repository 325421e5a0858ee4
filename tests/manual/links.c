/* Follows a page's links and images. */
#include "manual/cases.h"

/* As GitHub makes it from a heading. */
static char *dup_anchor(const char *heading) {
  GString *anchor = g_string_new(NULL);
  for (const char *c = heading; *c; c++)
    if (g_ascii_isalnum(*c) || strchr(" -_", *c))
      g_string_append_c(anchor, *c == ' ' ? '-' : g_ascii_tolower(*c));
  return g_string_free(anchor, FALSE);
}

static int count_headings(const Page *page, const char *wanted) {
  g_auto(GStrv) headings = page_dup_matches(page->prose, "^#+ (.+)$");
  int count = 0;
  for (char **heading = headings; *heading; heading++) {
    g_autofree char *anchor = dup_anchor(*heading);
    count += g_str_equal(anchor, wanted);
  }
  return count;
}

static gboolean leads_to_one_place(const Page *page, const char *link) {
  g_auto(GStrv) parts = g_strsplit(link, "#", 2);
  if (!*parts[0])
    return count_headings(page, parts[1]) == 1;
  g_autofree char *folder = g_path_get_dirname(page->path);
  g_autofree char *path = g_build_filename(folder, parts[0], NULL);
  g_autofree char *file = g_build_filename(TEST_SOURCE_ROOT, path, NULL);
  /* docs/ is installed without the rest of the checkout. */
  if (g_str_has_prefix(link, "..") || !g_file_test(file, G_FILE_TEST_IS_REGULAR))
    return FALSE;
  g_autoptr(Page) target = parts[1] ? page_read(path) : NULL;
  return !target || count_headings(target, parts[1]) == 1;
}

char *dup_link_fault(const Page *page) {
  g_auto(GStrv) links = page_dup_matches(page->prose, "\\]\\((?!https?:)([^) ]+)\\)");
  for (char **link = links; *link; link++)
    if (!leads_to_one_place(page, *link))
      return g_strdup_printf("%s: the link to %s is broken", page->path, *link);
  return NULL;
}
