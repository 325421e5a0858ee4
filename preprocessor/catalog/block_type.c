#include "catalog/block_type.h"

#include "catalog/c_names.h"
#include "document/xml_reader.h"
#include "fmi/block_type.h"
#include "kernel/method.h"
#include "machine/reader.h"
#include "powerdevs/foreign.h"
#include "support/text_file.h"

#include <math.h>
#include <string.h>

typedef struct {
  SalReader reader;
  SalBlockType *type;
  char *folder;
  GHashTable *names; /* of ports and parameters, which equations see side by side */
  int definition_count;
} Loader;

static void port_spec_free(SalPortSpec *port) {
  g_free(port->name);
  g_free(port->help);
  g_free(port->type);
  g_free(port->count);
  g_free(port->condition);
  g_free(port->width);
  g_free(port->back);
  g_free(port);
}

static void param_spec_free(SalParamSpec *param) {
  g_free(param->name);
  g_free(param->title);
  g_free(param->unit);
  g_free(param->help);
  g_free(param->fallback);
  g_strfreev(param->choices);
  g_free(param);
}

void sal_block_type_free(SalBlockType *type) {
  if (!type)
    return;
  char *texts[] = {type->id,       type->file, type->title, type->summary,   type->help,
                   type->keywords, type->icon, type->label, type->equations, type->source};
  for (size_t i = 0; i < G_N_ELEMENTS(texts); i++)
    g_free(texts[i]);
  g_ptr_array_unref(type->inputs);
  g_ptr_array_unref(type->outputs);
  g_ptr_array_unref(type->params);
  g_strfreev(type->extra_sources);
  g_strfreev(type->link_flags);
  g_strfreev(type->creates);
  sal_diagram_free(type->diagram);
  sal_machine_free(type->machine);
  sal_foreign_free(type->foreign);
  sal_fmu_free(type->fmu);
  g_free(type);
}

static char *dup_attribute(const SalElement *element, const char *name) {
  return g_strdup(sal_element_get(element, name));
}

static char *dup_path(const Loader *loader, const SalElement *element, const char *attribute) {
  const char *path = sal_element_get(element, attribute);
  return path ? g_canonicalize_filename(path, loader->folder) : NULL;
}

/* Without the indentation that it has in the file; NULL if there is none. */
static char *dup_prose(const SalElement *element) {
  g_auto(GStrv) lines = g_strsplit(element->text->str, "\n", -1);
  for (char **line = lines; *line; line++)
    g_strstrip(*line);
  g_autofree char *text = g_strjoinv("\n", lines);
  return *g_strstrip(text) ? g_steal_pointer(&text) : NULL;
}

static void read_port(Loader *loader, SalElement *element) {
  static const SalElementShape shape = {
      .required = "name", .optional = "type count if optional width back", .text = true};
  if (!sal_reader_check_named(&loader->reader, element, shape, loader->names))
    return;
  SalPortSpec *port = g_new(SalPortSpec, 1);
  *port = (SalPortSpec){.name = dup_attribute(element, "name"),
                        .help = dup_prose(element),
                        .type = dup_attribute(element, "type"),
                        .line = element->line,
                        .count = dup_attribute(element, "count"),
                        .condition = dup_attribute(element, "if"),
                        .width = dup_attribute(element, "width"),
                        .back = dup_attribute(element, "back"),
                        .optional = sal_reader_flag(&loader->reader, element, "optional")};
  sal_reader_check_identifier(&loader->reader, element, port->back);
  sal_reader_check_identifier(&loader->reader, element, port->type);
  bool is_input = strcmp(element->name, "input") == 0;
  g_ptr_array_add(is_input ? loader->type->inputs : loader->type->outputs, port);
}

static double read_bound(Loader *loader, const SalElement *element, const char *name,
                         double absent) {
  const char *text = sal_element_get(element, name);
  if (!text)
    return absent;
  char *end = NULL;
  double bound = g_ascii_strtod(text, &end);
  if (end == text || *end || isnan(bound))
    sal_reader_fail(&loader->reader, element, "%s must be a number, not \"%s\"", name, text);
  return bound;
}

