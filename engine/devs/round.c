/* One round of Parallel or classic DEVS: who is imminent, their outputs, then the transitions. */
#include "devs/network.h"
#include "devs/schedule.h"

#include <float.h>
#include <inttypes.h>

static const SalBag no_events;

static inline void begin_transition(SalSimulator *simulator, SalBlock *block,
                                    SalBlockFunction function, const SalBag *in) {
  sal_enter(simulator, block, function);
  simulator->transitions++;
  if (simulator->observer)
    simulator->observer->transition(simulator->observer->data, block, function, in);
}

static inline void make_internal(SalSimulator *simulator, SalBlock *block, int rank) {
  begin_transition(simulator, block, SAL_IN_INTERNAL, &no_events);
  if (block->type->internal)
    block->type->internal(block->state, block->params);
  schedule(simulator, block, rank, NAN);
}

static inline void make_external(SalSimulator *simulator, int rank, const SalBag *in) {
  SalBlock *block = in->block;
  const double elapsed = elapsed_in(block, simulator->now);
  begin_transition(simulator, block, SAL_IN_EXTERNAL, in);
  if (block->type->external)
    block->type->external(block->state, block->params, elapsed, in);
  schedule(simulator, block, rank, block->advance - elapsed);
}

static inline void make_confluent(SalSimulator *simulator, int rank, const SalBag *in) {
  SalBlock *block = in->block;
  const SalAtomicType *type = block->type;
  begin_transition(simulator, block, SAL_IN_CONFLUENT, in);
  if (type->confluent) {
    type->confluent(block->state, block->params, in);
  } else {
    simulator->function = SAL_IN_INTERNAL;
    if (type->internal)
      type->internal(block->state, block->params);
    simulator->function = SAL_IN_EXTERNAL;
    if (type->external)
      type->external(block->state, block->params, 0, in);
  }
  schedule(simulator, block, rank, NAN);
}

void sal_make_state_event(SalBlock *block, int condition) {
  SalSimulator *simulator = block->simulator;
  const double elapsed = elapsed_in(block, simulator->now);
  begin_transition(simulator, block, SAL_IN_STATE_EVENT, &no_events);
  if (block->type->state_event)
    block->type->state_event(block->state, block->params, elapsed, condition);
  schedule(simulator, block, sal_rank_of(block), block->advance - elapsed);
}

void sal_schedule_first(SalBlock *block) {
  schedule(block->simulator, block, sal_rank_of(block), NAN);
}

void sal_move_block(SalBlock *block, double next) {
  move(block->simulator, block, sal_rank_of(block), next);
}

static inline SalBag take_bag(SalSimulator *simulator, int rank) {
  SalInbox *inbox = &simulator->inboxes[rank];
  const SalBag bag = {sal_block_at(simulator, rank), simulator->deliveries + inbox->first,
                      inbox->count};
  inbox->count = 0;
  return bag;
}

static void apply_parallel_transitions(SalSimulator *simulator) {
  for (int i = 0; i < simulator->imminent_count; i++) {
    const int rank = simulator->imminent[i];
    const SalBag in = take_bag(simulator, rank);
    if (in.count)
      make_confluent(simulator, rank, &in);
    else
      make_internal(simulator, in.block, rank);
  }
  for (int i = 0; i < simulator->receiver_count; i++) {
    const int rank = simulator->receivers[i];
    if (simulator->inboxes[rank].count) {
      const SalBag in = take_bag(simulator, rank);
      make_external(simulator, rank, &in);
    }
  }
}

static void apply_classic_transitions(SalSimulator *simulator) {
  if (simulator->imminent_count > 0)
    make_internal(simulator, sal_block_at(simulator, simulator->imminent[0]),
                  simulator->imminent[0]);
  for (int i = 0; i < simulator->receiver_count; i++) {
    const int rank = simulator->receivers[i];
    const SalBag all = take_bag(simulator, rank);
    const int share = all.block->type->takes_events_in_turn && !simulator->observer ? all.count : 1;
    for (int event = 0; event < all.count; event += share)
      make_external(simulator, rank, &(SalBag){all.block, all.deliveries + event, share});
  }
}

/* A step of a few units in the last place is no progress: that is where a Zeno model ends up. */
static inline void advance_clock(SalSimulator *simulator, double time) {
  if (time - simulator->now > 4 * DBL_EPSILON * fabs(time))
    simulator->rounds_without_progress = 0;
  simulator->now = time;
}

static inline void take_imminent(SalSimulator *simulator) {
  simulator->event_count = simulator->payloads_size = simulator->receiver_count = 0;
  if (sal_due_is_empty(&simulator->due)) {
    advance_clock(simulator, sal_agenda_first_time(&simulator->agenda));
    sal_agenda_take_first(&simulator->agenda, &simulator->due);
  }
  if (simulator->network) {
    sal_network_take_imminent(simulator->network);
    return;
  }
  const int first = sal_due_first(&simulator->due);
  sal_due_remove(&simulator->due, first);
  simulator->imminent[0] = first;
  simulator->imminent_count = 1;
  if (simulator->semantics == SAL_PARALLEL_DEVS && !sal_due_is_empty(&simulator->due))
    simulator->imminent_count += sal_due_take_below(
        &simulator->due, simulator->details[first].stage_end, simulator->imminent + 1);
}

