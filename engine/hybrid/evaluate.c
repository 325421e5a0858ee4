/* Calling the members' continuous functions, at times and states that the solver chooses. */
#include "devs/failure.h"
#include "devs/translate.h"
#include "hybrid/island.h"

#include <stdio.h>

/* A longer chain of feedthrough takes another pass, and not more of the stack. */
enum { DEEPEST_PULL = 200 };

/* What the coordinator was doing. Blocks read the trial time from its clock. */
typedef struct {
  double now;
  SalBlock *active;
  SalBlockFunction function;
} Pause;

static Pause pause_at(SalSimulator *simulator, double time) {
  const Pause pause = {simulator->now, simulator->active, simulator->function};
  simulator->now = time;
  return pause;
}

static void resume(SalSimulator *simulator, Pause pause) {
  simulator->now = pause.now;
  sal_enter(simulator, pause.active, pause.function);
}

void sal_scatter_states(SalIsland *island, const double *x) {
  for (int i = 0; i < island->member_count; i++) {
    const SalMember *member = island->members[i];
    if (member->state_count > 0)
      memcpy(member->x, x + member->first_state, member->state_count * sizeof *x);
  }
}

void sal_compute_output_of(SalMember *member) {
  SalIsland *island = member->island;
  SalBlock *block = member->block;
  if (member->computed_in == island->pass || island->depth == DEEPEST_PULL || !block ||
      !block->type->continuous_output)
    return;
  member->computed_in = island->pass;
  const Pause pause = pause_at(island->simulator, island->simulator->now);
  island->depth++;
  sal_enter(island->simulator, block, SAL_IN_CONTINUOUS_OUTPUT);
  block->type->continuous_output(block->state, block->params, &(SalSignals){member});
  island->depth--;
  resume(island->simulator, pause);
}

/* Reading an input computes its source first, which gives the order of dependency. Where blocks
 * form a cycle that their ports do not, a value is read early, and the pass is repeated if it
 * changed. */
void sal_compute_outputs(SalIsland *island, double time) {
  const Pause pause = pause_at(island->simulator, time);
  int passes = 0;
  do {
    island->pass = ++island->simulator->network->passes;
    island->unsettled = NULL;
    for (int i = 0; i < island->member_count; i++)
      sal_compute_output_of(island->members[i]);
  } while (island->unsettled && passes++ <= island->link_count);
  if (island->unsettled)
    sal_fail(island->unsettled->block,
             "its continuous output depends on itself with no state between: an algebraic loop");
  resume(island->simulator, pause);
}

SalEvaluation sal_compute_conditions(SalIsland *island, double time, double *g) {
  const Pause pause = pause_at(island->simulator, time);
  for (int i = 0; i < island->member_count; i++) {
    const SalMember *member = island->members[i];
    SalBlock *block = member->block;
    if (member->condition_count == 0 && !member->extension)
      continue;
    memset(g + member->first_condition, 0, member->condition_count * sizeof *g);
    sal_enter(island->simulator, block, SAL_IN_EVENT_CONDITIONS);
    block->type->event_conditions(block->state, block->params, g + member->first_condition);
  }
  for (int i = 0; i < island->problem.condition_count; i++)
    if (isnan(g[i]))
      sal_blame(island, SAL_CULPRIT_CONDITION, i, SAL_TEXT("%s is not a number"));
  resume(island->simulator, pause);
  return sal_is_sound(island) ? SAL_EVALUATED : SAL_RUN_FAILED;
}

/* The samples' last row is free for this. */
void sal_compute_watched(SalIsland *island, double time) {
  const Pause pause = pause_at(island->simulator, time);
  double *values = island->samples + (size_t)SAL_FIT_SAMPLES * island->track_count;
  for (int i = 0; i < island->member_count; i++) {
    SalMember *member = island->members[i];
    if (member->watched_count > 0)
      member->extension->watch(member->block->params, values);
    for (int j = 0; j < member->watched_count; j++)
      member->tracks[j].value = values[j];
  }
  resume(island->simulator, pause);
}

static void move_to(SalIsland *island, double time, const double *x) {
  sal_scatter_states(island, x);
  if (island->link_count > 0)
    sal_compute_outputs(island, time);
}

void sal_complete_step(SalIsland *island, double time) {
  const Pause pause = pause_at(island->simulator, time);
  bool has_moved = false;
  for (int i = 0; i < island->member_count; i++) {
    SalBlock *block = island->members[i]->block;
    if (!block->type->step_completed)
      continue;
    if (!has_moved)
      move_to(island, time, sal_states_at(island, time));
    has_moved = true;
    sal_enter(island->simulator, block, SAL_IN_STEP_COMPLETED);
    block->type->step_completed(block->state, block->params);
  }
  resume(island->simulator, pause);
}

SalEvaluation sal_island_derivatives(void *data, double time, const double *x, double *dx) {
  SalIsland *island = data;
  move_to(island, time, x);
  memset(dx, 0, island->problem.state_count * sizeof *dx);
  const Pause pause = pause_at(island->simulator, time);
  for (int i = 0; i < island->member_count; i++) {
    const SalMember *member = island->members[i];
    if (member->state_count == 0)
      continue;
    sal_enter(island->simulator, member->block, SAL_IN_DERIVATIVES);
    member->block->type->derivatives(member->block->state, member->block->params,
                                     dx + member->first_state);
  }
  resume(island->simulator, pause);
  for (int i = 0; i < island->problem.state_count && sal_is_sound(island); i++)
    if (!isfinite(dx[i])) {
      island->not_finite = i;
      return SAL_NOT_FINITE;
    }
  return sal_is_sound(island) ? SAL_EVALUATED : SAL_RUN_FAILED;
}

SalEvaluation sal_island_conditions(void *island, double time, const double *x, double *g) {
  move_to(island, time, x);
  return sal_compute_conditions(island, time, g);
}

const double *sal_states_at(SalIsland *island, double time) {
  if (time <= island->from || time >= island->to)
    return time >= island->to ? island->x_to : island->x_from;
  island->solver->interpolate(island->instance, time, island->x);
  return island->x;
}

void sal_hybrid_visit(SalBlock *block, double time) {
  const SalMember *member = sal_details_of(block)->unit->member;
  SalIsland *island = member ? member->island : NULL;
  if (!island || island->phase != SAL_INTEGRATING)
    return;
  move_to(island, time, sal_states_at(island, time));
  if (member->extension)
    sal_compute_conditions(island, time, island->g);
}

void sal_blame(SalIsland *island, SalCulprit what, int index, const char *format) {
  const bool is_state = what == SAL_CULPRIT_STATE;
  const SalMember *owner = island->members[0];
  for (int i = 1; i < island->member_count; i++) {
    const SalMember *member = island->members[i];
    if (is_state ? member->state_count > 0 && member->first_state <= index
                 : member->condition_count > 0 && member->first_condition <= index)
      owner = member;
  }
  index -= is_state ? owner->first_state : owner->first_condition;
  char name[SAL_CULPRIT_NAME_SIZE];
  snprintf(name, sizeof name, is_state ? "x[%d]" : sal_translate("the condition g[%d]"), index);
  const char *path = owner->extension && (!is_state || owner->state_count > 0)
                         ? owner->extension->describe(owner->block->params, what, index, name)
                         : sal_path(owner->block);
  sal_fail_as(owner->block, path, island->simulator->now, format, name);
}
