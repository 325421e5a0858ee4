/* A model as an SSP file: its top-level blocks as FMUs, its wires as their connections, and its
 * ports, sinks and workspace as the system's connectors. */
#include "emit/block_text.h"
#include "fmi/bag.h"
#include "fmi/export.h"
#include "fmi/ssp.h"
#include "simulator/number.h"
#include "support/config.h"

#include <glib/gstdio.h>

#define NAMESPACE(name) "http://ssp-standard.org/SSP1/SystemStructure" name

typedef struct {
  const SalFlatModel *model;
  GPtrArray *components;       /* SalInstance */
  GHashTable *faces, *sources; /* by component */
  GHashTable *names;           /* of the system's connectors */
  GHashTable *inports;         /* their Terminal, by block */
  SalXmlWriter connectors, values, connections;
} Split;

/* Where a wire starts or ends. A signal has no clock, and nor have the events that a sink takes. */
typedef struct {
  const char *element, *data, *clock;
} Terminal;

static bool is_component(const SalInstance *block) {
  return !block->parent->parent && (block->scope || sal_is_leaf(block)) && !sal_is_sink(block);
}

static const SalInstance *top_of(const SalInstance *block) {
  while (block->parent->parent)
    block = block->parent;
  return block;
}

static void write_connector(SalXmlWriter *writer, const char *kind, const char *name,
                            SalFmuRole role, const char *clock, int rows, int columns) {
  sal_markup_open(writer, "ssd:Connector", "name", name, "kind", kind, NULL);
  if (role >= SAL_FMU_BAG_IN)
    sal_markup_leaf(writer, "ssc:Binary", "mime-type", SAL_BAG_MIME_TYPE, NULL);
  else
    sal_markup_leaf(writer, role >= SAL_FMU_TIME_ADVANCE ? "ssc:Clock" : "ssc:Float64", NULL);
  if (rows > 1)
    sal_markup_leaf(writer, "ssc:Dimension", "size", sal_number_text(rows).text, NULL);
  if (columns > 1)
    sal_markup_leaf(writer, "ssc:Dimension", "size", sal_number_text(columns).text, NULL);
  if (clock)
    sal_markup_leaf(writer, "ssd:Clock", "name", clock, NULL);
  sal_markup_close(writer, "ssd:Connector");
}

static Terminal add_connector(Split *split, const char *kind, const char *name, SalTraffic traffic,
                              bool has_clock) {
  Terminal own = {.data = sal_claim_name(split->names, g_strdup(name))};
  if (sal_is_signal(traffic.cargo)) {
    write_connector(&split->connectors, kind, own.data, SAL_FMU_SIGNAL_OUT, NULL, traffic.width, 1);
    return own;
  }
  if (has_clock) {
    own =
        (Terminal){NULL, sal_claim_name(split->names, g_strconcat(name, "_data", NULL)), own.data};
    write_connector(&split->connectors, kind, own.clock, SAL_FMU_CLOCK_OUT, NULL, 1, 1);
  }
  write_connector(&split->connectors, kind, own.data, SAL_FMU_BAG_OUT, own.clock, 1, 1);
  return own;
}

static void connect(Split *split, Terminal from, Terminal to) {
  if (from.clock && to.clock)
    connect(split, (Terminal){from.element, from.clock, NULL},
            (Terminal){to.element, to.clock, NULL});
  sal_markup_leaf(&split->connections, "ssd:Connection", "startElement", from.element,
                  "startConnector", from.data, "endElement", to.element, "endConnector", to.data,
                  NULL);
}

/* It has no data where the component has no such port. */
static Terminal terminal_of(const Split *split, const SalInstance *component, const char *name,
                            bool is_output) {
  const SalFace *face = g_hash_table_lookup(split->faces, component);
  const SalFaceVariable *signal =
      sal_face_find(face, is_output ? SAL_FMU_SIGNAL_OUT : SAL_FMU_SIGNAL_IN, name);
  const SalFaceVariable *clock =
      sal_face_find(face, is_output ? SAL_FMU_CLOCK_OUT : SAL_FMU_CLOCK_IN, name);
  return clock ? (Terminal){component->path, clock[1].name, clock->name}
               : (Terminal){component->path, signal ? signal->name : NULL, NULL};
}

static void connect_output(Split *split, const SalFlatPort *output, Terminal to, GHashTable *seen);

/* What passes straight through a component goes around it, so that it takes no round. Returns
 * whether anything from the component itself reaches the output, also by its wires to itself, which
 * are inside its FMU. */
