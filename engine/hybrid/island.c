/* An island's turns: state events before the atomics of an instant, and after them a continuous
 * phase, which lasts until a root, a member's internal event or an input. */
#include "hybrid/island.h"

#include "devs/translate.h"

#include <stdlib.h>

/* State events closer than this share of the time are making no progress. */
static const double close_share = 1e-10;

static void wake_at(SalIsland *island, double time, int stage) {
  island->service->stage = stage;
  sal_move_block(&island->service->block, time);
}

static bool root_is_due(const SalIsland *island) {
  const double now = island->simulator->now;
  return island->found_root && now >= island->to - sal_margin(island, island->to);
}

/* What has become positive on the way is left for make_state_events to see. */
static void return_to_present(SalIsland *island) {
  const double now = island->simulator->now, time = root_is_due(island) ? island->to : now;
  island->time = fmax(time, now);
  sal_complete_step(island, island->time);
  sal_scatter_states(island, sal_states_at(island, time));
  sal_compute_outputs(island, island->time);
  sal_compute_conditions(island, island->time, island->g);
  for (int i = 0; i < island->member_count; i++) {
    SalMember *member = island->members[i];
    for (int j = 0; j < member->track_count; j++)
      member->tracks[j].before = member->tracks[j].value;
    for (int j = 0; j < member->condition_count; j++)
      member->is_positive[j] &= island->g[member->first_condition + j] > 0;
  }
}

bool sal_island_disturb(SalIsland *island) {
  const bool was_due = island->phase == SAL_INTEGRATING && root_is_due(island);
  if (island->phase == SAL_INTEGRATING)
    return_to_present(island);
  island->phase = SAL_DISTURBED;
  wake_at(island, island->simulator->now, SAL_STAGE_BEFORE_ATOMICS);
  return was_due;
}

static void count_event(SalIsland *island, int condition) {
  const SalSimulator *simulator = island->simulator;
  const double scale = fmax(fabs(simulator->now), 1e-6 * sal_span(simulator));
  if (!(simulator->now - island->latest_event <= close_share * scale))
    island->close_events = 0;
  island->latest_event = simulator->now;
  if (++island->close_events > simulator->round_limit &&
      island->close_events - simulator->round_limit > 4 * (uint64_t)island->problem.condition_count)
    sal_blame(
        island, SAL_CULPRIT_CONDITION, condition,
        SAL_TEXT(
            "%s keeps switching with no progress in time: the model is illegitimate or Zeno here. "
            "Give the switch some hysteresis, or stop the bounces at a small speed"));
}

/* Makes the state events that are due, and returns whether there were any. */
static bool make_state_events(SalIsland *island) {
  bool has_made_any = false;
  sal_compute_conditions(island, island->time, island->g);
  for (int i = 0; i < island->member_count; i++) {
    SalMember *member = island->members[i];
    for (int j = 0; j < member->condition_count && sal_is_sound(island); j++) {
      const bool was_positive = member->is_positive[j];
      member->is_positive[j] = island->g[member->first_condition + j] > 0;
      if (was_positive || !member->is_positive[j])
        continue;
      has_made_any = island->may_jump = true;
      sal_make_state_event(member->block, j);
      count_event(island, member->first_condition + j);
    }
  }
  return has_made_any;
}

/* Each step that changes anything leaves the island due, to be looked at afresh. */
static void come_to_rest(SalIsland *island) {
  sal_compute_outputs(island, island->time);
  if (island->must_gather) {
    sal_island_gather(island);
  } else if (!make_state_events(island)) {
    sal_announce_jumps(island);
    island->phase = SAL_AT_REST;
    island->may_jump = false;
    wake_at(island, island->simulator->now, SAL_STAGE_AFTER_ATOMICS);
  }
}

/* A root within rounding of a member's internal event belongs to its instant. */
static double end_of_step(const SalIsland *island) {
  const double due = island->found_root ? sal_members_next_time(island) : INFINITY;
  return fabs(due - island->to) <= sal_margin(island, island->to) ? due : island->to;
}

static void integrate(SalIsland *island) {
  const SalSimulator *simulator = island->simulator;
  const double now = simulator->now, final = simulator->final_time;
  const bool goes_on = now < final && island->instance;
  while (goes_on && island->to <= fmax(now, island->time) && !island->found_root &&
         sal_is_sound(island))
    sal_island_step(island);
  if (!sal_is_sound(island))
    return;
  const double piece_end = sal_publish(island);
  const double next = piece_end < island->to ? piece_end : fmax(end_of_step(island), now);
  wake_at(island, goes_on ? fmin(next, final) : INFINITY, SAL_STAGE_BEFORE_ATOMICS);
}

