#include "fmi/block_type.h"

#include "simulator/number.h"
#include "support/paths.h"

#include <string.h>

/* After an id: the same FMU through Model Exchange, where it also has Co-Simulation. */
#define EXCHANGE_MARK "#exchange"

enum { MOST_START_VALUES = 1 << 20 };

#define STEP_TITLE SAL_TEXT("Communication step")
#define STEP_HELP                                                                                  \
  SAL_TEXT("For Co-Simulation. With 0 it is the FMU's own choice, or else a thousandth of the "    \
           "run.")
#define INTERFACE_TITLE SAL_TEXT("Interface")
#define INTERFACE_HELP                                                                             \
  SAL_TEXT("Under Co-Simulation the FMU integrates itself; under Model Exchange the "              \
           "experiment's solver does.")

/* The parameters are in the order of SAL_FMI_STEP_PARAMETER and the rest. A descriptor needs some
 * definition, which `dress` replaces. */
static const char skeleton[] =
    "<block-type format='1' keywords='fmu fmi'>"
    "<param name='communication_step' type='real' default='0' min='0' unit='s' advanced='true'"
    " title='" STEP_TITLE "'>" STEP_HELP "</param>"
    "<param name='" SAL_FMI_INTERFACE_NAME "' type='choice' choices='%s' default='%s'"
    " advanced='true' title='" INTERFACE_TITLE "'>" INTERFACE_HELP "</param>"
    "<role name='inport'/></block-type>";

void sal_fmu_free(SalFmu *fmu) {
  if (!fmu)
    return;
  g_ptr_array_unref(fmu->inputs);
  g_ptr_array_unref(fmu->outputs);
  g_ptr_array_unref(fmu->parameters);
  sal_fmi_description_free(fmu->description);
  g_free(fmu->entry);
  g_free(fmu);
}

static char *dup_unmarked(const char *id) {
  return g_strndup(id,
                   strlen(id) - (g_str_has_suffix(id, EXCHANGE_MARK) ? strlen(EXCHANGE_MARK) : 0));
}

char *sal_fmu_dup_file(const char *id) {
  g_autofree char *file = dup_unmarked(id), *lower_case = g_ascii_strdown(file, -1);
  const char *system = strstr(lower_case, ".ssp/");
  if (system)
    return g_strndup(file, (gsize)(system - lower_case) + strlen(".ssp"));
  return sal_has_extension(file, ".fmu") ? g_steal_pointer(&file) : NULL;
}

SalArchive *sal_fmu_open(const char *path, const char *entry, SalDiagnostics *diagnostics) {
  g_autoptr(SalArchive) file = sal_archive_open(path, diagnostics);
  return file && entry ? sal_archive_open_within(file, entry) : g_steal_pointer(&file);
}

char *sal_dup_matrix_text(const GArray *numbers, guint columns) {
  GString *text = g_string_new(NULL);
  for (guint i = 0; i < numbers->len; i++)
    g_string_append_printf(text, "%s%s",
                           i == 0        ? ""
                           : i % columns ? ", "
                                         : "; ",
                           sal_number_text(g_array_index(numbers, double, i)).text);
  if (numbers->len != 1)
    g_string_append_c(g_string_prepend_c(text, '['), ']');
  return g_string_free(text, FALSE);
}

static double length_of(const SalFmiVariable *variable) {
  double length = 1;
  for (guint i = 0; i < variable->dimensions->len; i++)
    length *= g_array_index(variable->dimensions, SalFmiDimension, i).size;
  return length;
}

/* Arrays of strings have no counterpart. */
static bool is_representable(const SalFmiVariable *variable) {
  return variable->dimensions->len == 0 ||
         (variable->type < SAL_FMI_STRING && length_of(variable) > 0);
}

/* One start value may stand for all of an array's. */
static bool complete_start(SalFmiVariable *variable) {
  GArray *start = variable->start;
  const double length = length_of(variable);
  if (!start || length > MOST_START_VALUES || (start->len != 1 && start->len != length))
    return false;
  for (const double first = g_array_index(start, double, 0); start->len < length;)
    g_array_append_val(start, first);
  for (guint i = 0; i < start->len; i++)
    if (isnan(g_array_index(start, double, i)))
      return false;
  return true;
}