static bool connect_passed_on(Split *split, const SalFlatPort *output, Terminal to,
                              GHashTable *seen) {
  const SalInstance *block = output->block;
  g_autoptr(GPtrArray) inner = g_ptr_array_new();
  bool has_own = sal_is_leaf(block);
  if (!g_hash_table_add(seen, (gpointer)output))
    return false;
  sal_add_sources(inner, output, block);
  for (guint s = 0; s < inner->len; s++) {
    const SalFlatPort *input = ((const SalFlatPort *)inner->pdata[s])->block->outer;
    has_own |= !input;
    for (guint i = 0; input && i < input->feeds->len; i++) {
      const SalFlatPort *feed = input->feeds->pdata[i];
      if (feed->block == block)
        has_own |= connect_passed_on(split, feed, to, seen);
      else
        connect_output(split, feed, to, seen);
    }
  }
  g_hash_table_remove(seen, output);
  return has_own;
}

static void connect_output(Split *split, const SalFlatPort *output, Terminal to, GHashTable *seen) {
  if (!is_component(output->block))
    connect(split, *(const Terminal *)g_hash_table_lookup(split->inports, output->block), to);
  else if (connect_passed_on(split, output, to, seen))
    connect(split, terminal_of(split, output->block, output->name, true), to);
}

static void connect_input(Split *split, const SalFlatPort *input, Terminal to) {
  g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
  for (guint i = 0; to.data && i < input->feeds->len; i++)
    if (((const SalFlatPort *)input->feeds->pdata[i])->block != input->block ||
        !sal_keeps_loops_inside(split->model, input->block))
      connect_output(split, input->feeds->pdata[i], to, seen);
}

static void add_recorded(Split *split, const SalSystem *whole) {
  g_autoptr(GPtrArray) names = sal_dup_recorded_names(whole);
  for (guint i = 0; i < names->len; i++) {
    const SalFlatPort *input = whole->recorded->pdata[i];
    const SalInstance *top = top_of(input->block);
    const SalTraffic traffic = top == input->block ? sal_traffic_at(split->model, input)
                                                   : (SalTraffic){SAL_CARRIES_SIGNAL, input->width};
    const Terminal column = add_connector(split, "output", names->pdata[i], traffic, false);
    g_autofree char *path = sal_dup_port_path(input);
    if (top == input->block)
      connect_input(split, input, column);
    else
      connect(split, terminal_of(split, top, path, true), column);
  }
}

static void add_ports(Split *split, bool outputs) {
  for (guint i = 1; i < split->model->blocks->len; i++) {
    const SalInstance *block = split->model->blocks->pdata[i];
    if (block->parent->parent ||
        !sal_instance_is(block, outputs ? SAL_ROLE_OUTPORT : SAL_ROLE_INPORT))
      continue;
    const SalFlatPort *port = (outputs ? block->inputs : block->outputs)->pdata[0];
    const Terminal own = add_connector(split, outputs ? "output" : "input", block->path,
                                       sal_traffic_at(split->model, port), true);
    if (outputs)
      connect_input(split, port, own);
    else
      g_hash_table_insert(split->inports, (gpointer)block, g_memdup2(&own, sizeof own));
  }
}

static bool is_shared_parameter(const SalFaceVariable *variable) {
  return variable->role == SAL_FMU_PARAMETER && variable->rows * variable->columns == 1;
}

/* Every component has the whole workspace; a number in it is set for all of them at once. */
static void add_parameters(Split *split) {
  g_autoptr(GHashTable) connectors = g_hash_table_new(g_str_hash, g_str_equal);
  for (guint c = 0; c < split->components->len; c++) {
    const SalInstance *component = split->components->pdata[c];
    const SalFace *face = g_hash_table_lookup(split->faces, component);
    for (guint i = 0; i < face->variables->len; i++) {
      const SalFaceVariable *variable = sal_face_variable(face, i);
      if (!is_shared_parameter(variable) ||
          !sal_scope_get(component->parent->scope, variable->own_name))
        continue;
      const char *name = g_hash_table_lookup(connectors, variable->own_name);
      if (!name) {
        g_autofree char *value = sal_face_dup_start(face, variable);
        name = add_connector(split, "parameter", variable->own_name,
                             (SalTraffic){SAL_CARRIES_SIGNAL, 1}, false)
                   .data;
        g_hash_table_insert(connectors, variable->own_name, (gpointer)name);
        sal_markup_open(&split->values, "ssv:Parameter", "name", name, NULL);
        sal_markup_leaf(&split->values, "ssv:Float64", "value", value, NULL);
        sal_markup_close(&split->values, "ssv:Parameter");
      }
      connect(split, (Terminal){.data = name}, (Terminal){component->path, variable->name, NULL});
    }
  }
}

