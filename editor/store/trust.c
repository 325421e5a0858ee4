#include "store/trust.h"

#include "catalog/user_libraries.h"
#include "powerdevs/search.h"
#include "store/saving.h"
#include "store/settings.h"
#include "support/paths.h"
#include "workspace/language.h"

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
  bool found = is_within(file, standard) || is_within(file, personal) || ed_is_example(file);
  for (char **folder = libraries.active; *folder; folder++)
    found |= is_within(file, *folder);
  return found;
}

/* A PowerDEVS user's atomic has no descriptor, so its header counts. */
static void collect_header(EdModel *model, const char *path, GHashTable *seen,
                           GStrvBuilder *files) {
  g_auto(GStrv) folders = sal_dup_atomics_folders(ed_model_get_document(model));
  g_autofree char *header = sal_dup_atomic_file((const char *const *)folders, path, NULL);
  if (header && g_hash_table_add(seen, (gpointer)g_intern_string(header)) &&
      !ed_settings_list_has(TRUSTED, header))
    g_strv_builder_add(files, header);
}

static void collect(const SalDiagram *diagram, EdModel *model, GHashTable *seen,
                    GStrvBuilder *files);

/* It is the descriptor that counts: it can add sources and link flags to anyone's C file. */
static void collect_type(const SalBlockType *type, EdModel *model, GHashTable *seen,
                         GStrvBuilder *files) {
  if (!type || !g_hash_table_add(seen, type->id))
    return;
  if (type->diagram)
    collect(type->diagram, model, seen, files);
  if (type->definition == SAL_DEFINED_IN_C && !type->machine && !is_in_own_library(type->file) &&
      !ed_settings_list_has(TRUSTED, type->file))
    g_strv_builder_add(files, type->file);
  for (char **id = type->creates; id && *id; id++)
    collect_type(sal_catalog_find(ed_model_get_catalog(model), *id, NULL), model, seen, files);
}

static void collect(const SalDiagram *diagram, EdModel *model, GHashTable *seen,
                    GStrvBuilder *files) {
  SalCatalog *catalog = ed_model_get_catalog(model);
  for (guint i = 0; i < diagram->nodes->len; i++) {
    const SalNode *node = diagram->nodes->pdata[i];
    const SalBlockType *type = sal_catalog_find(catalog, node->type, NULL);
    if (node->disabled)
      continue;
    if (node->diagram)
      collect(node->diagram, model, seen, files);
    if (type && type->definition == SAL_ROLE_PLACEHOLDER &&
        sal_node_param_text(node, type, "source"))
      collect_header(model, sal_node_param_text(node, type, "source"), seen, files);
    collect_type(type, model, seen, files);
  }
}

/* A model with no file is agreed to only for as long as it is open. */
static char *dup_model_key(EdModel *model) {
  const SalDocument *document = ed_model_get_document(model);
  const char *title = sal_language_find(document->workspace_language)->title;
  if (document->file) {
    g_autofree char *file = g_canonicalize_filename(document->file, NULL);
    return g_strdup_printf("%s (%s)", file, title);
  }
  if (!g_object_get_data(G_OBJECT(model), TRUSTED))
    g_object_set_data_full(G_OBJECT(model), TRUSTED, g_uuid_string_random(), g_free);
  return g_strdup_printf("%s (%s; unsaved, %.8s)", document->name, title,
                         (char *)g_object_get_data(G_OBJECT(model), TRUSTED));
}

GStrv ed_dup_untrusted_types(EdModel *model) {
  g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
  g_autoptr(GStrvBuilder) files = g_strv_builder_new();
  collect(ed_model_get_document(model)->diagram, model, seen, files);
  g_autofree char *key =
      ed_model_get_document(model)->workspace_language ? dup_model_key(model) : NULL;
  if (key && !ed_settings_list_has(TRUSTED, key))
    g_strv_builder_add(files, key);
  return g_strv_builder_end(files);
}

void ed_trust_types(const char *const *files) {
  for (; *files; files++)
    ed_settings_list_add(TRUSTED, *files, MOST_TRUSTED);
}
