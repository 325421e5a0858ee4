/* The ports that must exist while the model runs, because a controller may couple to them: those of
 * its coupled block, of the coupled blocks beside it, and of what it creates. Wires stop at each
 * such port as at an atomic, which is called a junction. */
#include "flatten/stages.h"

#define JUNCTION_ID "(junction)"

static const SalBlockType *junction_type(const SalFlatModel *model) {
  static const char descriptor[] = "<block-type format='1'>"
                                   "  <input name='u' width='*' optional='true'/>"
                                   "  <output name='y' width='size(u, 1)'/>"
                                   "  <role name='inport'/>"
                                   "</block-type>";
  const SalBlockType *known = sal_catalog_find(model->catalog, JUNCTION_ID, NULL);
  if (known)
    return known;
  SalBlockType *type =
      sal_block_type_parse(descriptor, JUNCTION_ID, JUNCTION_ID, model->diagnostics);
  type->definition = SAL_DEFINED_IN_C;
  return sal_catalog_adopt(model->catalog, type);
}

/* Gives the block whichever of the two ports it lacks. */
static void make_junction(SalFlatModel *model, SalInstance *block, SalJunction junction) {
  block->type = junction_type(model);
  block->junction = junction;
  block->outer = NULL;
  for (int is_output = 0; is_output <= 1; is_output++) {
    GPtrArray *ports = is_output ? block->outputs : block->inputs;
    const SalPortSpec *spec = (is_output ? block->type->outputs : block->type->inputs)->pdata[0];
    if (ports->len == 0)
      sal_add_flat_port(block, ports, spec->name, spec, 0);
    ((SalFlatPort *)ports->pdata[0])->spec = spec;
  }
}

static void stop_wires_at(SalFlatModel *model, SalInstance *block) {
  SalFlatPort *outer = block->outer;
  const bool is_inport = sal_instance_is(block, SAL_ROLE_INPORT);
  make_junction(model, block, is_inport ? SAL_INPUT_JUNCTION : SAL_OUTPUT_JUNCTION);
  SalFlatPort *input = block->inputs->pdata[0];
  if (is_inport) {
    g_ptr_array_add(input->feeds, outer);
    return;
  }
  g_ptr_array_extend(input->feeds, outer->feeds, NULL, NULL);
  g_ptr_array_set_size(outer->feeds, 0);
  g_ptr_array_add(outer->feeds, block->outputs->pdata[0]);
}

/* A block of equations has no inports and outports, so the part around it gets them. */
static void surround(SalFlatModel *model, const SalInstance *subject, const GPtrArray *ports) {
  const bool are_inputs = ports == subject->inputs;
  for (guint i = 0; i < ports->len; i++) {
    SalFlatPort *port = ports->pdata[i];
    SalInstance *block = sal_add_instance(model, subject->parent, g_strdup(port->name));
    block->node = sal_add_part_node(model, port->name, JUNCTION_ID);
    block->place = subject->place;
    make_junction(model, block, are_inputs ? SAL_INPUT_JUNCTION : SAL_OUTPUT_JUNCTION);
    if (are_inputs)
      g_ptr_array_add(port->feeds, block->outputs->pdata[0]);
    else
      g_ptr_array_add(((SalFlatPort *)block->inputs->pdata[0])->feeds, port);
  }
}

void sal_add_junctions(SalFlatModel *model) {
  const GPtrArray *blocks = model->blocks;
  if (model->diagnostics->error_count > 0 || model->unevaluated > 0)
    return;
  g_autofree bool *is_controlled = g_new0(bool, blocks->len);
  is_controlled[0] = model->is_part;
  for (guint i = 1; i < blocks->len; i++) {
    const SalInstance *block = blocks->pdata[i];
    is_controlled[block->parent->number] |= block->type->is_controller;
  }
  for (guint i = 1; i < blocks->len; i++) {
    SalInstance *block = blocks->pdata[i];
    const SalInstance *coupled = block->parent;
    if (block->outer && (is_controlled[coupled->number] || is_controlled[coupled->parent->number]))
      stop_wires_at(model, block);
  }
  const SalInstance *subject = model->is_part ? blocks->pdata[1] : NULL;
  if (subject && sal_has_equations(subject)) {
    surround(model, subject, subject->inputs);
    surround(model, subject, subject->outputs);
  }
}
