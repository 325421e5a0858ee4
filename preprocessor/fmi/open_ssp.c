/* An SSP file as a diagram: a block for each FMU, and a coupled block for each inner system. */
#include "fmi/bag.h"
#include "fmi/ssp.h"
#include "simulator/number.h"

#include <string.h>

/* A system, or one of its elements. */
typedef struct {
  const xmlNode *element;
  SalNode *node;     /* NULL for the outermost system */
  const SalFmu *fmu; /* NULL for a system */
  GHashTable *inner; /* of a system: by connector, the SalEnd for it inside */
} Member;

typedef struct {
  Member *self;
  SalDiagram *diagram;
  GHashTable *members; /* by name */
  GHashTable *values;
} System;

static Member *member_new(const xmlNode *element, SalNode *node) {
  Member *member = g_new(Member, 1);
  *member =
      (Member){element, node, NULL, g_hash_table_new_full(g_str_hash, g_str_equal, NULL, g_free)};
  return member;
}

static void member_free(Member *member) {
  g_hash_table_unref(member->inner);
  g_free(member);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Member, member_free)

static bool is_parameter(const xmlNode *connector) {
  return sal_markup_is(connector, "kind", "parameter") ||
         sal_markup_is(connector, "kind", "structuralParameter");
}

/* A bag is taken to hold numbers, unless it has a clock and so is a port for any events. */
static bool is_recordable(const xmlNode *connector) {
  const xmlNode *binary = sal_markup_child(connector, "Binary");
  if (binary)
    return sal_markup_is(binary, "mime-type", SAL_BAG_MIME_TYPE) &&
           !sal_markup_child(connector, "Clock");
  const xmlNode *first = sal_markup_child(connector, NULL);
  return !sal_markup_child(connector, "String") &&
         !(first && g_str_equal(sal_markup_name(first), "Clock"));
}

static void add_connectors(const System *system, SalNode **plot) {
  SAL_MARKUP_EACH (connector, sal_markup_child(system->self->element, "Connectors"), "Connector") {
    const char *name = sal_markup_get(connector, "name");
    const bool is_input = sal_markup_is(connector, "kind", "input");
    if (!name || !(is_input || sal_markup_is(connector, "kind", "output")))
      continue;
    g_autofree char *port = sal_dup_identifier(name);
    const SalEnd end =
        !is_input && !system->self->node && is_recordable(connector)
            ? sal_fmi_add_plot_input(system->diagram, plot)
            : (SalEnd){sal_fmi_add_node(system->diagram, port,
                                        is_input ? SAL_INPORT_TYPE : SAL_OUTPORT_TYPE)
                           ->name,
                       is_input ? "y" : "u"};
    g_hash_table_insert(system->self->inner, (gpointer)name, g_memdup2(&end, sizeof end));
  }
}

/* The outermost system's parameters become the workspace, so that --set reaches them. */
static void lift_parameters(const SalSspReader *reader, const System *system) {
  g_autoptr(GHashTable) names = sal_name_set_new();
  GString *workspace = g_string_new(NULL);
  SAL_MARKUP_EACH (connector, sal_markup_child(system->self->element, "Connectors"), "Connector") {
    const char *name = sal_markup_get(connector, "name");
    const SalSspValue *value = name ? g_hash_table_lookup(system->values, name) : NULL;
    if (!is_parameter(connector) || !value || strchr("\"[", *value->text))
      continue;
    const char *variable = sal_claim_name(names, sal_dup_identifier(name));
    if (sal_fmi_define(workspace, variable, value->text))
      sal_ssp_bind(system->values, g_strdup(name), g_strdup(variable), value->unit);
  }
  reader->document->workspace = g_string_free(workspace, workspace->len == 0);
}

/* Returns whether the connection is one from a parameter of the system. */
static bool pass_parameter(const SalSspReader *reader, const System *system,
                           const xmlNode *connection) {
  const char *from = sal_markup_get(connection, "startConnector");
  const char *element = sal_markup_get(connection, "endElement");
  const char *to = sal_markup_get(connection, "endConnector");
  if (sal_markup_get(connection, "startElement") || !from || !element || !to ||
      !is_parameter(sal_ssp_connector(system->self->element, from)))
    return false;
  const SalSspValue *value = g_hash_table_lookup(system->values, from);
  const SalSspScale scale = sal_ssp_read_scale(reader, connection, NULL, NULL);
  if (!value)
    return true;
  const char *unit = sal_ssp_unit(sal_ssp_connector(system->self->element, from), value->unit);
  sal_ssp_compare_units(reader, system->self->node ? system->self->node->name : NULL, from,
                        value->unit, unit);
  sal_ssp_bind(system->values, g_strconcat(element, ".", to, NULL),
               scale.factor == 1 && scale.offset == 0
                   ? g_strdup(value->text)
                   : g_strdup_printf("%s * (%s) + %s", sal_number_text(scale.factor).text,
                                     value->text, sal_number_text(scale.offset).text),
               sal_markup_flag(connection, "suppressUnitConversion") ? NULL : unit);
  return true;
}

