/* A fixed-step loop and a DEVS model, federated in both ways: the loop drives the model through the
 * simulator protocol, and then takes part in a model as a component.
 *
 *   cc federation.c $(pkg-config --cflags --libs saltus) -o federation
 */
#include <saltus/protocol.h>
#include <stdio.h>

enum { STEPS = 100 };
static const double step = 0.125;

/* The loop: a tank that drains all the time, and is filled while its pump runs. */
typedef struct {
  int steps;
  double level, pump;
} Tank;

static void advance(Tank *tank) {
  tank->level += step * (3 * tank->pump - 1);
  tank->steps++;
}

/* The DEVS model: when it hears that the level is low, it runs the pump for two seconds. */
typedef struct {
  SalPhase phase;
} Timer;

static void timer_init(SalBlock *block, void *state, void *params) {
  sal_passivate(&((Timer *)state)->phase);
}

static double timer_advance(const void *state, const void *params) {
  return ((const Timer *)state)->phase.sigma;
}

static void timer_output(const void *state, const void *params, SalOutput *out) {
  sal_send(out, 0, sal_phase_is(&((const Timer *)state)->phase, "starting"));
}

static void timer_internal(void *state, const void *params) {
  SalPhase *phase = &((Timer *)state)->phase;
  if (sal_phase_is(phase, "starting"))
    sal_hold_in(phase, "pumping", 2);
  else
    sal_passivate(phase);
}

static void timer_external(void *state, const void *params, double elapsed, const SalBag *in) {
  SalPhase *phase = &((Timer *)state)->phase;
  if (sal_phase_is(phase, "passive") && sal_value(in, 0) <= 1)
    sal_hold_in(phase, "starting", step / 2);
  else
    sal_continue(phase, elapsed);
}

static const SalAtomicType timer_type = {.name = "timer",
                                         .state_size = sizeof(Timer),
                                         .init = timer_init,
                                         .time_advance = timer_advance,
                                         .output = timer_output,
                                         .internal = timer_internal,
                                         .external = timer_external};

static void take_command(Tank *tank, const SalBag *commands) {
  for (int i = 0; i < sal_count(commands); i++)
    tank->pump = sal_value(commands, i);
}

static int conclude(SalSimulator *simulator, SalModel *model, const char *title, const Tank *tank) {
  const SalStatus status = sal_simulator_finish(simulator);
  if (status == SAL_OK)
    printf("%s: level %g after %d steps\n", title, tank->level, tank->steps);
  else
    fprintf(stderr, "%s\n", sal_simulator_error(simulator));
  sal_simulator_free(simulator);
  sal_model_free(model);
  return (int)status;
}

/* The program owns the clock. The model's own ports are those of SAL_ROOT. */
static int drive_the_model(void) {
  Tank tank = {.level = 2};
  SalModel *model = sal_model_new();
  const SalComponent timer = sal_add_atomic(model, SAL_ROOT, "timer", &timer_type, NULL);
  sal_connect(model, sal_input_of(SAL_ROOT, 0), sal_input_of(timer, 0));
  sal_connect(model, sal_output_of(timer, 0), sal_output_of(SAL_ROOT, 0));

  SalSimulator *simulator = sal_simulator_new(model);
  SalStatus status = sal_simulator_start(simulator, 0, STEPS * step);
  while (status == SAL_OK && tank.steps < STEPS) {
    const double tick = (tank.steps + 1) * step;
    const double time = fmin(tick, sal_simulator_next_time(simulator));
    sal_simulator_compute_outputs(simulator, time);
    if (time == tick) {
      sal_send(sal_simulator_inputs(simulator), 0, tank.level);
      advance(&tank);
    }
    take_command(&tank, sal_simulator_outputs(simulator));
    status = sal_simulator_apply_transitions(simulator);
  }
  return conclude(simulator, model, "driving", &tank);
}

static double tank_next_time(void *self) { return (((Tank *)self)->steps + 1) * step; }

static void tank_outputs(void *self, double time, SalOutput *out) {
  sal_send(out, 0, ((Tank *)self)->level);
}

static void tank_transitions(void *self, double time, const SalBag *in) {
  if (time == tank_next_time(self))
    advance(self);
  take_command(self, in);
}

/* The model owns the clock. */
static int join_the_model(void) {
  static const SalFederate loop = {.next_time = tank_next_time,
                                   .compute_outputs = tank_outputs,
                                   .apply_transitions = tank_transitions};
  Tank tank = {.level = 2};
  SalModel *model = sal_model_new();
  const SalComponent timer = sal_add_atomic(model, SAL_ROOT, "timer", &timer_type, NULL);
  const SalComponent plant = sal_add_federate(model, SAL_ROOT, "tank", &loop, &tank);
  sal_connect(model, sal_output_of(plant, 0), sal_input_of(timer, 0));
  sal_connect(model, sal_output_of(timer, 0), sal_input_of(plant, 0));

  SalSimulator *simulator = sal_simulator_new(model);
  sal_simulator_start(simulator, 0, STEPS * step);
  sal_simulator_run(simulator, STEPS * step);
  return conclude(simulator, model, "joining", &tank);
}

int main(void) { return drive_the_model() || join_the_model(); }
