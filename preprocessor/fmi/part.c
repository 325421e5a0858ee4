#include "fmi/part.h"

#include "emit/block_text.h"
#include "fmi/open.h"
#include "support/paths.h"

/* No file in a library can have this id. */
#define STAND_IN_TYPE ".port"

static void port_free(SalPartPort *port) {
  g_free(port->name);
  g_free(port->stand_in);
  g_free(port);
}

void sal_part_free(SalPart *part) {
  if (!part)
    return;
  sal_document_free(part->document);
  g_ptr_array_unref(part->ports);
  g_hash_table_unref(part->column_names);
  g_free(part);
}

static SalPart *part_new(const SalSystem *whole) {
  SalPart *part = g_new(SalPart, 1);
  *part = (SalPart){sal_document_copy(whole->model->document),
                    g_ptr_array_new_with_free_func((GDestroyNotify)port_free),
                    g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free)};
  g_autoptr(GPtrArray) names = sal_dup_recorded_names(whole);
  for (guint i = 0; i < names->len; i++)
    g_hash_table_insert(part->column_names, sal_dup_port_path(whole->recorded->pdata[i]),
                        g_strdup(names->pdata[i]));
  return part;
}

/* Turns `node`, which lies in `parent`, into the stand-in. Returns the name of its port. */
static const char *add_port(SalPart *part, const SalInstance *parent, SalNode *node,
                            SalPartPort port) {
  const bool is_recorded = port.is_output && sal_is_signal(port.traffic.cargo);
  g_autofree char *width = g_strdup_printf("%d", port.traffic.width);
  port.name = g_strdup(port.name);
  port.stand_in = g_strconcat(parent->path, *parent->path ? "/" : "", node->name, NULL);
  g_ptr_array_add(part->ports, g_memdup2(&port, sizeof port));
  g_free(node->type);
  node->type = g_strdup(is_recorded ? "sinks/recorder" : STAND_IN_TYPE);
  if (!is_recorded)
    sal_node_set_param(node, "elements", width);
  return is_recorded ? "u1" : port.is_output ? "u" : "y";
}

/* FMI has no way to pass events on with no transition between. */
static bool check_output(const SalFlatModel *model, const SalFlatPort *output, const char *name,
                         const SalInstance *boundary) {
  g_autoptr(GPtrArray) sources = g_ptr_array_new();
  sal_add_sources(sources, output, boundary);
  for (guint i = 0; i < sources->len; i++) {
    const SalInstance *source = ((const SalFlatPort *)sources->pdata[i])->block;
    if (!sal_is_leaf(source) && !sal_is_signal(sal_traffic_at(model, output).cargo)) {
      sal_error(model->diagnostics, source->place,
                "its events go straight to the output %s, which an FMU's cannot; put a "
                "queueing/delay of 0 between",
                name);
      return false;
    }
  }
  return true;
}

SalPart *sal_part_of_model(const SalSystem *whole) {
  const SalFlatModel *model = whole->model;
  g_autoptr(SalPart) part = part_new(whole);
  const SalDiagram *diagram = part->document->diagram;
  for (guint i = 1; i < model->blocks->len; i++) {
    const SalInstance *block = model->blocks->pdata[i];
    const bool is_output = sal_instance_is(block, SAL_ROLE_OUTPORT);
    if (block->parent->parent || !(is_output || sal_instance_is(block, SAL_ROLE_INPORT)))
      continue;
    const SalFlatPort *flat = (is_output ? block->inputs : block->outputs)->pdata[0];
    if (is_output && !check_output(model, flat, block->path, NULL))
      return NULL;
    const char *port =
        add_port(part, block->parent, sal_diagram_find(diagram, block->path),
                 (SalPartPort){block->path, NULL, is_output, sal_traffic_at(model, flat)});
    for (guint w = 0; w < diagram->wires->len; w++) {
      SalEnd *to = &((SalWire *)diagram->wires->pdata[w])->to;
      if (g_str_equal(to->block, block->path)) {
        g_free(to->port);
        to->port = g_strdup(port);
      }
    }
  }
  return g_steal_pointer(&part);
}

/* Leaves only the block, within the coupled blocks whose parameters it may use. Returns the diagram
 * that it is on. */
