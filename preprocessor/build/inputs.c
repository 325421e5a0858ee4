#include "build/inputs.h"

#include <glib/gstdio.h>
#include <string.h>

void sal_digest_text(GChecksum *digest, const char *text) {
  g_checksum_update(digest, (const guchar *)text, (gssize)strlen(text) + 1);
}

/* A package gives its files a fixed time of modification, so this takes the time of change. */
void sal_add_stamp(GString *identity, const char *path) {
  GStatBuf status = {0};
  g_stat(path, &status);
  g_string_append_printf(identity, "\n%s %lld %lld.%09ld", path, (long long)status.st_size,
                         (long long)status.st_ctim.tv_sec, status.st_ctim.tv_nsec);
}

char *sal_dup_stamps(const char *paths) {
  g_auto(GStrv) lines = g_strsplit(paths, "\n", -1);
  GString *stamps = g_string_new(NULL);
  for (char **path = lines; *path && **path; path++)
    sal_add_stamp(stamps, *path);
  return g_string_free(stamps, FALSE);
}

static gint64 changed_at(const char *path) {
  GStatBuf status = {0};
  g_stat(path, &status);
  return (gint64)status.st_ctim.tv_sec * 1000000000 + status.st_ctim.tv_nsec;
}

bool sal_are_older(const char *paths, const char *than) {
  g_auto(GStrv) lines = g_strsplit(paths, "\n", -1);
  for (char **path = lines; *path && **path; path++)
    if (changed_at(*path) >= changed_at(than))
      return false;
  return true;
}

/* Make's syntax has a backslash before a blank, a # or a line's end, and $$ for $. */
static const char *read_word(const char *text, GString *word) {
  g_string_truncate(word, 0);
  for (; *text && !strchr(" \n", *text); text++) {
    text += (*text == '\\' && text[1] && strchr(" \t#\n", text[1])) || g_str_has_prefix(text, "$$");
    if (*text != '\n')
      g_string_append_c(word, *text);
  }
  return text + (*text != '\0');
}

/* The project's own files have relative paths. */
static bool is_outside(const char *path, const char *engine) {
  const bool is_systems =
      g_str_has_prefix(path, "/usr/include/") || g_str_has_prefix(path, "/usr/lib/");
  const bool is_engines = g_str_has_prefix(path, engine) && path[strlen(engine)] == '/';
  return *path == '/' && !is_systems && !is_engines && g_file_test(path, G_FILE_TEST_IS_REGULAR);
}

char *sal_dup_outside_headers(const char *rule_file, const char *engine) {
  g_autofree char *rule = NULL;
  g_file_get_contents(rule_file, &rule, NULL, NULL);
  g_autoptr(GString) word = g_string_new(NULL);
  GString *paths = g_string_new(NULL);
  for (const char *next = rule; next && *next;) {
    next = read_word(next, word);
    if (is_outside(word->str, engine))
      g_string_append_printf(paths, "%s\n", word->str);
  }
  return g_string_free(paths, FALSE);
}

/* Of an option that is written as -Lfolder or as -L folder; NULL for any other flag. */
static const char *value_of(const GPtrArray *flags, guint index, const char *option) {
  const char *flag = flags->pdata[index];
  if (!flag || !g_str_has_prefix(flag, option))
    return NULL;
  if (flag[strlen(option)])
    return flag + strlen(option);
  return index + 1 < flags->len ? flags->pdata[index + 1] : NULL;
}

static void add_libraries_in(GString *paths, const char *folder, const GPtrArray *flags) {
  for (guint i = 0; folder && i < flags->len; i++) {
    const char *name = value_of(flags, i, "-l");
    if (name)
      g_string_append_printf(paths, *name == ':' ? "%s/%s\n" : "%s/lib%s.a\n", folder,
                             name + (*name == ':'));
  }
}

/* A shared library is read anew by each run. */
char *sal_dup_linked_files(const GPtrArray *flags) {
  GString *paths = g_string_new(NULL);
  add_libraries_in(paths, "/usr/local/lib", flags);
  for (guint i = 0; i < flags->len; i++) {
    const char *flag = flags->pdata[i];
    if (*flag == '/' && g_file_test(flag, G_FILE_TEST_IS_REGULAR))
      g_string_append_printf(paths, "%s\n", flag);
    add_libraries_in(paths, value_of(flags, i, "-L"), flags);
  }
  return g_string_free(paths, FALSE);
}
