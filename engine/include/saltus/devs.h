/* Building a hierarchical DEVS model in code, and running it.
 *
 * The engine has no global state and never calls exit. Each simulator belongs to one thread at a
 * time. The first mistake is kept and every later call returns its status, so one check at the
 * end is enough. Link with `pkg-config saltus`. Messages follow the host's setlocale. */
#ifndef SALTUS_DEVS_H
#define SALTUS_DEVS_H

#include <saltus/block.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The values are the exit statuses of a simulator. */
typedef enum { SAL_OK = 0, SAL_FAILED = 1, SAL_BAD_INPUT = 2 } SalStatus;

/* An atomic model's functions. Any may be NULL: no time advance means passive, and no confluent
 * function means internal, then external with no time elapsed. Set members by name: the struct
 * grows at its end. */
typedef struct {
  const char *name;
  size_t state_size; /* the state starts zeroed */
  void (*init)(SalBlock *block, void *state, void *params);
  double (*time_advance)(const void *state, const void *params);
  void (*output)(const void *state, const void *params, SalOutput *out);
  void (*internal)(void *state, const void *params);
  void (*external)(void *state, const void *params, double elapsed, const SalBag *in);
  void (*confluent)(void *state, const void *params, const SalBag *in);
  void (*finish)(void *state, const void *params);
  void (*inspect)(const void *state, const void *params); /* calls sal_show */

  /* In place of time_advance, for a block that keeps absolute times and wants them unrounded. */
  double (*next_time)(const void *state, const void *params);
  /* Optional, with next_time. Called in place of output and internal when the block alone is due
   * and nothing else can happen before `limit`: makes internal transitions due before `limit`
   * for as long as they send nothing. Returns the time of the last one, or NAN if it made none,
   * in which case the round goes on as usual. */
  double (*run_alone)(void *state, const void *params, double limit);

  /* It holds each number as a signal, and so is told of the latest when it is newly coupled. */
  bool holds_inputs;

  /* Any of these three makes it a hybrid atomic. A solver calls them at trial times and states. */
  void (*derivatives)(const void *state, const void *params, double *dx);
  void (*continuous_output)(const void *state, const void *params, SalSignals *out);
  void (*event_conditions)(const void *state, const void *params, double *g);
  /* A transition, made when g[condition] becomes positive. */
  void (*state_event)(void *state, const void *params, double elapsed, int condition);
  /* Optional: the solver will not go back before the present time, to which the states are set. */
  void (*step_completed)(void *state, const void *params);

  /* Its external function takes a bag's events one after another anyway, so classic DEVS may hand
   * it those of one sender's output in a single call. */
  bool takes_events_in_turn;
} SalAtomicType;

typedef enum { SAL_PARALLEL_DEVS, SAL_CLASSIC_DEVS } SalSemantics;

typedef struct SalModel SalModel;
typedef int SalComponent; /* an atomic or coupled model within a SalModel */
enum { SAL_ROOT = 0 };

typedef struct {
  SalComponent component;
  int port;
  bool is_output;
} SalPort;

static inline SalPort sal_input_of(SalComponent component, int port) {
  SalPort input = {component, port, false};
  return input;
}

static inline SalPort sal_output_of(SalComponent component, int port) {
  SalPort output = {component, port, true};
  return output;
}

/* A mistake while building, or a lack of memory, is kept and reported by sal_simulator_start. */
SalModel *sal_model_new(void);
void sal_model_free(SalModel *model);
/* Names are copied. In classic DEVS, the order of a coupled model's children is their priority. */
SalComponent sal_add_coupled(SalModel *model, SalComponent parent, const char *name);
/* `type` and `params` must outlive the simulator. */
SalComponent sal_add_atomic(SalModel *model, SalComponent parent, const char *name,
                            const SalAtomicType *type, void *params);
/* Events flow from `from` to `to`; a coupled model's ports pass them on. */
void sal_connect(SalModel *model, SalPort from, SalPort to);
/* Of the atomics due at an instant, only those of the lowest stage take part in a round; the rest
 * stay due, and take any input in an external transition. Stages start at 0. In classic DEVS,
 * priority decides within a stage. */
