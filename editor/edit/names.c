#include "edit/names.h"

#include "catalog/block_type.h"

#include <glib/gi18n.h>

char *ed_path_join(const char *parent, const char *name) {
  return *parent ? g_strjoin("/", parent, name, NULL) : g_strdup(name);
}

char *ed_path_dup_parent(const char *path) {
  const char *slash = strrchr(path, '/');
  return g_strndup(path, slash ? slash - path : 0);
}

const char *ed_path_get_name(const char *path) {
  const char *slash = strrchr(path, '/');
  return slash ? slash + 1 : path;
}

char *ed_dup_unique_name(const SalDiagram *diagram, const char *wish) {
  g_autoptr(GHashTable) taken = g_hash_table_new(g_str_hash, g_str_equal);
  for (guint i = 0; i < diagram->nodes->len; i++)
    g_hash_table_add(taken, ((SalNode *)diagram->nodes->pdata[i])->name);
  int stem = (int)strlen(wish);
  while (stem > 0 && g_ascii_isdigit(wish[stem - 1]))
    stem--;
  char *name = g_strdup(wish);
  for (int number = 2; g_hash_table_contains(taken, name); number++) {
    g_free(name);
    name = g_strdup_printf("%.*s%d", stem, wish, number);
  }
  return name;
}

bool ed_is_port_node(const SalNode *node) {
  return g_str_equal(node->type, SAL_INPORT_TYPE) || g_str_equal(node->type, SAL_OUTPORT_TYPE);
}

const char *ed_check_block_name(const SalDiagram *diagram, const SalNode *node, const char *name) {
  const SalNode *other = sal_diagram_find(diagram, name);
  if (!*name)
    return _("A block needs a name");
  if (strpbrk(name, "/\n\r\t"))
    return _("A name cannot hold a slash, a tab or a line break");
  if (ed_is_port_node(node) && strchr(name, '.'))
    return _("A port’s name cannot hold a dot");
  return other && other != node ? _("Another block has this name") : NULL;
}

bool ed_is_identifier(const char *text) {
  return g_ascii_isalpha(*text) && strspn(text, SAL_NAME_CHARACTERS) == strlen(text);
}

const char *ed_find_identifier(const char *expression, const char *name) {
  for (const char *at = expression; *at;) {
    size_t length = strspn(at, SAL_NAME_CHARACTERS);
    bool is_constant = at > expression && at[-1] == '%';
    if (length == strlen(name) && strncmp(at, name, length) == 0 && !is_constant)
      return at;
    at += MAX(length, 1);
  }
  return NULL;
}
