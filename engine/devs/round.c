/* One round of Parallel or classic DEVS: who is imminent, their outputs, then the transitions. */
#include "devs/decimal_time.h"
#include "devs/simulator.h"

#include <float.h>
#include <inttypes.h>

static const SalBag no_events;

static inline void move(SalSimulator *simulator, int rank, double next) {
  SalBlock *block = &simulator->blocks[rank];
  if (next == block->next)
    return;
  if (block->next == simulator->now)
    sal_due_remove(&simulator->due, rank);
  else if (block->next < INFINITY)
    sal_agenda_remove(&simulator->agenda, rank, block->next);
  block->next = next;
  if (next == simulator->now)
    sal_due_add(&simulator->due, rank);
  else if (next < INFINITY)
    sal_agenda_add(&simulator->agenda, rank, next);
}

static double ask_next_time(SalBlock *block, double now) {
  const double next = block->type->next_time(block->state, block->params);
  block->advance = next - now;
  if (next >= now)
    return next;
  sal_fail(block, "its next time, %.17g, is not now or later", next);
  return INFINITY;
}

static double add_advance(SalBlock *block, double now) {
  if (!(block->advance > 0)) {
    if (isnan(block->advance))
      sal_fail(block, "its time advance is not a number");
    else
      sal_fail(block, "negative time advance (%g)", block->advance);
    return INFINITY;
  }
  const double snapped = sal_snap_sum(now, block->advance);
  return snapped > now ? snapped : now + block->advance;
}

/* `remaining` is what an external transition left of the time advance, or else NAN. A block that
 * asks for just that keeps its time, however many subtractions have worn its own count. */
static inline void schedule(SalSimulator *simulator, int rank, double remaining) {
  SalBlock *block = &simulator->blocks[rank];
  const SalAtomicType *type = block->type;
  const double now = block->last = simulator->now;
  simulator->function = SAL_IN_TIME_ADVANCE;
  if (type->next_time) {
    move(simulator, rank, ask_next_time(block, now));
    return;
  }
  const double advance = block->advance =
      type->time_advance ? type->time_advance(block->state, block->params) : INFINITY;
  if (advance == 0)
    move(simulator, rank, now);
  else if (advance == INFINITY)
    move(simulator, rank, INFINITY);
  else if (advance != remaining)
    move(simulator, rank, add_advance(block, now));
}

void sal_schedule_first(SalSimulator *simulator, int rank) { schedule(simulator, rank, NAN); }

/* Never more than the time advance, and all of it when the block is due. */
static inline double elapsed_in(const SalBlock *block, double now) {
  if (block->last == now)
    return 0;
  if (block->next == now)
    return block->advance;
  double elapsed = sal_snap_sum(now, -block->last);
  if (elapsed <= 0)
    elapsed = now - block->last;
  return elapsed < block->advance ? elapsed : block->advance;
}

static inline void begin_transition(SalSimulator *simulator, SalBlock *block, SalFunction function,
                                    const SalBag *in) {
  sal_enter(simulator, block, function);
  simulator->transitions++;
  if (simulator->observer)
    simulator->observer->transition(simulator->observer->data, block, function, in);
}

static inline void make_internal(SalSimulator *simulator, int rank) {
  SalBlock *block = &simulator->blocks[rank];
  begin_transition(simulator, block, SAL_IN_INTERNAL, &no_events);
  if (block->type->internal)
    block->type->internal(block->state, block->params);
  schedule(simulator, rank, NAN);
}

static inline void make_external(SalSimulator *simulator, int rank, const SalBag *in) {
  SalBlock *block = in->block;
  const double elapsed = elapsed_in(block, simulator->now);
  begin_transition(simulator, block, SAL_IN_EXTERNAL, in);
  if (block->type->external)
    block->type->external(block->state, block->params, elapsed, in);
  schedule(simulator, rank, block->advance - elapsed);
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
  schedule(simulator, rank, NAN);
}

static inline SalBag take_bag(SalSimulator *simulator, int rank) {
  SalInbox *inbox = &simulator->inboxes[rank];
  const SalBag bag = {&simulator->blocks[rank], simulator->deliveries + inbox->first, inbox->count};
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
      make_internal(simulator, rank);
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
  make_internal(simulator, simulator->imminent[0]);
  for (int i = 0; i < simulator->receiver_count; i++) {
    const int rank = simulator->receivers[i];
    const SalBag all = take_bag(simulator, rank);
    for (int event = 0; event < all.count; event++)
      make_external(simulator, rank, &(SalBag){all.block, all.deliveries + event, 1});
  }
}

/* A step of a few units in the last place is no progress: that is where a Zeno model ends up. */
static inline void advance_clock(SalSimulator *simulator, double time) {
  if (time - simulator->now > 4 * DBL_EPSILON * fabs(time))
    simulator->rounds_without_progress = 0;
  simulator->now = time;
}

static void take_imminent(SalSimulator *simulator) {
  if (sal_due_is_empty(&simulator->due)) {
    advance_clock(simulator, sal_agenda_first_time(&simulator->agenda));
    sal_agenda_take_first(&simulator->agenda, &simulator->due);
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
  const int rank = simulator->imminent[0];
  SalBlock *block = &simulator->blocks[rank];
  if (!block->type->run_alone || simulator->imminent_count > 1 || simulator->observer ||
      !sal_due_is_empty(&simulator->due))
    return false;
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
  schedule(simulator, rank, NAN);
  return true;
}

static void route_outputs(SalSimulator *simulator) {
  SalOutput out = {simulator};
  simulator->event_count = simulator->payloads_size = simulator->receiver_count = 0;
  simulator->function = SAL_IN_OUTPUT;
  for (int i = 0; i < simulator->imminent_count; i++) {
    SalBlock *block = simulator->active = &simulator->blocks[simulator->imminent[i]];
    if (block->type->output)
      block->type->output(block->state, block->params, &out);
    block->next = INFINITY;
  }
}

static void check_progress(SalSimulator *simulator) {
  const uint64_t rounds = ++simulator->rounds_without_progress;
  if (rounds > simulator->round_limit &&
      rounds - simulator->round_limit > (uint64_t)simulator->block_count)
    sal_fail(&simulator->blocks[simulator->imminent[0]],
             "more than %" PRIu64 " events without progress in time: the model is illegitimate "
             "or Zeno, or needs a higher limit",
             simulator->round_limit);
}

static void make_round(SalSimulator *simulator, double horizon) {
  take_imminent(simulator);
  if (!run_alone(simulator, horizon)) {
    route_outputs(simulator);
    if (simulator->semantics == SAL_PARALLEL_DEVS)
      apply_parallel_transitions(simulator);
    else
      apply_classic_transitions(simulator);
  }
  check_progress(simulator);
}

static inline double next_time(const SalSimulator *simulator) {
  return sal_due_is_empty(&simulator->due) ? sal_agenda_first_time(&simulator->agenda)
                                           : simulator->now;
}

double sal_simulator_next_time(const SalSimulator *simulator) {
  return simulator->is_running ? next_time(simulator) : INFINITY;
}

SalStatus sal_simulator_run_rounds(SalSimulator *simulator, double time, uint64_t rounds) {
  if (!simulator->is_running)
    return sal_simulator_reject(simulator, "the simulator is not running");
  const double horizon = time == INFINITY ? DBL_MAX : time;
  for (; rounds > 0 && simulator->status == SAL_OK && next_time(simulator) <= horizon; rounds--)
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
