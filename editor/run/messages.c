#include "run/messages.h"

#include "edit/names.h"
#include "support/language.h"

static bool is_source_of(const SalBlockType *type, const char *file) {
  return type && type->source &&
         (g_str_equal(type->source, file) ||
          g_strv_contains((const char *const *)type->extra_sources, file));
}

static char *find_user_of(EdModel *model, const char *parent, const char *file) {
  const SalDiagram *diagram = ed_model_get_diagram(model, parent);
  char *found = NULL;
  for (guint i = 0; !found && i < diagram->nodes->len; i++) {
    const SalNode *node = diagram->nodes->pdata[i];
    g_autofree char *path = ed_path_join(parent, node->name);
    if (node->diagram)
      found = find_user_of(model, path, file);
    else if (is_source_of(sal_catalog_find(ed_model_get_catalog(model), node->type, NULL), file))
      found = g_steal_pointer(&path);
  }
  return found;
}

static GRegex *get_pattern(void) {
  static GRegex *pattern;
  if (!pattern)
    pattern = g_regex_new("^(?:(/.*?)(?::(\\d{1,9}))?(?::\\d+)?|saltus): "
                          "(warning: |(?:fatal )?error: )?(?:block \"(.*?)\":? )?(.+)$",
                          0, 0, NULL);
  return pattern;
}

char *ed_dup_with_tags_translated(const char *text) {
  g_autoptr(GRegex) tags = g_regex_new("^(warning: |note: )?(?:block \"(.*?)\"(:?) )?(.*)",
                                       G_REGEX_DOTALL | G_REGEX_RAW, 0, NULL);
  g_autoptr(GMatchInfo) match = NULL;
  g_regex_match(tags, text, 0, &match);
  enum { KIND = 1, BLOCK, COLON, REST };
  g_auto(GStrv) parts = g_match_info_fetch_all(match);
  GString *shown = g_string_new(sal_translate(parts[KIND]));
  if (*parts[BLOCK])
    g_string_append_printf(shown, *parts[COLON] ? _("block \"%s\": ") : _("block \"%s\" "),
                           parts[BLOCK]);
  return g_string_free(g_string_append(shown, parts[REST]), FALSE);
}

bool ed_parse_message(const char *line, const char *model_file, EdModel *model,
                      SalDiagnostics *messages) {
  /* The model's path may hold anything, so it is set aside before the rest is taken apart. */
  g_autofree char *file = g_utf8_make_valid(model_file, -1);
  bool is_in_model = g_str_has_prefix(line, file) && line[strlen(file)] == ':';
  g_autofree char *plain =
      g_strconcat(is_in_model ? "/" : "", line + (is_in_model ? strlen(file) : 0), NULL);
  g_autoptr(GMatchInfo) match = NULL;
  if (!g_regex_match(get_pattern(), plain, 0, &match))
    return false;
  enum { FILE_NAME = 1, LINE, SEVERITY, BLOCK, TEXT };
  g_auto(GStrv) parts = g_match_info_fetch_all(match);
  is_in_model |= !*parts[FILE_NAME];
  if (g_str_has_prefix(parts[TEXT], "note: ") || (!is_in_model && !*parts[LINE]))
    return false;
  g_autofree char *block = *parts[BLOCK] ? g_strdup(parts[BLOCK]) : NULL;
  if (!block && !is_in_model)
    block = find_user_of(model, "", parts[FILE_NAME]);
  SalPlace place = {.block = block};
  if (!is_in_model)
    place = (SalPlace){parts[FILE_NAME], (int)g_ascii_strtoll(parts[LINE], NULL, 10), block};
  if (!ed_has_message(messages, block, parts[TEXT]))
    (*parts[SEVERITY] == 'w' ? sal_warning : sal_error)(messages, place, "%s", parts[TEXT]);
  return true;
}