static SalDiagram *isolate(SalDiagram *top, const SalInstance *block, bool keeps_loops) {
  SalDiagram *diagram = top;
  if (block->parent->parent)
    diagram = ((SalNode *)isolate(top, block->parent, false)->nodes->pdata[0])->diagram;
  const char *name = block->node->name;
  for (guint i = diagram->nodes->len; i-- > 0;)
    if (!g_str_equal(((SalNode *)diagram->nodes->pdata[i])->name, name))
      g_ptr_array_remove_index(diagram->nodes, i);
  for (guint i = diagram->wires->len; i-- > 0;) {
    const SalWire *wire = diagram->wires->pdata[i];
    if (!keeps_loops || !g_str_equal(wire->from.block, name) || !g_str_equal(wire->to.block, name))
      g_ptr_array_remove_index(diagram->wires, i);
  }
  return diagram;
}

bool sal_keeps_loops_inside(const SalFlatModel *model, const SalInstance *component) {
  bool has_signals = false;
  for (guint i = 0; i < component->outputs->len; i++)
    has_signals |= sal_is_signal(sal_traffic_at(model, component->outputs->pdata[i]).cargo);
  return has_signals || !sal_is_atomic(component);
}

static bool is_fed_by_itself_alone(const SalFlatPort *input) {
  for (guint i = 0; i < input->feeds->len; i++)
    if (((const SalFlatPort *)input->feeds->pdata[i])->block != input->block)
      return false;
  return input->feeds->len > 0;
}

static void add_block_port(SalPart *part, SalDiagram *diagram, const SalFlatModel *model,
                           const SalFlatPort *flat, bool is_output) {
  const SalInstance *block = flat->block;
  g_autofree char *name = g_strdup_printf("(%s %s)", is_output ? "output" : "input", flat->name);
  SalNode *node = sal_fmi_add_node(diagram, name, STAND_IN_TYPE);
  node->line = block->node->line;
  const SalEnd own = {block->node->name, flat->name};
  const SalEnd other = {node->name, (char *)add_port(part, block->parent, node,
                                                     (SalPartPort){flat->name, NULL, is_output,
                                                                   sal_traffic_at(model, flat)})};
  sal_fmi_add_wire(diagram, is_output ? own : other, is_output ? other : own, NULL);
}

static bool check_block(const SalFlatModel *model, const SalInstance *block, bool is_component) {
  const char *objection =
      sal_is_leaf(block) || block->scope ? NULL : _("a port is not a block that runs");
  for (const SalInstance *outer = block->parent; outer->parent; outer = outer->parent)
    if (!outer->node->diagram)
      objection = _("it lies inside a library block; export that one");
  if (objection)
    sal_error(model->diagnostics, block->place, "it cannot be exported: %s", objection);
  bool ok = !objection;
  for (guint i = 0; ok && !is_component && i < block->outputs->len; i++) {
    const SalFlatPort *output = block->outputs->pdata[i];
    ok = check_output(model, output, output->name, block);
  }
  return ok;
}

SalPart *sal_part_of_block(const SalSystem *whole, const SalInstance *block, bool is_component) {
  if (!check_block(whole->model, block, is_component))
    return NULL;
  SalPart *part = part_new(whole);
  const bool keeps_loops = is_component && sal_keeps_loops_inside(whole->model, block);
  SalDiagram *diagram = isolate(part->document->diagram, block, keeps_loops);
  g_free(part->document->name);
  part->document->name = g_strdup(block->node->name);
  for (guint i = 0; i < block->inputs->len; i++)
    if (!keeps_loops || !is_fed_by_itself_alone(block->inputs->pdata[i]))
      add_block_port(part, diagram, whole->model, block->inputs->pdata[i], false);
  for (guint i = 0; i < block->outputs->len; i++)
    add_block_port(part, diagram, whole->model, block->outputs->pdata[i], true);
  return part;
}

SalCatalog *sal_part_catalog_new(const SalPart *part) {
  static const char descriptor[] = "<block-type format='1'>"
                                   "<input name='u' width='elements' optional='true'/>"
                                   "<output name='y' width='elements'/>"
                                   "<param name='elements' type='integer' default='1'/>"
                                   "<atomic file='port.h'/></block-type>";
  g_autofree char *engine = sal_dup_path(SAL_PATH_ENGINE_SOURCES);
  g_autofree char *path = g_build_filename(engine, "fmi_export", "port.block", NULL);
  g_autoptr(SalDiagnostics) none = sal_diagnostics_new();
  SalCatalog *catalog = sal_catalog_new(part->document);
  sal_catalog_adopt(catalog, sal_block_type_parse(descriptor, path, STAND_IN_TYPE, none));
  return catalog;
}

bool sal_is_stand_in(const SalBlockType *type) { return g_str_equal(type->id, STAND_IN_TYPE); }
