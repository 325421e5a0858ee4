#include "powerdevs/foreign.h"

#include "powerdevs/search.h"

#include <string.h>

/* Old models lack an atomic's newer parameters, and init would read whatever came next. */
enum { SPARE_ARGUMENTS = 4 };

void sal_foreign_free(SalForeign *foreign) {
  if (!foreign)
    return;
  g_free(foreign->code);
  g_ptr_array_unref(foreign->files);
  g_free(foreign);
}

/* The class that is named after the file, or else the first that derives from Simulator. */
static char *dup_class_name(const SalFile *header) {
  g_autofree char *stem = g_path_get_basename(header->origin);
  stem[strcspn(stem, ".")] = '\0';
  g_autoptr(GRegex) regex =
      g_regex_new("\\b(?:class|struct)\\s+(\\w+)\\s*(?:final\\s*)?:([^{;]*)\\{", 0, 0, NULL);
  g_autoptr(GMatchInfo) match = NULL;
  g_autofree char *derived = NULL;
  for (g_regex_match(regex, header->text, 0, &match); g_match_info_matches(match);
       g_match_info_next(match, NULL)) {
    g_autofree char *name = g_match_info_fetch(match, 1);
    g_autofree char *bases = g_match_info_fetch(match, 2);
    if (g_ascii_strcasecmp(name, stem) == 0)
      return g_steal_pointer(&name);
    if (!derived && strstr(bases, "Simulator"))
      derived = g_steal_pointer(&name);
  }
  return g_steal_pointer(&derived);
}

static bool is_number(const char *kind) { return g_str_equal(kind, "Val"); }

static char *dup_bridge(const char *header, const char *class_name, const char *entry,
                        GStrv kinds) {
  GString *text = g_string_new(NULL);
  g_string_printf(text,
                  "#include \"%s\"\n\n#include \"powerdevs/bridge.h\"\n\n"
                  "extern \"C\" void %s(SalPowerdevs *atomic, SalPowerdevsStep step) {\n"
                  "  SalPowerdevsBridge::call<class %s>(atomic, step,\n"
                  "      [](Simulator *model, double t, const SalArgument *given) {\n"
                  "        model->init(t",
                  header, entry, class_name);
  for (int i = 0; kinds[i]; i++)
    g_string_append_printf(text, ", given[%d].%s", i, is_number(kinds[i]) ? "value" : "text");
  for (int i = 0; i < SPARE_ARGUMENTS; i++)
    g_string_append(text, ", \"\"");
  g_string_append(text, ");\n      });\n}\n");
  return g_string_free(text, FALSE);
}

static char *dup_code(const char *entry, GStrv kinds, const GPtrArray *names) {
  GString *text = g_string_new(NULL);
  g_string_printf(text,
                  "#include \"powerdevs/adapter.h\"\n\nSalPowerdevsClass %s;\n\n"
                  "typedef struct {\n  SalPowerdevs atomic;\n} State;\n\n"
                  "static void init(State *s, const Params *p) {\n"
                  "  const SalArgument given[] = {\n",
                  entry);
  for (guint i = 0; i < names->len; i++)
    g_string_append_printf(text, "      {.%s = p->%s},\n", is_number(kinds[i]) ? "value" : "text",
                           (const char *)names->pdata[i]);
  g_string_append_printf(
      text,
      "      {0},\n  };\n"
      "  sal_powerdevs_init(&s->atomic, p->block, %s, given, p->inputs, p->outputs);\n}\n\n"
      "static double time_advance(const State *s, const Params *p) {\n"
      "  return sal_powerdevs_time_advance((SalPowerdevs *)&s->atomic);\n}\n\n"
      "static void output(const State *s, const Params *p, SalOutput *out) {\n"
      "  sal_powerdevs_output((SalPowerdevs *)&s->atomic, out);\n}\n\n"
      "static void internal(State *s, const Params *p) { sal_powerdevs_internal(&s->atomic); }\n\n"
      "static void external(State *s, const Params *p, double elapsed, const SalBag *in) {\n"
      "  sal_powerdevs_external(&s->atomic, elapsed, in);\n}\n\n"
      "static void finish(State *s, const Params *p) { sal_powerdevs_finish(&s->atomic); }\n",
      entry);
  return g_string_free(text, FALSE);
}

/* The placeholder's own ports and parameters, and then the atomic's. */
static SalBlockType *type_new(const SalBlockType *placeholder, const char *id, GStrv kinds,
                              const GPtrArray *names, SalDiagnostics *diagnostics) {
  g_autoptr(GString) xml =
      g_string_new("<block-type format=\"1\">"
                   "<input name=\"u\" count=\"inputs\" optional=\"true\"/>"
                   "<output name=\"y\" count=\"outputs\"/>"
                   "<param name=\"inputs\" type=\"integer\" default=\"1\" min=\"0\"/>"
                   "<param name=\"outputs\" type=\"integer\" default=\"1\" min=\"0\"/>"
                   "<param name=\"source\" type=\"text\"/><param name=\"kinds\" type=\"text\"/>");
  for (guint i = 0; i < names->len; i++) {
    g_autofree char *param =
        g_markup_printf_escaped("<param name=\"%s\" type=\"%s\"/>", (const char *)names->pdata[i],
                                is_number(kinds[i]) ? "real" : "text");
    g_string_append(xml, param);
  }
  g_string_append(xml, "<atomic file=\"generated\"/></block-type>");
  SalBlockType *type = sal_block_type_parse(xml->str, placeholder->file, id, diagnostics);
  if (type)
    g_clear_pointer(&type->source, g_free);
  return type;
}