static void write_component(SalXmlWriter *writer, const Split *split, const SalInstance *block) {
  static const char *const kinds[SAL_FMU_SEED + 1] = {
      [SAL_FMU_PARAMETER] = "parameter", [SAL_FMU_SIGNAL_IN] = "input",
      [SAL_FMU_SIGNAL_OUT] = "output",   [SAL_FMU_VALUE_OUT] = "output",
      [SAL_FMU_CLOCK_IN] = "input",      [SAL_FMU_CLOCK_OUT] = "output",
      [SAL_FMU_BAG_IN] = "input",        [SAL_FMU_BAG_OUT] = "output"};
  const SalFace *face = g_hash_table_lookup(split->faces, block);
  sal_markup_open(writer, "ssd:Component", "name", block->path, "source",
                  g_hash_table_lookup(split->sources, block), NULL);
  sal_markup_open(writer, "ssd:Connectors", NULL);
  for (guint i = 0; i < face->variables->len; i++) {
    const SalFaceVariable *variable = sal_face_variable(face, i);
    if (kinds[variable->role])
      write_connector(writer, kinds[variable->role], variable->name, variable->role,
                      variable->role >= SAL_FMU_BAG_IN ? variable[-1].name : NULL, variable->rows,
                      variable->columns);
  }
  sal_markup_close(writer, "ssd:Connectors");
  sal_markup_close(writer, "ssd:Component");
}

/* Takes the list's text. The schema allows no empty list. */
static void write_list(SalXmlWriter *writer, const char *name, SalXmlWriter list) {
  g_autoptr(GString) items = list.out;
  if (items->len == 0)
    return;
  sal_markup_open(writer, name, NULL);
  g_string_append(writer->out, items->str);
  sal_markup_close(writer, name);
}

static void write_values(SalXmlWriter *writer, SalXmlWriter values) {
  static const char *const layers[] = {"ssd:ParameterBindings", "ssd:ParameterBinding",
                                       "ssd:ParameterValues"};
  if (values.out->len == 0) {
    g_string_free(values.out, TRUE);
    return;
  }
  for (size_t i = 0; i < G_N_ELEMENTS(layers); i++)
    sal_markup_open(writer, layers[i], NULL);
  sal_markup_open(writer, "ssv:ParameterSet", "version", "2.0", "name", "workspace", NULL);
  write_list(writer, "ssv:Parameters", values);
  sal_markup_close(writer, "ssv:ParameterSet");
  for (size_t i = G_N_ELEMENTS(layers); i-- > 0;)
    sal_markup_close(writer, layers[i]);
}

static char *dup_description(Split *split, const SalSystem *whole) {
  const SalDocument *document = split->model->document;
  const SalFace *first = g_hash_table_lookup(split->faces, split->components->pdata[0]);
  split->connectors = split->connections = (SalXmlWriter){.depth = 3};
  split->connectors.out = g_string_new(NULL);
  split->connections.out = g_string_new(NULL);
  split->values = (SalXmlWriter){g_string_new(NULL), 7};
  add_ports(split, false);
  add_recorded(split, whole);
  add_ports(split, true);
  for (guint c = 0; c < split->components->len; c++) {
    const SalInstance *block = split->components->pdata[c];
    for (guint i = 0; i < block->inputs->len; i++) {
      const SalFlatPort *input = block->inputs->pdata[i];
      connect_input(split, input, terminal_of(split, block, input->name, false));
    }
  }
  add_parameters(split);

  SalXmlWriter writer = sal_markup_begin();
  sal_markup_open(&writer, "ssd:SystemStructureDescription", "xmlns:ssd", NAMESPACE("Description"),
                  "xmlns:ssc", NAMESPACE("Common"), "xmlns:ssv", NAMESPACE("ParameterValues"),
                  "version", "2.0", "name", document->name, "description", document->description,
                  "generationTool", "Saltus " SAL_VERSION, NULL);
  sal_markup_open(&writer, "ssd:System", "name", document->name, NULL);
  write_list(&writer, "ssd:Connectors", split->connectors);
  write_values(&writer, split->values);
  sal_markup_open(&writer, "ssd:Elements", NULL);
  for (guint c = 0; c < split->components->len; c++)
    write_component(&writer, split, split->components->pdata[c]);
  sal_markup_close(&writer, "ssd:Elements");
  write_list(&writer, "ssd:Connections", split->connections);
  sal_markup_close(&writer, "ssd:System");
  sal_markup_leaf(&writer, "ssd:DefaultExperiment", "startTime", sal_number_text(first->from).text,
                  "stopTime", isfinite(first->until) ? sal_number_text(first->until).text : NULL,
                  NULL);
  sal_markup_close(&writer, "ssd:SystemStructureDescription");
  return g_string_free(writer.out, FALSE);
}