static void add_component(SalSspReader *reader, const System *system, Member *member) {
  const xmlNode *element = member->element;
  if (sal_markup_get(element, "type") &&
      !sal_markup_is(element, "type", "application/x-fmu-sharedlibrary")) {
    sal_ssp_refuse(reader, element, "a component of type %s is not supported; it must be an FMU",
                   sal_markup_get(element, "type"));
    return;
  }
  g_autofree char *entry = sal_ssp_dup_source(reader, element);
  g_autofree char *file = g_path_get_basename(sal_archive_get_name(reader->archive));
  g_autofree char *id = g_strconcat(file, "/", entry, NULL);
  const int errors = reader->diagnostics->error_count;
  const SalBlockType *type =
      entry ? sal_catalog_find(reader->catalog, id, reader->diagnostics) : NULL;
  if (!type && errors == 0 && reader->diagnostics->error_count == 0)
    sal_ssp_refuse(reader, element, "no part of the path \"%s\" may start with a dot", id);
  if (!type)
    return;
  member->node = sal_fmi_add_node(system->diagram, sal_markup_get(element, "name"), id);
  member->fmu = type->fmu;
  const bool exchanges = sal_markup_is(element, "implementation", "ModelExchange");
  if (exchanges || sal_markup_is(element, "implementation", "CoSimulation"))
    sal_node_add_param(member->node, SAL_FMI_INTERFACE_NAME,
                       exchanges ? SAL_FMI_EXCHANGE : SAL_FMI_COSIMULATION);
  reader->has_exchange |= exchanges || type->fmu->is_exchange;
  g_autoptr(GHashTable) values = sal_ssp_read_values(reader, element, system->values);
  sal_ssp_apply_values(reader, element, values, member->node, type->fmu);
}

/* One end of a connection. */
typedef struct {
  SalEnd end;
  const char *name, *unit;
  bool is_source;
} Terminal;

static bool find_terminal(const SalSspReader *reader, const System *system,
                          const xmlNode *connection, bool is_start, Terminal *found) {
  const char *element = sal_markup_get(connection, is_start ? "startElement" : "endElement");
  const char *name = sal_markup_get(connection, is_start ? "startConnector" : "endConnector");
  const Member *member = element ? g_hash_table_lookup(system->members, element) : system->self;
  const xmlNode *connector = member && name ? sal_ssp_connector(member->element, name) : NULL;
  const SalFmiVariable *variable =
      member && member->fmu && name ? g_hash_table_lookup(member->fmu->description->by_name, name)
                                    : NULL;
  const SalEnd *inner = connector ? g_hash_table_lookup(member->inner, name) : NULL;
  const char *unit = sal_ssp_unit(connector, NULL);
  if (variable && variable->port)
    *found = (Terminal){{member->node->name, (char *)variable->port},
                        name,
                        unit ? unit : variable->unit,
                        variable->causality == SAL_FMI_OUTPUT};
  else if (inner)
    *found = (Terminal){element ? (SalEnd){member->node->name, inner->block} : *inner, name, unit,
                        sal_markup_is(connector, "kind", element ? "output" : "input")};
  else
    sal_ssp_refuse(reader, connection, "%s has no input or output \"%s\" that can be connected",
                   element ? element : _("the system"), name ? name : "");
  return inner || (variable && variable->port);
}

static SalEnd add_scaling(SalDiagram *diagram, SalEnd from, SalSspScale scale) {
  SalNode *node = sal_fmi_add_node(diagram, "scale", "math/expression");
  g_autofree char *formula = g_strdup_printf("(%s) * u1 + (%s)", sal_number_text(scale.factor).text,
                                             sal_number_text(scale.offset).text);
  sal_node_add_param(node, "formula", formula);
  sal_fmi_add_wire(diagram, from, (SalEnd){node->name, "u1"}, NULL);
  return (SalEnd){node->name, "y"};
}

/* Its direction follows from its ends' kinds, whichever is called the start. */
static void add_connection(const SalSspReader *reader, const System *system,
                           const xmlNode *connection, const SalNode *plot) {
  Terminal ends[2];
  if (!find_terminal(reader, system, connection, true, &ends[0]) ||
      !find_terminal(reader, system, connection, false, &ends[1]))
    return;
  const Terminal from = ends[!ends[0].is_source], to = ends[ends[0].is_source];
  const SalSspScale scale = sal_ssp_read_scale(reader, connection, from.unit, to.unit);
  if (from.is_source == to.is_source)
    sal_ssp_refuse(reader, connection, "%s and %s are not an output and an input", from.name,
                   to.name);
  else if (sal_markup_get(connection, "startIndices") || sal_markup_get(connection, "endIndices"))
    sal_ssp_refuse(reader, connection, "connecting parts of arrays is not supported");
  else
    sal_fmi_add_wire(system->diagram,
                     scale.factor == 1 && scale.offset == 0
                         ? from.end
                         : add_scaling(system->diagram, from.end, scale),
                     to.end, plot && to.end.block == plot->name ? to.name : NULL);
}