static void describe_numbers(SalParamSpec *spec, const SalFmiVariable *variable) {
  const GArray *dimensions = variable->dimensions, *start = variable->start;
  const double first = g_array_index(start, double, 0);
  const bool is_whole = variable->type > SAL_FMI_FLOAT32 && fabs(first) <= G_MAXINT;
  spec->type = dimensions->len == 2                ? SAL_PARAM_MATRIX
               : dimensions->len > 0               ? SAL_PARAM_VECTOR
               : variable->type == SAL_FMI_BOOLEAN ? SAL_PARAM_BOOLEAN
               : is_whole                          ? SAL_PARAM_INTEGER
                                                   : SAL_PARAM_REAL;
  spec->fallback = sal_dup_matrix_text(
      start, dimensions->len == 2 ? (guint)g_array_index(dimensions, SalFmiDimension, 1).size
                                  : start->len);
  spec->min = variable->min;
  spec->max = variable->max;
  for (guint i = 0; i < start->len; i++) {
    spec->min = fmin(spec->min, g_array_index(start, double, i));
    spec->max = fmax(spec->max, g_array_index(start, double, i));
  }
}

static void add_parameter(SalBlockType *type, SalFmiVariable *variable, GHashTable *names) {
  if (!variable->can_set_start || !is_representable(variable) ||
      !(variable->start_text || complete_start(variable)))
    return;
  const bool is_start = variable->causality != SAL_FMI_PARAMETER;
  g_autofree char *stem = sal_dup_identifier(variable->name);
  SalParamSpec *spec = g_new(SalParamSpec, 1);
  *spec = (SalParamSpec){
      .name = g_strdup(sal_claim_name(names, g_strconcat(stem, is_start ? "_start" : "", NULL))),
      .title = g_strdup_printf(is_start ? _("%s at the start") : "%s", variable->name),
      .unit = g_strdup(variable->unit),
      .help = g_strdup(variable->description),
      .type = SAL_PARAM_TEXT,
      .fallback = g_strdup(variable->start_text),
      .min = -INFINITY,
      .max = INFINITY,
      .advanced = is_start};
  if (!variable->start_text)
    describe_numbers(spec, variable);
  variable->parameter = spec->name;
  g_ptr_array_add(type->params, spec);
  g_ptr_array_add(type->fmu->parameters, variable);
}

static char *dup_width(const SalFmiVariable *variable) {
  GString *width = g_string_new(NULL);
  for (guint i = 0; i < variable->dimensions->len; i++) {
    const SalFmiDimension *dimension = &g_array_index(variable->dimensions, SalFmiDimension, i);
    const char *parameter = dimension->parameter ? dimension->parameter->parameter : NULL;
    g_string_append_printf(width, "%s%s", i ? " * " : "",
                           parameter ? parameter : sal_number_text(dimension->size).text);
  }
  return g_string_free(width, width->len == 0);
}

static const char *port_type_of(SalFmiType type) {
  return type <= SAL_FMI_FLOAT32   ? "real"
         : type < SAL_FMI_BOOLEAN  ? "integer"
         : type == SAL_FMI_BOOLEAN ? "boolean"
         : type == SAL_FMI_CLOCK   ? "event"
                                   : NULL;
}

/* The block itself ticks the clocks that go by time. An input with no wire has its start value. */
static void add_port(SalBlockType *type, SalFmiVariable *variable, GHashTable *names) {
  const bool is_input = variable->causality == SAL_FMI_INPUT;
  if (!(is_input || variable->causality == SAL_FMI_OUTPUT) || !is_representable(variable) ||
      variable->clock.kind > SAL_FMI_TRIGGERED_OUT)
    return;
  SalPortSpec *spec = g_new(SalPortSpec, 1);
  *spec = (SalPortSpec){.name = g_strdup(sal_claim_name(names, sal_dup_identifier(variable->name))),
                        .help = g_strdup(variable->description),
                        .type = g_strdup(port_type_of(variable->type)),
                        .width = dup_width(variable),
                        .optional = true};
  variable->port = spec->name;
  g_ptr_array_add(is_input ? type->inputs : type->outputs, spec);
  g_ptr_array_add(is_input ? type->fmu->inputs : type->fmu->outputs, variable);
}

