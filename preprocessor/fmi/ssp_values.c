/* An SSP file's parameter bindings, and the conversions on its connections. */
#include "fmi/ssp.h"

#include <string.h>

void sal_ssp_refuse(const SalSspReader *reader, const xmlNode *element, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *message = g_strdup_vprintf(sal_translate(format), arguments);
  va_end(arguments);
  sal_error(reader->diagnostics, (SalPlace){.file = sal_archive_get_name(reader->archive)},
            "%s, line %ld: %s", (const char *)element->doc->URL, xmlGetLineNo(element), message);
}

char *sal_ssp_dup_source(const SalSspReader *reader, const xmlNode *element) {
  const char *source = sal_markup_get(element, "source");
  g_autofree char *entry =
      source ? g_uri_unescape_string(source + (g_str_has_prefix(source, "./") ? 2 : 0), NULL)
             : NULL;
  if (entry && sal_archive_has(reader->archive, entry))
    return g_steal_pointer(&entry);
  sal_ssp_refuse(reader, element, "the source \"%s\" is not in the archive", source ? source : "");
  return NULL;
}

const xmlNode *sal_ssp_connector(const xmlNode *element, const char *name) {
  SAL_MARKUP_EACH (connector, sal_markup_child(element, "Connectors"), "Connector") {
    if (sal_markup_is(connector, "name", name))
      return connector;
  }
  return NULL;
}

const char *sal_ssp_unit(const xmlNode *connector, const char *otherwise) {
  const char *unit = sal_markup_get(sal_markup_child(connector, NULL), "unit");
  return unit ? unit : otherwise;
}

void sal_ssp_compare_units(const SalSspReader *reader, const char *block, const char *name,
                           const char *given, const char *wanted) {
  if (given && wanted && *given && *wanted && !g_str_equal(given, wanted))
    sal_warning(reader->diagnostics, (SalPlace){sal_archive_get_name(reader->archive), 0, block},
                "\"%s\" is in %s, but its value is in %s and is not converted", name, wanted,
                given);
}

static void value_free(gpointer data) {
  SalSspValue *value = data;
  g_free(value->text);
  g_free(value->unit);
  g_free(value);
}

void sal_ssp_bind(GHashTable *values, char *name, char *text, const char *unit) {
  SalSspValue *value = g_new(SalSspValue, 1);
  value->text = text;
  value->unit = g_strdup(unit);
  g_hash_table_insert(values, name, value);
}

static void read_set(const SalSspReader *reader, const xmlNode *set, const char *prefix,
                     GHashTable *values) {
  SAL_MARKUP_EACH (parameter, sal_markup_child(set, "Parameters"), "Parameter") {
    const xmlNode *typed = sal_markup_child(parameter, NULL);
    const char *name = sal_markup_get(parameter, "name"), *text = sal_markup_get(typed, "value");
    g_autoptr(GArray) numbers = sal_markup_numbers(typed, "value");
    if (name && text && g_str_equal(sal_markup_name(typed), "String"))
      sal_ssp_bind(values, g_strconcat(prefix, name, NULL), g_strconcat("\"", text, NULL), NULL);
    else if (name && numbers && numbers->len > 0)
      sal_ssp_bind(values, g_strconcat(prefix, name, NULL),
                   sal_dup_matrix_text(numbers, numbers->len), sal_markup_get(typed, "unit"));
    else
      sal_ssp_refuse(reader, parameter, "parameter \"%s\": only numbers and strings can be bound",
                     name ? name : "");
  }
}

static void read_binding(const SalSspReader *reader, const xmlNode *binding, GHashTable *values) {
  const char *given = sal_markup_get(binding, "prefix"), *prefix = given ? given : "";
  if (sal_markup_child(binding, "ParameterMapping") ||
      sal_markup_is(binding, "sourceBase", "component")) {
    sal_ssp_refuse(reader, binding,
                   "parameter mappings, and parameter files inside components, are not supported");
    return;
  }
  if (!sal_markup_get(binding, "source")) {
    read_set(reader, sal_markup_child(sal_markup_child(binding, "ParameterValues"), "ParameterSet"),
             prefix, values);
    return;
  }
  g_autofree char *entry = sal_ssp_dup_source(reader, binding);
  g_autoptr(xmlDoc) file =
      entry ? sal_markup_read(reader->archive, entry, "ParameterSet", reader->diagnostics) : NULL;
  if (file)
    read_set(reader, xmlDocGetRootElement(file), prefix, values);
}

