#include "store/library.h"

#include "document/model_file.h"
#include "edit/names.h"
#include "support/replace.h"
#include "support/text_file.h"

#include <glib/gi18n.h>

#define CATEGORY "my-blocks"

static const char *const type_names[] = {[SAL_PARAM_REAL] = "real",
                                         [SAL_PARAM_INTEGER] = "integer",
                                         [SAL_PARAM_BOOLEAN] = "boolean",
                                         [SAL_PARAM_VECTOR] = "vector",
                                         [SAL_PARAM_MATRIX] = "matrix"};

G_GNUC_PRINTF(2, 3) static void append_xml(GString *xml, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *text = g_markup_vprintf_escaped(format, arguments);
  va_end(arguments);
  g_string_append(xml, text);
}

static void append_param(GString *xml, const char *name, SalParamType type, const char *fallback,
                         const char *help) {
  append_xml(xml, "  <param name=\"%s\" type=\"%s\" default=\"%s\">%s</param>\n", name,
             type_names[type], fallback, help ? help : "");
}

static void append_declared_params(GString *xml, const SalNode *coupled, SalScope *inside) {
  for (guint i = 0; i < coupled->params->len; i++) {
    const SalParam *param = coupled->params->pdata[i];
    if (sal_is_integration_param(param->name))
      continue;
    const SalValue *value = sal_scope_get(inside, param->name);
    SalParamType type = SAL_PARAM_REAL;
    if (value && sal_value_length(value) != 1)
      type = value->rows > 1 && value->columns > 1 ? SAL_PARAM_MATRIX : SAL_PARAM_VECTOR;
    append_param(xml, param->name, type, param->value, param->help);
  }
}

static void append_integration(GString *xml, const SalNode *coupled) {
  for (guint i = 0; i < coupled->params->len; i++) {
    const SalParam *param = coupled->params->pdata[i];
    if (sal_is_integration_param(param->name) && *param->value)
      append_xml(xml, " %s=\"%s\"", param->name, param->value);
  }
}

static bool shapes_ports(const SalBlockType *type, const char *name) {
  for (guint i = 0; i < type->inputs->len + type->outputs->len; i++) {
    const SalPortSpec *port = i < type->inputs->len ? type->inputs->pdata[i]
                                                    : type->outputs->pdata[i - type->inputs->len];
    if ((port->count && ed_find_identifier(port->count, name)) ||
        (port->condition && ed_find_identifier(port->condition, name)))
      return true;
  }
  return false;
}

/* The wrapper takes over the block's numbers, so that each use can change them. */
static void pass_params(GString *xml, SalNode *inner, const SalBlockType *type) {
  for (guint i = 0; i < type->params->len; i++) {
    const SalParamSpec *spec = type->params->pdata[i];
    const char *text = sal_node_param_text(inner, type, spec->name);
    if (spec->type >= SAL_PARAM_CHOICE || spec->standard || !*text ||
        shapes_ports(type, spec->name))
      continue;
    append_param(xml, spec->name, spec->type, text, spec->help);
    sal_node_set_param(inner, spec->name, spec->name);
  }
}

/* A diagram of the block alone, with an inport or an outport for each of its ports. */
static SalDiagram *wrap(GString *xml, const EdShape *shape) {
  SalDiagram *diagram = sal_diagram_new();
  for (guint i = 0; i < ed_shape_count_ports(shape); i++) {
    const EdPort *port = ed_shape_get_port(shape, i);
    g_autofree char *name = ed_dup_unique_name(diagram, port->name);
    g_ptr_array_add(diagram->nodes,
                    sal_node_new(name, port->is_output ? SAL_OUTPORT_TYPE : SAL_INPORT_TYPE));
  }
  g_autofree char *name = ed_dup_unique_name(diagram, shape->name);
  SalNode *inner = sal_node_new(name, shape->node->type);
  for (guint i = 0; i < shape->node->params->len; i++) {
    const SalParam *param = shape->node->params->pdata[i];
    sal_node_add_param(inner, param->name, param->value);
  }
  for (guint i = 0; i < ed_shape_count_ports(shape); i++) {
    const EdPort *port = ed_shape_get_port(shape, i);
    const char *outer = ((SalNode *)diagram->nodes->pdata[i])->name;
    g_ptr_array_add(diagram->wires, port->is_output ? sal_wire_new(name, port->name, outer, "u")
                                                    : sal_wire_new(outer, "y", name, port->name));
  }
  g_ptr_array_add(diagram->nodes, inner);
  pass_params(xml, inner, shape->type);
  return diagram;
}