/* Lets a block that alone is due go on by itself up to `horizon`. False if it did not. */
static bool run_alone(SalSimulator *simulator, double horizon) {
  if (simulator->imminent_count != 1)
    return false;
  const int rank = simulator->imminent[0];
  SalBlock *block = sal_block_at(simulator, rank);
  if (!block->type->run_alone || simulator->observer || !sal_due_is_empty(&simulator->due))
    return false;
  if (simulator->stop_time < horizon)
    horizon = simulator->stop_time;
  const double others = sal_agenda_first_time(&simulator->agenda);
  const double limit = others <= horizon ? others : nextafter(horizon, INFINITY);
  sal_enter(simulator, block, SAL_IN_INTERNAL);
  const double reached = block->type->run_alone(block->state, block->params, limit);
  if (isnan(reached))
    return simulator->status != SAL_OK;
  if (reached < simulator->now || reached >= limit) {
    sal_fail(block, "run_alone went to t = %.17g, outside its bounds", reached);
    return true;
  }
  advance_clock(simulator, reached);
  simulator->transitions++;
  block->next = INFINITY;
  schedule(simulator, block, rank, NAN);
  return true;
}

static inline void route_outputs(SalSimulator *simulator) {
  SalOutput out = sal_output_for(sal_environment(simulator));
  simulator->function = SAL_IN_OUTPUT;
  for (int i = 0; i < simulator->imminent_count; i++) {
    SalBlock *block = simulator->active = out.sender =
        sal_block_at(simulator, simulator->imminent[i]);
    if (block->type->output)
      block->type->output(block->state, block->params, &out);
    block->next = INFINITY;
  }
}

static void check_progress(SalSimulator *simulator) {
  const uint64_t rounds = ++simulator->rounds_without_progress;
  if (rounds > simulator->round_limit &&
      simulator->imminent_count + simulator->receiver_count > 0 &&
      rounds - simulator->round_limit > (uint64_t)simulator->block_count + simulator->added_count)
    sal_fail(sal_block_at(simulator, simulator->imminent_count ? simulator->imminent[0]
                                                               : simulator->receivers[0]),
             "more than %" PRIu64 " events without progress in time: the model is illegitimate "
             "or Zeno, or needs a higher limit",
             simulator->round_limit);
}

static inline void apply_transitions(SalSimulator *simulator) {
  if (simulator->network)
    sal_network_before_transitions(simulator->network);
  if (simulator->semantics == SAL_PARALLEL_DEVS)
    apply_parallel_transitions(simulator);
  else
    apply_classic_transitions(simulator);
}

static inline void end_round(SalSimulator *simulator) {
  check_progress(simulator);
  if (simulator->network)
    sal_network_end_round(simulator->network);
}

static void make_round(SalSimulator *simulator, double horizon) {
  take_imminent(simulator);
  if (!run_alone(simulator, horizon)) {
    route_outputs(simulator);
    apply_transitions(simulator);
  }
  end_round(simulator);
}

static inline double next_time(const SalSimulator *simulator) {
  return sal_due_is_empty(&simulator->due) ? sal_agenda_first_time(&simulator->agenda)
                                           : simulator->now;
}

void sal_open_round(SalSimulator *simulator, double time) {
  if (time == next_time(simulator)) {
    take_imminent(simulator);
    route_outputs(simulator);
    return;
  }
  advance_clock(simulator, time);
  simulator->event_count = simulator->payloads_size = 0;
  simulator->imminent_count = simulator->receiver_count = 0;
}

void sal_close_round(SalSimulator *simulator) {
  apply_transitions(simulator);
  end_round(simulator);
}

double sal_simulator_next_time(const SalSimulator *simulator) {
  return simulator->is_running ? next_time(simulator) : INFINITY;
}

SalStatus sal_simulator_run_rounds(SalSimulator *simulator, double time, uint64_t rounds) {
  if (!sal_is_between_rounds(simulator))
    return simulator->status;
  const double horizon = time == INFINITY ? DBL_MAX : time;
  for (; rounds > 0 && simulator->status == SAL_OK && next_time(simulator) <= horizon &&
         next_time(simulator) <= simulator->stop_time;
       rounds--)
    make_round(simulator, horizon);
  simulator->active = NULL;
  return simulator->status;
}

SalStatus sal_simulator_run(SalSimulator *simulator, double time) {
  return sal_simulator_run_rounds(simulator, time, UINT64_MAX);
}

SalStatus sal_simulator_step(SalSimulator *simulator) {
  return sal_simulator_run_rounds(simulator, sal_simulator_next_time(simulator), 1);
}
