#include "powerdevs/search.h"

#include <string.h>

/* PowerDEVS keeps examples/PROJECT/model.pdm two folders from atomics/. */
enum { FOLDERS_UP = 3 };

static char *dup_child(const char *folder, const char *name) {
  g_autofree char *exact = g_canonicalize_filename(name, folder);
  if (g_file_test(exact, G_FILE_TEST_EXISTS))
    return g_steal_pointer(&exact);
  g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
  for (const char *entry; listing && (entry = g_dir_read_name(listing));)
    if (g_ascii_strcasecmp(entry, name) == 0)
      return g_build_filename(folder, entry, NULL);
  return g_steal_pointer(&exact);
}

char *sal_dup_file_below(const char *folder, const char *path) {
  g_auto(GStrv) parts = g_strsplit_set(path, "/\\", -1);
  g_autofree char *found = g_strdup(folder);
  for (char **part = parts; *part; part++) {
    g_autofree char *parent = found;
    found = dup_child(parent, **part ? *part : ".");
  }
  return g_file_test(found, G_FILE_TEST_IS_REGULAR) ? g_steal_pointer(&found) : NULL;
}

char *sal_dup_atomic_file(const char *const *folders, const char *path, int *folder_index) {
  const char *last_part = path + strlen(path);
  while (last_part > path && !strchr("/\\", last_part[-1]))
    last_part--;
  const char *const tries[] = {path, last_part};
  for (size_t t = 0; t < G_N_ELEMENTS(tries); t++)
    for (int i = 0; folders[i]; i++) {
      char *found = sal_dup_file_below(folders[i], tries[t]);
      if (found && folder_index)
        *folder_index = i;
      if (found)
        return found;
    }
  return NULL;
}

static void add_folder(GPtrArray *folders, char *folder) {
  if (g_ptr_array_find_with_equal_func(folders, folder, g_str_equal, NULL))
    g_free(folder);
  else
    g_ptr_array_add(folders, folder);
}

void sal_add_atomics_folder(const char *folder) {
  g_autofree char *absolute = g_canonicalize_filename(folder, NULL);
  g_autofree char *list = g_strjoin(":", absolute, g_getenv(SAL_ATOMICS_VARIABLE), NULL);
  g_setenv(SAL_ATOMICS_VARIABLE, list, TRUE);
}

GStrv sal_dup_atomics_folders(const SalDocument *document) {
  GPtrArray *folders = g_ptr_array_new();
  const char *variable = g_getenv(SAL_ATOMICS_VARIABLE);
  g_auto(GStrv) given = g_strsplit(variable ? variable : "", ":", -1);
  for (char **folder = given; *folder; folder++)
    if (**folder)
      add_folder(folders, g_canonicalize_filename(*folder, NULL));
  g_autofree char *file = g_canonicalize_filename(document->file ? document->file : "model", NULL);
  g_autofree char *own = g_path_get_dirname(file);
  add_folder(folders, g_strdup(own));
  for (guint i = 0; i < document->libraries->len; i++)
    add_folder(folders, g_canonicalize_filename(document->libraries->pdata[i], own));
  g_autofree char *near = g_strdup(own);
  for (int up = 0; up <= FOLDERS_UP; up++) {
    add_folder(folders, dup_child(near, "atomics"));
    g_autofree char *below = near;
    near = g_path_get_dirname(below);
  }
  add_folder(folders, g_path_get_dirname(own));
  g_ptr_array_add(folders, NULL);
  return (GStrv)g_ptr_array_free(folders, FALSE);
}

bool sal_is_powerdevs_own(const char *path) {
  return g_regex_match_simple("^[/\\\\]?(continuous|discrete|hybrid|petri|qss|random|realtime|"
                              "sinks?|sources?|vector)[/\\\\]",
                              path, G_REGEX_CASELESS, 0);
}
