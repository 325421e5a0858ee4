/* A network's components: made from a model or a part, begun, ended and freed. */
#include "devs/grow.h"
#include "devs/network.h"
#include "hybrid/hooks.h"

#include <stdio.h>
#include <stdlib.h>

bool sal_needs_network(const SalModel *model) {
  const int *own_ports = model->components[SAL_ROOT].port_count;
  return model->has_hybrids || model->has_controllers || own_ports[0] + own_ports[1] > 0 ||
         sal_model_traits(model, SAL_ROOT)->has_port_names;
}

const char *sal_unit_path(const SalLiveUnit *unit, char path[SAL_PATH_SIZE]) {
  return unit->path ? unit->path
                    : sal_model_path(unit->model, unit->component, path, SAL_PATH_SIZE);
}

static void arrive(SalNetwork *network, SalLiveUnit *unit) {
  *(network->arriving ? &network->last_arriving->next_arriving : &network->arriving) = unit;
  network->last_arriving = unit;
}

static void leave(SalNetwork *network, SalLiveUnit *unit) {
  *(network->leaving ? &network->last_leaving->next_leaving : &network->leaving) = unit;
  network->last_leaving = unit;
}

static bool add_ports(SalNetwork *network, SalLiveUnit *unit, const SalTraits *traits) {
  for (int is_output = 0; is_output <= 1; is_output++) {
    const int count = traits->has_port_names
                          ? traits->named_ports[is_output]
                          : unit->model->components[unit->component].port_count[is_output];
    for (int i = 0; i < count; i++)
      if (!sal_add_jack(network, unit, is_output,
                        traits->has_port_names ? traits->port_names[is_output][i] : NULL))
        return false;
  }
  return true;
}

/* A created unit keeps its name at the end of its path. */
static bool set_path(SalLiveUnit *unit, const char *name) {
  char buffer[SAL_PATH_SIZE];
  const char *above = sal_unit_path(unit->parent, buffer);
  const size_t start = strlen(above) + (above[0] != '\0'), size = start + strlen(name) + 1;
  unit->path = malloc(size);
  if (!unit->path)
    return false;
  snprintf(unit->path, size, above[0] ? "%s/%s" : "%s%s", above, name);
  unit->entry.name = unit->path + start;
  return true;
}

/* Puts the unit in the tree first, so that whatever fails it is freed with the rest. */
static bool add_unit(SalNetwork *network, SalLiveUnit *unit, const char *name) {
  SalLiveUnit *parent = unit->parent;
  const SalTraits *traits = sal_model_traits(unit->model, unit->component);
  unit->entry.name = name;
  unit->has_port_names = traits->has_port_names;
  unit->is_controller = traits->is_controller;
  unit->integration =
      traits->integration.solver || !parent ? traits->integration : parent->integration;
  if (parent) {
    unit->next = parent->first_child;
    if (unit->next)
      unit->next->previous = unit;
    parent->first_child = unit;
    if ((unit->model != network->simulator->model && !set_path(unit, name)) ||
        !sal_directory_add(&network->directory, &unit->entry, parent))
      return false;
  }
  return add_ports(network, unit, traits);
}

/* Makes units[first] and those after it, which it holds, and couples them. */
static bool add_units(SalNetwork *network, const SalModel *model, SalComponent first,
                      SalLiveUnit **units, const char *first_name) {
  for (SalComponent c = first; c < model->component_count; c++) {
    SalLiveUnit *unit = units[c] = calloc(1, sizeof *unit);
    if (!unit)
      return false;
    *unit = (SalLiveUnit){
        .parent = c ? units[model->components[c].parent] : NULL, .model = model, .component = c};
    if (!add_unit(network, unit, c == first ? first_name : sal_model_name(model, c)))
      return false;
  }
  for (int i = 0; i < model->connection_count; i++) {
    const SalPort from = model->connections[i].from, to = model->connections[i].to;
    if (!sal_add_coupling(sal_jack_at(units[from.component], from.port, from.is_output),
                          sal_jack_at(units[to.component], to.port, to.is_output)))
      return false;
  }
  return true;
}

void sal_network_build(SalSimulator *simulator) {
  const SalModel *model = simulator->model;
  SalNetwork *network = simulator->network = calloc(1, sizeof *network);
  SalLiveUnit **units = calloc(model->component_count, sizeof(SalLiveUnit *));
  bool is_built = network && units;
  if (is_built) {
    network->simulator = simulator;
    is_built = add_units(network, model, SAL_ROOT, units, "");
    network->root = units[SAL_ROOT];
    network->greeter = sal_add_block(simulator);
  }
  for (int rank = 0; is_built && rank <= simulator->block_count; rank++) {
    SalLiveUnit *unit = simulator->details[rank].unit = units[simulator->details[rank].component];
    unit->block = &simulator->blocks[rank];
    unit->block->output_count = 0;
  }
  if (!is_built)
    sal_simulator_reject(simulator, "out of memory");
  free(units);
}

