#include "emit/sources.h"

#include "support/text_file.h"

#include <string.h>

static void add_path(GPtrArray *paths, char *path) {
  if (g_ptr_array_find_with_equal_func(paths, path, g_str_equal, NULL))
    g_free(path);
  else
    g_ptr_array_add(paths, path);
}

/* What is not beside the file is left to the compiler. */
static void add_included(GPtrArray *paths, const char *path, const char *text) {
  g_autoptr(GRegex) include = g_regex_new("^[ \t]*#[ \t]*include[ \t]*\"([^\"/\n][^\"\n]*)\"",
                                          G_REGEX_MULTILINE | G_REGEX_RAW, 0, NULL);
  g_autoptr(GMatchInfo) match = NULL;
  g_autofree char *folder = g_path_get_dirname(path);
  for (g_regex_match(include, text, 0, &match); g_match_info_matches(match);
       g_match_info_next(match, NULL)) {
    g_autofree char *name = g_match_info_fetch(match, 1);
    g_autofree char *included = g_canonicalize_filename(name, folder);
    if (g_file_test(included, G_FILE_TEST_IS_REGULAR))
      add_path(paths, g_steal_pointer(&included));
  }
}

/* The length of the path of the folder that holds them all. */
static size_t common_length(const GPtrArray *paths) {
  const char *first = paths->pdata[0];
  size_t length = (size_t)(strrchr(first, '/') - first) + 1;
  for (guint i = 1; i < paths->len; i++)
    while (strncmp(first, paths->pdata[i], length) != 0 || first[length - 1] != '/')
      length--;
  return length;
}

bool sal_gather_sources(GPtrArray *files, const char *folder, const char *const *paths,
                        SalDiagnostics *diagnostics) {
  g_autoptr(GPtrArray) found = g_ptr_array_new_with_free_func(g_free);
  g_autoptr(GPtrArray) texts = g_ptr_array_new_with_free_func(g_free);
  for (; *paths; paths++)
    add_path(found, g_canonicalize_filename(*paths, NULL));
  for (guint i = 0; i < found->len; i++) {
    char *text = sal_read_text_file(found->pdata[i], diagnostics);
    if (!text)
      return false;
    g_ptr_array_add(texts, text);
    add_included(found, found->pdata[i], text);
  }
  size_t common = common_length(found);
  for (guint i = 0; i < found->len; i++) {
    const char *path = found->pdata[i];
    g_autofree char *name = g_strconcat(folder, "/", path + common, NULL);
    sal_add_file(files, g_strdelimit(name, "\"\n\\", '_'), texts->pdata[i], path);
  }
  return true;
}

const char *sal_skip_c_text(const char *c) {
  const char *end = NULL;
  if (c[0] == '/' && c[1] == '*')
    return (end = strstr(c + 2, "*/")) ? end + 2 : c + strlen(c);
  bool is_line = *c == '#' || (c[0] == '/' && c[1] == '/');
  if (!is_line && *c != '"' && *c != '\'')
    return c;
  for (end = c + 1; *end && *end != '\n' && (is_line || *end != *c); end++)
    end += end[0] == '\\' && end[1];
  return end + (*end != '\0');
}

static bool is_in_name(char c) { return g_ascii_isalnum(c) || c == '_'; }

bool sal_defines_function(const char *text, const char *name) {
  int depth = 0;
  for (const char *c = text, *end = text; *c; c = end) {
    if ((end = sal_skip_c_text(c)) > c)
      continue;
    depth += (*c == '{' || *c == '(') - (*c == '}' || *c == ')');
    for (end = c + 1; is_in_name(*c) && is_in_name(*end);)
      end++;
    if (depth == 0 && (size_t)(end - c) == strlen(name) && g_str_has_prefix(c, name) &&
        end[strspn(end, " \t\n")] == '(')
      return true;
  }
  return false;
}
