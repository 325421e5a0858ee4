/* Gathering an island afresh: following its continuous outputs, taking in the islands that they
 * reach, letting go of members that are no longer joined, and numbering the states. The cost is
 * that of the islands concerned. */
#include "devs/grow.h"
#include "hybrid/island.h"

#include <stdlib.h>

static bool run_out_of_memory(SalIsland *island) {
  sal_fail(sal_environment(island->simulator), "out of memory for the continuous states");
  return false;
}

bool sal_island_admit(SalIsland *island, SalMember *member) {
  SalMember **members = sal_grow(island->members, &island->member_capacity,
                                 island->member_count + 1, sizeof(SalMember *));
  if (!members)
    return run_out_of_memory(island);
  island->members = members;
  members[island->member_count++] = member;
  member->island = island;
  return true;
}

void sal_island_clear(SalIsland *island) {
  if (island->instance)
    island->solver->destroy(island->instance);
  sal_sparsity_clear(&island->problem.sparsity);
  free(island->numbers);
  island->instance = island->numbers = NULL;
}

/* An input keeps the last value of a source that it loses. */
static void loosen(SalIsland *island) {
  for (int i = 0; i < island->member_count; i++) {
    SalMember *member = island->members[i];
    member->leader = member;
    for (SalHeldInput *input = member->inputs; input < member->inputs + member->input_count;
         input++)
      if (input->source) {
        input->segment = (SalSegment){{input->source->tracks[input->source_track].value}};
        input->source = NULL;
      }
  }
  int kept = 0;
  for (int i = 0; i < island->member_count; i++)
    if (island->members[i]->block)
      island->members[kept++] = island->members[i];
    else
      sal_member_free(island->members[i]);
  island->member_count = kept;
}

static void take_in(SalIsland *island, SalIsland *other) {
  sal_island_disturb(other);
  loosen(other);
  island->may_jump |= other->may_jump;
  island->time = fmax(island->time, other->time);
  for (int i = 0; i < other->member_count; i++)
    if (!sal_island_admit(island, other->members[i])) {
      other->member_count -= i;
      memmove(other->members, other->members + i, other->member_count * sizeof(SalMember *));
      return;
    }
  sal_island_free(other);
}

static SalMember *leader_of(SalMember *member) {
  while (member->leader != member)
    member = member->leader = member->leader->leader;
  return member;
}

typedef struct {
  SalMember *source;
  int track;
  bool leaves_island;
} Following;

static void follow(SalJack *jack, void *data) {
  Following *following = data;
  SalMember *source = following->source, *receiver = jack->unit->member;
  if (!jack->unit->block || jack->is_output != !jack->unit->parent)
    return;
  if (!receiver || receiver->island->solver != source->island->solver) {
    following->leaves_island = true;
    return;
  }
  if (receiver->island != source->island)
    take_in(source->island, receiver->island);
  SalHeldInput *input =
      sal_held_input(receiver, jack->number, source->tracks[following->track].element);
  if (!input)
    return;
  if (input->source && (input->source != source || input->source_track != following->track))
    sal_fail(receiver->block, "two continuous outputs feed one input: those of \"%s\" and \"%s\"",
             sal_path(input->source->block), sal_path(source->block));
  input->source = source;
  input->source_track = following->track;
  leader_of(receiver)->leader = leader_of(source);
}

static void follow_outputs(SalMember *member) {
  const SalLiveUnit *unit = sal_details_of(member->block)->unit;
  for (int i = member->watched_count; i < member->track_count; i++) {
    Following following = {member, i, false};
    SalJack *jack = sal_jack_at(unit, member->tracks[i].port, true);
    if (jack)
      sal_walk(jack, SAL_DOWNSTREAM, follow, &following);
    SalTrack *track = &member->tracks[i];
    track->is_sent &= track->leaves_island || !following.leaves_island;
    track->leaves_island = following.leaves_island;
  }
}

static void count_members(SalIsland *island) {
  SalOdeProblem *problem = &island->problem;
  *problem = (SalOdeProblem){
      .derivatives = sal_island_derivatives, .conditions = sal_island_conditions, .data = island};
  island->link_count = island->track_count = 0;
  island->publishes = false;
  for (int i = 0; i < island->member_count; i++) {
    SalMember *member = island->members[i];
    member->first_state = problem->state_count;
    member->first_condition = problem->condition_count;
    problem->state_count += member->state_count;
    problem->condition_count += member->condition_count;
    island->track_count += member->gathered_tracks = member->track_count;
    for (int j = 0; j < member->input_count; j++)
      island->link_count += member->inputs[j].source != NULL;
    for (int j = 0; j < member->track_count; j++)
      island->publishes |= j < member->watched_count || member->tracks[j].leaves_island;
  }
  island->is_idle = problem->state_count + problem->condition_count == 0 && !island->publishes;
  if (problem->state_count == 0)
    problem->state_count = 1; /* that stays 0, since a solver needs one */
}

static void set_tolerances(SalIsland *island, double *relative, double *absolute) {
  absolute[0] = 1;
  for (int i = 0; i < island->member_count; i++) {
    const SalMember *member = island->members[i];
    const int first = member->first_state;
    for (int j = first; j < first + member->state_count; j++) {
      relative[j] = member->integration.relative_tolerance;
      absolute[j] = member->integration.absolute_tolerance;
    }
    if (member->extension)
      member->extension->tolerances(member->block->params, relative + first, absolute + first);
  }
  island->problem.relative = relative;
  island->problem.absolute = absolute;
}

static void lay_out(SalIsland *island) {
  sal_island_clear(island);
  count_members(island);
  const size_t n = island->problem.state_count, m = island->problem.condition_count;
  double *at = island->numbers =
      calloc(6 * n + 4 * m + (SAL_FIT_SAMPLES + 1) * (size_t)island->track_count, sizeof *at);
  if (!at) {
    run_out_of_memory(island);
    return;
  }
  set_tolerances(island, at, at + n);
  island->x = at + 2 * n;
  island->x_from = at + 3 * n;
  island->x_to = at + 4 * n;
  island->dx = at + 5 * n;
  at += 6 * n;
  island->g = at;
  island->g_from = at + m;
  island->g_to = at + 2 * m;
  island->g_greatest = at + 3 * m;
  island->samples = at + 4 * m;
  island->must_gather = false;
}

/* The first member's group stays. Each other becomes an island, which gathers in its turn. */
static void split(SalIsland *island) {
  const SalMember *staying = leader_of(island->members[0]);
  const int count = island->member_count;
  island->member_count = 0;
  for (int i = 0; i < count; i++) {
    SalMember *member = island->members[i], *leader = leader_of(member);
    if (leader != staying && leader->island == island) {
      SalIsland *own = sal_island_new(island->simulator, island->solver);
      if (own) {
        own->may_jump = island->may_jump;
        own->time = island->time;
        leader->island = own;
      }
    }
    if (!sal_island_admit(leader->island, member))
      sal_island_admit(island, member);
  }
}

void sal_island_gather(SalIsland *island) {
  loosen(island);
  if (island->member_count == 0) {
    sal_island_free(island);
    return;
  }
  for (int i = 0; i < island->member_count; i++)
    follow_outputs(island->members[i]);
  split(island);
  lay_out(island);
}
