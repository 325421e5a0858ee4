/* A simulator's life: its settings, its start and its end. The rounds between are in round.c. */
#include "devs/simulator.h"

#include "devs/failure.h"
#include "devs/network.h"
#include "devs/scramble.h"
#include "hybrid/hooks.h"

#include <stdalign.h>
#include <stdio.h>
#include <stdlib.h>

enum { DEFAULT_ROUND_LIMIT = 100000, CACHE_LINE = 64 };

static const SalAtomicType inert = {.name = "inert"};

static void log_to_standard_error(void *data, const char *path, double time, const char *message) {
  char text[SAL_PATH_SIZE + 2 * SAL_MESSAGE_SIZE];
  sal_word_timed(text, sizeof text, path, time, message);
  fprintf(stderr, "%s\n", text);
}

SalSimulator *sal_simulator_new(const SalModel *model) {
  SalSimulator *simulator = calloc(1, sizeof *simulator);
  if (!simulator)
    return NULL;
  simulator->model = model;
  simulator->seed = SAL_DEFAULT_SEED;
  simulator->stop_time = INFINITY;
  simulator->round_limit = DEFAULT_ROUND_LIMIT;
  simulator->log = log_to_standard_error;
  simulator->inputs.simulator = simulator;
  return simulator;
}

void sal_simulator_free(SalSimulator *simulator) {
  if (!simulator)
    return;
  sal_simulator_finish(simulator);
  sal_network_free(simulator->network);
  for (int rank = 0; simulator->details && rank <= simulator->block_count; rank++)
    free(simulator->details[rank].path);
  for (int i = 0; i < simulator->added_count; i++)
    free(simulator->added[i]);
  free(simulator->added);
  free(simulator->blocks);
  free(simulator->details);
  free(simulator->inboxes);
  free((void *)simulator->outputs.deliveries);
  free(simulator->ranks);
  free(simulator->states);
  free(simulator->imminent);
  free(simulator->receivers);
  free(simulator->events);
  free(simulator->payloads);
  free(simulator->deliveries);
  sal_routes_clear(&simulator->routes);
  sal_due_clear(&simulator->due);
  sal_agenda_clear(&simulator->agenda);
  free(simulator);
}

void sal_simulator_set_semantics(SalSimulator *simulator, SalSemantics semantics) {
  simulator->semantics = semantics;
}

void sal_simulator_set_seed(SalSimulator *simulator, uint64_t seed) { simulator->seed = seed; }

void sal_simulator_set_round_limit(SalSimulator *simulator, uint64_t rounds) {
  simulator->round_limit = rounds;
}

void sal_simulator_set_log(SalSimulator *simulator, SalLogFunction *function, void *data) {
  simulator->log = function ? function : log_to_standard_error;
  simulator->log_data = data;
}

size_t sal_room_for_state(const SalAtomicType *type) {
  const size_t unit = alignof(max_align_t);
  return type->state_size ? (type->state_size + unit - 1) / unit * unit : unit;
}

/* So that the first busy round does not wait for the system to map its pages. */
static void touch(void *memory, size_t size) {
  enum { PAGE = 4096 };
  for (size_t at = 0; memory && at < size; at += PAGE)
    ((volatile char *)memory)[at] = 0;
}

static bool allocate(SalSimulator *simulator) {
  const SalModel *model = simulator->model;
  size_t states_size = 1;
  for (SalComponent c = 0; c < model->component_count; c++)
    if (model->components[c].type)
      states_size += sal_room_for_state(model->components[c].type);
  const size_t count = model->atomic_count + 1;
  const size_t lines = count * sizeof(SalBlock) / CACHE_LINE + 1;
  simulator->rank_capacity = (int)count;
  simulator->states = calloc(states_size, 1);
  simulator->blocks = aligned_alloc(CACHE_LINE, lines * CACHE_LINE);
  simulator->details = calloc(count, sizeof(SalBlockDetails));
  simulator->inboxes = calloc(count, sizeof(SalInbox));
  simulator->imminent = malloc(count * sizeof(int));
  simulator->receivers = malloc(count * sizeof(int));
  simulator->deliveries_capacity = simulator->routes.link_count + 1;
  simulator->deliveries = malloc(simulator->deliveries_capacity * sizeof(SalDelivery));
  simulator->event_capacity = (int)count;
  simulator->events = malloc(count * sizeof(SalEvent));
  touch(simulator->imminent, count * sizeof(int));
  touch(simulator->receivers, count * sizeof(int));
  touch(simulator->events, count * sizeof(SalEvent));
  touch(simulator->deliveries, simulator->deliveries_capacity * sizeof(SalDelivery));
  return simulator->events && simulator->states && simulator->blocks && simulator->details &&
         simulator->inboxes && simulator->imminent && simulator->receivers &&
         simulator->deliveries && sal_due_init(&simulator->due, (int)count) &&
         sal_agenda_init(&simulator->agenda, (int)count);
}

