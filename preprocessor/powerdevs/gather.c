/* Collects an atomic's files into one folder, so that neither their letter case nor the folder that
 * they stood in under PowerDEVS matters. */
#include "powerdevs/foreign.h"
#include "powerdevs/search.h"
#include "support/text_file.h"

#include <string.h>

typedef struct {
  const char *const *folders;
  char *project; /* the folder in the header's path, such as "tcg" */
  GPtrArray *files;
  SalDiagnostics *diagnostics;
  const char *includer;
} Gatherer;

/* Its name in the build's folder. Its text is read later. */
static const char *add_file(Gatherer *gatherer, const char *origin, bool is_compiled) {
  g_autofree char *hash = g_compute_checksum_for_string(G_CHECKSUM_SHA1, origin, -1);
  g_autofree char *base = g_path_get_basename(origin);
  base[strcspn(base, ".")] = '\0';
  g_autofree char *name = g_strdup_printf("%s_%.8s%s", g_strcanon(base, SAL_NAME_CHARACTERS, '_'),
                                          hash, is_compiled ? ".cpp" : ".hpp");
  for (guint i = 0; i < gatherer->files->len; i++) {
    const SalFile *file = gatherer->files->pdata[i];
    if (g_str_equal(file->name, name))
      return file->name;
  }
  sal_add_file(gatherer->files, name, NULL, origin);
  return ((const SalFile *)gatherer->files->pdata[gatherer->files->len - 1])->name;
}

static char *dup_folder_of(const char *path) {
  g_autofree char *plain = g_strdelimit(g_strdup(path), "\\", '/');
  return g_path_get_dirname(plain + strspn(plain, "/"));
}

/* As `file` names it. */
static char *dup_named(const Gatherer *gatherer, const char *file, const char *path) {
  static const char *const adapter[] = {"simulator.h", "event.h", "pdevslib.h", NULL};
  g_autofree char *beside = g_path_get_dirname(file);
  char *found = g_strv_contains(adapter, path) ? NULL : sal_dup_file_below(beside, path);
  for (int i = 0; !found && !g_strv_contains(adapter, path) && gatherer->folders[i]; i++)
    found = sal_dup_file_below(gatherer->folders[i], path);
  /* The project's folder may have had another name under PowerDEVS. */
  g_autofree char *plain = g_strdelimit(g_strdup(path + strspn(path, "/")), "\\", '/');
  size_t length = strlen(gatherer->project);
  if (found || g_ascii_strncasecmp(plain, gatherer->project, length) != 0 || plain[length] != '/')
    return found;
  g_autofree char *home = g_path_get_dirname(((SalFile *)gatherer->files->pdata[0])->origin);
  return sal_dup_file_below(home, plain + length);
}

static gboolean rewrite_include(const GMatchInfo *match, GString *out, gpointer data) {
  Gatherer *gatherer = data;
  g_autofree char *path = g_match_info_fetch(match, 1);
  g_autofree char *found = dup_named(gatherer, gatherer->includer, path);
  g_autofree char *directive =
      found ? g_strdup_printf("#include \"%s\"", add_file(gatherer, found, false))
            : g_match_info_fetch(match, 0);
  g_string_append(out, directive);
  return FALSE;
}

static bool read_file(Gatherer *gatherer, SalFile *file) {
  g_autofree char *text = sal_read_text_file(file->origin, gatherer->diagnostics);
  if (!text)
    return false;
  g_autoptr(GRegex) include =
      g_regex_new("^[ \\t]*#[ \\t]*include[ \\t]*(?|\"([^\"\\n]+)\"|<([^>\\n]+/[^>\\n]+)>)",
                  G_REGEX_MULTILINE, 0, NULL);
  gatherer->includer = file->origin;
  file->text = g_regex_replace_eval(include, text, -1, 0, 0, rewrite_include, gatherer, NULL);
  return true;
}

/* A header often lists sources of PowerDEVS's own, which the adapter stands in for. */
static void add_sources(Gatherer *gatherer, const SalFile *header, SalPlace place) {
  g_autoptr(GRegex) listed =
      g_regex_new("^//[ \\t]*CPP:[ \\t]*(.*\\S)", G_REGEX_MULTILINE, 0, NULL);
  g_autoptr(GMatchInfo) match = NULL;
  for (g_regex_match(listed, header->text, 0, &match); g_match_info_matches(match);
       g_match_info_next(match, NULL)) {
    g_autofree char *path = g_match_info_fetch(match, 1);
    g_autofree char *found = dup_named(gatherer, header->origin, path);
    g_autofree char *searched = g_strjoinv(", ", (GStrv)gatherer->folders);
    if (found)
      add_file(gatherer, found, true);
    else if (!sal_is_powerdevs_own(path))
      sal_error(gatherer->diagnostics, place,
                "the source \"%s\", which %s lists, was not found in any of: %s; name its folder "
                "with --atomics DIR",
                path, header->origin, searched);
  }
  g_autofree char *folder = g_path_get_dirname(header->origin);
  g_autofree char *stem = g_path_get_basename(header->origin);
  stem[strcspn(stem, ".")] = '\0';
  g_autofree char *name = g_strconcat(stem, ".cpp", NULL);
  g_autofree char *own = sal_dup_file_below(folder, name);
  if (own)
    add_file(gatherer, own, true);
}

GPtrArray *sal_foreign_gather(const char *const *folders, const char *path, SalPlace place,
                              SalDiagnostics *diagnostics) {
  g_autoptr(GPtrArray) files = sal_file_list_new();
  g_autofree char *project = dup_folder_of(path);
  Gatherer gatherer = {folders, project, files, diagnostics, NULL};
  g_autofree char *header = sal_dup_atomic_file(folders, path, NULL);
  if (!header) {
    g_autofree char *searched = g_strjoinv(", ", (GStrv)folders);
    sal_error(diagnostics, place,
              "this stands for the PowerDEVS atomic \"%s\", whose .h and .cpp were not found in "
              "any of: %s; name its folder with --atomics DIR",
              path, searched);
    return NULL;
  }
  int earlier_errors = diagnostics->error_count;
  add_file(&gatherer, header, false);
  for (guint i = 0; i < files->len; i++)
    if (read_file(&gatherer, files->pdata[i]) && i == 0)
      add_sources(&gatherer, files->pdata[0], place);
  return diagnostics->error_count == earlier_errors ? g_steal_pointer(&files) : NULL;
}