static void read_choices(Loader *loader, const SalElement *element, SalParamSpec *param) {
  const char *text = sal_element_get(element, "choices");
  g_auto(GStrv) words = g_strsplit(text ? text : "", " ", -1);
  g_autoptr(GStrvBuilder) choices = g_strv_builder_new();
  for (char **word = words; *word; word++)
    if (**word)
      g_strv_builder_add(choices, *word);
  param->choices = g_strv_builder_end(choices);
  if (!*param->choices)
    sal_reader_fail(&loader->reader, element, "a choice needs choices, such as \"low high\"");
  else if (*param->fallback)
    sal_reader_choice(&loader->reader, element, "default", (const char *const *)param->choices);
}

static void read_param(Loader *loader, SalElement *element) {
  static const SalElementShape shape = {
      .required = "name type",
      .optional = "default title unit advanced min above max choices written",
      .text = true};
  static const char *const types[] = {"real", "integer", "boolean", "vector", "matrix", "choice",
                                      "text", "file",    "formula", "code",   NULL};
  if (!sal_reader_check_named(&loader->reader, element, shape, loader->names))
    return;
  SalReader *reader = &loader->reader;
  const char *fallback = sal_element_get(element, "default");
  SalParamSpec *param = g_new0(SalParamSpec, 1);
  param->name = dup_attribute(element, "name");
  param->line = element->line;
  param->title = dup_attribute(element, "title");
  param->unit = dup_attribute(element, "unit");
  param->help = dup_prose(element);
  param->type = sal_reader_choice(reader, element, "type", types);
  param->fallback = g_strdup(fallback ? fallback : "");
  param->above_min = sal_element_get(element, "above") != NULL;
  param->min = read_bound(loader, element, param->above_min ? "above" : "min", -INFINITY);
  param->max = read_bound(loader, element, "max", INFINITY);
  param->is_written = sal_reader_flag(reader, element, "written");
  param->advanced = sal_reader_flag(reader, element, "advanced");
  if (param->above_min && sal_element_get(element, "min"))
    sal_reader_fail(reader, element, "give either min or above, not both");
  if (param->type == SAL_PARAM_CHOICE)
    read_choices(loader, element, param);
  g_ptr_array_add(loader->type->params, param);
}

static void read_prose(Loader *loader, SalElement *element) {
  sal_reader_check_shape(&loader->reader, element, (SalElementShape){.text = true});
  char **text = strcmp(element->name, "help") == 0 ? &loader->type->help : &loader->type->summary;
  g_free(*text);
  *text = dup_prose(element);
}

static void read_equations(Loader *loader, SalElement *element) {
  sal_reader_check_shape(&loader->reader, element, (SalElementShape){.text = true});
  loader->type->definition = SAL_DEFINED_BY_EQUATIONS;
  loader->type->equations = g_strdup(element->text->str);
  loader->type->equations_line = element->text_line;
}

static void read_atomic(Loader *loader, SalElement *element) {
  static const SalElementShape shape = {
      .required = "file", .optional = "serial controller", .repeated = "source link creates"};
  SalBlockType *type = loader->type;
  sal_reader_check_shape(&loader->reader, element, shape);
  type->definition = SAL_DEFINED_IN_C;
  type->source = dup_path(loader, element, "file");
  type->serial = sal_reader_flag(&loader->reader, element, "serial");
  g_autoptr(GStrvBuilder) sources = g_strv_builder_new();
  g_autoptr(GStrvBuilder) flags = g_strv_builder_new();
  g_autoptr(GStrvBuilder) creates = g_strv_builder_new();
  for (guint i = 0; i < element->children->len; i++) {
    const SalElement *child = element->children->pdata[i];
    if (strcmp(child->name, "creates") == 0) {
      g_autofree char *id = dup_attribute(child, "type");
      if (sal_reader_check_shape(&loader->reader, child, (SalElementShape){.required = "type"}))
        g_strv_builder_add(creates, id);
      continue;
    }
    bool is_link = strcmp(child->name, "link") == 0;
    if (!sal_reader_check_shape(&loader->reader, child,
                                (SalElementShape){.required = is_link ? "flag" : "file"}))
      continue;
    g_autofree char *item =
        is_link ? dup_attribute(child, "flag") : dup_path(loader, child, "file");
    g_strv_builder_add(is_link ? flags : sources, item);
  }
  type->extra_sources = g_strv_builder_end(sources);
  type->link_flags = g_strv_builder_end(flags);
  type->creates = g_strv_builder_end(creates);
  type->is_controller = sal_reader_flag(&loader->reader, element, "controller") || type->creates[0];
}

