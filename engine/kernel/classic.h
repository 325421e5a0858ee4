/* A kernel under a classic solver, as a hybrid atomic. Its discrete passes, clocks and timers are
 * those of QSS. The solver owns the states: before anything is evaluated they are loaded into the
 * kernel's memory as constants, with the inputs and then the relays in order of rank. */
#ifndef SAL_KERNEL_CLASSIC_H
#define SAL_KERNEL_CLASSIC_H

#include "hybrid/extension.h"
#include "kernel/internal.h"

typedef struct {
  uint32_t *items, count;
} NodeList;

typedef struct {
  int port, element;
  uint32_t at;
} Inlet;

typedef struct Classic {
  double *x;
  double time; /* of the latest load */
  Inlet *inlets;
  uint32_t inlet_count;
  NodeList relays;  /* with the implicit functions and delays */
  NodeList outputs; /* continuous ones */
  NodeList watched; /* histories, and probes if they are followed */
  NodeList guards;  /* by condition: a relation has one, the others one for each bound */
  NodeList crossed; /* at this instant */
  bool feeds_through;
  double shortest_delay; /* at the latest load */
} Classic;

SAL_INLINE SalKernel *classic_kernel(const void *params) { return (SalKernel *)params; }

SAL_INLINE bool is_root_found(const Task *task) {
  return task->kind >= SAL_ABOVE && task->kind < SAL_CLOCK &&
         !(task->shape_flags & SAL_SHAPE_TIMER);
}

SAL_INLINE double value_of(const SalKernel *k, const Node *node) {
  SalExpansion result;
  evaluate(k, node, k->classic->time, &result);
  return result.c[0];
}

/* Whether any slot from `first` on reads a variable kept in that way. */
SAL_INLINE bool reads_storage(const SalKernel *k, const Task *task, int first, SalStorage storage) {
  const SalSlotRow *slots = &k->row->slots[task->row->first_slot];
  for (int i = first; i < task->row->slot_count; i++)
    if (slots[i].view <= SAL_VALUE && k->row->variables[slots[i].variable].storage == storage)
      return true;
  return false;
}

/* classic_signals.c */
extern const SalHybridExtension sal_classic_extension;
void sal_classic_load(SalKernel *k);
void sal_classic_compute_relay(SalKernel *k, Node *node);
void sal_classic_set_outputs(const void *state, const void *params, SalSignals *out);

/* classic_guards.c */
void sal_classic_conditions(const void *state, const void *params, double *conditions);
void sal_classic_cross(void *state, const void *params, double elapsed, int condition);
void sal_classic_update_guard(SalKernel *k, const Node *node);
/* After a pass: undoes the crossings that it has turned back. */
void sal_classic_turn_back(SalKernel *k);

/* classic_delays.c */
double sal_classic_play(SalKernel *k, Node *node);
void sal_classic_update_delay(SalKernel *k, uint32_t index, bool jumped);
void sal_classic_remember(SalKernel *k, const Node *node, const SalSegment *piece, bool jumped);

#endif
