#include "probe.h"

SalModel *model;
SalSimulator *simulator;

static Probe *probe_of(const void *state) { return *(Probe *const *)state; }

static void init(SalBlock *block, void *state, void *params) {
  Probe *probe = *(Probe **)state = params;
  probe->block = block;
  probe->remaining = probe->period;
}

static double time_advance(const void *state, const void *params) {
  return probe_of(state)->remaining;
}

static void output(const void *state, const void *params, SalOutput *out) {
  if (probe_of(state)->send)
    probe_of(state)->send(out);
}

static void internal(void *state, const void *params) {
  Probe *probe = probe_of(state);
  probe->ticks++;
  if (probe->ratio != 0)
    probe->period *= probe->ratio;
  probe->remaining = probe->period;
}

static void external(void *state, const void *params, double elapsed, const SalBag *in) {
  Probe *probe = probe_of(state);
  probe->bags++;
  probe->events += sal_count(in);
  probe->elapsed = elapsed;
  probe->remaining -= elapsed;
  if (probe->receive)
    probe->receive(probe, in);
}

static void finish(void *state, const void *params) { probe_of(state)->finishes++; }

const SalAtomicType probe_type = {.name = "probe",
                                  .state_size = sizeof(Probe *),
                                  .init = init,
                                  .time_advance = time_advance,
                                  .output = output,
                                  .internal = internal,
                                  .external = external,
                                  .finish = finish};

void probes_set_up(void) {
  model = sal_model_new();
  simulator = sal_simulator_new(model);
}

void probes_tear_down(void) {
  sal_simulator_free(simulator);
  sal_model_free(model);
}

SalComponent add_probe(SalComponent parent, const char *name, Probe *probe) {
  return sal_add_atomic(model, parent, name, &probe_type, probe);
}

void add_pair(Probe *sender, Probe *receiver) {
  const SalComponent from = add_probe(SAL_ROOT, "sender", sender);
  sal_connect(model, sal_output_of(from, 0),
              sal_input_of(add_probe(SAL_ROOT, "receiver", receiver), 1));
}

void send_one(SalOutput *out) { sal_send(out, 0, 1); }

SalStatus simulate(double until) {
  sal_simulator_start(simulator, 0, until);
  sal_simulator_run(simulator, until);
  return sal_simulator_finish(simulator);
}
