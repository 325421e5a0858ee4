/* delay(u, tau) under a classic solver. The wrapper gives back u's pieces, and no step is longer
 * than tau, so what is played has always been kept. A jump arrives as an event, unless tau moves.
 */
#include "devs/decimal_time.h"
#include "devs/translate.h"
#include "kernel/classic.h"

/* The playback stays between the jump that arrived last and the next, whatever rounding and the
 * solver's trials say. Their times take the place of the signal's previous value and tick. */
enum { LAST_JUMP = SIGNAL_PRE, NEXT_JUMP = SIGNAL_TICK };

/* A delay that passes through 0 is extrapolated over this share of the run. */
#define SHORTEST_SHARE 1e-6

static bool tau_moves(const SalKernel *k, const Task *task) {
  return task->shape_flags & SAL_SHAPE_USES_TIME || reads_storage(k, task, 2, SAL_STATE) ||
         reads_storage(k, task, 2, SAL_SIGNAL);
}

static double longest_of(const SalKernel *k, const Node *delay) {
  return k->m[k->slots[delay->slots + 1]];
}

/* Returns whether the delay is within its bounds. */
static bool check_tau(SalKernel *k, const Node *node, double tau) {
  const double slack = node->task->dqmin;
  if (!(tau >= -slack) || tau > longest_of(k, node) * (1 + 1e-3) + slack)
    sal_kernel_fail(k, node, "the delay is %g: %s", tau,
                    tau > 0 ? sal_translate("longer than the longest allowed for")
                            : sal_translate("it may not be negative"));
  else if (tau <= 0 && !tau_moves(k, node->task))
    sal_kernel_fail(k, node, "%s cannot run a delay of 0: take the delay out, or use a QSS method",
                    k->context->quantizations[k->row->leader].method->name);
  return !k->failed;
}

void sal_classic_remember(SalKernel *k, const Node *node, const SalSegment *piece, bool jumped) {
  memcpy(&k->m[node->target + 1], piece->c, sizeof piece->c);
  sal_remember(k, node, jumped);
  const Node *delay = &k->nodes[k->readers.nodes[k->readers.starts[node->cell + CELL_VALUE]]];
  History *history = &k->histories[node->history];
  if (k->phase == RUNNING && !check_tau(k, delay, value_of(k, delay)))
    return;
  while (history->oldest + 1 < history->end &&
         piece_at(history, history->oldest + 1)->time < k->now - 1.01 * longest_of(k, delay))
    history->oldest++;
  if (history->cursor < history->oldest)
    history->cursor = history->oldest;
}

double sal_classic_play(SalKernel *k, Node *node) {
  Classic *c = k->classic;
  History *history = &k->histories[node->history];
  const double *signal = &k->m[node->target], tau = sal_max(value_of(k, node), 0);
  const double time = sal_max(c->time - tau, signal[LAST_JUMP]);
  const double shortest =
      tau_moves(k, node->task) ? SHORTEST_SHARE * 256 * sal_longest_blind_step(k) : 0;
  c->shortest_delay = sal_min(c->shortest_delay, sal_max(tau, shortest));
  if (history->end == 0)
    return 0;
  while (history->cursor + 1 < history->end && piece_at(history, history->cursor + 1)->time <= time)
    history->cursor++;
  const Piece *piece = piece_at(history, history->cursor);
  while (history->cursor > history->oldest &&
         (piece->time > time || piece->time >= signal[NEXT_JUMP]))
    piece = piece_at(history, --history->cursor);
  return sal_evaluate(piece->segment.c, SAL_SEGMENT_TERMS - 1,
                      piece->time > -DBL_MAX ? time - piece->time : 0);
}

void sal_classic_update_delay(SalKernel *k, uint32_t index, bool jumped) {
  Node *node = &k->nodes[index];
  const History *history = &k->histories[node->history];
  double *signal = &k->m[node->target];
  const double tau = value_of(k, node), last_jump = signal[LAST_JUMP];
  if (!check_tau(k, node, tau))
    return;
  signal[LAST_JUMP] = -INFINITY;
  signal[NEXT_JUMP] = INFINITY;
  for (uint64_t i = history->oldest; i < history->end && !tau_moves(k, node->task); i++) {
    const Piece *piece = piece_at(history, i);
    if (piece->jumps && sal_snap_sum(piece->time, tau) > k->now) {
      signal[NEXT_JUMP] = piece->time;
      break;
    }
    if (piece->jumps)
      signal[LAST_JUMP] = piece->time;
  }
  sal_set_event(&k->agenda, index, sal_snap_sum(signal[NEXT_JUMP], tau));
  const double before = signal[1];
  sal_classic_compute_relay(k, node);
  jumped |= signal[LAST_JUMP] > last_jump;
  /* In a loop with no integrator, the delay hears again of what it has just played. */
  if ((jumped || signal[1] != before) && sal_kernel_count_event(k, node))
    notify_readers(k, node->cell + CELL_VALUE, jumped);
}
