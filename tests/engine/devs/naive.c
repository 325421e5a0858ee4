#include "naive.h"

#include <glib.h>

void digest_add(uint64_t *digest, uint64_t fact) {
  *digest = (*digest ^ fact) * UINT64_C(0x9e3779b97f4a7c15) + 1;
  *digest ^= *digest >> 29;
}

int digest_messages(uint64_t digest, Message *messages) {
  const int count = (int)(digest >> 8 & MOST_SENT);
  for (int i = 0; i < count; i++)
    messages[i] = (Message){(int)((digest >> (12 + i)) % PORTS), (unsigned)(digest >> 32) + i};
  return count;
}

int digest_advance(uint64_t digest, bool may_keep) {
  static const int advances[] = {0, 1, 1, 2, 3, 3, 7, 10, 30, NEVER};
  const int choice = (int)((digest >> 16) % (may_keep ? 20 : 11));
  if (choice > 10)
    return KEEP;
  return choice < 10 ? advances[choice] : (int)((digest >> 40) % 500);
}

static void schedule(Node *node, int tick, bool may_keep) {
  const int advance = digest_advance(node->digest, may_keep);
  node->last = tick;
  if (advance != KEEP)
    node->next = advance == NEVER ? NEVER : tick + advance;
}

void naive_start(Naive *naive, int tick) {
  for (int i = 0; i < naive->node_count; i++)
    if (naive->nodes[i].is_atomic)
      schedule(&naive->nodes[i], tick, false);
}

/* The atomic within a node that goes first: by time, then stage, then the order of children. */
static const Node *select_first(const Naive *naive, int index) {
  if (naive->nodes[index].is_atomic)
    return &naive->nodes[index];
  const Node *first = NULL;
  for (int child = index + 1; child < naive->node_count; child++) {
    const Node *rival = naive->nodes[child].parent == index ? select_first(naive, child) : NULL;
    if (rival && (!first || rival->next < first->next ||
                  (rival->next == first->next && rival->stage < first->stage)))
      first = rival;
  }
  return first;
}

static void pass_on(Naive *naive, SalPort port, unsigned value) {
  Node *node = &naive->nodes[port.component];
  if (node->is_atomic && !port.is_output) {
    node->bag = g_renew(Message, node->bag, node->bag_size + 1);
    node->bag[node->bag_size++] = (Message){port.port, value};
    return;
  }
  for (int i = 0; i < naive->wire_count; i++) {
    const SalPort from = naive->wires[i].from;
    if (from.component == port.component && from.port == port.port &&
        from.is_output == port.is_output)
      pass_on(naive, naive->wires[i].to, value);
  }
}

static void collect_outputs(Naive *naive, int index, const Node *first) {
  Node *node = &naive->nodes[index];
  for (int child = index + 1; !node->is_atomic && child < naive->node_count; child++)
    if (naive->nodes[child].parent == index)
      collect_outputs(naive, child, first);
  node->is_imminent =
      naive->semantics == SAL_CLASSIC_DEVS
          ? node == first
          : node->is_atomic && node->next == first->next && node->stage == first->stage;
  Message messages[MOST_SENT];
  const int count = node->is_imminent ? digest_messages(node->digest, messages) : 0;
  for (int i = 0; i < count; i++)
    pass_on(naive, sal_output_of(index, messages[i].port), messages[i].value);
}

static void make_transition(Node *node, char kind, int tick, const Message *bag, int bag_size) {
  digest_add(&node->digest, kind);
  digest_add(&node->digest, tick);
  if (kind == 'e')
    digest_add(&node->digest, tick - node->last);
  for (int i = 0; i < bag_size; i++)
    digest_add(&node->digest, (uint64_t)bag[i].value * PORTS + bag[i].port);
  schedule(node, tick, kind == 'e');
}

static void react(const Naive *naive, Node *node, int tick) {
  const bool is_classic = naive->semantics == SAL_CLASSIC_DEVS;
  if (node->is_imminent && node->bag_size > 0 && node->has_confluent && !is_classic) {
    make_transition(node, 'c', tick, node->bag, node->bag_size);
    return;
  }
  if (node->is_imminent)
    make_transition(node, 'i', tick, NULL, 0);
  const int at_once = is_classic ? 1 : node->bag_size;
  for (int i = 0; i < node->bag_size; i += at_once)
    make_transition(node, 'e', tick, node->bag + i, at_once);
}

int naive_step(Naive *naive) {
  const Node *first = select_first(naive, 0);
  const int tick = first ? first->next : NEVER;
  if (tick == NEVER)
    return NEVER;
  collect_outputs(naive, 0, first);
  for (Node *node = naive->nodes; node < naive->nodes + naive->node_count; node++) {
    react(naive, node, tick);
    g_clear_pointer(&node->bag, g_free);
    node->bag_size = 0;
  }
  return tick;
}
