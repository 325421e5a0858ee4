/* methods [QUANTUM...]: each method's error and cost on examples of different kinds, as a table for
 * docs/methods.md. dqrel is the quantum, and dqmin a thousandth of it. */
#include "measure.h"

#include <stdio.h>

static const struct {
  const char *name;
  double until;
} examples[] = {{"lotka_volterra", 50},
                {"van_der_pol", 50},
                {"robertson", 40},
                {"buck", 0.01},
                {"spiking_neuron", 200}};
enum { EXAMPLES = G_N_ELEMENTS(examples) };

static const char *const methods[] = {"qss2",    "qss3",    "qss4",    "liqss2", "liqss3",
                                      "eliqss2", "eliqss3", "cheqss2", "cheqss3"};

int main(int argc, char **argv) {
  char *simulators[EXAMPLES];
  Samples references[EXAMPLES];
  bench_begin();
  printf("| method | dqrel |");
  for (int e = 0; e < EXAMPLES; e++) {
    g_autofree char *model =
        g_strdup_printf(SOURCE_ROOT "/data/examples/%s.saltus", examples[e].name);
    simulators[e] = bench_dup_simulator(model, "", NULL);
    references[e] = bench_sample(simulators[e], "--method liqss3 --dqrel 1e-11 --dqmin 1e-14",
                                 examples[e].until, examples[e].until / 1000);
    printf(" %s |", examples[e].name);
  }
  puts("");
  for (int q = 1; q < MAX(argc, 2); q++)
    for (size_t m = 0; m < G_N_ELEMENTS(methods); m++) {
      const char *quantum = argc > 1 ? argv[q] : "1e-5";
      printf("| `%s` | %s |", methods[m], quantum);
      for (int e = 0; e < EXAMPLES; e++) {
        g_autofree char *options =
            g_strdup_printf("--method %s --dqrel %s --dqmin %g --until %g", methods[m], quantum,
                            g_ascii_strtod(quantum, NULL) / 1000, examples[e].until);
        g_auto(Samples) got = bench_sample_like(simulators[e], options, &references[e]);
        printf(" %.0e, %.0f |", bench_error(&got, &references[e]),
               bench_run("%s %s --no-output --stats", simulators[e], options).steps);
      }
      puts("");
    }
  for (int e = 0; e < EXAMPLES; e++) {
    g_free(simulators[e]);
    bench_clear_samples(&references[e]);
  }
  bench_end();
  return 0;
}
