/* The textbook's hierarchical simulator, by recursion and in whole ticks, to check the engine by.
 */
#pragma once

#include <saltus/devs.h>

enum { MOST_NODES = 300, MOST_WIRES = 2000, PORTS = 2, MOST_SENT = 3, NEVER = 1 << 30, KEEP = -1 };

typedef struct {
  int port;
  unsigned value;
} Message;

/* An atomic's whole history is folded into a digest, which also decides what it does next. */
void digest_add(uint64_t *digest, uint64_t fact);
int digest_messages(uint64_t digest, Message *messages);
/* In ticks, or NEVER. After an external transition also KEEP, to stay due at the same time. */
int digest_advance(uint64_t digest, bool may_keep);

typedef struct {
  int parent, stage;
  bool is_atomic, has_confluent;
  uint64_t digest;
  int last, next;
  bool is_imminent;
  Message *bag;
  int bag_size;
} Node;

/* Node 0 is the root. */
typedef struct {
  Node nodes[MOST_NODES];
  int node_count;
  struct {
    SalPort from, to;
  } wires[MOST_WIRES];
  int wire_count;
  SalSemantics semantics;
} Naive;

void naive_start(Naive *naive, int tick);
/* Makes one round and returns its tick, or NEVER. */
int naive_step(Naive *naive);
