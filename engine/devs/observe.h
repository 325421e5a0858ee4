/* Looking into a simulator from outside: for traces, the stepping shell and crash reports. */
#ifndef SAL_DEVS_OBSERVE_H
#define SAL_DEVS_OBSERVE_H

#include <saltus/devs.h>

typedef enum {
  SAL_IN_INIT,
  SAL_IN_TIME_ADVANCE,
  SAL_IN_OUTPUT,
  SAL_IN_INTERNAL,
  SAL_IN_EXTERNAL,
  SAL_IN_CONFLUENT,
  SAL_IN_FINISH,
  SAL_IN_INSPECT,
  SAL_IN_STATE_EVENT,
  SAL_IN_DERIVATIVES,
  SAL_IN_CONTINUOUS_OUTPUT,
  SAL_IN_EVENT_CONDITIONS,
  SAL_IN_STEP_COMPLETED,
} SalBlockFunction;

const char *sal_function_name(SalBlockFunction function);

typedef struct {
  /* `event` is a bag of one, whose port is the sender's. Also told of what no one receives. */
  void (*sent)(void *data, SalBlock *block, const SalBag *event);
  /* Told before the transition is made. `in` is empty for an internal one. */
  void (*transition)(void *data, SalBlock *block, SalBlockFunction function, const SalBag *in);
  void *data;
} SalObserver;

/* Borrowed; NULL ends the observation. While there is an observer, run_alone is not used. */
void sal_simulator_observe(SalSimulator *simulator, const SalObserver *observer);

/* After the start: the atomics, by stage and then in the model's order; last, those that
 * were created since. */
int sal_simulator_block_count(const SalSimulator *simulator);
SalBlock *sal_simulator_block(const SalSimulator *simulator, int index);

SalComponent sal_block_component(const SalBlock *block);
/* NULL unless the port has a name and the model has hybrids, controllers or ports of its own. */
const char *sal_block_port_name(const SalBlock *block, int port, bool is_output);
double sal_block_last_time(const SalBlock *block);
double sal_block_next_time(const SalBlock *block);

/* Calls the block's inspect function, and passes on what it gives to sal_show. Continuous
 * states are those at `time`, from the latest round to the next. */
typedef void SalShowFunction(void *data, const char *name, double value);
void sal_block_inspect(SalBlock *block, double time, SalShowFunction *function, void *data);

/* The steps that classic solvers have taken. */
uint64_t sal_simulator_solver_steps(const SalSimulator *simulator);

/* The path that sal_simulator_error names, or "". */
const char *sal_simulator_error_path(const SalSimulator *simulator);

/* After a jump out of a block's function: fails the run with "WHAT in its internal function", in
 * place of any earlier failure, and allocates nothing. No block is called again. */
void sal_simulator_abandon(SalSimulator *simulator, const char *what);

#endif
