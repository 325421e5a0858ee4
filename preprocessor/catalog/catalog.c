#include "catalog/catalog.h"

#include "catalog/user_libraries.h"
#include "fmi/block_type.h"
#include "support/files.h"
#include "support/paths.h"

#include <string.h>

#define EXTENSION ".block"

/* How far a folder is searched when listing ids. A model's folder may be someone's home, so it
 * gets a glance; a type beyond that is still found by its id. */
typedef struct {
  int depth, entries;
} Reach;
static const Reach model_reach = {.depth = 2, .entries = 5000};
static const Reach library_reach = {.depth = 8, .entries = 100000};

typedef struct {
  SalBlockType *type;
  SalDiagnostics *faults; /* a broken descriptor's, until someone has been told */
} Entry;

struct SalCatalog {
  GPtrArray *folders;
  bool has_model_folder; /* as the first */
  GHashTable *entries;   /* by id */
  GPtrArray *ids;        /* NULL until asked for */
};

static void entry_free(Entry *entry) {
  sal_block_type_free(entry->type);
  sal_diagnostics_free(entry->faults);
  g_free(entry);
}

static void add_model_folders(SalCatalog *catalog, const SalDocument *document) {
  g_autofree char *named = g_path_get_dirname(document->file ? document->file : ".");
  g_autofree char *folder = g_canonicalize_filename(named, NULL);
  catalog->has_model_folder = document->file != NULL;
  if (catalog->has_model_folder)
    g_ptr_array_add(catalog->folders, g_strdup(folder));
  for (guint i = 0; i < document->libraries->len; i++)
    g_ptr_array_add(catalog->folders,
                    g_canonicalize_filename(document->libraries->pdata[i], folder));
}

SalCatalog *sal_catalog_new(const SalDocument *document) {
  SalCatalog *catalog = g_new0(SalCatalog, 1);
  catalog->folders = g_ptr_array_new_with_free_func(g_free);
  catalog->entries =
      g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)entry_free);
  if (document)
    add_model_folders(catalog, document);
  g_ptr_array_add(catalog->folders, sal_dup_personal_library());
  g_auto(SalUserLibraries) libraries = sal_user_libraries_get();
  for (char **folder = libraries.active; *folder; folder++)
    g_ptr_array_add(catalog->folders, g_strdup(*folder));
  g_ptr_array_add(catalog->folders, sal_dup_path(SAL_PATH_LIBRARY));
  return catalog;
}

void sal_catalog_free(SalCatalog *catalog) {
  if (!catalog)
    return;
  g_ptr_array_unref(catalog->folders);
  g_hash_table_unref(catalog->entries);
  g_clear_pointer(&catalog->ids, g_ptr_array_unref);
  g_free(catalog);
}

/* No part is empty or starts with a dot, so an id stays within its folder. */
static bool is_valid_id(const char *id) {
  return *id && !strchr("./", *id) && !strstr(id, "/.") && !strstr(id, "//") &&
         !g_str_has_suffix(id, "/");
}

static Entry *load_entry(const SalCatalog *catalog, const char *id) {
  Entry *entry = g_new0(Entry, 1);
  g_autofree char *fmu = sal_fmu_dup_file(id);
  for (guint i = 0; i < catalog->folders->len && is_valid_id(id); i++) {
    g_autofree char *path =
        g_strconcat(catalog->folders->pdata[i], "/", fmu ? fmu : id, fmu ? "" : EXTENSION, NULL);
    if (g_file_test(path, G_FILE_TEST_IS_REGULAR)) {
      entry->faults = sal_diagnostics_new();
      entry->type = (fmu ? sal_fmu_type_load : sal_block_type_load)(path, id, entry->faults);
      break;
    }
  }
  return entry;
}

const SalBlockType *sal_catalog_find(SalCatalog *catalog, const char *id,
                                     SalDiagnostics *diagnostics) {
  Entry *entry = g_hash_table_lookup(catalog->entries, id);
  if (!entry) {
    entry = load_entry(catalog, id);
    g_hash_table_insert(catalog->entries, g_strdup(id), entry);
  }
  if (diagnostics && entry->faults) {
    for (guint i = 0; i < entry->faults->items->len; i++) {
      const SalDiagnostic *fault = entry->faults->items->pdata[i];
      sal_error(diagnostics, (SalPlace){fault->file, fault->line, fault->block}, "%s",
                fault->message);
    }
    g_clear_pointer(&entry->faults, sal_diagnostics_free);
  }
  return entry->type;
}

const SalBlockType *sal_catalog_adopt(SalCatalog *catalog, SalBlockType *type) {
  Entry *entry = g_new(Entry, 1);
  *entry = (Entry){.type = type};
  g_hash_table_insert(catalog->entries, g_strdup(type->id), entry);
  return type;
}

/* Breadth first, so that what is nearest is found before the reach runs out. */
static void collect_ids(const char *root, Reach reach, GHashTable *ids) {
  g_autoptr(GPtrArray) prefixes = g_ptr_array_new_with_free_func(g_free);
  g_ptr_array_add(prefixes, g_strdup(""));
  guint level_end = 1;
  for (guint i = 0; i < prefixes->len && reach.entries > 0; i++) {
    if (i == level_end) {
      reach.depth--;
      level_end = prefixes->len;
    }
    g_autofree char *folder = g_build_filename(root, prefixes->pdata[i], NULL);
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    const char *name = NULL;
    while (listing && reach.entries-- > 0 && (name = g_dir_read_name(listing))) {
      if (*name == '.' || !g_utf8_validate(name, -1, NULL))
        continue;
      g_autofree char *id = g_strconcat(prefixes->pdata[i], name, NULL);
      g_autofree char *path = g_build_filename(folder, name, NULL);
      if (g_str_has_suffix(id, EXTENSION) && g_file_test(path, G_FILE_TEST_IS_REGULAR))
        g_hash_table_add(ids, g_strndup(id, strlen(id) - strlen(EXTENSION)));
      else if (sal_has_extension(id, ".fmu") && g_file_test(path, G_FILE_TEST_IS_REGULAR))
        g_hash_table_add(ids, g_strdup(id));
      else if (reach.depth > 0 && g_file_test(path, G_FILE_TEST_IS_DIR))
        g_ptr_array_add(prefixes, g_strconcat(id, "/", NULL));
    }
  }
}

static int compare_ids(gconstpointer a, gconstpointer b) {
  return strcmp(*(const char *const *)a, *(const char *const *)b);
}

const GPtrArray *sal_catalog_get_ids(SalCatalog *catalog) {
  if (catalog->ids)
    return catalog->ids;
  g_autoptr(GHashTable) found = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  for (guint i = 0; i < catalog->folders->len; i++)
    collect_ids(catalog->folders->pdata[i],
                i == 0 && catalog->has_model_folder ? model_reach : library_reach, found);
  g_autofree gpointer *ids = g_hash_table_get_keys_as_array(found, NULL);
  catalog->ids = g_ptr_array_new_with_free_func(g_free);
  for (gpointer *id = ids; *id; id++)
    g_ptr_array_add(catalog->ids, g_strdup(*id));
  g_ptr_array_sort(catalog->ids, compare_ids);
  return catalog->ids;
}
