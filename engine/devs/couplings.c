/* A network's ports and the couplings between them, which never form a cycle. */
#include "devs/grow.h"
#include "devs/network.h"
#include "hybrid/hooks.h"

#include <stdlib.h>

static SalJack *new_jack(SalLiveUnit *unit, bool is_output) {
  SalJacks *ports = &unit->ports[is_output];
  SalJack **jacks = sal_grow(ports->jacks, &ports->capacity, ports->count + 1, sizeof(SalJack *));
  if (!jacks)
    return NULL;
  ports->jacks = jacks;
  SalJack *jack = calloc(1, sizeof *jack);
  if (!jack)
    return NULL;
  *jack = (SalJack){.unit = unit, .number = ports->count, .is_output = is_output};
  return jacks[ports->count++] = jack;
}

SalJack *sal_add_jack(SalNetwork *network, SalLiveUnit *unit, bool is_output, const char *name) {
  SalJacks *ports = &unit->ports[is_output];
  SalJack *jack = ports->first_free;
  if (jack)
    ports->first_free = jack->came_from;
  else
    jack = new_jack(unit, is_output);
  if (!jack)
    return NULL;
  jack->is_removed = false;
  jack->entry.name = name;
  return !name || sal_directory_add(&network->directory, &jack->entry, ports) ? jack : NULL;
}

void sal_remove_jack(SalNetwork *network, SalJack *jack) {
  for (int direction = SAL_DOWNSTREAM; direction <= SAL_UPSTREAM; direction++)
    for (SalCoupling *coupling = jack->first[direction], *next; coupling; coupling = next) {
      next = coupling->next[direction];
      sal_remove_coupling(network, coupling);
    }
  sal_directory_remove(&network->directory, &jack->entry);
  free(jack->latches);
  free(jack->own_name);
  SalJacks *ports = &jack->unit->ports[jack->is_output];
  *jack = (SalJack){.unit = jack->unit,
                    .number = jack->number,
                    .is_output = jack->is_output,
                    .is_removed = true,
                    .came_from = ports->first_free};
  ports->first_free = jack;
}

void sal_free_jacks(SalNetwork *network, SalLiveUnit *unit) {
  for (SalJacks *ports = unit->ports; ports < unit->ports + 2; ports++) {
    for (int i = 0; i < ports->count; i++) {
      sal_remove_jack(network, ports->jacks[i]);
      free(ports->jacks[i]);
    }
    free(ports->jacks);
    *ports = (SalJacks){0};
  }
}

SalCoupling *sal_add_coupling(SalJack *from, SalJack *to) {
  SalCoupling *coupling = calloc(1, sizeof *coupling);
  for (int direction = SAL_DOWNSTREAM; coupling && direction <= SAL_UPSTREAM; direction++) {
    SalJack *start = direction == SAL_DOWNSTREAM ? from : to;
    coupling->leads_to[direction] = direction == SAL_DOWNSTREAM ? to : from;
    SalCoupling *last = coupling->previous[direction] = start->last[direction];
    *(last ? &last->next[direction] : &start->first[direction]) = start->last[direction] = coupling;
  }
  return coupling;
}

/* Searches from both ends at once, so a port with many couplings costs nothing. */
SalCoupling *sal_find_coupling(const SalJack *from, const SalJack *to) {
  SalCoupling *leaving = from->first[SAL_DOWNSTREAM], *arriving = to->first[SAL_UPSTREAM];
  for (; leaving && arriving;
       leaving = leaving->next[SAL_DOWNSTREAM], arriving = arriving->next[SAL_UPSTREAM]) {
    if (leaving->leads_to[SAL_DOWNSTREAM] == to)
      return leaving;
    if (arriving->leads_to[SAL_UPSTREAM] == from)
      return arriving;
  }
  return NULL;
}

static void note_sender(SalJack *jack, void *data) {
  if (jack->is_output && jack->unit->member)
    sal_hybrid_rewire(jack->unit->member, jack->number);
}

void sal_note_rewiring(SalJack *from) { sal_walk(from, SAL_UPSTREAM, note_sender, NULL); }

void sal_remove_coupling(SalNetwork *network, SalCoupling *coupling) {
  if (network->islands)
    sal_note_rewiring(coupling->leads_to[SAL_UPSTREAM]);
  for (int direction = SAL_DOWNSTREAM; direction <= SAL_UPSTREAM; direction++) {
    SalJack *start = coupling->leads_to[!direction];
    SalCoupling *next = coupling->next[direction], *previous = coupling->previous[direction];
    *(previous ? &previous->next[direction] : &start->first[direction]) = next;
    *(next ? &next->previous[direction] : &start->last[direction]) = previous;
  }
  if (coupling->waiting_at)
    network->new_couplings[coupling->waiting_at - 1] = NULL;
  free(coupling);
}

/* The way back is kept in the ports, since models may nest to any depth. */
void sal_walk(SalJack *start, SalDirection direction, SalVisitor *visit, void *data) {
  start->came_from = NULL;
  start->cursor = start->first[direction];
  visit(start, data);
  for (SalJack *at = start; at;) {
    if (!at->cursor) {
      at = at->came_from;
      continue;
    }
    SalJack *next = at->cursor->leads_to[direction];
    at->cursor = at->cursor->next[direction];
    next->came_from = at;
    next->cursor = next->first[direction];
    visit(next, data);
    at = next;
  }
}
