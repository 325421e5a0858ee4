/* Joins the wires of one diagram to the ports that they name. */
#include "flatten/stages.h"

enum { MOST_SEARCHED = 8 };

static GHashTable *index_ports(const GPtrArray *ports) {
  GHashTable *index = g_hash_table_new(g_str_hash, g_str_equal);
  for (guint i = ports->len; i-- > 0;)
    g_hash_table_insert(index, ((SalFlatPort *)ports->pdata[i])->name, &ports->pdata[i]);
  return index;
}

SalFlatPort **sal_find_port(SalInstance *block, const char *name, bool is_output) {
  const GPtrArray *ports = is_output ? block->outputs : block->inputs;
  if (ports->len > MOST_SEARCHED) {
    GHashTable **index = &block->ports_by_name[is_output];
    *index = *index ? *index : index_ports(ports);
    return g_hash_table_lookup(*index, name);
  }
  for (guint i = 0; i < ports->len; i++)
    if (g_str_equal(((SalFlatPort *)ports->pdata[i])->name, name))
      return (SalFlatPort **)&ports->pdata[i];
  return NULL;
}

static void report_missing_port(SalFlatModel *model, SalPlace place, SalInstance *block,
                                const char *name, bool is_output) {
  enum { MOST_LISTED = 8 };
  const GPtrArray *ports = is_output ? block->outputs : block->inputs;
  place.block = block->path;
  if (sal_find_port(block, name, !is_output)) {
    sal_error(model->diagnostics, place,
              is_output ? N_("\"%s\" is not an output; a wire goes from an output to an input")
                        : N_("\"%s\" is not an input; a wire goes from an output to an input"),
              name);
    return;
  }
  g_autoptr(GString) names = g_string_new(ports->len ? "" : C_("ports", "none"));
  for (guint i = 0; i < MIN(ports->len, MOST_LISTED); i++)
    g_string_append_printf(names, "%s%s", i ? ", " : "", ((SalFlatPort *)ports->pdata[i])->name);
  sal_error(model->diagnostics, place,
            is_output ? N_("there is no output \"%s\"; it has %s%s")
                      : N_("there is no input \"%s\"; it has %s%s"),
            name, names->str, ports->len > MOST_LISTED ? _(" and more") : "");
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
    g_autofree gpointer *names = sal_may_suggest(model->diagnostics, g_hash_table_size(children))
                                     ? g_hash_table_get_keys_as_array(children, &count)
                                     : NULL;
    g_autofree char *hint = sal_suggestion(end->block, (const char **)names, count);
    sal_error(model->diagnostics, place, "a wire names the block \"%s\", which is not there%s",
              end->block, hint);
    return NULL;
  }
  SalInstance *block = found;
  if (!block)
    return NULL;
  SalFlatPort **port = sal_find_port(block, end->port, is_output);
  if (!port && !is_disabled_port(block, end->port))
    report_missing_port(model, place, block, end->port, is_output);
  return port ? *port : NULL;
}

void sal_attach_wires(SalFlatModel *model, const SalInstance *parent, const SalDiagram *diagram,
                      const char *file, GHashTable *children) {
  if (!sal_tally(model, parent->place, SAL_TALLY_WIRES, diagram->wires->len))
    return;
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
