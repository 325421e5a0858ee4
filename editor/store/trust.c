#include "store/trust.h"

#include "catalog/user_libraries.h"
#include "store/settings.h"
#include "support/paths.h"

#define TRUSTED "trusted-block-types"

enum { MOST_TRUSTED = 2000 };

static bool is_within(const char *file, const char *folder) {
  g_autofree char *clean_file = g_canonicalize_filename(file, NULL);
  g_autofree char *clean = g_canonicalize_filename(folder, NULL);
  return g_str_has_prefix(clean_file, clean) && clean_file[strlen(clean)] == '/';
}

static bool is_in_own_library(const char *file) {
  g_autofree char *standard = sal_dup_path(SAL_PATH_LIBRARY);
  g_autofree char *personal = sal_dup_personal_library();
  g_auto(SalUserLibraries) libraries = sal_user_libraries_get();
  bool found = is_within(file, standard) || is_within(file, personal);
  for (char **folder = libraries.active; *folder; folder++)
    found |= is_within(file, *folder);
  return found;
}

/* It is the descriptor that counts: it can add sources and link flags to anyone's C file. */
static void collect(const SalDiagram *diagram, SalCatalog *catalog, GHashTable *seen,
                    GStrvBuilder *files) {
  for (guint i = 0; i < diagram->nodes->len; i++) {
    const SalNode *node = diagram->nodes->pdata[i];
    const SalBlockType *type = sal_catalog_find(catalog, node->type, NULL);
    if (node->disabled)
      continue;
    if (node->diagram)
      collect(node->diagram, catalog, seen, files);
    if (!type || !g_hash_table_add(seen, type->id))
      continue;
    if (type->diagram)
      collect(type->diagram, catalog, seen, files);
    if (type->definition == SAL_DEFINED_IN_C && !is_in_own_library(type->file) &&
        !ed_settings_list_has(TRUSTED, type->file))
      g_strv_builder_add(files, type->file);
  }
}

GStrv ed_dup_untrusted_types(EdModel *model) {
  g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
  g_autoptr(GStrvBuilder) files = g_strv_builder_new();
  collect(ed_model_get_document(model)->diagram, ed_model_get_catalog(model), seen, files);
  return g_strv_builder_end(files);
}

void ed_trust_types(const char *const *files) {
  for (; *files; files++)
    ed_settings_list_add(TRUSTED, *files, MOST_TRUSTED);
}
