#include "store/saving.h"

#include "document/model_file.h"
#include "support/paths.h"

#include <glib/gi18n.h>

bool ed_is_example(const char *file) {
  g_autofree char *data = sal_dup_path(SAL_PATH_DATA);
  g_autofree char *examples = g_strconcat(data, "/examples/", NULL);
  g_autofree char *absolute = file ? g_canonicalize_filename(file, NULL) : NULL;
  return file && g_str_has_prefix(absolute, examples);
}

char *ed_dup_whereabouts(const char *file) {
  const char *home = g_get_home_dir();
  if (!file)
    return g_strdup(_("Not saved yet"));
  if (ed_is_example(file))
    return g_strdup(_("Example"));
  bool is_at_home = g_str_has_prefix(file, home) && file[strlen(home)] == '/';
  g_autofree char *path = is_at_home ? g_strconcat("~", file + strlen(home), NULL) : g_strdup(file);
  return g_filename_display_name(path);
}

bool ed_can_save_in_place(EdModel *model) {
  const char *file = ed_model_get_document(model)->file;
  return file && g_str_has_suffix(file, ".saltus") && !ed_is_example(file);
}

char *ed_dup_suggested_file_name(EdModel *model, const char *extension) {
  const SalDocument *document = ed_model_get_document(model);
  g_autofree char *stem =
      document->file ? sal_dup_model_name(document->file) : g_strdup(document->name);
  return g_strconcat(g_strdelimit(stem, "/", '-'), extension, NULL);
}

char *ed_dup_relative_path(const char *file, const char *folder) {
  g_auto(GStrv) to = g_strsplit(file, "/", -1);
  g_auto(GStrv) from = g_strsplit(folder, "/", -1);
  guint shared = 0;
  while (to[shared] && from[shared] && g_str_equal(to[shared], from[shared]))
    shared++;
  GString *path = g_string_new(NULL);
  for (guint i = shared; from[i] && *from[i]; i++)
    g_string_append(path, "../");
  for (guint i = shared; to[i]; i++)
    g_string_append_printf(path, "%s/", to[i]);
  if (path->len == 0)
    g_string_append(path, "./");
  return g_string_free(g_string_truncate(path, path->len - 1), FALSE);
}

typedef struct {
  const char *from, *to; /* folders */
  SalCatalog *catalog;
  bool uses_own_types;
} Move;

static void rebase(const Move *move, char **path) {
  if (!*path || !**path || g_path_is_absolute(*path))
    return;
  g_autofree char *old = *path;
  g_autofree char *absolute = g_canonicalize_filename(old, move->from);
  *path = ed_dup_relative_path(absolute, move->to);
}

static void rebase_diagram(Move *move, const SalDiagram *diagram) {
  for (guint i = 0; i < diagram->nodes->len; i++) {
    SalNode *node = diagram->nodes->pdata[i];
    const SalBlockType *type = sal_catalog_find(move->catalog, node->type, NULL);
    g_autofree char *beside = g_strconcat(move->from, "/", node->type, ".block", NULL);
    g_autofree char *there = g_strconcat(move->to, "/", node->type, ".block", NULL);
    move->uses_own_types |=
        type && g_str_equal(type->file, beside) && !g_file_test(there, G_FILE_TEST_EXISTS);
    rebase(move, &node->icon);
    for (guint k = 0; type && k < node->params->len; k++) {
      SalParam *param = node->params->pdata[k];
      const SalParamSpec *spec = sal_block_type_find_param(type, param->name);
      if (spec && spec->type == SAL_PARAM_FILE && !spec->is_written)
        rebase(move, &param->value);
    }
    if (node->diagram)
      rebase_diagram(move, node->diagram);
  }
}

static void prepare_for(EdModel *model, SalDocument *document, const char *path) {
  g_autofree char *absolute = g_canonicalize_filename(path, NULL);
  g_autofree char *folder = g_path_get_dirname(absolute);
  Move move = {ed_model_get_context(model, "").folder, folder, ed_model_get_catalog(model), false};
  if (!move.from && g_str_equal(document->name, ED_UNTITLED)) {
    g_free(document->name);
    document->name = sal_dup_model_name(path);
  }
  if (!move.from || g_str_equal(move.from, move.to))
    return;
  for (guint i = 0; i < document->libraries->len; i++)
    rebase(&move, (char **)&document->libraries->pdata[i]);
  rebase_diagram(&move, document->diagram);
  if (move.uses_own_types)
    g_ptr_array_insert(document->libraries, 0, ed_dup_relative_path(move.from, move.to));
}

bool ed_save(EdModel *model, const char *path, SalDiagnostics *diagnostics) {
  g_autoptr(SalDocument) copy = sal_document_copy(ed_model_get_document(model));
  prepare_for(model, copy, path);
  if (!sal_document_save(copy, path, diagnostics))
    return false;
  /* Or Undo would bring back paths that start from the old folder. */
  g_autoptr(GPtrArray) versions = ed_model_dup_versions(model);
  for (guint i = 0; i < versions->len; i++)
    prepare_for(model, versions->pdata[i], path);
  ed_model_set_saved(model, path);
  return true;
}