static void place_blocks(SalSimulator *simulator, const int *ranks) {
  const SalModel *model = simulator->model;
  char *state = simulator->states;
  int first_output = 0;
  for (SalComponent c = 0; c < model->component_count; c++) {
    const SalComponentInfo *info = &model->components[c];
    if (!info->type)
      continue;
    simulator->blocks[ranks[c]] = (SalBlock){.type = info->type,
                                             .state = state,
                                             .params = info->params,
                                             .last = simulator->now,
                                             .next = INFINITY,
                                             .first_output = first_output,
                                             .output_count = info->port_count[1],
                                             .simulator = simulator};
    simulator->details[ranks[c]].component = c;
    state += sal_room_for_state(info->type);
    first_output += info->port_count[1];
  }
  simulator->block_count = model->atomic_count;
  *sal_environment(simulator) =
      (SalBlock){.type = &inert, .next = INFINITY, .simulator = simulator};
  simulator->outputs.block = sal_environment(simulator);
}

static void mark_stages(SalSimulator *simulator) {
  int end = simulator->block_count, later_stage = -1;
  for (int rank = end - 1; rank >= 0; rank--) {
    const int stage = simulator->model->components[simulator->details[rank].component].stage;
    if (stage != later_stage)
      end = rank + 1;
    simulator->details[rank].stage_end = end;
    later_stage = stage;
  }
}

static void share_deliveries(SalSimulator *simulator) {
  for (int link = 0; link < simulator->routes.link_count; link++)
    simulator->inboxes[simulator->routes.links[link].receiver].capacity++;
  for (int rank = 0; rank < simulator->block_count; rank++) {
    simulator->inboxes[rank].first = simulator->deliveries_size;
    simulator->deliveries_size += simulator->inboxes[rank].capacity;
  }
}

static void assemble(SalSimulator *simulator) {
  const SalModel *model = simulator->model;
  char error[SAL_MESSAGE_SIZE];
  int *ranks = simulator->ranks = malloc(model->component_count * sizeof *ranks);
  const bool is_ranked = ranks && sal_model_rank_atomics(model, ranks);
  if (is_ranked && !sal_routes_resolve(&simulator->routes, model, ranks, error)) {
    sal_simulator_reject(simulator, error);
  } else if (!is_ranked || !allocate(simulator)) {
    sal_simulator_reject(simulator, "out of memory");
  } else {
    place_blocks(simulator, ranks);
    mark_stages(simulator);
    share_deliveries(simulator);
    if (sal_needs_network(model))
      sal_network_build(simulator);
  }
}

void sal_initialise_block(SalBlock *block) {
  const bool is_hybrid = sal_is_hybrid(block->type);
  if (is_hybrid && !sal_hybrid_attach(block)) {
    block->type = &inert;
    return;
  }
  sal_enter(block->simulator, block, SAL_IN_INIT);
  if (block->type->init)
    block->type->init(block, block->state, block->params);
  if (block->simulator->status == SAL_OK)
    sal_schedule_first(block);
}

static void bring_up_to_date(SalBlock *block) {
  if (sal_is_hybrid(block->type))
    sal_hybrid_visit(block, block->simulator->now);
}

static void call_finish(SalBlock *block) {
  sal_enter(block->simulator, block, SAL_IN_FINISH);
  if (block->type->finish)
    block->type->finish(block->state, block->params);
}

void sal_finish_block(SalBlock *block) {
  bring_up_to_date(block);
  call_finish(block);
}

void sal_disable_block(SalBlock *block) {
  sal_move_block(block, INFINITY);
  block->type = &inert;
}

static void initialise_blocks(SalSimulator *simulator) {
  for (int rank = 0; rank < simulator->block_count && simulator->status == SAL_OK; rank++) {
    sal_initialise_block(&simulator->blocks[rank]);
    simulator->initialised_count++;
  }
  if (simulator->network)
    sal_commit_changes(simulator->network);
  simulator->active = NULL;
}

SalStatus sal_simulator_start(SalSimulator *simulator, double start_time, double final_time) {
  if (simulator->is_started)
    return sal_simulator_reject(simulator, "the simulator has already been started");
  if (!simulator->model)
    return sal_simulator_reject(simulator, "out of memory");
  if (simulator->model->error[0])
    return sal_simulator_reject(simulator, simulator->model->error);
  if (!isfinite(start_time) || !(final_time >= start_time))
    return sal_simulator_reject(simulator,
                                "the start time must be finite and not after the final time");
  simulator->is_started = true;
  simulator->now = simulator->start_time = start_time;
  simulator->final_time = final_time;
  assemble(simulator);
  initialise_blocks(simulator);
  simulator->is_running = simulator->status == SAL_OK;
  return simulator->status;
}

static void for_each_block(SalSimulator *simulator, int count, void (*act)(SalBlock *block)) {
  for (int i = 0; count > 0 && simulator->network && i < simulator->network->created_count; i++)
    act(&simulator->network->created[i]->block);
  for (int rank = 0; rank < count; rank++)
    act(&simulator->blocks[rank]);
}

/* Updating one hybrid atomic touches the others of its island, so that comes before any finishes.
 */
SalStatus sal_simulator_finish(SalSimulator *simulator) {
  const int count = simulator->initialised_count;
  simulator->initialised_count = 0;
  simulator->is_running = false;
  for_each_block(simulator, count, bring_up_to_date);
  for_each_block(simulator, count, call_finish);
  simulator->active = NULL;
  return simulator->status;
}

double sal_simulator_time(const SalSimulator *simulator) { return simulator->now; }

uint64_t sal_simulator_transitions(const SalSimulator *simulator) { return simulator->transitions; }
