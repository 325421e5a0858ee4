/* The paced loop. An instant is waited for in two parts. The first comes before any of its rounds,
 * so an interrupt can still go first and change what is due. It ends a margin early if there are
 * precise outputs, so that the instant's computation is over by its deadline. The second part, to
 * the deadline itself, comes just before a round in which a marked block is due. */
#include "realtime/state.h"

enum { ROUNDS_A_CALL = 64 };

static SalMark strongest_due(const SalPacer *pacer, double time) {
  SalMark due = {NULL, SAL_UNPACED};
  for (const SalMark *mark = pacer->marks; mark < pacer->marks + pacer->mark_count; mark++)
    if (mark->pace > due.pace && mark->block->next == time)
      due = *mark;
  return due;
}

static double whole_run_lead(const SalPacer *pacer) {
  return pacer->strongest == SAL_PRECISE ? sal_lead(pacer) : 0;
}

/* The first part of the wait, where the whole run is paced. */
static bool admit(SalPacer *pacer, double time, bool has_event) {
  if (time <= pacer->admitted)
    return true;
  const bool is_the_end = !has_event && time >= pacer->simulator->final_time;
  if (!sal_doze(pacer, is_the_end ? time : time - whole_run_lead(pacer), true))
    return false;
  pacer->admitted = time;
  /* With no marks, every event stands for one that touches the world. */
  return !has_event || pacer->strongest != SAL_UNPACED ||
         sal_accept_lateness(pacer, NULL, time, sal_finish_wait(pacer, time, SAL_NORMAL));
}

static bool release(SalPacer *pacer, SalMark due, double time) {
  if (due.pace == SAL_UNPACED || (time == pacer->released && due.pace <= pacer->released_pace))
    return true;
  if (!pacer->paces_all &&
      !sal_doze(pacer, due.pace == SAL_PRECISE ? time - sal_lead(pacer) : time, false))
    return false;
  const double lateness = sal_finish_wait(pacer, time, due.pace);
  pacer->released = time;
  pacer->released_pace = due.pace;
  return sal_accept_lateness(pacer, due.block, time, lateness);
}

/* How far a kernel may go by itself in one round. */
static double horizon_of(SalPacer *pacer, double next, double goal) {
  if (next == pacer->simulator->start_time)
    return next;
  if (!pacer->paces_all)
    return goal;
  if (next == pacer->simulator->now)
    return next;
  return fmin(fmin(goal, pacer->interrupt_time),
              fmax(next, sal_present(pacer) + whole_run_lead(pacer)));
}

static void reach(SalPacer *pacer, double time) { pacer->reached = fmax(pacer->reached, time); }

/* False when the goal is reached, or after a wait that is not over. */
static bool take_turn(SalPacer *pacer, double goal) {
  SalSimulator *simulator = pacer->simulator;
  const double next = sal_simulator_next_time(simulator), time = fmin(next, goal);
  if (pacer->interrupt_time < time) {
    sal_deliver_interrupts(pacer);
    return true;
  }
  /* The clock starts as late as it can, since the first instant holds the model's set-up. */
  if (!pacer->is_ticking && time > simulator->start_time)
    sal_present(pacer);
  const bool has_event = next <= goal;
  if ((pacer->paces_all && !admit(pacer, time, has_event)) ||
      (has_event && !release(pacer, strongest_due(pacer, next), next))) {
    if (pacer->interrupt_time < INFINITY)
      return true;
    if (sal_present(pacer) < time)
      reach(pacer, fmin(sal_present(pacer), nextafter(time, -INFINITY)));
    return false;
  }
  if (has_event)
    sal_simulator_run_rounds(simulator, horizon_of(pacer, next, goal), 1);
  else
    reach(pacer, goal);
  return has_event;
}

SalStatus sal_pacer_advance(SalPacer *pacer, double goal, double *reached) {
  SalSimulator *simulator = pacer->simulator;
  for (int i = 0; i < ROUNDS_A_CALL && simulator->status == SAL_OK && !sal_must_stop(pacer); i++) {
    if (!take_turn(pacer, goal))
      break;
    pacer->admitted = fmax(pacer->admitted, simulator->now);
    reach(pacer, simulator->now);
  }
  *reached = pacer->reached;
  return simulator->status;
}
