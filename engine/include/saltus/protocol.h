/* The DEVS simulator protocol: driving a model from outside, a round at a time, and letting a
 * simulator that is not DEVS take part in one. A model's own ports are those of SAL_ROOT.
 *
 *   sal_simulator_start(simulator, 0, end);
 *   t = fmin(sal_simulator_next_time(simulator), time_of_my_next_input);
 *   sal_simulator_compute_outputs(simulator, t);
 *   read(sal_simulator_outputs(simulator));
 *   sal_send(sal_simulator_inputs(simulator), port, value);
 *   sal_simulator_apply_transitions(simulator);
 *
 * In the DEVS standard's terms, start is initialize, next_time is nextTN, compute_outputs is
 * computeInputOutput, outputs is getOutput, sending to the inputs is putContentOnSimulator,
 * apply_transitions is applyDeltFunc, inject is simInject and iterate is simulate. The end of a
 * solver's step is a next time too, and a continuous output arrives as segments. A call out of
 * order is an error. */
#ifndef SALTUS_PROTOCOL_H
#define SALTUS_PROTOCOL_H

#include <saltus/devs.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Opens a round at `time`, which lies from the latest round's time to the next time. If it is the
 * next time, the imminent blocks compute their outputs; otherwise the round is for inputs alone. */
SalStatus sal_simulator_compute_outputs(SalSimulator *simulator, double time);
/* What reached the model's outputs in the latest round. Valid until the next opens. */
const SalBag *sal_simulator_outputs(SalSimulator *simulator);
/* In an open round: for sal_send and its like, whose ports are then the model's inputs. */
SalOutput *sal_simulator_inputs(SalSimulator *simulator);
/* The same, but straight to the inputs of one atomic, with no need of a connection. */
SalOutput *sal_simulator_inputs_of(SalSimulator *simulator, SalComponent atomic);
/* Makes the open round's transitions, and so closes it. */
SalStatus sal_simulator_apply_transitions(SalSimulator *simulator);

/* Makes every round due before `time`, and then one at `time` in which the input arrives. */
SalStatus sal_simulator_inject(SalSimulator *simulator, double time, int port, double value);
/* So many rounds, or fewer if the model goes passive or reaches its final time. */
SalStatus sal_simulator_iterate(SalSimulator *simulator, uint64_t rounds);

/* Called at the end of each round in which something reached the model's outputs. It may not
 * start a round itself. */
typedef void SalListener(void *data, double time, const SalBag *outputs);
void sal_simulator_listen(SalSimulator *simulator, SalListener *listener, void *data);

/* Any simulator that can say when it next acts. Times are absolute. Only next_time is required. */
typedef struct {
  void (*initialise)(void *self, SalBlock *block, double time);
  double (*next_time)(void *self);
  /* At its next time, and before apply_transitions. */
  void (*compute_outputs)(void *self, double time, SalOutput *out);
  /* At its next time, or earlier if inputs arrive; `in` may be empty. */
  void (*apply_transitions)(void *self, double time, const SalBag *in);
  void (*finish)(void *self);
} SalFederate;

/* The result is connected as an atomic is. `federate` is copied. */
SalComponent sal_add_federate(SalModel *model, SalComponent parent, const char *name,
                              const SalFederate *federate, void *self);

#ifdef __cplusplus
}
#endif
#endif
