#include "manual/page.h"

#include "support/scratch.h"
#include "support/suite.h"

static int compare_paths(gconstpointer a, gconstpointer b) {
  return strcmp(*(char *const *)a, *(char *const *)b);
}

GStrv page_dup_paths(void) {
  GPtrArray *paths = g_ptr_array_new();
  g_autoptr(GDir) docs = g_dir_open(TEST_SOURCE_ROOT "/docs", 0, NULL);
  g_ptr_array_add(paths, g_strdup("README.md"));
  for (const char *name; (name = g_dir_read_name(docs));)
    if (g_str_has_suffix(name, ".md"))
      g_ptr_array_add(paths, g_build_filename("docs", name, NULL));
  g_ptr_array_sort(paths, compare_paths);
  g_ptr_array_add(paths, NULL);
  return (GStrv)g_ptr_array_free(paths, FALSE);
}

GStrv page_dup_matches(const char *text, const char *regex) {
  g_auto(GStrv) parts = g_regex_split_simple(regex, text, G_REGEX_MULTILINE, 0);
  g_autoptr(GStrvBuilder) matches = g_strv_builder_new();
  for (char **part = parts; part[0] && part[1]; part += 2)
    g_strv_builder_add(matches, part[1]);
  return g_strv_builder_end(matches);
}

static void fence_free(gpointer data) {
  Fence *fence = data;
  g_free(fence->language);
  g_free(fence->text);
  g_free(fence->file);
  g_free(fence->given);
  g_free(fence->excuse);
  g_free(fence);
}

static char *dup_match(const char *line, const char *regex) {
  g_auto(GStrv) matches = page_dup_matches(line, regex);
  return g_strdup(matches[0]);
}

/* Moves `at` from the opening line to the closing one. In a list, a fence is indented. */
static Fence *read_fence(const char *path, char **lines, int *at, const char *above) {
  size_t indent = strspn(lines[*at], " ");
  Fence *fence = g_new(Fence, 1);
  *fence = (Fence){.line = *at + 1,
                   .language = g_strdup(lines[*at] + indent + strlen("```")),
                   .file = dup_match(above, "^`([^` ]+)`$"),
                   .given = dup_match(above, "^ *<!-- given: (.+) -->$"),
                   .excuse = dup_match(above, "^ *<!-- not run: (.+) -->$")};
  GString *text = g_string_new(NULL);
  for (++*at; lines[*at] && !strstr(lines[*at], "```"); ++*at)
    g_string_append_printf(text, "%s\n", lines[*at] + MIN(indent, strspn(lines[*at], " ")));
  ck_assert_msg(lines[*at], "%s:%d: this block never ends", path, fence->line);
  fence->text = g_string_free(text, FALSE);
  return fence;
}

Page *page_parse(const char *path, const char *markdown) {
  g_auto(GStrv) lines = g_strsplit(markdown, "\n", -1);
  GPtrArray *fences = g_ptr_array_new_with_free_func(fence_free);
  GString *prose = g_string_new(NULL);
  const char *above = "";
  for (int at = 0; lines[at]; at++) {
    if (g_str_has_prefix(lines[at] + strspn(lines[at], " "), "```"))
      g_ptr_array_add(fences, read_fence(path, lines, &at, above));
    else
      g_string_append_printf(prose, "%s\n", lines[at]);
    if (*lines[at])
      above = lines[at];
  }
  Page *page = g_new(Page, 1);
  *page = (Page){g_strdup(path), g_string_free(prose, FALSE), fences};
  return page;
}

Page *page_read(const char *path) {
  g_autofree char *markdown = test_read_file(TEST_SOURCE_ROOT, path);
  return page_parse(path, markdown);
}

void page_free(Page *page) {
  g_free(page->path);
  g_free(page->prose);
  g_ptr_array_unref(page->fences);
  g_free(page);
}
