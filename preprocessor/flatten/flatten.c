/* Walks the hierarchy and makes an instance of every block. */
#include "flatten/stages.h"
#include "fmi/block_type.h"
#include "powerdevs/foreign.h"

static void port_free(gpointer data) {
  SalFlatPort *port = data;
  g_free(port->name);
  g_ptr_array_unref(port->peers);
  g_ptr_array_unref(port->feeds);
  g_free(port);
}

SalInstance *sal_add_instance(SalFlatModel *model, SalInstance *parent, char *path) {
  SalInstance *block = g_new0(SalInstance, 1);
  *block = (SalInstance){.number = (int)model->blocks->len,
                         .parent = parent,
                         .path = path,
                         .params = g_ptr_array_new_with_free_func(sal_flat_param_free),
                         .inputs = g_ptr_array_new_with_free_func(port_free),
                         .outputs = g_ptr_array_new_with_free_func(port_free)};
  block->method_owner = parent ? parent->method_owner : block;
  g_ptr_array_add(model->blocks, block);
  return block;
}

void sal_flat_model_free(SalFlatModel *model) {
  if (!model)
    return;
  for (guint i = model->blocks->len; i-- > 0;) {
    SalInstance *block = model->blocks->pdata[i];
    sal_scope_free(block->scope);
    g_clear_pointer(&block->ports_by_name[0], g_hash_table_unref);
    g_clear_pointer(&block->ports_by_name[1], g_hash_table_unref);
    g_ptr_array_unref(block->params);
    g_ptr_array_unref(block->inputs);
    g_ptr_array_unref(block->outputs);
    g_free(block->path);
    g_free(block);
  }
  g_ptr_array_unref(model->blocks);
  g_ptr_array_unref(model->nodes);
  g_free(model);
}

/* The generated code depends on how many ports there are. */
static void pin_port_params(const SalInstance *block, const SalPortSpec *spec) {
  for (guint i = 0; spec && (spec->count || spec->condition) && i < block->params->len; i++) {
    SalFlatParam *param = block->params->pdata[i];
    if (sal_mentions(spec->count, param->rule.name) ||
        sal_mentions(spec->condition, param->rule.name))
      sal_pin(param, param->rule.takes < SAL_TAKES_VECTOR ? SAL_PIN_VALUES : SAL_PIN_SIZE);
  }
}

void sal_add_flat_port(SalInstance *block, GPtrArray *ports, const char *name,
                       const SalPortSpec *spec, int member) {
  SalFlatPort *port = g_new0(SalFlatPort, 1);
  *port = (SalFlatPort){.block = block,
                        .name = g_strdup(name),
                        .spec = spec,
                        .member = member,
                        .width = 1,
                        .peers = g_ptr_array_new(),
                        .feeds = g_ptr_array_new()};
  g_ptr_array_add(ports, port);
}

static void add_ports(SalInstance *block, GPtrArray *ports, const GArray *found) {
  for (guint i = 0; i < found->len; i++) {
    const SalNodePort *source = &g_array_index(found, SalNodePort, i);
    sal_add_flat_port(block, ports, source->name, source->spec, source->member);
    if (source->member == 0)
      pin_port_params(block, source->spec);
  }
}

static bool find_ports(SalFlatModel *model, SalInstance *block) {
  g_autoptr(SalNodePorts) ports = sal_node_ports_new(block->node, block->type, block->parent->scope,
                                                     block->place, model->diagnostics);
  if (!ports ||
      !sal_tally(model, block->place, SAL_TALLY_PORTS, ports->inputs->len + ports->outputs->len))
    return false;
  add_ports(block, block->inputs, ports->inputs);
  add_ports(block, block->outputs, ports->outputs);
  const bool is_outport = sal_instance_is(block, SAL_ROLE_OUTPORT);
  SalFlatPort **outer = is_outport || sal_instance_is(block, SAL_ROLE_INPORT)
                            ? sal_find_port(block->parent, block->node->name, is_outport)
                            : NULL;
  block->outer = outer ? *outer : NULL;
  return true;
}

static const SalBlockType *find_type(SalFlatModel *model, SalCatalog *catalog,
                                     const SalInstance *block) {
  const SalNode *node = block->node;
  int errors = model->diagnostics->error_count;
  const SalBlockType *type = sal_catalog_find(catalog, node->type, model->diagnostics);
  if (!type && errors < model->diagnostics->error_count) {
    sal_error(model->diagnostics, block->place, "its type \"%s\" is broken", node->type);
  } else if (!type) {
    const GPtrArray *ids = sal_catalog_get_ids(catalog);
    g_autofree char *hint =
        sal_suggestion(node->type, (const char **)ids->pdata,
                       sal_may_suggest(model->diagnostics, ids->len) ? ids->len : 0);
    sal_error(model->diagnostics, block->place, "there is no block type \"%s\"%s", node->type,
              hint);
  } else if (type->fmu) {
    return sal_fmu_choose_type(catalog, node, type, block->place, model->diagnostics);
  } else if (type->definition == SAL_ROLE_PLACEHOLDER &&
             !(sal_block_type_find_param(type, "source") &&
               sal_block_type_find_param(type, "kinds"))) {
    sal_error(model->diagnostics, block->place,
              "a placeholder needs the parameters source and kinds");
    return NULL;
  } else if (type->definition == SAL_ROLE_PLACEHOLDER) {
    return sal_foreign_type(catalog, model->document, node, type, block->place, model->diagnostics);
  }
  return type;
}