/* A path in the library, less the extension, that no type has. */
static char *dup_free_stem(const char *folder, const char *name) {
  g_autofree char *safe = g_strcanon(g_str_to_ascii(name, "C"), SAL_NAME_CHARACTERS, '-');
  char *stem = g_build_filename(folder, CATEGORY, safe, NULL);
  for (int number = 2;; number++) {
    g_autofree char *path = g_strconcat(stem, ".block", NULL);
    if (!g_file_test(path, G_FILE_TEST_EXISTS))
      return stem;
    g_free(stem);
    stem = g_strdup_printf("%s/" CATEGORY "/%s-%d", folder, safe, number);
  }
}

static void append_icon(GString *xml, const char *icon, const char *stem) {
  g_autofree char *picture = NULL;
  gsize size;
  if (!icon || !g_file_test(icon, G_FILE_TEST_IS_REGULAR) ||
      !g_file_get_contents(icon, &picture, &size, NULL))
    return;
  const char *extension = strrchr(ed_path_get_name(icon), '.');
  g_autofree char *copy = g_strconcat(stem, "-icon", extension, NULL);
  if (sal_replace_file(copy, picture, size, NULL))
    append_xml(xml, " icon=\"%s\"", ed_path_get_name(copy));
}

char *ed_add_to_library(EdSheet *sheet, const EdShape *shape, const char *folder,
                        SalDiagnostics *diagnostics) {
  if (!shape->knows_ports || ed_is_port_node(shape->node)) {
    sal_error(diagnostics, (SalPlace){.block = shape->name}, "%s",
              _("only a working block, and not a port, can go into a library"));
    return NULL;
  }
  g_autofree char *stem = dup_free_stem(folder, shape->name);
  g_autofree char *category = g_path_get_dirname(stem);
  g_autofree char *path = ed_path_join(ed_sheet_get_path(sheet), shape->name);
  g_autoptr(GString) xml = g_string_new(NULL);
  g_mkdir_with_parents(category, 0777);
  append_xml(xml, "<block-type format=\"1\" title=\"%s\"", shape->name);
  append_icon(xml, shape->icon, stem);
  if (shape->node->diagram)
    append_integration(xml, shape->node);
  bool horizontal = ed_is_horizontal(shape->node->facing);
  append_xml(xml, " size=\"%d %d\">\n  <summary>%s</summary>\n",
             horizontal ? shape->box.width : shape->box.height,
             horizontal ? shape->box.height : shape->box.width, shape->type->summary);
  if (shape->node->diagram)
    append_declared_params(xml, shape->node,
                           ed_model_get_context(ed_sheet_get_model(sheet), path).scope);
  SalDiagram *diagram =
      shape->node->diagram ? sal_diagram_copy(shape->node->diagram) : wrap(xml, shape);
  g_autofree char *body = sal_diagram_to_xml(diagram, 2);
  sal_diagram_free(diagram);
  g_string_append_printf(xml, "  <diagram>\n%s  </diagram>\n</block-type>\n", body);
  g_autofree char *descriptor = g_strconcat(stem, ".block", NULL);
  if (!sal_write_text_file(descriptor, xml->str, diagnostics))
    return NULL;
  return ed_path_join(CATEGORY, ed_path_get_name(stem));
}
