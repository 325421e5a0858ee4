/* The solver's steps, and how long they may be. Root finding sees only a change of sign between a
 * step's ends, so steps are kept short enough for each condition to be nearly a parabola. */
#include "devs/translate.h"
#include "hybrid/island.h"

#include <float.h>
#include <stdio.h>

enum { FEWEST_STEPS = 128, MOST_RETRIES = 8, MOST_SHORT_STEPS = 1000 };

/* How far a condition should bend from its chord, and how far it may, as shares of its size. */
static const double bend_aim = 0.1, bend_limit = 0.4;
/* At no simple fraction of the step, in case that is a whole number of periods. */
static const double inner_point = 0.4472;

double sal_members_next_time(const SalIsland *island) {
  double next = INFINITY;
  for (int i = 0; i < island->member_count; i++)
    next = fmin(next, island->members[i]->block->next);
  return next;
}

static void start_solver(SalIsland *island) {
  if (!island->instance &&
      (!island->solver->uses_jacobian || sal_find_sparsity(island, &island->problem.sparsity)))
    island->instance = island->solver->create(&island->problem);
  if (!island->instance || !island->solver->restart(island->instance, island->to, island->x_to))
    sal_fail(island->members[0]->block, "out of memory for the %s solver", island->solver->name);
}

void sal_island_restart(SalIsland *island) {
  for (int i = 0; i < island->member_count; i++) {
    const SalMember *member = island->members[i];
    for (int j = 0; j < member->state_count; j++) {
      island->x_to[member->first_state + j] = member->x[j];
      if (!isfinite(member->x[j]))
        sal_blame(island, SAL_CULPRIT_STATE, member->first_state + j,
                  SAL_TEXT("the state %s is not finite"));
    }
  }
  memcpy(island->x_from, island->x_to, island->problem.state_count * sizeof *island->x);
  island->approach_limit = INFINITY;
  memcpy(island->g_to, island->g, island->problem.condition_count * sizeof *island->g);
  island->from = island->to = island->time;
  island->found_root = false;
  island->phase = SAL_INTEGRATING;
  if (!island->is_idle && sal_is_sound(island))
    start_solver(island);
}

/* It may go just past the next event, so that a root at that instant is found. */
static SalOdeStep take_step(const SalIsland *island) {
  const SalSimulator *simulator = island->simulator;
  double longest = sal_span(simulator) / FEWEST_STEPS;
  if (island->problem.condition_count > 0)
    longest = fmin(longest, fmin(island->step_limit, island->approach_limit));
  for (int i = 0; i < island->member_count; i++) {
    const SalMember *member = island->members[i];
    if (member->extension)
      longest = fmin(longest, member->extension->longest_step(member->block->params));
  }
  const double event =
      fmax(fmin(sal_members_next_time(island), simulator->final_time), island->from);
  const double past_event = event + sal_margin(island, event);
  const double furthest = island->from + fmax(longest, 8 * sal_margin(island, island->from));
  return island->solver->step(island->instance, furthest < event ? furthest : past_event,
                              past_event, island->x_to);
}

/* For ends of one sign: whether the parabola through the step's three values turns at the other
 * sign, or too near it to tell. */
static bool dips_across(double from, double to, double bend) {
  const double side = from > 0 ? 1 : -1;
  if ((from > 0) != (to > 0) || side * bend >= 0)
    return false;
  const double a = bend / (inner_point * (inner_point - 1)), b = to - from - a, turn = -b / (2 * a);
  const double s = fmin(fmax(turn, 0), 1);
  return fabs(turn - s) < 0.15 && side * (from + s * (b + s * a)) < fabs(bend);
}

/* In steps like this one: twice as long as its tangent at the end takes to reach 0. That is enough
 * to cross on a straight course, and not enough to pass the peak of a parabola. */
static double approach_of(double from, double to, double bend) {
  const double slope = to - from + bend / (inner_point * (inner_point - 1));
  return to * slope < 0 ? -2 * to / slope : INFINITY;
}

