#include "edit/substitute.h"

/* All names are replaced in one pass, so that no replacement is searched again. */
static char *substitute(const char *expression, GHashTable *values) {
  GString *result = g_string_new(NULL);
  for (const char *at = expression; *at;) {
    size_t length = MAX(strspn(at, SAL_NAME_CHARACTERS), 1);
    g_autofree char *word = g_strndup(at, length);
    const char *value = at > expression && at[-1] == '%' ? NULL : g_hash_table_lookup(values, word);
    bool is_bare = !value || length == strlen(expression) ||
                   strspn(value, SAL_NAME_CHARACTERS ".") == strlen(value);
    g_string_append_printf(result, is_bare ? "%s" : "(%s)", value ? value : word);
    at += length;
  }
  return g_string_free(result, FALSE);
}

static bool substitute_param(SalParam *param, SalParamType type, GHashTable *values) {
  if (type == SAL_PARAM_CHOICE || type == SAL_PARAM_TEXT || type == SAL_PARAM_FILE)
    return true;
  g_autofree char *old = param->value;
  param->value = substitute(old, values);
  return type != SAL_PARAM_CODE || g_str_equal(old, param->value);
}

static bool substitute_diagram(SalDiagram *diagram, GHashTable *outer, SalCatalog *catalog) {
  bool ok = true;
  for (guint i = 0; ok && i < diagram->nodes->len; i++) {
    SalNode *node = diagram->nodes->pdata[i];
    const SalBlockType *type = sal_catalog_find(catalog, node->type, NULL);
    g_autoptr(GHashTable) values = g_hash_table_new(g_str_hash, g_str_equal);
    GHashTableIter iter;
    gpointer name, value;
    for (g_hash_table_iter_init(&iter, outer); g_hash_table_iter_next(&iter, &name, &value);)
      g_hash_table_insert(values, name, value);
    for (guint k = 0; k < node->params->len; k++) {
      SalParam *param = node->params->pdata[k];
      const SalParamSpec *spec = type ? sal_block_type_find_param(type, param->name) : NULL;
      ok &= substitute_param(param, spec ? spec->type : SAL_PARAM_REAL, values);
      if (node->diagram)
        g_hash_table_remove(values, param->name); /* It hides the outer one. */
    }
    ok &= !node->diagram || substitute_diagram(node->diagram, values, catalog);
  }
  return ok;
}

/* A block that sets no method or quantum of its own has been taking the coupled block's. */
static void hand_down(SalDiagram *diagram, const char *name, const char *value,
                      SalCatalog *catalog) {
  for (guint i = 0; i < diagram->nodes->len; i++) {
    SalNode *node = diagram->nodes->pdata[i];
    const SalBlockType *type = sal_catalog_find(catalog, node->type, NULL);
    const SalParamSpec *spec = type ? sal_block_type_find_param(type, name) : NULL;
    if (spec && spec->standard && !*sal_node_param_text(node, type, name))
      sal_node_set_param(node, name, value);
  }
}

bool ed_substitute_params(SalNode *coupled, SalCatalog *catalog) {
  g_autoptr(GHashTable) values = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, g_free);
  for (guint i = 0; i < coupled->params->len; i++) {
    const SalParam *param = coupled->params->pdata[i];
    g_hash_table_insert(values, param->name, substitute(param->value, values));
  }
  if (!substitute_diagram(coupled->diagram, values, catalog))
    return false;
  for (guint i = 0; i < coupled->params->len; i++) {
    const SalParam *param = coupled->params->pdata[i];
    if (sal_is_integration_param(param->name) && *param->value)
      hand_down(coupled->diagram, param->name, g_hash_table_lookup(values, param->name), catalog);
  }
  return true;
}