static void read_system(SalSspReader *reader, Member *self, GHashTable *outer_values);

static void add_member(SalSspReader *reader, const System *system, const xmlNode *element) {
  const char *name = sal_markup_get(element, "name");
  if (!name || g_hash_table_contains(system->members, name)) {
    sal_ssp_refuse(reader, element, "each element needs a name of its own");
    return;
  }
  Member *member = member_new(element, NULL);
  g_hash_table_insert(system->members, (gpointer)name, member);
  if (g_str_equal(sal_markup_name(element), "Component")) {
    add_component(reader, system, member);
  } else if (g_str_equal(sal_markup_name(element), "System")) {
    member->node = sal_fmi_add_node(system->diagram, name, SAL_COUPLED_TYPE);
    read_system(reader, member, system->values);
  } else {
    sal_ssp_refuse(reader, element, "%s is not supported", sal_markup_name(element));
  }
}

/* Where the outermost system has no outputs to record, those of its FMUs are. */
static void plot_members(const System *system, const xmlNode *elements) {
  SalNode *plot = NULL;
  SAL_MARKUP_EACH (element, elements, "Component") {
    const Member *member = g_hash_table_lookup(system->members, sal_markup_get(element, "name"));
    g_autofree char *prefix = g_strconcat(member->node->name, ".", NULL);
    sal_fmi_plot_outputs(system->diagram, &plot, member->node, member->fmu, prefix);
  }
}

static void read_system(SalSspReader *reader, Member *self, GHashTable *outer_values) {
  const int *errors = &reader->diagnostics->error_count, errors_before = *errors;
  const xmlNode *connections = sal_markup_child(self->element, "Connections");
  const xmlNode *elements = sal_markup_child(self->element, "Elements");
  g_autoptr(GHashTable) values = sal_ssp_read_values(reader, self->element, outer_values);
  g_autoptr(GHashTable) members =
      g_hash_table_new_full(g_str_hash, g_str_equal, NULL, (GDestroyNotify)member_free);
  g_autoptr(GPtrArray) wires = g_ptr_array_new();
  const System system = {self, self->node ? self->node->diagram : reader->document->diagram,
                         members, values};
  SalNode *plot = NULL;
  if (!self->node)
    lift_parameters(reader, &system);
  SAL_MARKUP_EACH (connection, connections, "Connection") {
    if (!pass_parameter(reader, &system, connection))
      g_ptr_array_add(wires, (gpointer)connection);
  }
  SAL_MARKUP_EACH (element, elements, NULL) {
    add_member(reader, &system, element);
  }
  if (*errors > errors_before)
    return;
  add_connectors(&system, &plot);
  for (guint i = 0; i < wires->len; i++)
    add_connection(reader, &system, wires->pdata[i], plot);
  if (!self->node && !plot)
    plot_members(&system, elements);
}

SalDocument *sal_open_ssp(const char *path, SalDiagnostics *diagnostics) {
  const int errors = diagnostics->error_count;
  g_autoptr(SalArchive) archive = sal_archive_open(path, diagnostics);
  g_autoptr(xmlDoc) file =
      archive ? sal_markup_read(archive, SAL_SSD_NAME, "SystemStructureDescription", diagnostics)
              : NULL;
  if (!file)
    return NULL;
  const xmlNode *root = xmlDocGetRootElement(file);
  const char *version = sal_markup_get(root, "version");
  if (version && g_ascii_strtod(version, NULL) >= 3) {
    sal_error(diagnostics, (SalPlace){.file = path},
              "the file is for SSP %s, and Saltus supports 1.0 and 2.0", version);
    return NULL;
  }
  const xmlNode *experiment = sal_markup_child(root, "DefaultExperiment");
  const char *name = sal_markup_get(root, "name");
  g_autoptr(SalDocument) document = sal_fmi_document_new(
      path, name && *name ? name : "system", sal_markup_number(experiment, "startTime", NAN),
      sal_markup_number(experiment, "stopTime", NAN), 0);
  g_autoptr(SalCatalog) catalog = sal_catalog_new(document);
  g_autoptr(Member) system = member_new(sal_markup_child(root, "System"), NULL);
  SalSspReader reader = {archive, root, document, catalog, diagnostics, false};
  document->description = g_strdup(sal_markup_get(root, "description"));
  if (system->element)
    read_system(&reader, system, NULL);
  else
    sal_ssp_refuse(&reader, root, "there is no System");
  if (!reader.has_exchange)
    g_clear_pointer(&document->experiment.method, g_free);
  return diagnostics->error_count == errors ? g_steal_pointer(&document) : NULL;
}
