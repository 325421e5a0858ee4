/* In PowerDEVS a vector is often put together by wiring several routing blocks to one input, each
 * feeding its own elements. Ours give 0 for the elements that they do not feed, so a sum does it.
 */
#include "import/powerdevs/importer.h"

static bool feeds_some_elements(const PdmBlock *block) {
  static const char *const types[] = {"vector/put", "vector/shift", "vector/select",
                                      "vector/matrix-gain", NULL};
  return g_strv_contains(types, block->node->type);
}

static void add_sum(const GPtrArray *links, SalDiagram *diagram, GHashTable *names) {
  const PdmLink *first = links->pdata[0];
  g_autofree char *stem = g_strdup_printf("%s %s", first->sink->name, first->wire->to.port);
  g_autofree char *name = pdm_take_name(stem, names);
  g_autofree char *weights = g_strdup_printf("ones(1, %u)", links->len);
  SalNode *sum = sal_node_new(name, "math/sum");
  sum->line = first->wire->line;
  sal_node_add_param(sum, "weights", weights)->line = sum->line;
  g_ptr_array_add(diagram->nodes, sum);

  SalWire *onward = sal_wire_new(name, "y", first->wire->to.block, first->wire->to.port);
  onward->label = g_strdup(first->wire->label);
  onward->line = sum->line;
  g_ptr_array_add(diagram->wires, onward);
  for (guint i = 0; i < links->len; i++) {
    SalWire *wire = ((const PdmLink *)links->pdata[i])->wire;
    g_free(wire->to.block);
    g_free(wire->to.port);
    wire->to = (SalEnd){g_strdup(name), g_strdup_printf("u%u", i + 1)};
    g_clear_pointer(&wire->label, g_free);
    g_array_set_size(wire->via, 0);
  }
}

static bool assemble_a_vector(const GPtrArray *links) {
  for (guint i = 0; i < links->len; i++)
    if (!feeds_some_elements(((const PdmLink *)links->pdata[i])->source))
      return false;
  return links->len > 1;
}

void pdm_join_shared_inputs(const GArray *links, SalDiagram *diagram, GHashTable *names) {
  g_autoptr(GPtrArray) inputs = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
  g_autoptr(GHashTable) by_name = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  for (guint i = 0; i < links->len; i++) {
    PdmLink *link = &g_array_index(links, PdmLink, i);
    g_autofree char *name = g_strjoin(".", link->wire->to.block, link->wire->to.port, NULL);
    GPtrArray *arriving = g_hash_table_lookup(by_name, name);
    if (!arriving) {
      arriving = g_ptr_array_new();
      g_ptr_array_add(inputs, arriving);
      g_hash_table_insert(by_name, g_steal_pointer(&name), arriving);
    }
    g_ptr_array_add(arriving, link);
  }
  for (guint i = 0; i < inputs->len; i++)
    if (assemble_a_vector(inputs->pdata[i]))
      add_sum(inputs->pdata[i], diagram, names);
}