/* The FMU's own parameters and its ports have the first claim to their names. */
static void add_variables(SalBlockType *type) {
  const GPtrArray *variables = type->fmu->description->variables;
  g_autoptr(GHashTable) names = sal_name_set_new();
  for (guint i = 0; i < type->params->len; i++)
    sal_claim_name(names, g_strdup(((SalParamSpec *)type->params->pdata[i])->name));
  for (guint i = 0; i < variables->len; i++)
    if (((SalFmiVariable *)variables->pdata[i])->causality == SAL_FMI_PARAMETER)
      add_parameter(type, variables->pdata[i], names);
  for (guint i = 0; i < variables->len; i++)
    add_port(type, variables->pdata[i], names);
  for (guint i = 0; i < variables->len; i++)
    if (((SalFmiVariable *)variables->pdata[i])->causality != SAL_FMI_PARAMETER)
      add_parameter(type, variables->pdata[i], names);
}

static void dress(SalBlockType *type, const SalFmiDescription *description) {
  g_autofree char *data = sal_dup_path(SAL_PATH_LIBRARY);
  g_free(type->title);
  g_free(type->summary);
  type->title = g_strdup(description->name);
  type->summary = description->description
                      ? g_strdup(description->description)
                      : g_strdup(description->version == 2 ? N_("An FMU for FMI 2.0.")
                                                           : N_("An FMU for FMI 3.0."));
  type->icon = g_build_filename(data, "common", "fmu.svg", NULL);
  type->definition = SAL_DEFINED_IN_C;
}

/* Start values are written out, however briefly the description gives them. */
static bool check_start_values(const SalFmiDescription *description, const char *path,
                               SalDiagnostics *diagnostics) {
  double total = 0;
  for (guint i = 0; i < description->variables->len; i++) {
    const SalFmiVariable *variable = description->variables->pdata[i];
    if (variable->can_set_start && variable->start && length_of(variable) <= MOST_START_VALUES)
      total += length_of(variable);
  }
  if (total > SAL_MAX_ELEMENTS)
    sal_error(diagnostics, (SalPlace){.file = path},
              "its start values have more elements than the limit of %d", SAL_MAX_ELEMENTS);
  return total <= SAL_MAX_ELEMENTS;
}

SalBlockType *sal_fmu_type_load(const char *path, const char *id, SalDiagnostics *diagnostics) {
  g_autofree char *whole = dup_unmarked(id), *file = sal_fmu_dup_file(id);
  const char *entry = whole[strlen(file)] ? whole + strlen(file) + 1 : NULL;
  g_autoptr(SalArchive) archive = sal_fmu_open(path, entry, diagnostics);
  SalFmiDescription *description = archive ? sal_fmi_description_read(archive, diagnostics) : NULL;
  if (!description || !check_start_values(description, path, diagnostics)) {
    sal_fmi_description_free(description);
    return NULL;
  }
  const bool steps = description->interfaces[false].library;
  const bool exchanges = description->interfaces[true].library;
  const char *usual = steps ? SAL_FMI_COSIMULATION : SAL_FMI_EXCHANGE;
  g_autofree char *xml = g_strdup_printf(
      skeleton, steps && exchanges ? SAL_FMI_COSIMULATION " " SAL_FMI_EXCHANGE : usual, usual);
  SalBlockType *type = sal_block_type_parse(xml, path, id, diagnostics);
  type->fmu = g_new(SalFmu, 1);
  *type->fmu = (SalFmu){.description = description,
                        .entry = g_strdup(entry),
                        .is_exchange = !steps || (exchanges && !g_str_equal(whole, id)),
                        .inputs = g_ptr_array_new(),
                        .outputs = g_ptr_array_new(),
                        .parameters = g_ptr_array_new()};
  dress(type, description);
  add_variables(type);
  return type;
}

const SalBlockType *sal_fmu_choose_type(SalCatalog *catalog, const SalNode *node,
                                        const SalBlockType *type, SalPlace place,
                                        SalDiagnostics *diagnostics) {
  const SalFmiDescription *description = type->fmu->description;
  if (!type->fmu->is_exchange &&
      g_str_equal(sal_node_param_text(node, type, SAL_FMI_INTERFACE_NAME), SAL_FMI_EXCHANGE)) {
    g_autofree char *id = g_strconcat(type->id, EXCHANGE_MARK, NULL);
    type = sal_catalog_find(catalog, id, diagnostics);
  }
  if (!type || type->fmu->is_exchange || description->clocks->len == 0 ||
      description->interfaces[false].has_event_mode)
    return type;
  sal_error(diagnostics, place, "%s has clocks, but no Event Mode in which they could tick",
            type->id);
  return NULL;
}
