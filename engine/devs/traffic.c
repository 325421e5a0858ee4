/* Events on their way through a network, and the latches that they leave behind. */
#include "devs/grow.h"
#include "devs/network.h"

#include <stdlib.h>

typedef struct {
  SalSimulator *simulator;
  int event, element;
  SalLatch latch; /* not set for bytes, or in a model that cannot change */
  bool is_greeting;
} Journey;

static void leave_latch(SalJack *jack, const Journey *journey) {
  if (journey->element >= jack->latch_count) {
    const size_t count = 2 * (size_t)journey->element + 1;
    SalLatch *latches = count < INT32_MAX ? realloc(jack->latches, count * sizeof *latches) : NULL;
    if (!latches) {
      sal_fail(sal_environment(journey->simulator), "out of memory for element %d of a port",
               journey->element);
      return;
    }
    memset(latches + jack->latch_count, 0, (count - jack->latch_count) * sizeof *latches);
    jack->latches = latches;
    jack->latch_count = (int)count;
  }
  jack->latches[journey->element] = journey->latch;
}

/* A number that has gone by is news only to a block that holds it. */
static bool is_meant_for(const SalBlock *block, const Journey *journey) {
  return !journey->is_greeting || !journey->latch.is_number || block->type->holds_inputs ||
         sal_is_hybrid(block->type);
}

static void pass(SalJack *jack, void *data) {
  const Journey *journey = data;
  const SalBlock *block = jack->unit->block;
  const bool is_end = block && jack->is_output == (block == sal_environment(journey->simulator));
  if (is_end && is_meant_for(block, journey))
    sal_deliver(journey->simulator, sal_rank_of(block),
                (SalDelivery){journey->event, jack->number});
  if (!is_end && journey->latch.is_set)
    leave_latch(jack, journey);
}

void sal_network_send(SalNetwork *network, const SalBag *event) {
  SalSimulator *simulator = network->simulator;
  const bool is_input = event->block == sal_environment(simulator);
  const SalDelivery *sent = event->deliveries;
  SalJack *jack = sal_jack_at(sal_details_of(event->block)->unit, sent->port, !is_input);
  if (!jack && is_input)
    sal_fail(event->block, "the model has no input %d", sent->port);
  if (!jack)
    return;
  Journey journey = {
      .simulator = simulator, .event = sent->event, .element = sal_element(event, 0)};
  const SalEventKind kind = sal_kind(event, 0);
  if (simulator->model->has_controllers && kind != SAL_EVENT_BYTES)
    journey.latch =
        (SalLatch){simulator->now, sal_segment(event, 0), true, kind == SAL_EVENT_NUMBER};
  sal_walk(jack, SAL_DOWNSTREAM, pass, &journey);
}

static void send_latches(SalSimulator *simulator, const SalCoupling *coupling) {
  const SalJack *from = coupling->leads_to[SAL_UPSTREAM];
  for (int element = 0; element < from->latch_count; element++) {
    const SalLatch latch = from->latches[element];
    if (!latch.is_set)
      continue;
    const SalSegment segment = sal_segment_after(latch.segment, simulator->now - latch.time);
    Journey journey = {simulator, sal_enter_update(simulator, element, segment), element, latch,
                       true};
    if (journey.event >= 0)
      sal_walk(coupling->leads_to[SAL_DOWNSTREAM], SAL_DOWNSTREAM, pass, &journey);
  }
}

static void greet_all(SalBlock *greeter) {
  SalNetwork *network = greeter->simulator->network;
  for (int i = 0; i < network->new_count; i++) {
    SalCoupling *coupling = network->new_couplings[i];
    if (!coupling)
      continue;
    coupling->waiting_at = 0;
    send_latches(network->simulator, coupling);
  }
  network->new_count = 0;
  sal_move_block(greeter, INFINITY);
}

bool sal_greet(SalNetwork *network, SalCoupling *coupling) {
  if (coupling->leads_to[SAL_UPSTREAM]->latch_count == 0)
    return true;
  SalCoupling **all = sal_grow(network->new_couplings, &network->new_capacity,
                               network->new_count + 1, sizeof(SalCoupling *));
  if (!all)
    return false;
  network->new_couplings = all;
  all[network->new_count++] = coupling;
  coupling->waiting_at = network->new_count;
  network->greeter->act = greet_all;
  network->greeter->stage = SAL_STAGE_GREETING;
  sal_move_block(&network->greeter->block, network->simulator->now);
  return true;
}
