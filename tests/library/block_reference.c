/* Writes the block reference from the standard library's descriptors, to a file or to standard
 * output. */
#include "catalog/catalog.h"
#include "support/paths.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char introduction[] =
    "# Blocks\n\n"
    "<!-- Generated from library/ by `ninja -C build block-reference`. -->\n\n"
    "Numeric parameters are workspace expressions. Most blocks defined by equations work element\n"
    "by element: give one a vector, as an input or as a parameter, and it is repeated for each\n"
    "element. [Writing blocks](writing-blocks.md) says how to add your own.\n\n";

/* One line, with nothing that Markdown would take for a cell's end or for emphasis. */
static void append_prose(GString *page, const char *text) {
  for (; text && *text; text++) {
    if (g_ascii_isspace(*text)) {
      if (!g_ascii_isspace(text[1]))
        g_string_append_c(page, ' ');
      continue;
    }
    if (strchr("|*<", *text))
      g_string_append_c(page, '\\');
    g_string_append_c(page, *text);
  }
}

static void append_port(GString *page, const char *direction, const SalPortSpec *port) {
  if (port->count)
    g_string_append_printf(page, "| `%s1`, `%s2`, … ", port->name, port->name);
  else
    g_string_append_printf(page, "| `%s` ", port->name);
  g_string_append_printf(page, "| %s%s", port->width ? "vector " : "", direction);
  if (port->condition)
    g_string_append_printf(page, ", if `%s`", port->condition);
  g_string_append(page, " | | ");
  append_prose(page, port->help);
  g_string_append(page, " |\n");
}

static void append_type(GString *page, const SalParamSpec *param) {
  static const char *const names[] = {
      [SAL_PARAM_REAL] = "real",       [SAL_PARAM_INTEGER] = "integer",
      [SAL_PARAM_BOOLEAN] = "boolean", [SAL_PARAM_VECTOR] = "vector",
      [SAL_PARAM_MATRIX] = "matrix",   [SAL_PARAM_TEXT] = "text",
      [SAL_PARAM_FILE] = "file",       [SAL_PARAM_FORMULA] = "formula",
      [SAL_PARAM_CODE] = "code"};
  if (param->type == SAL_PARAM_CHOICE) {
    g_autofree char *choices = g_strjoinv("`, `", param->choices);
    g_string_append_printf(page, "`%s`", choices);
    return;
  }
  g_string_append(page, names[param->type]);
  if (isfinite(param->min))
    g_string_append_printf(page, " %s %.10g", param->above_min ? ">" : "≥", param->min);
  if (isfinite(param->max))
    g_string_append_printf(page, "%s ≤ %.10g", isfinite(param->min) ? "," : "", param->max);
}

static void append_param(GString *page, const SalParamSpec *param) {
  g_string_append_printf(page, "| `%s` | ", param->name);
  append_type(page, param);
  g_string_append(page, " | ");
  if (*param->fallback && param->type != SAL_PARAM_CODE)
    g_string_append_printf(page, "`%s` ", param->fallback);
  g_string_append(page, "| ");
  append_prose(page, param->title);
  if (param->unit)
    g_string_append_printf(page, " (%s)", param->unit);
  g_string_append(page, param->help && *param->help ? ". " : ".");
  append_prose(page, param->help);
  g_string_append(page, " |\n");
}

static void append_block(GString *page, const SalBlockType *type) {
  g_string_append_printf(page, "\n### %s\n\n**%s.** ", type->id, type->title);
  append_prose(page, type->summary);
  g_string_append(page, "\n\n");
  append_prose(page, type->help);
  g_string_append_c(page, '\n');
  if (type->inputs->len + type->outputs->len + type->params->len > 0)
    g_string_append(page, "\n| name | kind | default | meaning |\n|---|---|---|---|\n");
  for (guint i = 0; i < type->inputs->len; i++)
    append_port(page, "input", type->inputs->pdata[i]);
  for (guint i = 0; i < type->outputs->len; i++)
    append_port(page, "output", type->outputs->pdata[i]);
  for (guint i = 0; i < type->params->len; i++) {
    const SalParamSpec *param = type->params->pdata[i];
    if (!param->standard)
      append_param(page, param);
  }
}

static void append_index_link(GString *index, const SalBlockType *type) {
  g_auto(GStrv) parts = g_strsplit(type->id, "/", -1);
  g_autofree char *anchor = g_strjoinv("", parts);
  g_string_append_printf(index, " [%s](#%s)", type->title, anchor);
}

static char *dup_reference(SalDiagnostics *diagnostics) {
  g_autoptr(SalCatalog) catalog = sal_catalog_new(NULL);
  g_autofree char *library = sal_dup_path(SAL_PATH_LIBRARY);
  g_autoptr(GString) index = g_string_new("| category | blocks |\n|---|---");
  g_autoptr(GString) body = g_string_new(NULL);
  g_autofree char *category = NULL;
  const GPtrArray *ids = sal_catalog_get_ids(catalog);
  for (guint i = 0; i < ids->len; i++) {
    const SalBlockType *type = sal_catalog_find(catalog, ids->pdata[i], diagnostics);
    if (!type || !g_str_has_prefix(type->file, library))
      continue;
    g_autofree char *folder = g_path_get_dirname(type->id);
    if (g_strcmp0(folder, category) == 0) {
      g_string_append_c(index, ',');
    } else {
      g_string_append_printf(index, " |\n| %s |", folder);
      g_string_append_printf(body, "\n## %s\n", folder);
      g_free(category);
      category = g_steal_pointer(&folder);
    }
    append_index_link(index, type);
    append_block(body, type);
  }
  return g_strconcat(introduction, index->str, " |\n", body->str, NULL);
}

int main(int argc, char **argv) {
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  g_autofree char *page = dup_reference(diagnostics);
  g_autofree char *messages = sal_diagnostics_to_string(diagnostics);
  g_printerr("%s", messages);
  if (diagnostics->items->len > 0)
    return EXIT_FAILURE;
  if (argc < 2)
    return fputs(page, stdout) < 0 ? EXIT_FAILURE : EXIT_SUCCESS;
  g_autoptr(GError) error = NULL;
  if (!g_file_set_contents(argv[1], page, -1, &error))
    g_printerr("%s\n", error->message);
  return error ? EXIT_FAILURE : EXIT_SUCCESS;
}
