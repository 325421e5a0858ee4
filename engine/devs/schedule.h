/* When a block is next due, and how long it has waited. Inline, since every transition asks. */
#ifndef SAL_DEVS_SCHEDULE_H
#define SAL_DEVS_SCHEDULE_H

#include "devs/decimal_time.h"
#include "devs/simulator.h"

static inline void move(SalSimulator *simulator, SalBlock *block, int rank, double next) {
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
  const double snapped = sal_snap_sum(now, block->advance), final = block->simulator->final_time;
  /* Rounding must not take a block that waits for the end of the run past it. */
  if (snapped > final && block->advance == final - now)
    return final;
  return snapped > now ? snapped : now + block->advance;
}

/* `remaining` is what an external transition left of the time advance, or else NAN. A block that
 * asks for just that keeps its time, however many subtractions have worn its own count. */
static inline void schedule(SalSimulator *simulator, SalBlock *block, int rank, double remaining) {
  const SalAtomicType *type = block->type;
  const double now = block->last = simulator->now;
  simulator->function = SAL_IN_TIME_ADVANCE;
  if (type->next_time) {
    move(simulator, block, rank, ask_next_time(block, now));
    return;
  }
  const double advance = block->advance =
      type->time_advance ? type->time_advance(block->state, block->params) : INFINITY;
  if (advance == 0)
    move(simulator, block, rank, now);
  else if (advance == INFINITY)
    move(simulator, block, rank, INFINITY);
  else if (advance != remaining)
    move(simulator, block, rank, add_advance(block, now));
}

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

#endif
