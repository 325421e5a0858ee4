/* Between the FMU's variables and the ports of the model inside it. */
#include "devs/simulator.h"
#include "fmi_export/instance.h"
#include "program/run_state.h"

static SalComponent component_at(const SalRun *run, const char *path) {
  int block = 0;
  while (strcmp(run->paths[block], path) != 0)
    block++;
  return run->blocks[block].component;
}

/* Each keeps its place, which decides the order in a bag. A wire from one stand-in to another stays
 * and carries nothing: the system around the FMU has it instead. */
static void move_wires(SalModel *devs, SalComponent stand_in, int port) {
  for (int i = 0, count = devs->connection_count; i < count; i++) {
    const SalConnection wire = devs->connections[i];
    if (devs->components[wire.from.component].type == devs->components[wire.to.component].type &&
        devs->components[wire.to.component].type == devs->components[stand_in].type)
      continue;
    if (wire.from.component == stand_in)
      sal_connect(devs, sal_input_of(SAL_ROOT, port), wire.to);
    else if (wire.to.component == stand_in)
      sal_connect(devs, wire.from, sal_output_of(SAL_ROOT, port));
    if (devs->connection_count > count)
      devs->connections[i] = devs->connections[--devs->connection_count];
  }
}

static void keep_values(Model *model, const SalBag *outputs) {
  for (int i = 0; i < sal_count(outputs); i++) {
    const int reference = sal_port(outputs, i) + 2;
    if (reference >= sal_fmu_definition.variable_count)
      continue;
    const SalFmuVariable *value = variable_at((size_t)reference);
    if (value->role == SAL_FMU_VALUE_OUT && sal_kind(outputs, i) != SAL_EVENT_BYTES &&
        sal_element(outputs, i) < length_of(value))
      model->numbers[value->first + sal_element(outputs, i)] = sal_value(outputs, i);
  }
}

static void hear_outputs(void *data, double time, const SalBag *outputs) {
  Instance *fmu = data;
  Model *model = fmu->model;
  keep_values(model, outputs);
  if (model->mode != INITIALISING && model->is_scheduled && !model->has_warned_of_loss &&
      !model->slots[sal_port(outputs, 0)].is_active) {
    sal_fmu_warn(fmu, "the output events at t = %.15g are lost: the clock ta was not set", time);
    model->has_warned_of_loss = true;
  }
}

void sal_fmu_connect_ports(Instance *fmu) {
  Model *model = fmu->model;
  for (int i = 0; i < sal_fmu_definition.variable_count; i++) {
    const SalFmuVariable *variable = variable_at((size_t)i);
    if (variable->block)
      move_wires(model->run->model, component_at(model->run, variable->block), i);
    if (variable->role == SAL_FMU_VALUE_OUT)
      memset(model->numbers + variable->first, 0, (size_t)length_of(variable) * sizeof(double));
    model->slots[i].is_new = variable->role == SAL_FMU_SIGNAL_IN;
    model->slots[i].jumps = false;
  }
  sal_simulator_listen(model->simulator, hear_outputs, fmu);
}

bool sal_fmu_open_round(Instance *fmu) {
  Model *model = fmu->model;
  if (!sal_fmu_check(fmu, sal_simulator_compute_outputs(model->simulator, model->now)))
    return false;
  const SalBag *outputs = sal_simulator_outputs(model->simulator);
  keep_values(model, outputs);
  for (int i = 0; i < sal_count(outputs); i++) {
    Slot *clock = &model->slots[sal_port(outputs, i)];
    const SalBagItem item = sal_bag_item(outputs, i);
    clock->is_active = true;
    if (!sal_bag_write(&clock[1].bag, &item))
      return sal_fmu_refuse(fmu, "out of memory");
  }
  return true;
}

/* Returns NULL, or what went wrong. A clock with no data is one event, as from a ticker. */
static const char *post_input(Model *model, int reference) {
  const SalFmuVariable *variable = variable_at((size_t)reference);
  Slot *slot = &model->slots[reference];
  if (variable->role == SAL_FMU_CLOCK_IN && slot->is_active)
    return slot[1].bag.size == 0
               ? sal_post_add(&model->inputs, reference, (SalBagItem){.segment = {{1}}})
               : sal_post_add_bag(&model->inputs, reference, slot[1].bag.data,
                                  (size_t)slot[1].bag.size);
  const char *fault = NULL;
  for (int i = 0; slot->is_new && !fault && i < length_of(variable); i++)
    fault = sal_post_add(&model->inputs, reference,
                         (SalBagItem){.kind = slot->jumps ? SAL_EVENT_NUMBER : SAL_EVENT_UPDATE,
                                      .element = i,
                                      .segment = {{model->numbers[variable->first + i]}}});
  slot->is_new = slot->jumps = false;
  return fault;
}

/* The inputs have come after the model's own events, of which there are `own`. Those of negative
 * order belong before them, and one that came to several of the FMU's ports in the order of the
 * receiver's. */
static bool belongs_before(const SalPost *inputs, int own, SalDelivery input, SalDelivery other) {
  const int order = inputs->letters[input.event - own].item.order;
  if (other.event < own)
    return order < 0;
  const SalLetter *letter = &inputs->letters[other.event - own];
  return order == letter->item.order && letter->port != inputs->letters[input.event - own].port &&
         input.port < other.port;
}

static void order_bags(SalSimulator *simulator, const SalPost *inputs, int own) {
  for (int r = 0; r < simulator->receiver_count; r++) {
    const SalInbox *inbox = &simulator->inboxes[simulator->receivers[r]];
    SalDelivery *bag = simulator->deliveries + inbox->first;
    for (int i = 1; i < inbox->count; i++) {
      const SalDelivery moved = bag[i];
      int place = i;
      for (; moved.event >= own && place > 0 && belongs_before(inputs, own, moved, bag[place - 1]);
           place--)
        bag[place] = bag[place - 1];
      bag[place] = moved;
    }
  }
}

SalStatus sal_fmu_pass_inputs(Instance *fmu) {
  Model *model = fmu->model;
  SalSimulator *simulator = model->simulator;
  sal_post_empty(&model->inputs);
  for (int i = 0; i < sal_fmu_definition.variable_count; i++) {
    const char *fault = post_input(model, i);
    if (fault) {
      sal_fmu_refuse(fmu, "input %s cannot be read: %s", variable_at((size_t)i)->name, fault);
      return SAL_BAD_INPUT;
    }
  }
  if (!simulator->is_open &&
      (model->inputs.count == 0 || sal_simulator_compute_outputs(simulator, model->now) != SAL_OK))
    return simulator->status;
  SalOutput *inputs = sal_simulator_inputs(simulator);
  const int own = sal_bag_next_order(inputs);
  sal_post_sort(&model->inputs, 0);
  sal_post_send(&model->inputs, inputs);
  if (sal_bag_next_order(inputs) == own + model->inputs.count)
    order_bags(simulator, &model->inputs, own);
  return sal_simulator_apply_transitions(simulator);
}
