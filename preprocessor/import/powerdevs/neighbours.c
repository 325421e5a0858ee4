/* Parameters that PowerDEVS's blocks lack and ours need, taken from the blocks wired to them. */
#include "import/powerdevs/importer.h"

static bool has_type(const PdmBlock *block, const char *type) {
  return g_str_equal(block->node->type, type);
}

static const char *param_text(const PdmBlock *block, const char *name) {
  const SalParam *param = sal_node_find_param(block->node, name);
  return param ? param->value : NULL;
}

/* The number of elements that a block takes; NULL if it does not say. */
static char *dup_size(const PdmBlock *block) {
  if (has_type(block, "vector/matrix-gain") && param_text(block, "k"))
    return g_strdup_printf("size(%s, 2)", param_text(block, "k"));
  if (!g_str_has_prefix(block->node->type, "vector/"))
    return block->type ? g_strdup(param_text(block, "width")) : NULL;
  int usual = has_type(block, "vector/select") ? 3 : 2;
  const PdmArgument *size = pdm_argument(block, pdm_position_of_size(block, usual));
  return size ? g_strdup(size->expression) : NULL;
}

static char *dup_size_downstream(const GArray *links, const PdmBlock *start) {
  g_autoptr(GPtrArray) reached = g_ptr_array_new();
  g_ptr_array_add(reached, (gpointer)start);
  for (guint next = 0; next < reached->len; next++) {
    for (guint i = 0; i < links->len; i++) {
      const PdmLink *link = &g_array_index(links, PdmLink, i);
      if (link->source != reached->pdata[next] || link->output > 0)
        continue;
      char *size = dup_size(link->sink);
      if (size)
        return size;
      if (link->sink->type && !has_type(link->sink, "vector/pick") &&
          !has_type(link->sink, "vector/sum") && !g_ptr_array_find(reached, link->sink, NULL))
        g_ptr_array_add(reached, link->sink);
    }
  }
  return NULL;
}

static void size_put_block(const GArray *links, PdmBlock *put) {
  g_autofree char *size = param_text(put, "width") ? NULL : dup_size_downstream(links, put);
  if (size)
    pdm_set_param(put, "width", size, put->section->line);
}

/* With no bound, a variable delay has to keep the whole past. */
static void bound_delay(const GArray *links, const PdmLink *link) {
  for (guint i = 0; i < links->len; i++) {
    const PdmLink *other = &g_array_index(links, PdmLink, i);
    if (other != link && other->sink == link->sink && other->input == link->input)
      return;
  }
  const PdmArgument *value = pdm_argument(link->source, 1);
  if (value)
    pdm_set_param(link->sink, "longest", value->expression, value->line);
}

void pdm_learn_from_neighbours(const GArray *links) {
  for (guint i = 0; i < links->len; i++) {
    const PdmLink *link = &g_array_index(links, PdmLink, i);
    if (has_type(link->source, "vector/put"))
      size_put_block(links, link->source);
    if (has_type(link->source, "sources/constant") &&
        has_type(link->sink, "continuous/variable-delay") && link->input == 0)
      bound_delay(links, link);
  }
}