/* Between FMUs there is only Parallel DEVS, and events go one way. */
static bool check_model(const SalFlatModel *model) {
  const SalInstance *first_serial = NULL;
  const int errors = model->diagnostics->error_count;
  if (g_strcmp0(model->document->experiment.semantics, "classic") == 0)
    sal_warning(model->diagnostics, ((const SalInstance *)model->blocks->pdata[0])->place,
                "classic DEVS holds within each FMU; between them, events are parallel");
  for (guint b = 1; b < model->blocks->len && model->diagnostics->error_count == errors; b++) {
    const SalInstance *block = model->blocks->pdata[b];
    bool is_tied = block->type->serial && first_serial && top_of(first_serial) != top_of(block);
    const SalInstance *other = first_serial;
    first_serial = block->type->serial && !first_serial ? block : first_serial;
    for (guint p = 0; sal_is_atomic(block) && p < block->inputs->len; p++) {
      const SalFlatPort *input = block->inputs->pdata[p];
      for (guint i = 0; input->spec->back && i < input->peers->len; i++) {
        const SalFlatPort *source = input->peers->pdata[i];
        if (source->spec && source->spec->back && top_of(source->block) != top_of(block)) {
          is_tied = true;
          other = source->block;
        }
      }
    }
    if (block->type->is_controller && top_of(block) == block)
      sal_error(model->diagnostics, block->place,
                "it changes the structure around it, which a system of FMUs cannot do; put it and "
                "what it controls in one coupled block");
    if (is_tied)
      sal_error(model->diagnostics, block->place,
                "it and \"%s\" take turns or answer each other, so they cannot be in two FMUs; put "
                "them in one coupled block",
                other->path);
  }
  return model->diagnostics->error_count == errors;
}

static bool export_component(Split *split, const SalFmuJob *job, const SalInstance *block,
                             const char *folder, GHashTable *files) {
  g_autofree char *identifier = sal_dup_identifier(block->path);
  char *source = g_strdup_printf("resources/%s.fmu", sal_claim_name(files, g_strdup(identifier)));
  g_autofree char *path = g_build_filename(folder, source, NULL);
  g_autoptr(SalPart) part = sal_part_of_block(job->whole, block, true);
  g_clear_pointer(&part->document->description, g_free);
  g_hash_table_insert(split->sources, (gpointer)block, source);
  SalFace *face = sal_export_fmu(job, part, path);
  g_hash_table_insert(split->faces, (gpointer)block, face);
  return face != NULL;
}

bool sal_export_ssp(const SalFmuJob *job, const char *path) {
  const SalFlatModel *model = job->whole->model;
  g_autoptr(GPtrArray) components = g_ptr_array_new();
  g_autoptr(GHashTable) faces =
      g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)sal_face_free);
  g_autoptr(GHashTable) sources = g_hash_table_new_full(NULL, NULL, NULL, g_free);
  g_autoptr(GHashTable) inports = g_hash_table_new_full(NULL, NULL, NULL, g_free);
  g_autoptr(GHashTable) names = sal_name_set_new();
  g_autoptr(GHashTable) files = sal_name_set_new();
  Split split = {.model = model,
                 .components = components,
                 .faces = faces,
                 .sources = sources,
                 .names = names,
                 .inports = inports};
  for (guint i = 1; i < model->blocks->len; i++)
    if (is_component(model->blocks->pdata[i]))
      g_ptr_array_add(components, model->blocks->pdata[i]);
  if (components->len == 0)
    sal_error(job->diagnostics, (SalPlace){.file = model->document->file},
              "there is no block to make an FMU of");
  g_autoptr(SalStaging) folder =
      components->len > 0 && check_model(model) ? sal_staging_new(job->diagnostics) : NULL;
  if (!folder)
    return false;
  g_autofree char *resources = g_build_filename(folder, "resources", NULL);
  g_mkdir(resources, 0700);
  for (guint i = 0; i < components->len; i++)
    if (!export_component(&split, job, components->pdata[i], folder, files))
      return false;
  g_autofree char *description = dup_description(&split, job->whole);
  return sal_write_within(folder, SAL_SSD_NAME, description, job->diagnostics) &&
         sal_archive_pack(folder, path, job->diagnostics);
}