static void read_machine(Loader *loader, SalElement *element) {
  loader->type->definition = SAL_DEFINED_IN_C;
  loader->type->machine = sal_machine_read(&loader->reader, element, loader->names);
}

static void read_diagram(Loader *loader, SalElement *element) {
  sal_reader_check_shape(&loader->reader, element,
                         (SalElementShape){.repeated = "block wire note"});
  loader->type->definition = SAL_DEFINED_BY_DIAGRAM;
  loader->type->diagram = sal_diagram_new();
  sal_reader_diagram(&loader->reader, element, loader->type->diagram);
}

static void read_role(Loader *loader, SalElement *element) {
  static const char *const roles[] = {"coupled", "inport",   "outport",     "equations", "plot",
                                      "xy-plot", "recorder", "placeholder", NULL};
  sal_reader_check_shape(&loader->reader, element, (SalElementShape){.required = "name"});
  loader->type->definition =
      SAL_ROLE_COUPLED + sal_reader_choice(&loader->reader, element, "name", roles);
}

static void read_part(Loader *loader, SalElement *element) {
  static const struct {
    const char *name;
    void (*read)(Loader *, SalElement *);
    bool defines;
  } parts[] = {
      {"summary", read_prose, false}, {"help", read_prose, false},
      {"input", read_port, false},    {"output", read_port, false},
      {"param", read_param, false},   {"equations", read_equations, true},
      {"atomic", read_atomic, true},  {"diagram", read_diagram, true},
      {"role", read_role, true},      {"machine", read_machine, true},
  };
  for (size_t i = 0; i < G_N_ELEMENTS(parts); i++) {
    if (strcmp(element->name, parts[i].name) != 0)
      continue;
    if (parts[i].defines && loader->definition_count++ > 0)
      sal_reader_fail(&loader->reader, element, "a block type has only one definition");
    else
      parts[i].read(loader, element);
  }
}

static bool has_vector_port(const GPtrArray *ports) {
  for (guint i = 0; i < ports->len; i++)
    if (((const SalPortSpec *)ports->pdata[i])->width)
      return true;
  return false;
}

bool sal_block_type_is_element_wise(const SalBlockType *type) {
  return type->definition == SAL_DEFINED_BY_EQUATIONS && !has_vector_port(type->inputs) &&
         !has_vector_port(type->outputs);
}

static GStrv method_names(void) {
  g_autoptr(GStrvBuilder) names = g_strv_builder_new();
  for (const SalMethod *method = sal_methods; method->name; method++)
    g_strv_builder_add(names, method->name);
  return g_strv_builder_end(names);
}

/* A descriptor's own parameter of the same name comes first. */
static void add_standard(SalBlockType *type, const char *name, SalParamType kind, double min,
                         const char *title, const char *help) {
  if (sal_block_type_find_param(type, name))
    return;
  SalParamSpec *param = g_new(SalParamSpec, 1);
  *param = (SalParamSpec){.name = g_strdup(name),
                          .title = g_strdup(title),
                          .help = g_strdup(help),
                          .type = kind,
                          .fallback = g_strdup(""),
                          .min = min,
                          .max = INFINITY,
                          .choices = kind == SAL_PARAM_CHOICE ? method_names() : NULL,
                          .advanced = true,
                          .standard = true};
  g_ptr_array_add(type->params, param);
}

bool sal_is_integration_param(const char *name) {
  return g_strv_contains((const char *const[]){"method", "dqrel", "dqmin", NULL}, name);
}

static void add_standard_params(SalBlockType *type) {
  if (sal_block_type_is_element_wise(type))
    add_standard(type, "width", SAL_PARAM_INTEGER, 1, N_("Width"),
                 N_("The number of elements, where no input or parameter sets it."));
  if (type->definition != SAL_ROLE_EQUATIONS && type->definition != SAL_ROLE_COUPLED &&
      type->definition != SAL_DEFINED_BY_DIAGRAM &&
      !(type->equations && g_regex_match_simple("\\bder\\s*\\(", type->equations, 0, 0)))
    return;
  add_standard(type, "method", SAL_PARAM_CHOICE, -INFINITY, N_("Method"),
               N_("The integration method, in place of the experiment's."));
  add_standard(
      type, "dqrel", SAL_PARAM_REAL, 0, N_("Relative quantum"),
      N_("The quantum or tolerance as a fraction of the state, in place of the experiment's."));
  add_standard(type, "dqmin", SAL_PARAM_REAL, 0, N_("Smallest quantum"),
               N_("The quantum or tolerance near zero, in place of the experiment's."));
}

