/* The variables of a model description, and what they say of each other. */
#include "fmi/bag.h"
#include "fmi/description.h"

/* Where one variable's attributes are. FMI 2.0 has its type as a child. */
typedef struct {
  const xmlNode *element, *typed, *declared;
} Source;

typedef struct {
  SalFmiDescription *description;
  GHashTable *types;        /* elements, by name */
  GHashTable *by_reference; /* in FMI 3.0 */
  GArray *sources;          /* by variable */
} Reader;

void sal_fmi_variable_free(gpointer data) {
  SalFmiVariable *variable = data;
  g_free(variable->name);
  g_free(variable->description);
  g_free(variable->unit);
  g_free(variable->start_text);
  g_clear_pointer(&variable->start, g_array_unref);
  g_array_unref(variable->dimensions);
  g_ptr_array_unref(variable->clocks);
  g_free(variable);
}

/* The variable's own element, unless only its declared type has the attribute. */
static const xmlNode *holder_of(Source source, const char *attribute) {
  return sal_markup_get(source.typed, attribute) ? source.typed : source.declared;
}

static int type_named(const char *name, int version) {
  if (g_str_equal(name, "Real"))
    return SAL_FMI_FLOAT64;
  if (g_str_equal(name, "Integer") || g_str_equal(name, "Enumeration"))
    return version == 2 ? SAL_FMI_INT32 : SAL_FMI_INT64;
  for (int type = 0; type <= SAL_FMI_CLOCK; type++)
    if (g_str_equal(name, sal_fmi_type_names[type]) &&
        (version == 3 || type == SAL_FMI_BOOLEAN || type == SAL_FMI_STRING))
      return type;
  return -1;
}

static void read_role(SalFmiVariable *variable, Source source) {
  const xmlNode *element = source.element;
  const bool is_structural = sal_markup_is(element, "causality", "structuralParameter");
  const char *variability = sal_markup_get(element, "variability");
  variable->causality = sal_markup_is(element, "causality", "input")    ? SAL_FMI_INPUT
                        : sal_markup_is(element, "causality", "output") ? SAL_FMI_OUTPUT
                        : sal_markup_is(element, "causality", "parameter") || is_structural
                            ? SAL_FMI_PARAMETER
                            : SAL_FMI_OTHER;
  if (is_structural)
    variable->flags |= SAL_FMI_STRUCTURAL;
  if (variable->type <= SAL_FMI_FLOAT32 && variable->causality != SAL_FMI_PARAMETER &&
      !sal_markup_get(element, "clocks") &&
      (!variability || g_str_equal(variability, "continuous")))
    variable->flags |= SAL_FMI_CONTINUOUS;
  if (variable->type == SAL_FMI_BINARY && sal_markup_get(element, "clocks") &&
      sal_markup_is(holder_of(source, "mimeType"), "mimeType", SAL_BAG_MIME_TYPE))
    variable->flags |= SAL_FMI_BAG;
  variable->can_set_start = g_strcmp0(variability, "constant") != 0 &&
                            !sal_markup_get(element, "clocks") &&
                            !sal_markup_is(element, "initial", "calculated");
}

static double clock_time(Source source, const char *decimal, const char *counter) {
  const double resolution = sal_markup_number(holder_of(source, "resolution"), "resolution", 1);
  return sal_markup_number(holder_of(source, decimal), decimal,
                           sal_markup_number(holder_of(source, counter), counter, 0) / resolution);
}