static void act(SalBlock *service) {
  SalIsland *island = service->state;
  if (island->phase == SAL_INTEGRATING && (root_is_due(island) || island->must_gather))
    sal_island_disturb(island);
  if (island->phase == SAL_DISTURBED) {
    come_to_rest(island);
    return;
  }
  if (island->phase == SAL_AT_REST)
    sal_island_restart(island);
  integrate(island);
}

SalIsland *sal_island_new(SalSimulator *simulator, const SalSolver *solver) {
  SalIsland *island = malloc(sizeof *island);
  SalAddedBlock *service = island ? sal_add_block(simulator) : NULL;
  if (!service) {
    free(island);
    return NULL;
  }
  *island = (SalIsland){.simulator = simulator,
                        .service = service,
                        .next = simulator->network->islands,
                        .must_gather = true,
                        .time = simulator->now,
                        .solver = solver,
                        .step_limit = 1e-5 * sal_span(simulator),
                        .piece_limit = INFINITY,
                        .latest_event = NAN};
  if (island->next)
    island->next->previous = island;
  simulator->network->islands = island;
  service->act = act;
  service->block.state = island;
  sal_island_disturb(island);
  return island;
}

void sal_island_free(SalIsland *island) {
  *(island->previous ? &island->previous->next : &island->simulator->network->islands) =
      island->next;
  if (island->next)
    island->next->previous = island->previous;
  sal_release_block(island->service);
  sal_island_clear(island);
  free(island->members);
  free(island);
}

void sal_hybrid_free_all(SalNetwork *network) {
  for (SalIsland *island = network->islands, *next; island; island = next) {
    next = island->next;
    for (int i = 0; i < island->member_count; i++)
      sal_member_free(island->members[i]);
    sal_island_free(island);
  }
}

bool sal_hybrid_is_integrating(const SalBlock *block) {
  const SalMember *member = sal_details_of(block)->unit->member;
  return member && member->island->phase == SAL_INTEGRATING;
}

void sal_hybrid_interrupt(SalBlock *block) {
  SalIsland *island = sal_details_of(block)->unit->member->island;
  sal_island_disturb(island);
  island->may_jump = true;
}

/* Whether the island must stop for it. A signal from within the island needs no updates. */
static bool matters(SalMember *member, const SalBag *in, int event) {
  if (sal_kind(in, event) != SAL_EVENT_UPDATE)
    return true;
  const SalHeldInput *input = sal_held_input(member, sal_port(in, event), sal_element(in, event));
  return input && !input->source && (input->is_read || member->extension);
}

void sal_hybrid_receive(SalBlock *block, SalInbox *inbox) {
  SalMember *member = sal_details_of(block)->unit->member;
  SalDelivery *deliveries = block->simulator->deliveries + inbox->first;
  const SalBag in = {block, deliveries, inbox->count};
  for (int i = 0; i < in.count; i++)
    if (matters(member, &in, i)) {
      if (sal_island_disturb(member->island))
        make_state_events(member->island);
      break;
    }
  inbox->count = 0;
  for (int i = 0; i < in.count; i++) {
    const SalEventKind kind = sal_kind(&in, i);
    SalHeldInput *input = kind == SAL_EVENT_BYTES
                              ? NULL
                              : sal_held_input(member, sal_port(&in, i), sal_element(&in, i));
    if (input) {
      input->time = sal_time(block);
      input->segment = sal_segment(&in, i);
    }
    member->island->may_jump |= kind != SAL_EVENT_UPDATE;
    if (kind != SAL_EVENT_UPDATE || (member->extension && matters(member, &in, i)))
      deliveries[inbox->count++] = deliveries[i];
  }
}

void sal_hybrid_rewire(SalMember *member, int port) {
  if (port < member->track_table.row_count && member->track_table.rows[port].count > 0) {
    sal_island_disturb(member->island);
    member->island->must_gather = true;
  }
}

void sal_hybrid_leave(SalMember *member) {
  sal_island_disturb(member->island);
  member->island->must_gather = true;
  member->block = NULL;
}