/* Once the standard parameters are there. */
static void read_integration(Loader *loader, const SalElement *root) {
  for (guint i = 0; i < loader->type->params->len; i++) {
    SalParamSpec *param = loader->type->params->pdata[i];
    const char *given = param->standard ? sal_element_get(root, param->name) : NULL;
    if (given && param->choices)
      sal_reader_choice(&loader->reader, root, param->name, (const char *const *)param->choices);
    if (given) {
      g_free(param->fallback);
      param->fallback = g_strdup(given);
    }
  }
}

static void read_type(Loader *loader, SalElement *root) {
  static const SalElementShape shape = {
      .required = "format",
      .optional = "title icon label keywords size method dqrel dqmin",
      .once = "summary help",
      .repeated = "input output param equations atomic machine diagram role"};
  SalBlockType *type = loader->type;
  sal_reader_check_shape(&loader->reader, root, shape);
  type->title = dup_attribute(root, "title");
  type->keywords = dup_attribute(root, "keywords");
  type->label = dup_attribute(root, "label");
  type->icon = dup_path(loader, root, "icon");
  type->size = sal_reader_size(&loader->reader, root);
  for (guint i = 0; i < root->children->len; i++)
    read_part(loader, root->children->pdata[i]);
  if (loader->definition_count == 0)
    sal_reader_fail(&loader->reader, root,
                    "a block type needs a definition: <equations>, <atomic>, <machine>, "
                    "<diagram> or <role>");
}

static void fill_in_absent(SalBlockType *type) {
  if (!type->title)
    type->title = g_path_get_basename(type->id);
  char **texts[] = {&type->summary, &type->help, &type->keywords};
  for (size_t i = 0; i < G_N_ELEMENTS(texts); i++)
    if (!*texts[i])
      *texts[i] = g_strdup("");
  if (!type->extra_sources) {
    type->extra_sources = g_new0(char *, 1);
    type->link_flags = g_new0(char *, 1);
  }
}

SalBlockType *sal_block_type_load(const char *path, const char *id, SalDiagnostics *diagnostics) {
  g_autofree char *xml = sal_read_text_file(path, diagnostics);
  return xml ? sal_block_type_parse(xml, path, id, diagnostics) : NULL;
}

SalBlockType *sal_block_type_parse(const char *xml, const char *path, const char *id,
                                   SalDiagnostics *diagnostics) {
  Loader loader = {.reader = {.file = path, .diagnostics = diagnostics}};
  g_autoptr(SalElement) root = sal_xml_parse(xml, path, diagnostics);
  if (!root || !sal_reader_check_root(&loader.reader, root, "block-type"))
    return NULL;
  g_autoptr(SalBlockType) type = g_new0(SalBlockType, 1);
  type->id = g_strdup(id);
  type->file = g_canonicalize_filename(path, NULL);
  type->inputs = g_ptr_array_new_with_free_func((GDestroyNotify)port_spec_free);
  type->outputs = g_ptr_array_new_with_free_func((GDestroyNotify)port_spec_free);
  type->params = g_ptr_array_new_with_free_func((GDestroyNotify)param_spec_free);
  g_autofree char *folder = g_path_get_dirname(type->file);
  g_autoptr(GHashTable) names = g_hash_table_new(g_str_hash, g_str_equal);
  loader.type = type;
  loader.folder = folder;
  loader.names = names;
  read_type(&loader, root);
  if (loader.reader.error_count ||
      (type->definition == SAL_DEFINED_IN_C && !sal_check_c_names(type, diagnostics)))
    return NULL;
  fill_in_absent(type);
  add_standard_params(type);
  read_integration(&loader, root);
  return loader.reader.error_count ? NULL : g_steal_pointer(&type);
}

const SalParamSpec *sal_block_type_find_param(const SalBlockType *type, const char *name) {
  for (guint i = 0; i < type->params->len; i++) {
    const SalParamSpec *param = type->params->pdata[i];
    if (strcmp(param->name, name) == 0)
      return param;
  }
  return NULL;
}

const char *sal_node_param_text(const SalNode *node, const SalBlockType *type, const char *name) {
  const SalParam *param = sal_node_find_param(node, name);
  if (param)
    return param->value;
  const SalParamSpec *spec = sal_block_type_find_param(type, name);
  return spec ? spec->fallback : NULL;
}