static bool read_clock(Reader *reader, SalFmiVariable *variable, Source source) {
  static const struct {
    const char *name;
    SalFmiClockKind kind;
  } kinds[] = {{"triggered", SAL_FMI_TRIGGERED_IN}, {"constant", SAL_FMI_CONSTANT_PERIOD},
               {"fixed", SAL_FMI_SETTABLE_PERIOD},  {"tunable", SAL_FMI_SETTABLE_PERIOD},
               {"changing", SAL_FMI_CHANGING},      {"countdown", SAL_FMI_COUNTDOWN}};
  const xmlNode *holder = holder_of(source, "intervalVariability");
  for (size_t i = 0; i < G_N_ELEMENTS(kinds); i++) {
    if (!sal_markup_is(holder, "intervalVariability", kinds[i].name))
      continue;
    variable->clock = (SalFmiClockRow){variable->reference,
                                       variable->causality == SAL_FMI_INPUT ? kinds[i].kind
                                                                            : SAL_FMI_TRIGGERED_OUT,
                                       clock_time(source, "intervalDecimal", "intervalCounter"),
                                       clock_time(source, "shiftDecimal", "shiftCounter")};
    variable->clock_number = (int)reader->description->clocks->len;
    g_ptr_array_add(reader->description->clocks, variable);
    g_ptr_array_add(variable->clocks, variable);
    return true;
  }
  return false;
}

static bool is_reference(double number) {
  return number >= 0 && number <= UINT32_MAX && number == floor(number);
}

/* Returns NULL, or what is wrong with it. */
static const char *read_variable(Reader *reader, const xmlNode *element) {
  SalFmiDescription *description = reader->description;
  Source source = {element, description->version == 2 ? sal_markup_child(element, NULL) : element,
                   NULL};
  const char *declared = sal_markup_get(source.typed, "declaredType");
  const char *name = sal_markup_get(element, "name");
  const int type =
      source.typed ? type_named(sal_markup_name(source.typed), description->version) : -1;
  const double reference = sal_markup_number(element, "valueReference", -1);
  if (!name || !is_reference(reference) || type < 0)
    return !name      ? _("it has no name")
           : type < 0 ? _("its type is unknown")
                      : _("it has no valueReference");
  source.declared = declared ? g_hash_table_lookup(reader->types, declared) : NULL;
  const char *text = description->version == 2
                         ? sal_markup_get(source.typed, "start")
                         : sal_markup_get(sal_markup_child(element, "Start"), "value");
  SalFmiVariable *variable = g_new(SalFmiVariable, 1);
  *variable = (SalFmiVariable){
      .name = g_strdup(name),
      .description = g_strdup(sal_markup_get(element, "description")),
      .unit = g_strdup(sal_markup_get(holder_of(source, "unit"), "unit")),
      .reference = (uint32_t)reference,
      .type = (SalFmiType)type,
      .start = type < SAL_FMI_STRING ? sal_markup_numbers(source.typed, "start") : NULL,
      .start_text = type == SAL_FMI_STRING ? g_strdup(text) : NULL,
      .min = sal_markup_number(holder_of(source, "min"), "min", -INFINITY),
      .max = sal_markup_number(holder_of(source, "max"), "max", INFINITY),
      .dimensions = g_array_new(FALSE, FALSE, sizeof(SalFmiDimension)),
      .clocks = g_ptr_array_new()};
  read_role(variable, source);
  g_ptr_array_add(description->variables, variable);
  g_array_append_val(reader->sources, source);
  g_hash_table_insert(reader->by_reference, GUINT_TO_POINTER(variable->reference), variable);
  SAL_MARKUP_EACH (alias, element, "Alias") {
    if (sal_markup_get(alias, "name"))
      g_hash_table_insert(description->by_name, g_strdup(sal_markup_get(alias, "name")), variable);
  }
  if (!g_hash_table_insert(description->by_name, g_strdup(name), variable))
    return _("another has the same name");
  return type != SAL_FMI_CLOCK || read_clock(reader, variable, source)
             ? NULL
             : _("its intervalVariability is unknown");
}

/* FMI 3.0 names a variable by its value reference, and 2.0 by its place. */
static SalFmiVariable *variable_at(const Reader *reader, double number) {
  const GPtrArray *variables = reader->description->variables;
  if (!is_reference(number))
    return NULL;
  if (reader->description->version == 3)
    return g_hash_table_lookup(reader->by_reference, GUINT_TO_POINTER((guint)number));
  return number >= 1 && number <= variables->len ? variables->pdata[(guint)number - 1] : NULL;
}

