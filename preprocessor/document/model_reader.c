#include "document/model_file.h"
#include "document/xml_reader.h"
#include "simulator/options.h"

#include <string.h>

const char *const sal_facing_names[] = {"right", "down", "left", "up", NULL};

/* Comments inside an element that is written on one line move to before it. */
static GStrv take_comments(SalElement *element) {
  sal_comments_take(&element->comments, &element->closing_comments);
  return g_steal_pointer(&element->comments);
}

static void read_params(SalReader *reader, SalElement *block, SalNode *node) {
  static const SalElementShape shape = {.required = "name", .optional = "help", .text = true};
  g_autoptr(GHashTable) names = g_hash_table_new(g_str_hash, g_str_equal);
  for (guint i = 0; i < block->children->len; i++) {
    SalElement *element = block->children->pdata[i];
    if (strcmp(element->name, "param") != 0 || !sal_reader_check_shape(reader, element, shape) ||
        !sal_reader_check_unique(reader, element, names))
      continue;
    SalParam *param =
        sal_node_add_param(node, sal_element_get(element, "name"), element->text->str);
    param->help = g_strdup(sal_element_get(element, "help"));
    param->line = element->text_line;
    param->comments = take_comments(element);
  }
}

static SalNode *read_node(SalReader *reader, SalElement *element) {
  const char *name = sal_element_get(element, "name");
  const char *type = sal_element_get(element, "type");
  SalElementShape shape = {
      .required = "name type",
      .optional = "at size facing flipped disabled icon",
      .repeated = g_strcmp0(type, SAL_COUPLED_TYPE) == 0 ? "param block wire note" : "param",
  };
  if (!sal_reader_check_shape(reader, element, shape))
    return NULL;
  if (strchr(name, '/'))
    sal_reader_fail(reader, element, "a block's name cannot contain \"/\"");
  SalNode *node = sal_node_new(name, type);
  node->line = element->line;
  node->placed = sal_element_get(element, "at") != NULL;
  node->at = sal_reader_point(reader, element, "at");
  node->size = sal_reader_size(reader, element);
  node->facing = sal_reader_choice(reader, element, "facing", sal_facing_names);
  node->flipped = sal_reader_flag(reader, element, "flipped");
  node->disabled = sal_reader_flag(reader, element, "disabled");
  node->icon = g_strdup(sal_element_get(element, "icon"));
  read_params(reader, element, node);
  if (node->diagram)
    sal_reader_diagram(reader, element, node->diagram);
  node->comments = take_comments(element);
  return node;
}

static void add_node(SalReader *reader, SalElement *element, SalDiagram *diagram,
                     GHashTable *names) {
  const char *outer = reader->block;
  const char *name = sal_element_get(element, "name");
  g_autofree char *path = outer ? g_strjoin("/", outer, name, NULL) : g_strdup(name);
  reader->block = path;
  SalNode *node = read_node(reader, element);
  if (node) {
    sal_reader_check_unique(reader, element, names);
    g_ptr_array_add(diagram->nodes, node);
  }
  reader->block = outer;
}

static SalEnd read_end(SalReader *reader, const SalElement *element, const char *attribute) {
  const char *text = sal_element_get(element, attribute);
  const char *dot = strrchr(text, '.');
  if (dot && dot > text && dot[1])
    return (SalEnd){g_strndup(text, dot - text), g_strdup(dot + 1)};
  sal_reader_fail(reader, element, "%s=\"%s\" must name a block and its port, as \"block.port\"",
                  attribute, text);
  return (SalEnd){0};
}

static void add_wire(SalReader *reader, SalElement *element, SalDiagram *diagram) {
  if (!sal_reader_check_shape(reader, element,
                              (SalElementShape){.required = "from to", .optional = "label via"}))
    return;
  SalWire *wire = sal_wire_new(NULL, NULL, NULL, NULL);
  wire->from = read_end(reader, element, "from");
  wire->to = read_end(reader, element, "to");
  wire->label = g_strdup(sal_element_get(element, "label"));
  sal_reader_points(reader, element, "via", wire->via);
  wire->line = element->line;
  wire->comments = take_comments(element);
  g_ptr_array_add(diagram->wires, wire);
}

static void add_note(SalReader *reader, SalElement *element, SalDiagram *diagram) {
  sal_reader_check_shape(reader, element, (SalElementShape){.optional = "at", .text = true});
  SalNote *note = sal_note_new(element->text->str, sal_reader_point(reader, element, "at"));
  note->line = element->line;
  note->comments = take_comments(element);
  g_ptr_array_add(diagram->notes, note);
}

void sal_reader_diagram(SalReader *reader, SalElement *parent, SalDiagram *diagram) {
  g_autoptr(GHashTable) names = g_hash_table_new(g_str_hash, g_str_equal);
  for (guint i = 0; i < parent->children->len; i++) {
    SalElement *element = parent->children->pdata[i];
    if (strcmp(element->name, "block") == 0)
      add_node(reader, element, diagram, names);
    else if (strcmp(element->name, "wire") == 0)
      add_wire(reader, element, diagram);
    else if (strcmp(element->name, "note") == 0)
      add_note(reader, element, diagram);
  }
  sal_comments_take(&diagram->closing_comments, &parent->closing_comments);
}