GHashTable *sal_ssp_read_values(const SalSspReader *reader, const xmlNode *element,
                                GHashTable *outer) {
  GHashTable *values = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, value_free);
  SAL_MARKUP_EACH (binding, sal_markup_child(element, "ParameterBindings"), "ParameterBinding") {
    read_binding(reader, binding, values);
  }
  if (!outer)
    return values;
  g_autofree char *prefix = g_strconcat(sal_markup_get(element, "name"), ".", NULL);
  GHashTableIter iterator;
  g_hash_table_iter_init(&iterator, outer);
  for (gpointer name, data; g_hash_table_iter_next(&iterator, &name, &data);) {
    const SalSspValue *value = data;
    if (g_str_has_prefix(name, prefix))
      sal_ssp_bind(values, g_strdup((char *)name + strlen(prefix)), g_strdup(value->text),
                   value->unit);
  }
  return values;
}

/* A list of values is a matrix's rows, one after another. */
static char *dup_shaped(const SalFmiVariable *variable, const char *value) {
  if (*value == '"')
    return g_strdup(value + 1);
  char *shaped = g_strdup(value);
  const guint columns = variable->dimensions->len == 2
                            ? (guint)g_array_index(variable->dimensions, SalFmiDimension, 1).size
                            : G_MAXUINT;
  guint count = 0;
  for (char *comma = shaped; (comma = strchr(comma, ',')); comma++)
    if (++count % columns == 0)
      *comma = ';';
  return shaped;
}

/* The standard has a value that fits no variable passed over. */
void sal_ssp_apply_values(const SalSspReader *reader, const xmlNode *component, GHashTable *values,
                          SalNode *node, const SalFmu *fmu) {
  g_autoptr(GList) names = g_list_sort(g_hash_table_get_keys(values), (GCompareFunc)g_strcmp0);
  for (const GList *name = names; name; name = name->next) {
    const SalFmiVariable *variable = g_hash_table_lookup(fmu->description->by_name, name->data);
    if (!variable || !variable->parameter) {
      sal_warning(reader->diagnostics,
                  (SalPlace){sal_archive_get_name(reader->archive), 0, node->name},
                  "\"%s\" is given a value, but is nothing that can be set", (char *)name->data);
      continue;
    }
    const SalSspValue *value = g_hash_table_lookup(values, name->data);
    if (value->unit)
      sal_ssp_compare_units(reader, node->name, name->data, value->unit,
                            sal_ssp_unit(sal_ssp_connector(component, name->data), variable->unit));
    g_autofree char *text = dup_shaped(variable, value->text);
    sal_node_set_param(node, variable->parameter, text);
  }
}

/* NULL if the description does not define it. */
static const xmlNode *base_unit_of(const SalSspReader *reader, const char *name) {
  SAL_MARKUP_EACH (unit, sal_markup_child(reader->root, "Units"), "Unit") {
    if (name && sal_markup_is(unit, "name", name))
      return sal_markup_child(unit, "BaseUnit");
  }
  return NULL;
}

static SalSspScale scale_of(const xmlNode *element) {
  return (SalSspScale){sal_markup_number(element, "factor", 1),
                       sal_markup_number(element, "offset", 0)};
}

SalSspScale sal_ssp_read_scale(const SalSspReader *reader, const xmlNode *connection,
                               const char *from_unit, const char *to_unit) {
  static const char *const bases[] = {"kg", "m", "s", "A", "K", "mol", "cd"};
  SAL_MARKUP_EACH (child, connection, NULL) {
    if (g_str_has_suffix(sal_markup_name(child), "MappingTransformation"))
      sal_ssp_refuse(reader, child, "%s is not supported", sal_markup_name(child));
  }
  const SalSspScale own = scale_of(sal_markup_child(connection, "LinearTransformation"));
  const xmlNode *from = base_unit_of(reader, from_unit), *to = base_unit_of(reader, to_unit);
  if (!from || !to || from == to || sal_markup_flag(connection, "suppressUnitConversion"))
    return own;
  for (size_t i = 0; i < G_N_ELEMENTS(bases); i++)
    if (sal_markup_number(from, bases[i], 0) != sal_markup_number(to, bases[i], 0)) {
      sal_ssp_refuse(reader, connection, "%s cannot be converted to %s", from_unit, to_unit);
      break;
    }
  const SalSspScale a = scale_of(from), b = scale_of(to);
  return (SalSspScale){own.factor * a.factor / b.factor,
                       own.factor * (a.offset - b.offset) / b.factor + own.offset};
}
