/* Whose turn it is in a network. Created atomics follow the model's own of their stage, in order of
 * creation. Services act before and after the atomics, and make a round only of what they send. */
#include "devs/grow.h"
#include "devs/network.h"
#include "hybrid/hooks.h"

#include <stdlib.h>

static int stage_at(const SalSimulator *simulator, int rank) {
  return rank < simulator->block_count
             ? simulator->model->components[simulator->details[rank].component].stage
             : sal_added_at(simulator, rank)->stage;
}

static int compare_order(const void *first, const void *second) {
  const SalAddedBlock *a = *(SalAddedBlock *const *)first, *b = *(SalAddedBlock *const *)second;
  return (a->order > b->order) - (a->order < b->order);
}

/* Lists those of the lowest stage that are due, and leaves them due: the model's own as imminent,
 * and the rest in `turns`. Returns how many the rest are. */
static int list_first_stage(SalNetwork *network) {
  SalSimulator *simulator = network->simulator;
  int *due = simulator->imminent, lowest = INT32_MAX, added = 0;
  const int count = sal_due_take_below(&simulator->due, INT32_MAX, due);
  for (int i = 0; i < count; i++) {
    sal_due_add(&simulator->due, due[i]);
    if (stage_at(simulator, due[i]) < lowest)
      lowest = stage_at(simulator, due[i]);
  }
  SalAddedBlock **turns =
      sal_grow(network->turns, &network->turns_capacity, count, sizeof(SalAddedBlock *));
  if (!turns) {
    sal_fail(sal_environment(simulator), "out of memory");
    return 0;
  }
  network->turns = turns;
  for (int i = 0; i < count; i++) {
    if (stage_at(simulator, due[i]) != lowest)
      continue;
    if (due[i] < simulator->block_count)
      due[simulator->imminent_count++] = due[i];
    else
      turns[added++] = sal_added_at(simulator, due[i]);
  }
  if (added > 1)
    qsort(turns, added, sizeof(SalAddedBlock *), compare_order);
  return added;
}

/* One service may release or postpone another. */
static void let_services_act(SalNetwork *network, int count) {
  const SalSimulator *simulator = network->simulator;
  const int stage = network->turns[0]->stage;
  for (int i = 0; i < count && simulator->status == SAL_OK; i++) {
    SalAddedBlock *service = network->turns[i];
    if (service->act && service->stage == stage && service->block.next == simulator->now)
      service->act(&service->block);
  }
}

static void take_atomics(SalNetwork *network, int added) {
  SalSimulator *simulator = network->simulator;
  for (int i = 0; i < added; i++)
    simulator->imminent[simulator->imminent_count++] = network->turns[i]->rank;
  if (simulator->semantics == SAL_CLASSIC_DEVS && simulator->imminent_count > 1)
    simulator->imminent_count = 1;
  for (int i = 0; i < simulator->imminent_count; i++) {
    SalBlock *block = sal_block_at(simulator, simulator->imminent[i]);
    sal_due_remove(&simulator->due, simulator->imminent[i]);
    if (sal_is_hybrid(block->type))
      sal_hybrid_interrupt(block);
  }
}

void sal_network_take_imminent(SalNetwork *network) {
  SalSimulator *simulator = network->simulator;
  simulator->imminent_count = 0;
  do {
    const int added = list_first_stage(network);
    if (added == 0 || !network->turns[0]->act) {
      take_atomics(network, added);
      return;
    }
    let_services_act(network, added);
  } while (simulator->status == SAL_OK && simulator->event_count == 0 && !network->arriving &&
           !network->leaving && !sal_due_is_empty(&simulator->due));
}

void sal_network_before_transitions(SalNetwork *network) {
  SalSimulator *simulator = network->simulator;
  for (int i = 0; i < simulator->receiver_count; i++) {
    SalBlock *block = sal_block_at(simulator, simulator->receivers[i]);
    if (sal_is_hybrid(block->type))
      sal_hybrid_receive(block, &simulator->inboxes[simulator->receivers[i]]);
  }
}

void sal_network_end_round(SalNetwork *network) {
  SalSimulator *simulator = network->simulator;
  sal_commit_changes(network);
  sal_collect_outputs(simulator);
  simulator->inboxes[simulator->block_count].count = 0;
  simulator->active = NULL;
  if (simulator->listener && simulator->outputs.count > 0)
    simulator->listener(simulator->listener_data, simulator->now, &simulator->outputs);
}