void sal_set_stage(SalModel *model, SalComponent atomic, int stage);

/* Names a component's ports, and so says that it has no others. Each list ends with NULL, may be
 * NULL if empty, and must outlive the simulator. */
void sal_set_ports(SalModel *model, SalComponent component, const char *const *inputs,
                   const char *const *outputs);
/* Zeroed memory, as for parameters, that is freed with the model. NULL when memory runs out. */
void *sal_model_allocate(SalModel *model, size_t size);
/* Has `release` called when the model is freed; at once, if memory runs out. */
void sal_model_on_free(SalModel *model, void (*release)(void *data), void *data);
/* Notes a mistake of the caller's own, such as a bad parameter. */
void sal_model_reject(SalModel *model, const char *format, ...) SAL_PRINTF(2, 3);

/* How the hybrid atomics in a component are integrated, unless one further in says otherwise.
 * <saltus/solvers.h> has the solvers. */
typedef struct SalSolver SalSolver;
void sal_set_solver(SalModel *model, SalComponent component, const SalSolver *solver,
                    double relative_tolerance, double absolute_tolerance);

/* Lets an atomic change the structure of the coupled model that it is in. Ports with no names go by
 * number, as in "piece.0". */
void sal_set_controller(SalModel *model, SalComponent atomic);
/* Adds one component, atomic or coupled, to the root of `part`, which is a new model. Its name
 * there does not matter. `arguments` is never NULL, and is valid only during the call. */
typedef void SalBuildFunction(SalModel *part, const SalArgument *arguments, void *data);
/* Makes a type known to sal_create. The name must outlive the simulator. */
void sal_define_type(SalModel *model, const char *name, SalBuildFunction *build, void *data);
/* The value of the last argument of that name, or `otherwise`. */
double sal_argument(const SalArgument *arguments, const char *name, double otherwise);

typedef struct SalSimulator SalSimulator;

/* The model must outlive the simulator. Returns NULL only when memory runs out. */
SalSimulator *sal_simulator_new(const SalModel *model);
/* Calls the finish function of every block that was initialised, unless that was done. */
void sal_simulator_free(SalSimulator *simulator);

/* Settings, before the start. The defaults: parallel, seed 1, 100,000 rounds. */
void sal_simulator_set_semantics(SalSimulator *simulator, SalSemantics semantics);
void sal_simulator_set_seed(SalSimulator *simulator, uint64_t seed);
/* How many rounds, beyond one an atomic, may pass with no progress in time. */
void sal_simulator_set_round_limit(SalSimulator *simulator, uint64_t rounds);
/* Receives what blocks say through sal_log; without it that goes to standard error. */
typedef void SalLogFunction(void *data, const char *path, double time, const char *message);
void sal_simulator_set_log(SalSimulator *simulator, SalLogFunction *function, void *data);

/* Resolves the routes and initialises every block. */
SalStatus sal_simulator_start(SalSimulator *simulator, double start_time, double final_time);
/* One round: the outputs of the imminent blocks, then every transition. */
SalStatus sal_simulator_step(SalSimulator *simulator);
/* Every round due up to and including `time`. */
SalStatus sal_simulator_run(SalSimulator *simulator, double time);
/* As sal_simulator_run, but returns after at most so many rounds. */
SalStatus sal_simulator_run_rounds(SalSimulator *simulator, double time, uint64_t rounds);
/* Calls the blocks' finish functions, which may still fail. */
SalStatus sal_simulator_finish(SalSimulator *simulator);

double sal_simulator_time(const SalSimulator *simulator);      /* of the latest round */
double sal_simulator_next_time(const SalSimulator *simulator); /* INFINITY when all is passive */
/* When a block called sal_stop, or INFINITY. No later round is made. */
double sal_simulator_stop_time(const SalSimulator *simulator);
/* A confluent transition counts as one, and so does a call of run_alone that made any. */
uint64_t sal_simulator_transitions(const SalSimulator *simulator);
/* Why the status was not SAL_OK, as in: block "server" at t = 2.5: negative time advance */
const char *sal_simulator_error(const SalSimulator *simulator);

#ifdef __cplusplus
}
#endif
#endif
