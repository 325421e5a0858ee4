/* A simulator that is not DEVS, as an atomic. */
#include "devs/simulator.h"

typedef struct {
  SalFederate functions;
  void *self;
} Federate;

typedef struct {
  SalBlock *block;
} State;

static void init(SalBlock *block, void *state, void *params) {
  const Federate *federate = params;
  *(State *)state = (State){block};
  if (federate->functions.initialise)
    federate->functions.initialise(federate->self, block, sal_time(block));
}

static double next_time(const void *state, const void *params) {
  const Federate *federate = params;
  return federate->functions.next_time(federate->self);
}

static void output(const void *state, const void *params, SalOutput *out) {
  const Federate *federate = params;
  if (federate->functions.compute_outputs)
    federate->functions.compute_outputs(federate->self, sal_time(((const State *)state)->block),
                                        out);
}

static void confluent(void *state, const void *params, const SalBag *in) {
  const Federate *federate = params;
  if (federate->functions.apply_transitions)
    federate->functions.apply_transitions(federate->self, sal_time(in->block), in);
}

static void internal(void *state, const void *params) {
  confluent(state, params, &(SalBag){.block = ((State *)state)->block});
}

static void external(void *state, const void *params, double elapsed, const SalBag *in) {
  confluent(state, params, in);
}

static void finish(void *state, const void *params) {
  const Federate *federate = params;
  if (federate->functions.finish)
    federate->functions.finish(federate->self);
}

static const SalAtomicType federate_type = {.name = "federate",
                                            .state_size = sizeof(State),
                                            .init = init,
                                            .next_time = next_time,
                                            .output = output,
                                            .internal = internal,
                                            .external = external,
                                            .confluent = confluent,
                                            .finish = finish};

SalComponent sal_add_federate(SalModel *model, SalComponent parent, const char *name,
                              const SalFederate *federate, void *self) {
  Federate *params = sal_model_allocate(model, sizeof *params);
  if (!federate || !federate->next_time)
    sal_model_reject(model, "block \"%s\": a federate needs a next_time function",
                     name ? name : "");
  else if (params)
    *params = (Federate){*federate, self};
  return sal_add_atomic(model, parent, name, &federate_type, params);
}
