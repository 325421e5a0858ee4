/* Does what a page tells its reader to do in a terminal. */
#include "manual/cases.h"
#include "support/paths.h"
#include "support/process.h"
#include "support/scratch.h"

#include <unistd.h>

#define ANYTHING "…"

/* The mark stands for the rest of a number or a line, or on a line of its own, for any lines. */
static gboolean is_as_shown(const char *output, const char *shown) {
  g_autofree char *escaped = g_regex_escape_string(shown, -1);
  g_autoptr(GString) regex = g_string_new("\\A");
  g_string_append(regex, escaped);
  g_string_replace(regex, "\n" ANYTHING "\n", "\n(.*\n)*", 0);
  g_string_replace(regex, ANYTHING, ".*", 0);
  g_string_append(regex, "\\z");
  return g_regex_match_simple(regex->str, output, 0, 0);
}

/* `shown` may be NULL. */
static char *dup_script_fault(const char *folder, const char *script, const char *shown) {
  g_autofree char *merged = g_strconcat("exec 2>&1 </dev/null\n", script, NULL);
  g_autofree char *quoted = g_shell_quote(merged);
  g_autoptr(TestRun) run = test_spawn(folder, "bash", "-e -o pipefail -c %s", quoted);
  if (run->status != 0)
    return g_strdup_printf("%s\nends with status %d:\n%.1500s", script, run->status, run->out);
  if (shown && !is_as_shown(run->out, shown))
    return g_strdup_printf("%s\nprints something else:\n%.1500s", script, run->out);
  return NULL;
}

/* Each command follows "$ ", may go on after a backslash, and is followed by all that it prints. */
static char *dup_session_fault(const char *folder, const char *session) {
  if (!g_str_has_prefix(session, "$ "))
    return g_strdup("a session must start with \"$ \"");
  g_auto(GStrv) parts =
      g_regex_split_simple("^\\$ ((?:.*\\\\\n)*.*)\n", session, G_REGEX_MULTILINE, 0);
  char *fault = NULL;
  for (char **part = parts; !fault && part[0] && part[1]; part += 2)
    fault = dup_script_fault(folder, part[1], part[2] ? part[2] : "");
  return fault;
}

static char *dup_fence_fault(const Fence *fence, const char *folder) {
  static const char *const listings[] = {"c", "xml", "modelica", "scilab", "ini", "text", NULL};
  static const char command[] = "^(\\$ |\\./|sudo |meson |ninja |saltus )";
  if (fence->excuse)
    return NULL;
  char *fault = fence->given ? dup_script_fault(folder, fence->given, NULL) : NULL;
  if (fault)
    return fault;
  if (g_str_equal(fence->language, "sh"))
    return dup_script_fault(folder, fence->text, NULL);
  if (g_str_equal(fence->language, "console"))
    return dup_session_fault(folder, fence->text);
  if (!g_strv_contains(listings, fence->language) ||
      g_regex_match_simple(command, fence->text, G_REGEX_MULTILINE, 0))
    return g_strdup("this block is neither run, as sh or console, nor marked \"not run\"");
  if (fence->file)
    test_write_file(folder, fence->file, fence->text);
  return NULL;
}

/* The reader is in a clone, and has saltus on the PATH. */
static void furnish(const char *folder) {
  g_autofree char *data = g_build_filename(folder, "data", NULL);
  ck_assert_int_eq(symlink(TEST_SOURCE_ROOT "/data", data), 0);
  g_autofree char *saltus = sal_dup_path(SAL_PATH_COMMAND), *bin = g_path_get_dirname(saltus);
  g_autofree char *path = g_strconcat(bin, ":", g_getenv("PATH"), NULL);
  g_setenv("PATH", path, TRUE);
  g_setenv("TESTS", TEST_SOURCE_ROOT "/tests", TRUE);
}

char *dup_command_fault(const Page *page, const char *folder) {
  furnish(folder);
  for (guint i = 0; i < page->fences->len; i++) {
    const Fence *fence = page->fences->pdata[i];
    g_autofree char *fault = dup_fence_fault(fence, folder);
    if (fault)
      return g_strdup_printf("%s:%d: %s", page->path, fence->line, fault);
  }
  return NULL;
}
