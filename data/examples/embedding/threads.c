/* Two models in two threads: a hybrid atomic, a bouncing ball, under two of SUNDIALS's solvers.
 *
 *   cc -pthread threads.c $(pkg-config --cflags --libs saltus-ode) -o threads
 */
#include <pthread.h>
#include <saltus/solvers.h>
#include <stdio.h>

typedef struct {
  const char *name;
  const SalSolver *solver;
  double height;
  int bounces;
  SalStatus status;
} Experiment;

enum { HEIGHT, SPEED };

typedef struct {
  double x[2];
  Experiment *experiment;
} Ball;

static void init(SalBlock *block, void *state, void *params) {
  Ball *ball = state;
  ball->experiment = params;
  ball->x[HEIGHT] = ball->experiment->height;
  sal_declare_states(block, ball->x, 2);
  sal_declare_conditions(block, 1);
}

static void derivatives(const void *state, const void *params, double *dx) {
  dx[HEIGHT] = ((const Ball *)state)->x[SPEED];
  dx[SPEED] = -10;
}

static void event_conditions(const void *state, const void *params, double *g) {
  g[0] = -((const Ball *)state)->x[HEIGHT];
}

static void state_event(void *state, const void *params, double elapsed, int condition) {
  Ball *ball = state;
  ball->x[HEIGHT] = 0;
  ball->x[SPEED] *= -1;
  ball->experiment->bounces++;
}

static const SalAtomicType ball_type = {.name = "ball",
                                        .state_size = sizeof(Ball),
                                        .init = init,
                                        .derivatives = derivatives,
                                        .event_conditions = event_conditions,
                                        .state_event = state_event};

static void *simulate(void *data) {
  Experiment *experiment = data;
  SalModel *model = sal_model_new();
  sal_set_solver(model, SAL_ROOT, experiment->solver, 1e-9, 1e-9);
  sal_add_atomic(model, SAL_ROOT, "ball", &ball_type, experiment);
  SalSimulator *simulator = sal_simulator_new(model);
  sal_simulator_start(simulator, 0, 1000);
  experiment->status = sal_simulator_run(simulator, 1000);
  if (experiment->status != SAL_OK)
    fprintf(stderr, "%s\n", sal_simulator_error(simulator));
  sal_simulator_free(simulator);
  sal_model_free(model);
  return NULL;
}

int main(void) {
  Experiment experiments[] = {{.name = "rk45", .solver = &sal_rk45, .height = 5},
                              {.name = "bdf", .solver = &sal_bdf, .height = 20}};
  pthread_t threads[2];
  for (int i = 0; i < 2; i++)
    if (pthread_create(&threads[i], NULL, simulate, &experiments[i]) != 0)
      return 1;
  for (int i = 0; i < 2; i++) {
    pthread_join(threads[i], NULL);
    printf("%s: %d bounces\n", experiments[i].name, experiments[i].bounces);
  }
  return experiments[0].status != SAL_OK || experiments[1].status != SAL_OK;
}