static void add_diagram(SalFlatModel *model, SalCatalog *catalog, SalInstance *parent,
                        const SalDiagram *diagram, const char *file);

void sal_open_scope(SalInstance *block) {
  block->scope = sal_scope_new(block->parent->scope);
  for (guint i = 0; i < block->params->len; i++) {
    const SalFlatParam *param = block->params->pdata[i];
    sal_define_copy(block->scope, param->rule.name, &param->value);
  }
}

static void enter(SalFlatModel *model, SalCatalog *catalog, SalInstance *block) {
  sal_open_scope(block);
  if (block->type->diagram)
    add_diagram(model, catalog, block, block->type->diagram, block->type->file);
  else if (block->node->diagram)
    add_diagram(model, catalog, block, block->node->diagram, block->place.file);
}

/* NULL for a block whose fault was reported, so that its wires add no more messages. */
static SalInstance *add_block(SalFlatModel *model, SalCatalog *catalog, SalInstance *parent,
                              const SalNode *node, const char *file) {
  SalInstance *block = sal_add_instance(
      model, parent, g_strconcat(parent->path, *parent->path ? "/" : "", node->name, NULL));
  block->node = node;
  block->place = (SalPlace){file, node->line, block->path};
  block->model_line = file == model->document->file ? node->line : parent->model_line;
  if (!sal_tally(model, block->place, SAL_TALLY_BYTES, strlen(block->path)))
    return NULL;
  block->type = find_type(model, catalog, block);
  if (!block->type || !sal_evaluate_params(model, block) || !find_ports(model, block)) {
    block->type = NULL;
    return NULL;
  }
  if (sal_instance_is(block, SAL_ROLE_COUPLED) || sal_instance_is(block, SAL_DEFINED_BY_DIAGRAM))
    enter(model, catalog, block);
  return block;
}

static void add_diagram(SalFlatModel *model, SalCatalog *catalog, SalInstance *parent,
                        const SalDiagram *diagram, const char *file) {
  g_autoptr(GHashTable) children = g_hash_table_new(g_str_hash, g_str_equal);
  for (guint i = 0; i < diagram->nodes->len && !model->is_too_large; i++) {
    const SalNode *node = diagram->nodes->pdata[i];
    g_hash_table_insert(children, node->name,
                        node->disabled ? NULL : add_block(model, catalog, parent, node, file));
    sal_forecast_if_large(model);
  }
  sal_attach_wires(model, parent, diagram, file, children);
}

static SalFlatModel *model_new(const SalDocument *document, SalCatalog *catalog,
                               SalSettings settings, SalDiagnostics *diagnostics) {
  SalFlatModel *model = g_new(SalFlatModel, 1);
  *model = (SalFlatModel){.document = document,
                          .settings = settings,
                          .diagnostics = diagnostics,
                          .blocks = g_ptr_array_new(),
                          .catalog = catalog,
                          .nodes = g_ptr_array_new_with_free_func((GDestroyNotify)sal_node_free)};
  SalInstance *root = sal_add_instance(model, NULL, g_strdup(""));
  root->place = (SalPlace){document->file, document->experiment.line, NULL};
  root->model_line = root->place.line;
  return model;
}

SalFlatModel *sal_flatten(const SalDocument *document, SalCatalog *catalog, SalSettings settings,
                          SalDiagnostics *diagnostics) {
  SalFlatModel *model = model_new(document, catalog, settings, diagnostics);
  SalInstance *root = model->blocks->pdata[0];
  if (sal_evaluate_experiment(model, root) &&
      sal_check_extent(model, document->diagram, document->file))
    add_diagram(model, catalog, root, document->diagram, document->file);
  sal_add_junctions(model);
  sal_resolve_wires(model);
  if (model->unevaluated > 0)
    sal_warning(diagnostics, (SalPlace){document->file, document->workspace_line, NULL},
                "checking does not start %s, so what depends on it is checked when the model runs",
                sal_language_find(document->workspace_language)->title);
  return model;
}

SalNode *sal_add_part_node(SalFlatModel *model, const char *name, const char *type) {
  g_ptr_array_add(model->nodes, sal_node_new(name, type));
  return model->nodes->pdata[model->nodes->len - 1];
}

SalFlatModel *sal_flatten_part(const SalFlatModel *whole, const SalBlockType *type, SalPlace place,
                               SalDiagnostics *diagnostics) {
  SalFlatModel *model = model_new(whole->document, whole->catalog, whole->settings, diagnostics);
  SalInstance *root = model->blocks->pdata[0];
  SalNode *node = sal_add_part_node(model, type->id, type->id);
  node->line = place.line;
  model->is_part = true;
  if (sal_evaluate_experiment(model, root) &&
      sal_check_extent(model, &(SalDiagram){.nodes = model->nodes}, place.file))
    add_block(model, model->catalog, root, node, place.file);
  sal_add_junctions(model);
  sal_resolve_wires(model);
  return model;
}
