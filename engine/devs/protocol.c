/* A round in two halves, for a program that drives the model. */
#include "devs/grow.h"
#include "devs/simulator.h"
#include "devs/translate.h"

#include <float.h>
#include <stdio.h>

bool sal_is_between_rounds(SalSimulator *simulator) {
  if (!simulator->is_running)
    sal_simulator_reject(simulator, "the simulator is not running");
  else if (simulator->is_open)
    sal_simulator_reject(simulator, "a round is open: apply its transitions first");
  return simulator->status == SAL_OK;
}

static bool is_open(SalSimulator *simulator) {
  if (!simulator->is_open)
    sal_simulator_reject(simulator, "no round is open: compute the outputs first");
  return simulator->is_open;
}

SalStatus sal_simulator_compute_outputs(SalSimulator *simulator, double time) {
  if (!sal_is_between_rounds(simulator))
    return simulator->status;
  const double next = sal_simulator_next_time(simulator);
  if (!(time >= simulator->now && time <= next && isfinite(time))) {
    char message[SAL_MESSAGE_SIZE];
    snprintf(message, sizeof message,
             sal_translate("a round cannot be at t = %.15g: the latest was at %.15g, and the next "
                           "is due at %.15g"),
             time, simulator->now, next);
    return sal_simulator_reject(simulator, message);
  }
  sal_open_round(simulator, time);
  simulator->is_open = true;
  simulator->inputs.sender = sal_environment(simulator);
  simulator->active = NULL;
  return simulator->status;
}

/* A copy, since sending an input may move the deliveries. */
void sal_collect_outputs(SalSimulator *simulator) {
  const SalInbox *inbox = &simulator->inboxes[simulator->block_count];
  simulator->outputs.count = 0;
  if (inbox->count == 0)
    return;
  SalDelivery *copy = sal_grow((void *)simulator->outputs.deliveries, &simulator->outputs_capacity,
                               inbox->count, sizeof *copy);
  if (!copy) {
    sal_fail(sal_environment(simulator), "out of memory for the model's outputs");
    return;
  }
  memcpy(copy, simulator->deliveries + inbox->first, inbox->count * sizeof *copy);
  simulator->outputs = (SalBag){sal_environment(simulator), copy, inbox->count};
}

const SalBag *sal_simulator_outputs(SalSimulator *simulator) {
  if (simulator->is_open)
    sal_collect_outputs(simulator);
  return &simulator->outputs;
}

SalOutput *sal_simulator_inputs(SalSimulator *simulator) {
  simulator->input_target = -1;
  return &simulator->inputs;
}

SalOutput *sal_simulator_inputs_of(SalSimulator *simulator, SalComponent atomic) {
  const SalModel *model = simulator->model;
  simulator->input_target = -1;
  if (!is_open(simulator))
    return &simulator->inputs;
  if (sal_model_has(model, atomic) && model->components[atomic].type)
    simulator->input_target = simulator->ranks[atomic];
  else
    sal_fail(sal_environment(simulator), "component %d is not an atomic", atomic);
  return &simulator->inputs;
}

SalStatus sal_simulator_apply_transitions(SalSimulator *simulator) {
  if (!is_open(simulator))
    return simulator->status;
  simulator->is_open = false;
  simulator->inputs.sender = NULL;
  if (simulator->is_running)
    sal_close_round(simulator);
  simulator->active = NULL;
  return simulator->status;
}

SalStatus sal_simulator_inject(SalSimulator *simulator, double time, int port, double value) {
  if (isfinite(time) && sal_simulator_run(simulator, nextafter(time, -INFINITY)) != SAL_OK)
    return simulator->status;
  if (sal_simulator_compute_outputs(simulator, time) != SAL_OK)
    return simulator->status;
  sal_send(sal_simulator_inputs(simulator), port, value);
  return sal_simulator_apply_transitions(simulator);
}

static double last_time(const SalSimulator *simulator) {
  return fmin(fmin(simulator->final_time, simulator->stop_time), DBL_MAX);
}

SalStatus sal_simulator_iterate(SalSimulator *simulator, uint64_t rounds) {
  for (; rounds > 0 && sal_is_between_rounds(simulator) &&
         sal_simulator_next_time(simulator) <= last_time(simulator);
       rounds--)
    sal_simulator_step(simulator);
  return simulator->status;
}

void sal_simulator_listen(SalSimulator *simulator, SalListener *listener, void *data) {
  simulator->listener = listener;
  simulator->listener_data = data;
}
