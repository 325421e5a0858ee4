/* The engine, in tenths of a second, against the naive simulator, in ticks. */
#include "cases.h"
#include "naive.h"

#include <glib.h>

enum { MODELS = 120, ROUNDS = 250 };

typedef struct {
  uint64_t digest;
  SalBlock *block;
  double remaining;
} Actor;

static Actor *actor_of(const void *state) { return *(Actor *const *)state; }

static void plan(Actor *actor, bool may_keep, double elapsed) {
  const int advance = digest_advance(actor->digest, may_keep);
  if (advance == KEEP)
    actor->remaining -= elapsed;
  else
    actor->remaining = advance == NEVER ? INFINITY : advance / 10.0;
}

static void init(SalBlock *block, void *state, void *params) {
  Actor *actor = *(Actor **)state = params;
  actor->block = block;
  plan(actor, false, 0);
}

static double time_advance(const void *state, const void *params) {
  return actor_of(state)->remaining;
}

static void output(const void *state, const void *params, SalOutput *out) {
  Message messages[MOST_SENT];
  const int count = digest_messages(actor_of(state)->digest, messages);
  for (int i = 0; i < count; i++)
    sal_send(out, messages[i].port, messages[i].value);
}

static void transition(Actor *actor, char kind, double elapsed, const SalBag *in) {
  digest_add(&actor->digest, kind);
  digest_add(&actor->digest, lround(10 * sal_time(actor->block)));
  if (kind == 'e')
    digest_add(&actor->digest, lround(10 * elapsed));
  if (fabs(elapsed - round(10 * elapsed) / 10) > 1e-12)
    sal_fail(actor->block, "elapsed %.17g is off the grid", elapsed);
  for (int i = 0; in && i < sal_count(in); i++)
    digest_add(&actor->digest, (uint64_t)sal_value(in, i) * PORTS + sal_port(in, i));
  plan(actor, kind == 'e', elapsed);
}

static void internal(void *state, const void *params) { transition(actor_of(state), 'i', 0, NULL); }

static void external(void *state, const void *params, double elapsed, const SalBag *in) {
  transition(actor_of(state), 'e', elapsed, in);
}

static void confluent(void *state, const void *params, const SalBag *in) {
  transition(actor_of(state), 'c', 0, in);
}

#define ACTOR                                                                                      \
  .state_size = sizeof(Actor *), .init = init, .time_advance = time_advance, .output = output,     \
  .internal = internal, .external = external
static const SalAtomicType actor_types[] = {{ACTOR}, {ACTOR, .confluent = confluent}};

static int pick(GRand *random, int count) { return g_rand_int_range(random, 0, count); }

static void draw_nodes(Naive *naive, GRand *random) {
  const int stages = 1 + pick(random, 2) * pick(random, 4);
  naive->node_count = 2 + pick(random, pick(random, 8) ? 25 : MOST_NODES - 2);
  naive->nodes[0].parent = -1;
  for (int i = 1; i < naive->node_count; i++) {
    Node *node = &naive->nodes[i];
    do
      node->parent = pick(random, i);
    while (naive->nodes[node->parent].is_atomic);
    node->is_atomic = pick(random, 4) > 0;
    node->has_confluent = pick(random, 2);
    node->stage = 2 * pick(random, stages);
    node->digest = g_rand_int(random) * UINT64_C(0x100000001);
  }
}

/* Between siblings, or to or from their parent. Coupled siblings connect only forwards, which
 * keeps cycles out. */
static void draw_wires(Naive *naive, GRand *random) {
  const int wanted = naive->node_count * (1 + pick(random, 3));
  for (int tries = 0; tries < 100 * wanted && naive->wire_count < wanted; tries++) {
    const int a = pick(random, naive->node_count), b = pick(random, naive->node_count);
    const Node *from = &naive->nodes[a], *to = &naive->nodes[b];
    const bool passes_through = a == b && !from->is_atomic;
    const bool are_siblings =
        from->parent == to->parent && (from->is_atomic || to->is_atomic || a < b);
    if (!passes_through && !are_siblings && to->parent != a && from->parent != b)
      continue;
    naive->wires[naive->wire_count].from =
        (SalPort){a, pick(random, PORTS), !passes_through && to->parent != a};
    naive->wires[naive->wire_count++].to =
        (SalPort){b, pick(random, PORTS), passes_through || from->parent == b};
  }
}

static SalModel *build(const Naive *naive, Actor *actors) {
  SalModel *model = sal_model_new();
  for (int i = 1; i < naive->node_count; i++) {
    const Node *node = &naive->nodes[i];
    actors[i].digest = node->digest;
    if (node->is_atomic)
      sal_set_stage(model,
                    sal_add_atomic(model, node->parent, "actor", &actor_types[node->has_confluent],
                                   &actors[i]),
                    node->stage);
    else
      sal_add_coupled(model, node->parent, "group");
  }
  for (int i = 0; i < naive->wire_count; i++)
    sal_connect(model, naive->wires[i].from, naive->wires[i].to);
  return model;
}

static bool agree(const Naive *naive, const Actor *actors) {
  for (int i = 1; i < naive->node_count; i++)
    if (actors[i].digest != naive->nodes[i].digest)
      return false;
  return true;
}

/* Returns the number of transitions that were compared. */
static uint64_t compare(unsigned seed, SalSemantics semantics) {
  static const int start_ticks[] = {0, 0, -73, 98765431};
  g_autoptr(GRand) random = g_rand_new_with_seed(seed);
  g_autofree Naive *naive = g_new0(Naive, 1);
  g_autofree Actor *actors = g_new0(Actor, MOST_NODES);
  naive->semantics = semantics;
  draw_nodes(naive, random);
  draw_wires(naive, random);
  SalModel *model = build(naive, actors);
  /* A controller, even an idle one, has events follow the couplings in place of direct links. */
  static const SalAtomicType idle = {.name = "idle"};
  if (seed % 3 == 0)
    sal_set_controller(model, sal_add_atomic(model, SAL_ROOT, "controller", &idle, NULL));
  SalSimulator *simulator = sal_simulator_new(model);
  sal_simulator_set_semantics(simulator, semantics);
  naive_start(naive, start_ticks[seed % 4]);
  ck_assert_int_eq(sal_simulator_start(simulator, start_ticks[seed % 4] / 10.0, INFINITY), SAL_OK);

  for (int round = 0; round < ROUNDS; round++) {
    const int tick = naive_step(naive);
    const double time = sal_simulator_next_time(simulator);
    if (time != (tick == NEVER ? INFINITY : tick / 10.0) ||
        sal_simulator_step(simulator) != SAL_OK || !agree(naive, actors))
      ck_abort_msg("seed %u, round %d, tick %d, time %.17g: %s", seed, round, tick, time,
                   sal_simulator_error(simulator));
  }
  const uint64_t transitions = sal_simulator_transitions(simulator);
  sal_simulator_free(simulator);
  sal_model_free(model);
  return transitions;
}

START_TEST(every_round_is_as_in_the_naive_simulator) {
  uint64_t transitions = 0;
  for (unsigned seed = 0; seed < MODELS; seed++)
    transitions += compare(seed, (SalSemantics)_i);
  ck_assert_uint_gt(transitions, (uint64_t)MODELS * ROUNDS);
}
END_TEST

void add_random_model_cases(Suite *suite) {
  tcase_add_loop_test(test_case_new(suite, "random models"),
                      every_round_is_as_in_the_naive_simulator, SAL_PARALLEL_DEVS,
                      SAL_CLASSIC_DEVS + 1);
}
