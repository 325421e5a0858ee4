/* A program against the public headers. It drives a model of an atomic, a hybrid atomic that is
 * created during the run, and a federate. */
#include <saltus/protocol.h>
#include <saltus/solvers.h>
#include <stdio.h>

typedef struct {
  int number;
  double weight;
} Job;

/* Holds a job for 2 s, and then sends it on as a struct. */
typedef struct {
  SalPhase phase;
  Job job;
} Desk;

static void desk_init(SalBlock *block, void *state, void *params) {
  *(SalBlock **)params = block;
  sal_passivate(&((Desk *)state)->phase);
}

static double desk_advance(const void *state, const void *params) {
  return ((const Desk *)state)->phase.sigma;
}

static void desk_output(const void *state, const void *params, SalOutput *out) {
  sal_send_bytes(out, 0, &((const Desk *)state)->job, sizeof(Job));
}

static void desk_internal(void *state, const void *params) {
  sal_passivate(&((Desk *)state)->phase);
}

static void desk_external(void *state, const void *params, double elapsed, const SalBag *in) {
  Desk *desk = state;
  SalBlock *block = *(SalBlock *const *)params;
  if (sal_phase_is(&desk->phase, "busy")) {
    sal_continue(&desk->phase, elapsed);
    sal_log(block, "drops %g", sal_value(in, 0));
    return;
  }
  desk->job = (Job){desk->job.number + 1, sal_value(in, sal_find(in, 0))};
  sal_hold_in(&desk->phase, "busy", 2);
  if (!sal_exists(block, "tank"))
    sal_create(block, "tank", "tank", SAL_ARGUMENTS({"level", .value = 8}));
}

static const SalAtomicType desk_type = {.name = "desk",
                                        .state_size = sizeof(Desk),
                                        .init = desk_init,
                                        .time_advance = desk_advance,
                                        .output = desk_output,
                                        .internal = desk_internal,
                                        .external = desk_external};

/* Its level halves every second, and it says when that falls below 1. */
typedef struct {
  SalBlock *block;
  double level;
} Tank;

static void tank_init(SalBlock *block, void *state, void *params) {
  Tank *tank = state;
  *tank = (Tank){block, *(double *)params};
  sal_declare_states(block, &tank->level, 1);
  sal_declare_conditions(block, 1);
}

static void tank_derivatives(const void *state, const void *params, double *dx) {
  dx[0] = -log(2) * ((const Tank *)state)->level;
}

static void tank_conditions(const void *state, const void *params, double *g) {
  g[0] = 1 - ((const Tank *)state)->level;
}

static void tank_event(void *state, const void *params, double elapsed, int condition) {
  sal_log(((Tank *)state)->block, "is low");
}

static void build_tank(SalModel *part, const SalArgument *arguments, void *data) {
  static const SalAtomicType type = {.name = "tank",
                                     .state_size = sizeof(Tank),
                                     .init = tank_init,
                                     .derivatives = tank_derivatives,
                                     .event_conditions = tank_conditions,
                                     .state_event = tank_event};
  double *level = sal_model_allocate(part, sizeof *level);
  *level = sal_argument(arguments, "level", 0);
  sal_add_atomic(part, SAL_ROOT, "tank", &type, level);
}

static double never(void *self) { return INFINITY; }

static void weigh(void *self, double time, const SalBag *in) {
  Job job;
  sal_read_bytes(in, 0, &job, sizeof job);
  *(double *)self += job.weight;
}

static void print_log(void *data, const char *path, double time, const char *message) {
  printf("%f: %s %s\n", time, path, message);
}

static void print_job(void *data, double time, const SalBag *outputs) {
  Job job;
  sal_read_bytes(outputs, 0, &job, sizeof job);
  printf("%f: job %d of %g\n", time, job.number, job.weight);
}

int main(void) {
  SalBlock *desk_block = NULL;
  double weighed = 0;
  SalModel *model = sal_model_new();
  SalComponent office = sal_add_coupled(model, SAL_ROOT, "office");
  SalComponent desk = sal_add_atomic(model, office, "desk", &desk_type, &desk_block);
  SalComponent scale = sal_add_federate(
      model, SAL_ROOT, "scale", &(SalFederate){.next_time = never, .apply_transitions = weigh},
      &weighed);
  sal_connect(model, sal_input_of(SAL_ROOT, 0), sal_input_of(office, 0));
  sal_connect(model, sal_input_of(office, 0), sal_input_of(desk, 0));
  sal_connect(model, sal_output_of(desk, 0), sal_output_of(office, 0));
  sal_connect(model, sal_output_of(office, 0), sal_input_of(scale, 0));
  sal_connect(model, sal_output_of(office, 0), sal_output_of(SAL_ROOT, 0));
  sal_set_controller(model, desk);
  sal_define_type(model, "tank", build_tank, NULL);
  sal_set_solver(model, SAL_ROOT, &sal_bdf, 1e-9, 1e-9);

  SalSimulator *simulator = sal_simulator_new(model);
  sal_simulator_set_log(simulator, print_log, NULL);
  sal_simulator_listen(simulator, print_job, NULL);
  sal_simulator_start(simulator, 0, 10);
  sal_simulator_compute_outputs(simulator, 1);
  sal_send(sal_simulator_inputs(simulator), 0, 20);
  sal_simulator_apply_transitions(simulator);
  sal_simulator_inject(simulator, 2, 0, 21);
  sal_simulator_inject(simulator, 5, 0, 22);
  SalStatus status = sal_simulator_run(simulator, 10);
  printf("weighed %g\n", weighed);
  if (status != SAL_OK)
    puts(sal_simulator_error(simulator));
  sal_simulator_free(simulator);
  sal_model_free(model);
  return status;
}