static void read_experiment(SalReader *reader, SalElement *element, SalDocument *document) {
  g_autoptr(GString) names = g_string_new(NULL);
  for (const SalExperimentField *field = sal_experiment_fields; field->name; field++) {
    g_string_append_printf(names, "%s ", field->name);
    char **text = sal_experiment_field(&document->experiment, field);
    g_free(*text);
    *text = g_strdup(sal_element_get(element, field->name));
  }
  sal_reader_check_shape(reader, element, (SalElementShape){.optional = names->str});
  document->experiment.line = element->line;
  GStrv comments = take_comments(element);
  sal_comments_take(&document->experiment_comments, &comments);
}

static void read_text(SalReader *reader, const SalElement *element, char **text) {
  sal_reader_check_shape(reader, element, (SalElementShape){.text = true});
  g_free(*text);
  *text = g_strdup(element->text->str);
}

static void read_workspace(SalReader *reader, const SalElement *element, SalDocument *document) {
  static const char *const languages[] = {SAL_BUILT_IN_LANGUAGE, "scilab", "octave", NULL};
  sal_reader_check_shape(reader, element,
                         (SalElementShape){.optional = "language keep timeout", .text = true});
  int language = sal_reader_choice(reader, element, "language", languages);
  const char *timeout = sal_element_get(element, "timeout");
  double seconds = 0;
  if (timeout && !(sal_parse_number(timeout, &seconds) && seconds > 0))
    sal_reader_fail(reader, element, "timeout=\"%s\" must be a number of seconds above 0", timeout);
  if (document->workspace)
    return; /* a second one, which has been reported */
  document->workspace = g_strdup(element->text->str);
  document->workspace_line = element->text_line;
  document->workspace_language = language ? g_strdup(languages[language]) : NULL;
  document->workspace_timeout = g_strdup(timeout);
  document->keeps_workspace = sal_reader_flag(reader, element, "keep");
}

static void read_sweep(SalReader *reader, SalElement *element, SalSweep *sweep) {
  static const SalElementShape row_shape = {.required = "name", .text = true};
  sal_reader_check_shape(reader, element,
                         (SalElementShape){.optional = "runs", .repeated = "vary measure"});
  g_autoptr(GHashTable) names = g_hash_table_new(g_str_hash, g_str_equal);
  for (guint i = 0; i < element->children->len; i++) {
    SalElement *row = element->children->pdata[i];
    bool is_varied = strcmp(row->name, "vary") == 0;
    if ((!is_varied && strcmp(row->name, "measure") != 0) ||
        !sal_reader_check_named(reader, row, row_shape, names))
      continue;
    SalParam *param = sal_params_add(is_varied ? sweep->varied : sweep->measures,
                                     sal_element_get(row, "name"), row->text->str);
    param->line = row->text_line;
    param->comments = take_comments(row);
  }
  g_free(sweep->runs);
  sweep->runs = g_strdup(sal_element_get(element, "runs"));
  sweep->line = element->line;
  GStrv comments = take_comments(element);
  sal_comments_take(&sweep->comments, &comments);
}

static void read_setting(SalReader *reader, SalElement *element, SalDocument *document) {
  if (strcmp(element->name, "description") == 0) {
    read_text(reader, element, &document->description);
  } else if (strcmp(element->name, "workspace") == 0) {
    read_workspace(reader, element, document);
  } else if (strcmp(element->name, "library") == 0) {
    if (sal_reader_check_shape(reader, element, (SalElementShape){.required = "path"}))
      g_ptr_array_add(document->libraries, g_strdup(sal_element_get(element, "path")));
  } else {
    if (strcmp(element->name, "experiment") == 0)
      read_experiment(reader, element, document);
    else if (strcmp(element->name, "sweep") == 0)
      read_sweep(reader, element, &document->sweep);
    return;
  }
  GStrv comments = take_comments(element);
  sal_comments_take(&document->workspace_comments, &comments);
}

char *sal_dup_model_name(const char *file) {
  g_autofree char *name = g_filename_display_basename(file ? file : "model");
  char *dot = strrchr(name, '.');
  if (dot && dot > name)
    *dot = '\0';
  return g_steal_pointer(&name);
}

SalDocument *sal_document_parse(const char *xml, const char *file, SalDiagnostics *diagnostics) {
  static const SalElementShape shape = {.required = "format",
                                        .optional = "name",
                                        .once = "description workspace experiment sweep",
                                        .repeated = "library block wire note"};
  SalReader reader = {.file = file, .diagnostics = diagnostics};
  g_autoptr(SalElement) root = sal_xml_parse(xml, file, diagnostics);
  if (!root || !sal_reader_check_root(&reader, root, "model"))
    return NULL;
  sal_reader_check_shape(&reader, root, shape);
  const char *name = sal_element_get(root, "name");
  g_autofree char *stem = sal_dup_model_name(file);
  g_autoptr(SalDocument) document = sal_document_new(name ? name : stem);
  document->file = g_strdup(file);
  document->comments = g_steal_pointer(&root->comments);
  for (guint i = 0; i < root->children->len; i++)
    read_setting(&reader, root->children->pdata[i], document);
  sal_reader_diagram(&reader, root, document->diagram);
  return reader.error_count ? NULL : g_steal_pointer(&document);
}
