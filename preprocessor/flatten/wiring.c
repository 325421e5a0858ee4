/* Follows wires through inports and outports to the blocks that compute. */
#include "flatten/stages.h"

static SalFlatPort *port_named(const GPtrArray *ports, const char *name) {
  for (guint i = 0; i < ports->len; i++)
    if (g_str_equal(((SalFlatPort *)ports->pdata[i])->name, name))
      return ports->pdata[i];
  return NULL;
}

static void report_missing_port(SalFlatModel *model, SalPlace place, const SalInstance *block,
                                const char *name, bool is_output) {
  enum { MOST_LISTED = 8 };
  const GPtrArray *ports = is_output ? block->outputs : block->inputs;
  const char *kind = is_output ? "output" : "input";
  place.block = block->path;
  if (port_named(is_output ? block->inputs : block->outputs, name)) {
    sal_error(model->diagnostics, place,
              "\"%s\" is not an %s; a wire goes from an output to an input", name, kind);
    return;
  }
  g_autoptr(GString) names = g_string_new(ports->len ? "" : "none");
  for (guint i = 0; i < MIN(ports->len, MOST_LISTED); i++)
    g_string_append_printf(names, "%s%s", i ? ", " : "", ((SalFlatPort *)ports->pdata[i])->name);
  sal_error(model->diagnostics, place, "there is no %s \"%s\"; it has %s%s", kind, name, names->str,
            ports->len > MOST_LISTED ? " and more" : "");
}

/* A commented-out inport or outport takes the wires outside with it. */
static bool is_disabled_port(const SalInstance *block, const char *name) {
  const SalNode *inner = block->node->diagram ? sal_diagram_find(block->node->diagram, name) : NULL;
  return inner && inner->disabled;
}

static SalFlatPort *find_end(SalFlatModel *model, SalPlace place, GHashTable *children,
                             const SalEnd *end, bool is_output) {
  gpointer found = NULL;
  if (!g_hash_table_lookup_extended(children, end->block, NULL, &found)) {
    guint count = 0;
    g_autofree gpointer *names = g_hash_table_get_keys_as_array(children, &count);
    g_autofree char *hint = sal_suggestion(end->block, (const char **)names, count);
    sal_error(model->diagnostics, place, "a wire names the block \"%s\", which is not there%s",
              end->block, hint);
    return NULL;
  }
  const SalInstance *block = found;
  if (!block)
    return NULL;
  SalFlatPort *port = port_named(is_output ? block->outputs : block->inputs, end->port);
  if (!port && !is_disabled_port(block, end->port))
    report_missing_port(model, place, block, end->port, is_output);
  return port;
}

void sal_attach_wires(SalFlatModel *model, const SalInstance *parent, const SalDiagram *diagram,
                      const char *file, GHashTable *children) {
  for (guint i = 0; i < diagram->wires->len; i++) {
    const SalWire *wire = diagram->wires->pdata[i];
    SalPlace place = {file, wire->line, parent->path};
    SalFlatPort *from = find_end(model, place, children, &wire->from, true);
    SalFlatPort *to = find_end(model, place, children, &wire->to, false);
    if (!from || !to)
      continue;
    /* What reaches an outport leaves by the coupled block's output. */
    g_ptr_array_add((to->block->outer ? to->block->outer : to)->feeds, from);
    if (wire->label) {
      to->label = wire->label;
      from->label = from->label ? from->label : wire->label;
    }
  }
}

static void collect_sources(SalFlatModel *model, SalFlatPort *input, SalFlatPort *through) {
  if (through->visiting) {
    sal_error(model->diagnostics, through->block->place,
              "the wires through port \"%s\" form a loop with no block in it", through->name);
    return;
  }
  through->visiting = true;
  for (guint i = 0; i < through->feeds->len && model->diagnostics->error_count == 0; i++) {
    SalFlatPort *source = through->feeds->pdata[i];
    input->label = input->label ? input->label : source->label;
    if (sal_is_leaf(source->block)) {
      g_ptr_array_add(input->peers, source);
      g_ptr_array_add(source->peers, input);
    } else {
      collect_sources(model, input, source->block->outer ? source->block->outer : source);
    }
  }
  through->visiting = false;
}

void sal_resolve_wires(SalFlatModel *model) {
  for (guint i = 0; i < model->blocks->len && model->diagnostics->error_count == 0; i++) {
    const SalInstance *block = model->blocks->pdata[i];
    for (guint p = 0; sal_is_leaf(block) && p < block->inputs->len; p++) {
      SalFlatPort *input = block->inputs->pdata[p];
      collect_sources(model, input, input);
      if (input->peers->len == 0 && !(input->spec && input->spec->optional) &&
          model->diagnostics->error_count == 0)
        sal_warning(model->diagnostics, block->place, "input %s is not connected%s", input->name,
                    sal_is_atomic(block) ? "" : ", so it is 0");
    }
  }
}