static SalForeign *foreign_new(const SalDocument *document, const char *path, const char *hash,
                               GStrv kinds, const GPtrArray *names, SalPlace place,
                               SalDiagnostics *diagnostics) {
  g_auto(GStrv) folders = sal_dup_atomics_folders(document);
  g_autoptr(GPtrArray) files =
      sal_foreign_gather((const char *const *)folders, path, place, diagnostics);
  if (!files)
    return NULL;
  const SalFile *header = files->pdata[0];
  g_autofree char *class_name = dup_class_name(header);
  if (!class_name) {
    sal_error(diagnostics, place, "%s declares no class that derives from Simulator",
              header->origin);
    return NULL;
  }
  g_autofree char *entry = g_strdup_printf("%s_bridge_%.8s", class_name, hash);
  g_autofree char *name = g_strconcat(entry, ".cpp", NULL);
  g_autofree char *bridge = dup_bridge(header->name, class_name, entry, kinds);
  sal_add_file(files, name, bridge, NULL);
  SalForeign *foreign = g_new(SalForeign, 1);
  *foreign = (SalForeign){dup_code(entry, kinds, names), g_steal_pointer(&files)};
  return foreign;
}

const SalBlockType *sal_foreign_type(SalCatalog *catalog, const SalDocument *document,
                                     const SalNode *node, const SalBlockType *placeholder,
                                     SalPlace place, SalDiagnostics *diagnostics) {
  const char *path = sal_node_param_text(node, placeholder, "source");
  if (!g_regex_match_simple("\\.h(pp)?$", path, G_REGEX_CASELESS, 0)) {
    sal_error(diagnostics, place,
              "this stands for \"%s\", which Saltus does not have; replace it or comment it out",
              path);
    return NULL;
  }
  g_autofree char *list = g_strstrip(g_strdup(sal_node_param_text(node, placeholder, "kinds")));
  g_auto(GStrv) kinds = g_strsplit(list, " ", -1);
  g_autoptr(GPtrArray) names = g_ptr_array_new();
  g_autoptr(GString) signature = g_string_new(list);
  for (guint i = 0; i < node->params->len; i++) {
    char *name = ((const SalParam *)node->params->pdata[i])->name;
    if (sal_block_type_find_param(placeholder, name))
      continue;
    g_ptr_array_add(names, name);
    g_string_append_printf(signature, " %s", name);
  }
  if (names->len != g_strv_length(kinds)) {
    sal_error(diagnostics, place, "parameter kinds: it lists %u, but the atomic is given %u",
              g_strv_length(kinds), names->len);
    return NULL;
  }
  g_string_append_printf(signature, " %s", path);
  g_autofree char *hash = g_compute_checksum_for_string(G_CHECKSUM_SHA1, signature->str, -1);
  g_autofree char *id = g_strdup_printf("powerdevs/%s-%.8s", path, hash);
  const SalBlockType *known = sal_catalog_find(catalog, id, NULL);
  if (known)
    return known;
  g_autoptr(SalBlockType) type = type_new(placeholder, id, kinds, names, diagnostics);
  if (type)
    type->foreign = foreign_new(document, path, hash, kinds, names, place, diagnostics);
  return type && type->foreign ? sal_catalog_adopt(catalog, g_steal_pointer(&type)) : NULL;
}

static void add_to_unit(SalUnit *unit, const SalFile *file) {
  g_autofree char *name = g_strconcat("blocks/", file->name, NULL);
  sal_add_file(unit->files, name, file->text, file->origin);
}

/* Atomics may share a source. */
static bool has_unit(const SalProject *project, const char *name) {
  for (guint i = 0; i < project->units->len; i++) {
    const SalUnit *unit = project->units->pdata[i];
    if (unit->files->len && g_str_has_suffix(sal_unit_name(unit), name))
      return true;
  }
  return false;
}

void sal_foreign_emit(const SalForeign *foreign, SalProject *project) {
  for (guint i = 0; i < foreign->files->len; i++) {
    const SalFile *source = foreign->files->pdata[i];
    if (!g_str_has_suffix(source->name, ".cpp") || has_unit(project, source->name))
      continue;
    SalUnit *unit = sal_project_add_unit(project);
    add_to_unit(unit, source);
    for (guint h = 0; h < foreign->files->len; h++)
      if (g_str_has_suffix(((const SalFile *)foreign->files->pdata[h])->name, ".hpp"))
        add_to_unit(unit, foreign->files->pdata[h]);
  }
  sal_project_add_link_flag(project, "-lstdc++");
}