bool sal_graft(SalNetwork *network, SalLiveUnit *parent, const char *name, SalModel *part) {
  SalLiveUnit **units = calloc(part->component_count, sizeof(SalLiveUnit *));
  if (units)
    units[SAL_ROOT] = parent;
  const bool is_built =
      units && add_units(network, part, SAL_ROOT + 1, units, name) && units[SAL_ROOT + 1];
  if (units && units[SAL_ROOT + 1])
    units[SAL_ROOT + 1]->part = part;
  else
    sal_model_free(part);
  for (SalComponent c = SAL_ROOT + 1; is_built && c < part->component_count; c++)
    if (part->components[c].type)
      arrive(network, units[c]);
  free(units);
  return is_built;
}

void sal_prune(SalNetwork *network, SalLiveUnit *unit) {
  sal_directory_remove(&network->directory, &unit->entry);
  *(unit->previous ? &unit->previous->next : &unit->parent->first_child) = unit->next;
  if (unit->next)
    unit->next->previous = unit->previous;
  unit->next = unit->previous = NULL;
  leave(network, unit);
}

static void begin(SalNetwork *network, SalLiveUnit *unit) {
  SalSimulator *simulator = network->simulator;
  const SalComponentInfo *info = &unit->model->components[unit->component];
  SalAddedBlock **created = sal_grow(network->created, &network->created_capacity,
                                     network->created_count + 1, sizeof(SalAddedBlock *));
  if (created)
    network->created = created;
  void *state = calloc(sal_room_for_state(info->type), 1);
  SalAddedBlock *added = created && state ? sal_add_block(simulator) : NULL;
  if (!added) {
    free(state);
    sal_fail(sal_environment(simulator), "out of memory for block \"%s\"", unit->path);
    return;
  }
  added->details = (SalBlockDetails){.component = simulator->model->component_count + added->rank -
                                                  simulator->block_count,
                                     .path = unit->path,
                                     .unit = unit};
  added->stage = info->stage;
  added->listed_at = network->created_count;
  created[network->created_count++] = added;
  unit->block = &added->block;
  unit->block->type = info->type;
  unit->block->state = state;
  unit->block->params = info->params;
  sal_initialise_block(unit->block);
}

/* Children first, with no recursion. `visit` may free the unit. */
static void visit_within(SalNetwork *network, SalLiveUnit *top,
                         void (*visit)(SalNetwork *, SalLiveUnit *)) {
  for (SalLiveUnit *unit = top;;) {
    while (unit->first_child)
      unit = unit->first_child;
    for (bool has_sibling = false; !has_sibling;) {
      has_sibling = unit->next != NULL;
      SalLiveUnit *after = has_sibling ? unit->next : unit->parent;
      const bool is_top = unit == top;
      visit(network, unit);
      if (is_top)
        return;
      unit = after;
    }
  }
}

static void end(SalNetwork *network, SalLiveUnit *unit) {
  if (!unit->block)
    return;
  if (unit->member)
    sal_hybrid_leave(unit->member);
  sal_finish_block(unit->block);
  sal_disable_block(unit->block);
  unit->member = NULL;
}

static void unlist(SalNetwork *network, SalLiveUnit *unit) {
  sal_directory_remove(&network->directory, &unit->entry);
  sal_free_jacks(network, unit);
  SalAddedBlock *added = unit->block ? sal_as_added(unit->block) : NULL;
  if (!added)
    return;
  SalAddedBlock *last = network->created[--network->created_count];
  last->listed_at = added->listed_at;
  network->created[last->listed_at] = last;
  free(added->block.state);
  sal_release_block(added);
}

static void release(SalNetwork *network, SalLiveUnit *unit) {
  if (unit->block)
    sal_details_of(unit->block)->unit = NULL;
  sal_model_free(unit->part);
  free(unit->path);
  free(unit);
}

/* In two passes, since one unit may borrow from the part of another. */
static void free_leaving(SalNetwork *network) {
  for (SalLiveUnit *unit = network->leaving; unit; unit = unit->next_leaving)
    visit_within(network, unit, unlist);
  while (network->leaving) {
    SalLiveUnit *unit = network->leaving;
    network->leaving = unit->next_leaving;
    visit_within(network, unit, release);
  }
}

void sal_commit_changes(SalNetwork *network) {
  const SalSimulator *simulator = network->simulator;
  while (network->arriving && simulator->status == SAL_OK) {
    SalLiveUnit *unit = network->arriving;
    network->arriving = unit->next_arriving;
    begin(network, unit);
  }
  if (simulator->status != SAL_OK)
    return;
  for (SalLiveUnit *unit = network->leaving; unit; unit = unit->next_leaving)
    visit_within(network, unit, end);
  free_leaving(network);
}

void sal_network_free(SalNetwork *network) {
  if (!network)
    return;
  sal_hybrid_free_all(network);
  if (network->root)
    leave(network, network->root);
  free_leaving(network);
  free(network->directory.buckets);
  free(network->created);
  free(network->turns);
  free(network->new_couplings);
  free(network);
}
