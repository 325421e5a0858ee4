/* delay(u, tau): the pieces of u are kept, and played back at time - tau. */
#include "devs/decimal_time.h"
#include "devs/translate.h"
#include "kernel/internal.h"

#include <stdlib.h>

static bool grow(History *history) {
  History larger = *history;
  larger.capacity = history->capacity ? 2 * history->capacity : 16;
  larger.pieces = calloc(larger.capacity, sizeof *larger.pieces);
  if (!larger.pieces)
    return false;
  for (uint64_t i = history->oldest; i < history->end; i++)
    *piece_at(&larger, i) = *piece_at(history, i);
  free(history->pieces);
  *history = larger;
  return true;
}

static void append(SalKernel *k, const Node *node, Piece piece) {
  History *history = &k->histories[node->history];
  Piece *last = history->end > history->oldest ? piece_at(history, history->end - 1) : NULL;
  if (last && last->time == piece.time) {
    piece.jumps |= last->jumps;
    *last = piece;
  } else if (history->end - history->oldest < history->capacity || grow(history)) {
    *piece_at(history, history->end++) = piece;
  } else {
    sal_kernel_fail(k, node, "out of memory for the delayed signal");
  }
}

void sal_remember(SalKernel *k, const Node *node, bool jumped) {
  Piece piece = {.time = k->now, .jumps = jumped};
  memcpy(piece.segment.c, &k->m[node->target + 1], sizeof piece.segment.c);
  if (k->phase != RUNNING) {
    History *history = &k->histories[node->history];
    history->oldest = history->end = history->cursor = 0;
    append(k, node, (Piece){.time = -DBL_MAX, .segment = {{piece.segment.c[0]}}});
  }
  append(k, node, piece);
}

/* When the playback reaches a piece, for a delay that is constant. */
static double arrival(const History *history, uint64_t position, double tau) {
  return position < history->end ? sal_snap_sum(piece_at(history, position)->time, tau) : INFINITY;
}

/* Moves to the piece that is playing. Returns whether that passed a jump. */
static bool seek(History *history, double now, const double *tau, bool backwards) {
  double margin = tau[1] != 0 ? 8 * sal_resolution(sal_max(fabs(now), tau[0])) : 0;
  double reached = backwards ? now - margin : now + margin;
  bool jumped = false;
  while (arrival(history, history->cursor + 1, tau[0]) <= reached)
    jumped |= piece_at(history, ++history->cursor)->jumps;
  while (history->cursor > history->oldest && arrival(history, history->cursor, tau[0]) > reached)
    jumped |= piece_at(history, history->cursor--)->jumps;
  return jumped;
}

/* u(s(t)), where s(t) = t - tau(t), with one more term than is kept. */
static void play(const Piece *piece, const double *s, int terms, double *y) {
  SalSegment u = piece->segment;
  if (piece->time > -DBL_MAX)
    sal_shift(u.c, SAL_SEGMENT_TERMS - 1, s[0] - piece->time);
  memset(y, 0, SAL_TAYLOR_TERMS * sizeof *y);
  for (int power = terms - 1; power >= 0; power--) {
    for (int j = terms; j >= 1; j--) {
      y[j] = 0;
      for (int i = 1; i <= j; i++)
        y[j] += s[i] * y[j - i];
    }
    y[0] = u.c[power];
  }
}

static double next_due(SalKernel *k, Node *node, const SalExpansion *tau, double *s,
                       const double *y) {
  const History *history = &k->histories[node->history];
  const Task *task = node->task;
  Accuracy accuracy = {k->order, sal_max(task->dqmin, task->dqrel * fabs(y[0])), -1};
  double step = tau->horizon;
  if (!(task->shape_flags & SAL_SHAPE_EXACT))
    step = sal_trusted_step(k, node, tau, (Accuracy){k->order, task->dqmin, -1}, step);
  if (sal_heading(tau->c, k->order) == 0)
    return sal_min(arrival(history, history->cursor + 1, tau->c[0]), time_after(k->now, step));
  double low = piece_at(history, history->cursor)->time;
  double high =
      history->cursor + 1 < history->end ? piece_at(history, history->cursor + 1)->time : INFINITY;
  s[0] = sal_min(sal_max(s[0], low), high);
  low = history->cursor > history->oldest ? low : -INFINITY;
  step = sal_min(step, sal_exit(s, k->order, low, high, SAL_EVENT_PRECISION).after);
  step = sal_min(step, sal_rough_root(accuracy.tolerance, fabs(y[k->order]), k->order));
  return time_after(k->now, sal_max(step, sal_resolution(k->now)));
}

void sal_update_delay(SalKernel *k, uint32_t index, bool jumped) {
  Node *node = &k->nodes[index];
  History *history = &k->histories[node->history];
  double longest = k->m[k->slots[node->slots + 1]], *signal = &k->m[node->target];
  SalExpansion tau;
  evaluate(k, node, k->now, &tau);
  /* A delay that only touches 0 may be computed below it, by as much as its own error. */
  history->greatest_delay = sal_max(history->greatest_delay, tau.c[0]);
  double slack = node->task->dqmin + node->task->dqrel * history->greatest_delay;
  double limit = longest * (1 + 1e-3) + node->task->dqmin;
  if (!(tau.c[0] >= -slack) || tau.c[0] > limit) {
    sal_kernel_fail(k, node, "the delay is %g: %s", tau.c[0],
                    tau.c[0] > 0 ? sal_translate("longer than the longest allowed for")
                                 : sal_translate("it may not be negative"));
    return;
  }
  if (history->end == 0)
    return;
  tau.c[0] = sal_max(tau.c[0], 0);
  uint64_t was_playing = history->cursor;
  bool passed_jump = seek(history, k->now, tau.c, tau.c[1] > 1);
  while (history->oldest < history->cursor &&
         piece_at(history, history->oldest + 1)->time < k->now - 1.01 * longest)
    history->oldest++;
  double s[SAL_TAYLOR_TERMS] = {k->now, 1}, y[SAL_TAYLOR_TERMS];
  for (int j = 0; j <= k->order; j++)
    s[j] -= tau.c[j];
  const Piece *piece = piece_at(history, history->cursor);
  play(piece, s, k->order, y);
  double due = next_due(k, node, &tau, s, y);
  if (sal_heading(tau.c, k->order) != 0) {
    double high = isnan(limit) ? INFINITY : limit + slack;
    SalExit exit = sal_exit(tau.c, k->order, -2 * slack, high, SAL_EVENT_PRECISION);
    due = sal_min(due, time_after(k->now, sal_max(exit.after, sal_resolution(k->now))));
  }
  sal_set_event(&k->agenda, index, due);
  /* A new piece at the far end of the line changes nothing yet. */
  if (node->task->degree == 0 && k->phase == RUNNING && history->cursor == was_playing &&
      piece->time < k->now && tau.c[0] == signal[SIGNAL_PRE])
    return;
  /* In a loop with no integrator, the delay hears again of what it has just played. */
  bool is_again = signal[0] == k->now && k->phase != FIRST_SWEEP;
  if (is_again && ((!passed_jump && memcmp(signal + 1, y, (size_t)k->order * sizeof *y) == 0) ||
                   !sal_kernel_count_event(k, node)))
    return;
  jumped = passed_jump || (jumped && (piece->time == k->now || node->task->degree > 0 ||
                                      tau.c[0] != signal[SIGNAL_PRE]));
  signal[0] = k->now;
  signal[SIGNAL_PRE] = tau.c[0];
  memcpy(signal + 1, y, (size_t)k->order * sizeof *y);
  notify_readers(k, node->cell + CELL_VALUE, jumped);
}
