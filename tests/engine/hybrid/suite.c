#include "cases.h"

SalModel *model;
SalSimulator *simulator;
const SalSolver *const solvers[] = {&sal_rk45, &sal_adams, &sal_bdf};

static Cell *note(const void *params, const char *turn) {
  Cell *cell = (Cell *)params;
  g_strlcat(cell->turns, turn, sizeof cell->turns);
  return cell;
}

static void init(SalBlock *block, void *state, void *params) {
  Cell *cell = params;
  cell->block = block;
  cell->sigma = cell->sigma > 0 ? cell->sigma : INFINITY;
  sal_declare_states(block, cell->x, cell->slope != NULL);
  sal_declare_conditions(block, cell->condition != NULL);
}

static void derivatives(const void *state, const void *params, double *dx) {
  dx[0] = ((const Cell *)params)->slope(params);
}

static void continuous_output(const void *state, const void *params, SalSignals *out) {
  const Cell *cell = params;
  sal_set(out, 0, cell->signal ? cell->signal(cell) : cell->x[0]);
}

static void event_conditions(const void *state, const void *params, double *g) {
  g[0] = ((const Cell *)params)->condition(params);
}

static void state_event(void *state, const void *params, double elapsed, int condition) {
  Cell *cell = note(params, "s");
  cell->events++;
  cell->event_time = sal_time(cell->block);
  cell->sigma -= elapsed;
  if (cell->react)
    cell->react(cell);
}

static double time_advance(const void *state, const void *params) {
  return ((const Cell *)params)->sigma;
}

static void output(const void *state, const void *params, SalOutput *out) {
  sal_send(out, 1, note(params, "o")->x[0]);
}

static void internal(void *state, const void *params) { note(params, "i")->sigma = INFINITY; }

static void external(void *state, const void *params, double elapsed, const SalBag *in) {
  note(params, "e")->sigma -= elapsed;
}

static const SalAtomicType cell_type = {.init = init,
                                        .time_advance = time_advance,
                                        .output = output,
                                        .internal = internal,
                                        .external = external,

                                        .derivatives = derivatives,
                                        .continuous_output = continuous_output,
                                        .event_conditions = event_conditions,
                                        .state_event = state_event};

SalComponent add_cell(SalComponent parent, const char *name, Cell *cell) {
  return sal_add_atomic(model, parent, name, &cell_type, cell);
}

void feed(SalComponent from, SalComponent to) {
  sal_connect(model, sal_output_of(from, 0), sal_input_of(to, 0));
}

SalStatus simulate(const SalSolver *solver, double until) {
  sal_set_solver(model, SAL_ROOT, solver, 1e-10, 1e-10);
  sal_simulator_start(simulator, 0, until);
  sal_simulator_run(simulator, until);
  return sal_simulator_finish(simulator);
}

static void set_up(void) {
  model = sal_model_new();
  simulator = sal_simulator_new(model);
}

static void tear_down(void) {
  sal_simulator_free(simulator);
  sal_model_free(model);
}

TCase *hybrid_case_new(Suite *suite, const char *name) {
  TCase *tcase = test_case_new(suite, name);
  tcase_add_checked_fixture(tcase, set_up, tear_down);
  return tcase;
}

Suite *test_suite(void) {
  Suite *suite = suite_create("hybrid");
  add_atomic_cases(suite);
  add_scale_cases(suite);
  return suite;
}
