/* peers [FOLDER [NAME]]: Saltus on the models for which PowerDEVS and QSS Solver have been timed,
 * and CVODE on the same models at no larger error.
 *
 * FOLDER, by default ../shared beside the checkout, has those models under cases/, and yardstick.c,
 * the program in whose time the peers' are given. Without it, the project's own DC drive and
 * advection are timed alone. */
#include "measure.h"

#include <math.h>
#include <stdio.h>
#include <unistd.h>

typedef struct {
  const char *name, *model, *options;
  double peer, peer_error; /* in yardsticks; NAN where the model is random */
  const char *banded;      /* arguments of the program `banded`; NULL to use --method bdf */
  const char *own_model;
} Case;

static const Case cases[] = {
    {"dc_drive", "powerdevs/dc_drive.pdm", "", 0.63, 2.2e-3, NULL, "data/examples/dc_drive.saltus"},
    {"bball_downstairs", "powerdevs/bball_downstairs.pdm", "", 0.35, 2.3e-3, NULL, NULL},
    {"buck_controlled", "powerdevs/buck_controlled.pdm", "", 1.14, 5.3e-2, NULL, NULL},
    {"lcline", "powerdevs/lcline.pdm", "", 1.87, 1.9e-2, NULL, NULL},
    {"inverters", "powerdevs/inverters.pdm", "", 3.43, 3.8e-1, NULL, NULL},
    {"neurons", "powerdevs/neurons.pdm", "", 25.2, NAN, NULL, NULL},
    {"airs", "powerdevs/airs.pdm", "", 9.66, NAN, NULL, NULL},
    {"advection_1000", "models/advection.mo",
     "--until 1 --method cheqss2 --dqrel 3e-3 --dqmin 3e-3", 0.091, 1.4e-2, "advection 1000", NULL},
    {"advection_10000", "models/advection.mo",
     "--until 1 --method cheqss2 --dqrel 5e-3 --dqmin 5e-3 --set N=10000", 1.40, 3.6e-2,
     "advection 10000", "tests/bench/models/advection.mo"},
    {"inverter_chain", "models/inverter_chain.mo",
     "--until 200 --method cheqss2 --dqrel 1e-2 --dqmin 1e-2", 0.41, 1.9e-1, "chain 500", NULL},
};

/* At the loosest tolerance, in half decades, that gives no larger error. NAN if there is none. */
static double cvode_seconds(const Case *c, const char *model, const Samples *reference,
                            double error) {
  double until = time_of(reference, rows_of(reference) - 1);
  g_autofree char *simulator = c->banded ? NULL : bench_dup_simulator(model, "--method bdf", NULL);
  for (int halves = 4; halves <= 16; halves++) {
    double tolerance = pow(10, -0.5 * halves);
    g_autofree char *options =
        c->banded ? g_strdup_printf("'%s' %s %g %g", BANDED, c->banded, tolerance, until)
                  : g_strdup_printf("--dqrel %g --dqmin %g", tolerance, tolerance);
    if (!c->banded && !bench_succeeds("%s %s --no-output", simulator, options))
      continue;
    if (c->banded)
      bench_run("%s %.10g samples.csv", options, time_of(reference, 1) - time_of(reference, 0));
    g_auto(Samples) got =
        c->banded ? bench_read("samples.csv") : bench_sample_like(simulator, options, reference);
    if (bench_error(&got, reference) <= error)
      return (c->banded ? bench_run("%s", options)
                        : bench_run("%s %s --no-output", simulator, options))
          .seconds;
  }
  return NAN;
}

/* Returns how many times as fast as the peer it is. QSS Solver's times leave out its start. */
static double compare(const Case *c, const char *folder) {
  g_autofree char *model = g_build_filename(folder, "cases", c->model, NULL);
  g_autofree char *simulator = bench_dup_simulator(model, c->options, NULL);
  Cost costs[REPEATS], yardsticks[REPEATS];
  for (int i = 0; i < REPEATS; i++) {
    yardsticks[i] = bench_run("./yardstick");
    costs[i] = bench_run("%s --no-output --stats", simulator);
  }
  Cost cost = bench_median(costs);
  double seconds = c->banded ? fmin(cost.simulating, cost.seconds) : cost.seconds;
  double yardstick = bench_median(yardsticks).seconds, error = NAN, cvode = NAN;
  if (!isnan(c->peer_error)) {
    g_autofree char *file = g_strdup_printf("%s/cases/expected/%s.csv", folder, c->name);
    g_auto(Samples) reference = bench_read(file),
                    got = bench_sample_like(simulator, "", &reference);
    error = bench_error(&got, &reference);
    cvode = *BANDED ? cvode_seconds(c, model, &reference, error) : NAN;
  }
  printf("%-17s %8.2f %8.0f %8.1e %6.1f %9.1f %10.3f %8.1f %10.1e %9.1f\n", c->name, 1e3 * seconds,
         cost.steps, error, cost.mebibytes, 1e3 * yardstick, seconds / yardstick,
         c->peer * yardstick / seconds, c->peer_error, 1e3 * cvode);
  return c->peer * yardstick / seconds;
}

static void time_alone(const Case *c) {
  g_autofree char *model = g_build_filename(SOURCE_ROOT, c->own_model, NULL);
  g_autofree char *simulator = bench_dup_simulator(model, c->options, NULL);
  Cost cost = bench_time(simulator, "");
  g_auto(Samples) fine = bench_sample(simulator, "--refine 1000", 1, 1e-3);
  g_auto(Samples) got = bench_sample_like(simulator, "", &fine);
  printf("%-17s %8.2f %8.0f %8.1e %6.1f\n", c->name, 1e3 * cost.seconds, cost.steps,
         bench_error(&got, &fine), cost.mebibytes);
}

int main(int argc, char **argv) {
  g_autofree char *folder =
      g_canonicalize_filename(argc > 1 ? argv[1] : SOURCE_ROOT "/../shared", NULL);
  g_autofree char *yardstick = g_build_filename(folder, "yardstick.c", NULL);
  bool has_peers = access(yardstick, R_OK) == 0;
  bench_begin();
  if (has_peers)
    bench_run("cc -O2 '%s' -o yardstick -lm", yardstick);
  printf("%-17s %8s %8s %8s %6s%s\n", "model", "ms", "steps", "error", "MiB",
         has_peers ? " yardstick yardsticks  speedup peer error  CVODE ms" : "");
  double logs = 0, count = 0;
  for (const Case *c = cases; c < cases + G_N_ELEMENTS(cases); c++) {
    if (argc > 2 && !g_str_has_prefix(c->name, argv[2]))
      continue;
    double speedup = has_peers ? compare(c, folder) : 1;
    if (!has_peers && c->own_model)
      time_alone(c);
    logs += c->banded ? 0 : log(speedup);
    count += !c->banded;
  }
  if (has_peers && count > 1)
    printf("geometric mean of the speedups over PowerDEVS: %.1f\n", exp(logs / count));
  bench_end();
  return 0;
}