/* Adapts the limits on steps. False if this step may have passed over two roots. */
static bool resolves_conditions(SalIsland *island) {
  const double length = fmax(island->to - island->from, 1e-150),
               time = island->from + inner_point * length;
  const double noise = 10 * island->members[0]->integration.absolute_tolerance;
  sal_island_conditions(island, time, sal_states_at(island, time), island->g);
  sal_island_conditions(island, island->to, island->x_to, island->g_to);
  double worst = 0, sharpest = 0, approach = INFINITY;
  bool dips = false;
  for (int i = 0; i < island->problem.condition_count; i++) {
    const double from = island->g_from[i], inner = island->g[i], to = island->g_to[i];
    const double bend = inner - (from + inner_point * (to - from));
    const double size = fmax(fabs(inner), fmax(fabs(from), fabs(to)));
    if (!isfinite(bend))
      continue;
    island->g_greatest[i] = fmax(island->g_greatest[i], size);
    worst = fmax(worst, fabs(bend) / (size + 1e-3 * island->g_greatest[i] + noise));
    if (fabs(bend) > noise + 1e-3 * island->g_greatest[i])
      sharpest = fmax(sharpest, fabs(bend) / island->g_greatest[i]);
    if (fabs(to) > noise)
      approach = fmin(approach, approach_of(from, to, bend));
    dips |= fabs(bend) > 0.1 * noise && dips_across(from, to, bend);
  }
  /* One step across an inflection looks straight, so what was seen of bends fades only slowly. */
  island->curvature = fmax(sharpest / (length * length), island->curvature * 0.75);
  const double fitting = length * (dips ? inner_point : fmin(4, sqrt(bend_aim / worst)));
  island->step_limit = dips || worst > bend_aim ? fitting : fmax(island->step_limit, fitting);
  island->step_limit = fmin(island->step_limit, sqrt(bend_aim / island->curvature));
  const bool is_resolved = !dips && worst <= bend_limit;
  island->approach_limit = is_resolved ? approach * length : INFINITY;
  return is_resolved;
}

/* Blames the state that moves fastest for its tolerance. */
static void report_failure(SalIsland *island, const char *why) {
  const SalOdeProblem *problem = &island->problem;
  int culprit = island->not_finite;
  char worded[384];
  const char *format = SAL_TEXT("the derivative of %s is not finite");
  if (culprit < 0) {
    sal_island_derivatives(island, island->from, island->x_from, island->dx);
    double fastest = -1;
    for (int i = 0; i < problem->state_count; i++) {
      const double speed = fabs(island->dx[i]) /
                           (problem->absolute[i] + problem->relative[i] * fabs(island->x_from[i]));
      if (speed > fastest) {
        fastest = speed;
        culprit = i;
      }
    }
    snprintf(worded, sizeof worded, sal_translate("the %s solver failed at %%s = %g: %s"),
             island->solver->name, island->x_from[culprit < 0 ? 0 : culprit], sal_translate(why));
    format = worded;
  }
  sal_blame(island, SAL_CULPRIT_STATE, culprit < 0 ? 0 : culprit, format);
}

static bool try_step(SalIsland *island) {
  if (island->short_steps == 0)
    island->not_finite = -1;
  SalOdeStep step = take_step(island);
  island->simulator->network->solver_steps++;
  const bool is_short = step.time - island->from <= 16 * DBL_EPSILON * fabs(step.time);
  island->short_steps = is_short && !step.found_root ? island->short_steps + 1 : 0;
  if (!step.failure && island->short_steps > MOST_SHORT_STEPS)
    step.failure = SAL_TEXT("its steps are too short for time to resolve");
  if (step.failure) {
    memcpy(island->x_to, island->x_from, island->problem.state_count * sizeof *island->x);
    island->to = island->from;
    if (sal_is_sound(island))
      report_failure(island, step.failure);
    return false;
  }
  island->to = step.time;
  island->found_root = step.found_root;
  return true;
}

/* A condition that has fallen may rise again. */
static void note_falls(SalIsland *island) {
  for (int i = 0; i < island->member_count; i++) {
    SalMember *member = island->members[i];
    for (int j = 0; j < member->condition_count; j++)
      member->is_positive[j] &= island->g_from[member->first_condition + j] > 0;
  }
}

void sal_island_step(SalIsland *island) {
  const SalOdeProblem *problem = &island->problem;
  sal_complete_step(island, island->to);
  island->from = island->to;
  memcpy(island->x_from, island->x_to, problem->state_count * sizeof *island->x);
  memcpy(island->g_from, island->g_to, problem->condition_count * sizeof *island->g);
  note_falls(island);
  for (int retries = 0; try_step(island) && problem->condition_count > 0; retries++) {
    if (resolves_conditions(island) || retries == MOST_RETRIES || !sal_is_sound(island))
      return;
    island->solver->restart(island->instance, island->from, island->x_from);
  }
}