static const char *link_variable(const Reader *reader, SalFmiVariable *variable, Source source) {
  g_autoptr(GArray) clocks = sal_markup_numbers(source.element, "clocks");
  for (guint i = 0; clocks && variable->type != SAL_FMI_CLOCK && i < clocks->len; i++) {
    SalFmiVariable *clock = variable_at(reader, g_array_index(clocks, double, i));
    if (!clock || clock->type != SAL_FMI_CLOCK)
      return _("one of its clocks does not exist");
    g_ptr_array_add(variable->clocks, clock);
  }
  SAL_MARKUP_EACH (element, source.element, "Dimension") {
    const SalFmiVariable *size =
        variable_at(reader, sal_markup_number(element, "valueReference", -1));
    SalFmiDimension dimension = {size && size->start && size->start->len == 1
                                     ? g_array_index(size->start, double, 0)
                                     : sal_markup_number(element, "start", -1),
                                 size && size->flags & SAL_FMI_STRUCTURAL ? size : NULL};
    if (!is_reference(dimension.size))
      return _("the size of one of its dimensions is unknown");
    g_array_append_val(variable->dimensions, dimension);
  }
  return NULL;
}

/* An output that lists no dependencies may have any. */
static void find_feedthrough(const Reader *reader, const xmlNode *structure) {
  const bool is_old = reader->description->version == 2;
  const GPtrArray *variables = reader->description->variables;
  bool is_general = false;
  SAL_MARKUP_EACH (element, is_old ? sal_markup_child(structure, "Outputs") : structure,
                   is_old ? "Unknown" : "Output") {
    const SalFmiVariable *output =
        variable_at(reader, sal_markup_number(element, is_old ? "index" : "valueReference", -1));
    if (!output || !(output->flags & SAL_FMI_CONTINUOUS))
      continue;
    g_autoptr(GArray) known = sal_markup_numbers(element, "dependencies");
    is_general |= !known;
    for (guint i = 0; known && i < known->len; i++) {
      SalFmiVariable *read = variable_at(reader, g_array_index(known, double, i));
      if (read && read->causality == SAL_FMI_INPUT)
        read->flags |= SAL_FMI_FEEDS_THROUGH;
    }
  }
  for (guint i = 0; is_general && i < variables->len; i++)
    ((SalFmiVariable *)variables->pdata[i])->flags |= SAL_FMI_FEEDS_THROUGH;
}

static char *dup_fault(const xmlNode *element, const char *fault) {
  const char *name = sal_markup_get(element, "name");
  return g_strdup_printf(_("modelDescription.xml, line %ld: variable \"%s\": %s"),
                         xmlGetLineNo(element), name ? name : "", fault);
}

char *sal_fmi_read_variables(SalFmiDescription *description, const xmlNode *root) {
  g_autoptr(GHashTable) types = g_hash_table_new(g_str_hash, g_str_equal);
  g_autoptr(GHashTable) by_reference = g_hash_table_new(NULL, NULL);
  g_autoptr(GArray) sources = g_array_new(FALSE, FALSE, sizeof(Source));
  Reader reader = {description, types, by_reference, sources};
  SAL_MARKUP_EACH (type, sal_markup_child(root, "TypeDefinitions"), NULL) {
    if (sal_markup_get(type, "name"))
      g_hash_table_insert(
          types, (gpointer)sal_markup_get(type, "name"),
          (gpointer)(description->version == 2 ? sal_markup_child(type, NULL) : type));
  }
  SAL_MARKUP_EACH (element, sal_markup_child(root, "ModelVariables"), NULL) {
    const char *fault = read_variable(&reader, element);
    if (fault)
      return dup_fault(element, fault);
  }
  for (guint i = 0; i < sources->len; i++) {
    const Source source = g_array_index(sources, Source, i);
    const char *fault = link_variable(&reader, description->variables->pdata[i], source);
    if (fault)
      return dup_fault(source.element, fault);
  }
  find_feedthrough(&reader, sal_markup_child(root, "ModelStructure"));
  return NULL;
}
