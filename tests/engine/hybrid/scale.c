/* Large and changing systems. Work is counted in evaluations, and memory in the numbers that blocks
 * are given. */
#include "cases.h"
#include "devs/observe.h"

#include <stdio.h>

enum { NODES = 2000 };

typedef struct {
  double x[NODES];
  int evaluations;
} Rod;

static double mode_at(int node) { return sin(G_PI * (node + 1) / (NODES + 1)); }

static void rod_init(SalBlock *block, void *state, void *params) {
  Rod *rod = params;
  for (int i = 0; i < NODES; i++)
    rod->x[i] = mode_at(i);
  sal_declare_states(block, rod->x, NODES);
  sal_declare_band(block, 1, 1);
}

static void rod_derivatives(const void *state, const void *params, double *dx) {
  Rod *rod = (Rod *)params;
  rod->evaluations++;
  for (int i = 0; i < NODES; i++)
    dx[i] =
        4e5 * ((i > 0 ? rod->x[i - 1] : 0) - 2 * rod->x[i] + (i + 1 < NODES ? rod->x[i + 1] : 0));
}

/* One dense Jacobian alone would take an evaluation for each node. */
START_TEST(a_band_gives_a_sparse_jacobian) {
  static const SalAtomicType type = {.init = rod_init, .derivatives = rod_derivatives};
  g_autofree Rod *rod = g_new0(Rod, 1);
  sal_add_atomic(model, SAL_ROOT, "rod", &type, rod);
  assert_simulates(&sal_bdf, 1);
  const double rate = 4e5 * 2 * (1 - cos(G_PI / (NODES + 1)));
  ck_assert_double_eq_tol(rod->x[700], mode_at(700) * exp(-rate), 1e-7);
  ck_assert_int_lt(rod->evaluations, NODES / 2);
}
END_TEST

/* A furnace whose temperature is 1000 + t. A piece enters at 0 degrees every `period`, and after
 * `stay` reaches what the closed form says. */
typedef struct {
  double period, stay, worst;
  int pieces, made, done, highest_component;
  long evaluations;
} Line;

static Line line;

typedef struct {
  SalBlock *block;
  double x, entered_at, sigma;
} Body;

static double closed_form(double entered_at, double stay) {
  return 999 + entered_at + stay - (999 + entered_at) * exp(-stay);
}

static void body_init(SalBlock *block, void *state, void *params) {
  Body *body = state;
  *body = (Body){block, 0, sal_time(block), INFINITY};
  sal_declare_states(block, &body->x, 1);
  sal_declare_conditions(block, 1);
  line.highest_component = MAX(line.highest_component, sal_block_component(block));
}

static void body_derivatives(const void *state, const void *params, double *dx) {
  const Body *body = state;
  line.evaluations++;
  dx[0] = sal_input(body->block, 0) - body->x;
}

static void body_conditions(const void *state, const void *params, double *g) {
  const Body *body = state;
  g[0] = body->x - closed_form(body->entered_at, line.stay);
}

static void body_is_hot(void *state, const void *params, double elapsed, int condition) {
  line.worst = fmax(line.worst, fabs(elapsed - line.stay));
  ((Body *)state)->sigma = 0;
}

static double body_advance(const void *state, const void *params) {
  return ((const Body *)state)->sigma;
}

static void body_output(const void *state, const void *params, SalOutput *out) {
  sal_send(out, 0, 1);
}

static void body_rests(void *state, const void *params) { ((Body *)state)->sigma = INFINITY; }

static void build_piece(SalModel *part, const SalArgument *arguments, void *data) {
  static const SalAtomicType type = {.state_size = sizeof(Body),
                                     .init = body_init,
                                     .time_advance = body_advance,
                                     .output = body_output,
                                     .internal = body_rests,
                                     .derivatives = body_derivatives,
                                     .event_conditions = body_conditions,
                                     .state_event = body_is_hot};
  sal_add_atomic(part, SAL_ROOT, "piece", &type, NULL);
}

static void loader_init(SalBlock *block, void *state, void *params) {
  ((Body *)state)->block = block;
}

static double loader_next_time(const void *state, const void *params) {
  return line.made < line.pieces ? (line.made + 1) * line.period : INFINITY;
}

static void load(void *state, const void *params) {
  SalBlock *block = ((Body *)state)->block;
  char name[16], port[24];
  snprintf(name, sizeof name, "p%d", line.made++);
  snprintf(port, sizeof port, "%s.0", name);
  sal_create(block, name, "piece", NULL);
  sal_couple(block, "furnace.0", port);
  sal_couple(block, port, "self.0");
}

static void unload(void *state, const void *params, double elapsed, const SalBag *in) {
  char name[16];
  snprintf(name, sizeof name, "p%d", line.done++);
  sal_remove(((Body *)state)->block, name);
}

static double one(const Cell *cell) { return 1; }

static void run_line(const SalSolver *furnace_solver, int pieces, double period, double stay) {
  static const SalAtomicType loader_type = {.state_size = sizeof(Body),
                                            .init = loader_init,
                                            .next_time = loader_next_time,
                                            .internal = load,
                                            .external = unload};
  Cell furnace = {.x = {1000}, .slope = one};
  line = (Line){.period = period, .stay = stay, .pieces = pieces};
  sal_set_solver(model, add_cell(SAL_ROOT, "furnace", &furnace), furnace_solver, 1e-10, 1e-10);
  sal_set_controller(model, sal_add_atomic(model, SAL_ROOT, "loader", &loader_type, NULL));
  sal_define_type(model, "piece", build_piece, NULL);
  assert_simulates(&sal_rk45, pieces * period + 2 * stay);
  ck_assert_int_eq(line.done, pieces);
  ck_assert_double_lt(line.worst, 1e-6);
}

/* With the furnace's solver, all are one system that is gathered afresh at each change. */
START_TEST(states_are_gathered_afresh) {
  run_line(&sal_rk45, 200, 0.13, 1);
  ck_assert_int_lt(line.highest_component, 30);
}
END_TEST

/* A piece costs no more with 500 others around it than alone. */
START_TEST(a_change_does_not_disturb_the_rest) {
  run_line(&sal_adams, 1000, _i ? 0.002001 : 1.5, 1);
  ck_assert_int_lt(line.evaluations, 1000 * 800);
}
END_TEST

void add_scale_cases(Suite *suite) {
  TCase *tcase = hybrid_case_new(suite, "scale");
  tcase_add_test(tcase, a_band_gives_a_sparse_jacobian);
  tcase_add_test(tcase, states_are_gathered_afresh);
  tcase_add_loop_test(tcase, a_change_does_not_disturb_the_rest, 0, 2);
}
